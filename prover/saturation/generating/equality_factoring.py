"""Equality factoring."""

from __future__ import annotations

from typing import final

from prover.indexing.discrimination import Entry, readings
from prover.logic.clauses import Clause, Literal
from prover.saturation.generating.rule import Rule


@final
class EqualityFactoring(Rule):
    """
           s = t | u = v | C
        -----------------------
        (t != v | u = v | C)σ

    σ is the most general unifier of s and u. Not sσ <= tσ, and s = t is eligible under σ.
    """

    def generate(self, given: Clause, conclusions: list[Clause]) -> None:
        equations = [lit for lit in given.literals if lit.positive and lit.is_equation]
        for literal in equations:
            for other in equations:
                if literal.eligible and other is not literal:
                    for first in readings(given, literal, not literal.oriented):
                        for second in readings(given, other, True):
                            self._factor(first, second, conclusions)

    def _factor(self, first: Entry, second: Entry, conclusions: list[Clause]) -> None:
        unifier = self.unifier
        if not unifier.unify(first.left, 0, second.left, 0):
            return
        s = unifier.instance(first.left, 0)
        t = unifier.instance(first.right, 0)
        given = first.clause
        if (
            s is t
            or self.ordering.greater(t, s)
            or not self.stays_eligible(given, first.literal, 0)
        ):
            return
        unifier.restart_numbering()
        literals = [unifier.literal(Literal(first.right, second.right, False), 0)]
        unifier.add_others(literals, given.literals, first.literal, 0)
        conclusions.append(Clause(literals, "equality_factoring", [given]))
