"""Rechecks a printed step that rests on a decision procedure, with that procedure."""

from __future__ import annotations

from collections.abc import Iterator

import tptp
from prover.inputs.tptp_formulas import FormulaReader
from prover.inputs.typed_problem import TypedProblem
from prover.logic import formulas
from prover.logic.clauses import Literal, applications, is_ground
from prover.logic.formulas import Formula
from prover.proofs.checker.derivation import Line
from prover.proofs.checker.trees import Rejected, require
from prover.proofs.steps import INPUT, THEORY_AXIOM, Step
from prover.theories import recognition
from prover.theories.lattice_recognition import normality_facts
from prover.theories.recognition import Recognised

_SECONDS = 3.0


class LineReader:
    """Reads printed steps into the prover's own terms, with the types that `statements` declare."""

    def __init__(self, statements: list[tptp.Annotated]) -> None:
        self.bank = TypedProblem().bank
        self._reader = FormulaReader(self.bank, [])
        self._declarations = [s for s in statements if isinstance(s.formula, tptp.TypeDeclaration)]

    def read(self, line: Line) -> Formula | list[Literal]:
        try:
            while self._declarations:
                statement = self._declarations.pop(0)
                assert isinstance(statement.formula, tptp.TypeDeclaration)
                self._reader.declare(statement.formula, statement.location)
            return self._reader.read(line.statement)
        except tptp.TptpError as error:
            raise Rejected(error.message) from None

    def clause(self, line: Line) -> list[Literal]:
        content = self.read(line)
        if isinstance(content, list):
            return content
        while content.op == formulas.FORALL:
            content = content.body
        return literals_under(content, formulas.OR, "a formula stands where a clause must")


def literals_under(formula: Formula, op: int, fault: str) -> list[Literal]:
    parts = formula.operands if formula.op == op else [formula]
    require(all(part.op == formulas.LITERAL for part in parts), fault)
    return [part.literal for part in parts]


class Rechecker:
    """The step's parents with variables say which theory it is in. Nothing else is trusted."""

    def __init__(self, statements: list[tptp.Annotated]) -> None:
        self._reader = LineReader(statements)
        self._bank = self._reader.bank
        self._steps: dict[Line, Step] = {}
        self._theories: dict[tuple[object, ...], Recognised] = {}

    def __call__(self, line: Line) -> str:
        parents = [self._step(parent) for parent in line.parents]
        conclusion = self._step(line)
        require(is_ground(conclusion.literals), "it is not ground")
        axioms = [step for step in parents if not is_ground(step.literals)]
        facts = [step for step in parents if is_ground(step.literals)]
        for theory in self._theories_for(axioms, [*facts, conclusion], facts):
            decider = theory.make()
            for fact in facts:
                decider.add_clause(fact.literals)
            answer = decider.check([literal.negated() for literal in conclusion.literals])
            if answer is False:
                break
        require(answer is not None, f"the decider for {theory.description} cannot check it")
        require(not answer, f"it does not follow from its parents in {theory.description}")
        return f"the decider for {theory.description}"

    def _theories_for(
        self, axioms: list[Step], ground: list[Step], facts: list[Step]
    ) -> Iterator[Recognised]:
        """To each decider, the symbols that it lacks are free, so any one refutation will do."""
        terms = [term for step in axioms + ground for term in applications(step.literals)]
        symbols = list(dict.fromkeys(term.symbol for term in terms))
        if not axioms and any(s.sort.numeric for s in symbols):
            yield recognition.ARITHMETIC_THEORY
        key = (
            *axioms,
            *normality_facts(axioms, facts),
            frozenset(s for s in symbols if s.arity),
            frozenset(s.sort for s in symbols),
        )
        if key not in self._theories:
            shared = recognition.recognise_shared(self._bank, [], symbols, _SECONDS)
            self._theories[key] = recognition.recognise(
                self._bank, shared or recognition.EQUALITY, axioms, facts, symbols, _SECONDS
            )
        yield self._theories[key]

    def _step(self, line: Line) -> Step:
        if line not in self._steps:
            # The checker has tested such a leaf against the directive that names acyclic lists.
            leaf = line.rule == "theory" and not line.parents
            lists = leaf and not {"distinct", "arithmetic"} & line.details.keys()
            self._steps[line] = Step(
                self._reader.clause(line), THEORY_AXIOM if lists else INPUT, []
            )
        return self._steps[line]
