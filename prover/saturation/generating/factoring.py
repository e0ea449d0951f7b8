"""Factoring."""

from __future__ import annotations

from typing import final

from prover.logic.clauses import Clause, Literal
from prover.saturation.generating.rule import Rule


@final
class Factoring(Rule):
    """
        A | B | C
        ---------
        (A | C)σ

    σ is the most general unifier of the atoms A and B, and A is eligible under it.
    """

    def generate(self, given: Clause, conclusions: list[Clause]) -> None:
        for i, literal in enumerate(given.literals):
            if not (literal.eligible and literal.positive) or literal.is_equation:
                continue
            for j, other in enumerate(given.literals):
                if (
                    other.positive
                    and other.left.head == literal.left.head
                    and (j > i or not other.eligible)
                    and self.unifier.unify(literal.left, 0, other.left, 0)
                    and self.stays_eligible(given, literal, 0)
                ):
                    self.unifier.restart_numbering()
                    literals: list[Literal] = []
                    self.unifier.add_others(literals, given.literals, other, 0)
                    conclusions.append(Clause(literals, "factoring", [given]))
