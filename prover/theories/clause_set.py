"""The clauses of a whole problem: skolemized theory by theory, with the query purified."""

from __future__ import annotations

from typing import final

from prover.inputs.clausification import Clausification
from prover.inputs.typed_problem import TypedProblem
from prover.logic.clauses import Literal, applications, is_ground, is_mixed, sides
from prover.logic.formulas import literals_of
from prover.logic.symbols import ANSWER
from prover.logic.terms import subterms
from prover.proofs.steps import INPUT, PREPARATION, Step, ancestry
from prover.theories import builtin_axioms
from prover.theories.partition import SHARED, Partition, Theory
from prover.theories.purification import Purifier


@final
class ClauseSet:
    """Without a partition, no symbol is private."""

    def __init__(self, problem: TypedProblem, partition: Partition | None = None) -> None:
        self.problem = problem
        self.partition = partition
        self.clauses: list[Step] = []
        # For a partition, the problem's own clauses before purification:
        self.goals: list[Step] = []  # the ground clauses of the query
        self.stated: dict[Step, int] = {}  # the others, with the mask of their section's theory
        self.list_axioms: list[Step] = []  # of the theories that directives name
        self.owners: dict[int, int] = {}  # the partition's, and the symbols introduced here
        self.mixed: list[Step] = []  # of `clauses`, those that cannot be purified
        self.gap: str | None = None  # why a model of the clauses may not be one of the problem
        if self.partition is None:
            for step in problem.formulas():
                self.clauses += Clausification(
                    problem.bank, step, False, step is problem.question
                ).clauses
            self.stated = dict.fromkeys(self.clauses, 0)
            self._add_builtin_axioms()
        else:
            self._combine(self.partition)

    def owner(self, step: Step) -> int:
        """The union of the masks of the symbols of a step."""
        content = step.content
        mask = 0
        for term in applications(content if isinstance(content, list) else literals_of([content])):
            mask |= self.owners.get(term.head, 0) | term.symbol.owner
        return mask

    def theory_name(self, mask: int) -> str:
        """For a combination: where a step with these private symbols is made."""
        assert self.partition is not None
        return (
            SHARED if mask == 0 else "mixed" if is_mixed(mask) else self.partition.theory(mask).name
        )

    def label(self, steps: list[Step]) -> bool:
        """Say in which theory each step is made; return whether all inferences are pure."""
        masks = {step: self.owner(step) for step in steps}
        pure = True
        for step in steps:
            mask = masks[step]
            inference = bool(step.parents) and step.rule not in PREPARATION
            for parent in step.parents if inference else []:
                mask |= masks[parent]
            pure = pure and not (inference and is_mixed(mask))
            if step.theory is None:
                step.theory = (
                    "query" if is_mixed(mask) and not inference else self.theory_name(mask)
                )
        return pure

    def mixed_formulas(self) -> list[str]:
        return [step.name for step in ancestry(self.mixed) if step.rule == INPUT]

    def _combine(self, partition: Partition) -> None:
        self.owners.update(partition.owners)
        for step in partition.shared:
            self._add_to_each(step, self._clausify(step), partition.theories)
        for theory in partition.theories:
            for step in theory.axioms:
                self._add(self._clausify(step), theory.mask)
        for step in partition.query:
            self._add_query(step, partition)
        sections = {step: theory.mask for theory in partition.theories for step in theory.axioms}
        self.stated = {clause: sections.get(clause.source or clause, 0) for clause in self.clauses}
        purifier = Purifier(self.problem.bank, self.owners)
        for clause in self.goals:
            purifier.add(clause)
        self.clauses += purifier.clauses
        known = len(self.problem.signature.symbols)
        self._add_builtin_axioms()
        if partition.arithmetic is not None:
            for symbol in self.problem.signature.symbols[known:]:
                self.owners[symbol.id] = partition.arithmetic.mask
        self.mixed = [clause for clause in self.clauses if is_mixed(self.owner(clause))]

    def _clausify(self, step: Step) -> Clausification:
        return Clausification(self.problem.bank, step, True, step is self.problem.question)

    def _add(self, clausification: Clausification, mask: int) -> None:
        self.clauses += clausification.clauses
        for symbol in clausification.introduced:
            self.owners[symbol.id] = mask

    def _add_to_each(self, step: Step, first: Clausification, theories: list[Theory]) -> None:
        """T0 is universal, so each theory skolemizes a shared formula for itself."""
        self._add(first, theories[0].mask)
        for theory in theories[1:] if first.introduced else []:
            self._add(self._clausify(step), theory.mask)

    def _add_query(self, step: Step, partition: Partition) -> None:
        """Ground clauses are purified. One that keeps a variable is an axiom of its owner."""
        clausification = self._clausify(step)
        functions = [s for s in clausification.introduced if s.arity > 0 and s.kind != ANSWER]
        general = [clause for clause in clausification.clauses if not is_ground(clause.literals)]
        masks = [mask for mask in map(self.owner, general) if mask != 0 and not is_mixed(mask)]
        asked = step is self.problem.question
        if functions and not asked and self.owner(step) == 0:
            self._add_to_each(step, clausification, partition.theories)
            return
        if functions:
            for clause in general:
                mask = self.owner(clause)
                if mask != 0 and not is_mixed(mask):
                    for term in applications(clause.literals):
                        if term.symbol in functions:
                            self.owners.setdefault(term.head, mask)
            for symbol in functions:
                self.owners.setdefault(symbol.id, masks[0] if masks else partition.theories[0].mask)
        self.clauses += general
        self.goals += [clause for clause in clausification.clauses if is_ground(clause.literals)]

    def _add_builtin_axioms(self) -> None:
        bank = self.problem.bank
        for cons, car, cdr in self.problem.acyclic_lists.values():
            self.list_axioms += builtin_axioms.list_axioms(bank, cons, car, cdr)
            self.gap = "acyclic lists have infinitely many axioms"
        self.clauses += self.list_axioms
        literals = [literal for step in self.clauses for literal in step.literals]
        self._add_distinctness(literals)
        if any(term.sort.numeric for term in subterms(sides(literals))):
            self.clauses += builtin_axioms.arithmetic_axioms(bank)
            self.gap = "saturation knows only a few laws of arithmetic"

    def _add_distinctness(self, literals: list[Literal]) -> None:
        bank = self.problem.bank
        # Without a positive equation, the terms themselves form a model.
        needed = any(literal.positive and literal.is_equation for literal in literals)
        self.gap = builtin_axioms.distinctness_gap(bank, needed) or self.gap
        if needed:
            self.clauses += builtin_axioms.distinctness_axioms(bank)
