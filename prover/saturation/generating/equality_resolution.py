"""Equality resolution."""

from __future__ import annotations

from typing import final

from prover.logic.clauses import Clause, Literal
from prover.saturation.generating.rule import Rule


@final
class EqualityResolution(Rule):
    """
        s != t | C
        ----------
            Cσ

    σ is the most general unifier of s and t, and the literal is eligible under it.
    """

    def generate(self, given: Clause, conclusions: list[Clause]) -> None:
        for literal in given.literals:
            if (
                literal.eligible
                and not literal.positive
                and literal.is_equation
                and self.unifier.unify(literal.left, 0, literal.right, 0)
                and self.stays_eligible(given, literal, 0)
            ):
                self.unifier.restart_numbering()
                literals: list[Literal] = []
                self.unifier.add_others(literals, given.literals, literal, 0)
                conclusions.append(Clause(literals, "equality_resolution", [given]))
