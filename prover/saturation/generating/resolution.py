"""Binary resolution."""

from __future__ import annotations

from typing import final

from prover.indexing.fingerprints import Slot
from prover.logic.clauses import Clause, Literal
from prover.saturation.generating.rule import Rule


@final
class Resolution(Rule):
    """
        A | C      ~B | D
        -----------------
            (C | D)σ

    σ is the most general unifier of the atoms A and B, and both literals are eligible under it.
    """

    def generate(self, given: Clause, conclusions: list[Clause]) -> None:
        for literal in given.literals:
            if literal.eligible and not literal.is_equation:
                for slot in self.active.atoms(not literal.positive).unifiable(literal.left):
                    self._resolve(given, literal, slot, conclusions)

    def _resolve(
        self, given: Clause, literal: Literal, slot: Slot, conclusions: list[Clause]
    ) -> None:
        unifier = self.unifier
        unified = False
        for entry in slot.entries:
            other = entry.clause
            if (other is given and literal.positive) or self.context.blocks(given, other):
                continue
            if not unified:
                if not (
                    unifier.unify(literal.left, 0, slot.term, 1)
                    and self.stays_eligible(given, literal, 0)
                ):
                    return
                unified = True
            if self.stays_eligible(other, entry.literal, 1):
                unifier.restart_numbering()
                literals: list[Literal] = []
                unifier.add_others(literals, given.literals, literal, 0)
                unifier.add_others(literals, other.literals, entry.literal, 1)
                conclusions.append(Clause(literals, "resolution", [given, other]))
