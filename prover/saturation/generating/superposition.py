"""Superposition."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from prover.indexing.discrimination import Entry, readings
from prover.logic.clauses import Clause, Literal
from prover.logic.terms import Term
from prover.saturation.active import overlap_sites
from prover.saturation.generating.rule import Rule


@final
class Superposition(Rule):
    """
        l = r | D      s[u] # t | C
        ---------------------------      # is = or !=
          (s[r] # t | C[r] | D)σ

    σ is the most general unifier of l and u, and u is not a variable. Neither lσ <= rσ nor
    sσ < tσ, and both literals are eligible under σ. Every occurrence of u in the second premise
    is replaced at once.
    """

    def generate(self, given: Clause, conclusions: list[Clause]) -> None:
        if not self.active.equational:
            return
        for literal in given.literals:
            if literal.eligible and literal.positive and literal.is_equation:
                for equation in readings(given, literal, not literal.oriented):
                    self._from_given(equation, conclusions)
        for term, site in overlap_sites(given).items():
            self._into_given(term, site, conclusions)

    def _from_given(self, equation: Entry, conclusions: list[Clause]) -> None:
        for slot in self.active.subterms.unifiable(equation.left):
            unified = False
            for site in slot.entries:
                if self.context.blocks(equation.clause, site.clause):
                    continue
                if not unified:
                    if not (
                        self.unifier.unify(equation.left, 0, slot.term, 1)
                        and self._usable(equation, 0)
                    ):
                        break
                    unified = True
                self._conclude(equation, slot.term, site, conclusions)

    def _into_given(self, term: Term, site: Entry, conclusions: list[Clause]) -> None:
        for slot in self.active.equations.unifiable(term):
            unified = False
            for equation in slot.entries:
                if equation.clause is site.clause or self.context.blocks(
                    equation.clause, site.clause
                ):
                    continue
                if not (unified or self.unifier.unify(slot.term, 0, term, 1)):
                    break
                unified = True
                if self._usable(equation, 0):
                    self._conclude(equation, term, site, conclusions)

    def _usable(self, entry: Entry, side: i64) -> bool:
        """The ordering constraints on one premise."""
        if not entry.literal.oriented:
            left = self.unifier.instance(entry.left, side)
            right = self.unifier.instance(entry.right, side)
            if (left is right and entry.literal.positive) or self.ordering.greater(right, left):
                return False
        return self.stays_eligible(entry.clause, entry.literal, side)

    def _conclude(
        self, equation: Entry, term: Term, site: Entry, conclusions: list[Clause]
    ) -> None:
        if site.left is not site.right and not self._usable(site, 1):
            return
        unifier = self.unifier
        unifier.restart_numbering()
        literals: list[Literal] = []
        for literal in site.clause.literals:
            left = unifier.replaced(literal.left, 1, term, equation.right, 0)
            right = unifier.replaced(literal.right, 1, term, equation.right, 0)
            literals.append(Literal(left, right, literal.positive))
        unifier.add_others(literals, equation.clause.literals, equation.literal, 0)
        conclusions.append(Clause(literals, "superposition", [site.clause, equation.clause]))
