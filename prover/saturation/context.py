"""What the rules of one search have in common."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from prover.logic.clauses import Clause, is_mixed
from prover.logic.orderings import Ordering
from prover.logic.terms import TermBank
from prover.logic.unification import Matcher, Unifier


@final
class Context:
    def __init__(self, bank: TermBank, ordering: Ordering, pure: bool) -> None:
        self.bank = bank
        self.ordering = ordering
        self.pure = pure
        self.unifier = Unifier(bank)
        self.matcher = Matcher(bank)
        self.impure_blocked: i64 = 0

    def blocks(self, first: Clause, second: Clause) -> bool:
        """Whether purity forbids an inference between two clauses that an index has paired."""
        if self.pure and is_mixed(first.owner | second.owner):
            self.impure_blocked += 1
            return True
        return False
