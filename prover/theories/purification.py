"""Purification of ground clauses: shared constants name alien subterms, and shared propositions
name alien atoms."""

from __future__ import annotations

from collections.abc import Collection
from typing import final

from prover.logic.clauses import Literal, applications
from prover.logic.formulas import Formula, equation, equivalence, literals_of
from prover.logic.symbols import BOOL, DEFINED, Sort
from prover.logic.terms import Term, TermBank
from prover.proofs.steps import Step, definition


@final
class Purifier:
    """`owners` has the mask for the id of each private symbol.

    Some methods want more names: for every application in the theories with a mask in `flat`, and,
    with `name_disjuncts`, for every atom of a clause that is not a unit.
    """

    def __init__(
        self,
        bank: TermBank,
        owners: dict[int, int],
        flat: Collection[int] = (),
        name_disjuncts: bool = False,
    ) -> None:
        self._flat = flat
        self._name_disjuncts = name_disjuncts
        self.clauses: list[Step] = []  # the pure clauses, and those that define the names
        self._bank = bank
        self._owners = owners
        self._pure: dict[Term, tuple[Term, int]] = {}
        self._constants: dict[Term, Term] = {}
        self._propositions: dict[tuple[Term, Term], Term] = {}
        self._definitions: dict[Term, Step] = {}
        self._halves: set[tuple[Term, bool]] = set()

    def add(self, step: Step) -> None:
        literals: list[Literal] = []
        home = 0
        for literal in step.literals:
            terms, mask = self._agree([literal.left, literal.right], 0)
            pure = Literal(terms[0], terms[1], literal.positive)
            disjunct = (
                self._name_disjuncts
                and len(step.literals) > 1
                and (pure.is_equation or mask != 0 or pure.left.size > 1)
            )
            if disjunct or (mask != 0 and home not in (0, mask)):
                pure = self._proposition(pure)
            else:
                home |= mask
            literals.append(pure)
        used = self._definitions_in(literals)
        self.clauses.append(Step(literals, "purification", [step, *used]) if used else step)

    def _definitions_in(self, literals: list[Literal]) -> list[Step]:
        """Those of the names in `literals`, and in turn of the names in those definitions."""
        found: dict[Step, None] = {}
        pending = applications(literals)
        while pending:
            step = self._definitions.get(pending.pop())
            if step is not None and step not in found:
                found[step] = None
                pending += applications(literals_of([step.formula]))
        return list(found)

    def _agree(self, terms: list[Term], home: int) -> tuple[list[Term], int]:
        """Pure terms of one theory: `home`, or if that is shared, the first that turns up."""
        result: list[Term] = []
        for term in terms:
            pure, mask = self._purified(term)
            flattened = mask in self._flat and pure.size > 1 and not pure.symbol.is_predicate
            if flattened or (mask != 0 and home not in (0, mask)):
                pure = self._constant(pure)
            else:
                home |= mask
            result.append(pure)
        return result, home

    def _purified(self, term: Term) -> tuple[Term, int]:
        """The pure term, and its theory's mask."""
        if term not in self._pure:
            args, mask = self._agree(term.args, self._owners.get(term.head, 0))
            self._pure[term] = self._bank.apply(term.symbol, args), mask
        return self._pure[term]

    def _constant(self, term: Term) -> Term:
        if term not in self._constants:
            name = self._constants[term] = self._fresh(term.sort)
            self.clauses.append(self._define(name, [Literal(name, term, True)]))
        return self._constants[term]

    def _proposition(self, literal: Literal) -> Literal:
        true = self._bank.true
        key = (literal.left, literal.right)
        if key not in self._propositions:
            name = self._propositions[key] = self._fresh(BOOL)
            self._define(name, equivalence(equation(name, true), equation(key[0], key[1])))
        name = self._propositions[key]
        if (name, literal.positive) not in self._halves:
            self._halves.add((name, literal.positive))
            half = [Literal(name, true, not literal.positive), literal]
            self.clauses.append(Step(half, "clausify", [self._definitions[name]]))
        return Literal(name, true, literal.positive)

    def _fresh(self, sort: Sort) -> Term:
        return self._bank.constant(self._bank.signature.fresh("name", (), sort, DEFINED))

    def _define(self, name: Term, content: Formula | list[Literal]) -> Step:
        step = self._definitions[name] = definition(content, name.symbol)
        step.goal = True
        return step
