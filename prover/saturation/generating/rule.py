"""The interface of a generating rule, and the ordering constraint that they all share."""

from __future__ import annotations

from mypy_extensions import i64

from prover.logic.clauses import Clause, Literal
from prover.saturation.active import Active
from prover.saturation.context import Context


class Rule:
    def __init__(self, context: Context, active: Active) -> None:
        self.context = context
        self.active = active
        self.unifier = context.unifier
        self.ordering = context.ordering

    def generate(self, given: Clause, conclusions: list[Clause]) -> None:
        """Append every conclusion from `given`, which is already active, and the active set."""
        raise NotImplementedError

    def stays_eligible(self, clause: Clause, literal: Literal, side: i64) -> bool:
        """Whether `literal` is selected, or still maximal under the present unifier."""
        if clause.selected:
            return True
        instance: Literal | None = None
        for other in clause.literals:
            if other.eligible and other is not literal:
                if instance is None:
                    instance = self.unifier.literal(literal, side)
                if self.ordering.literal_greater(self.unifier.literal(other, side), instance):
                    return False
        return True
