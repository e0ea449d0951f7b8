"""The lexicographic path ordering, the Knuth-Bendix ordering, and their extension to literals.

Both read precedence (`rank`) and weights from the symbols. Their plain definitions are in the
tests.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from prover.logic.clauses import Literal
from prover.logic.terms import Term, TermBank, occurs

# Added to the weight of each private symbol. It exceeds the weight of any shared term that a
# search keeps, so KBO compares the number of private symbols first: the two-level KBO.
PRIVATE_WEIGHT: Final = 1 << 34


class Ordering:
    """A simplification ordering that is total on ground terms."""

    def __init__(self) -> None:
        self.work: i64 = 0

    def greater(self, s: Term, t: Term) -> bool:
        raise NotImplementedError

    def oriented(self, literal: Literal) -> Literal:
        """A copy with its greater side, if it has one, on the left."""
        copy = Literal(literal.left, literal.right, literal.positive)
        if not literal.is_equation or self.greater(literal.left, literal.right):
            copy.oriented = True
        elif self.greater(literal.right, literal.left):
            copy.left = literal.right
            copy.right = literal.left
            copy.oriented = True
        return copy

    def literal_greater(self, a: Literal, b: Literal) -> bool:
        """By level, then as multisets: {s,t} for s = t, and {s,s,t,t} for s != t."""
        a_level: i64 = 0 if a.is_equation else a.left.symbol.level
        b_level: i64 = 0 if b.is_equation else b.left.symbol.level
        if a_level != b_level:
            return a_level > b_level
        s, t, u, v = a.left, a.right, b.left, b.right
        if a.positive == b.positive:
            if s is u:
                return self._above(t, v)
            if t is v:
                return self._above(s, u)
            if s is v:
                return self._above(t, u)
            if t is u:
                return self._above(s, v)
        ties_win = b.positive and not a.positive
        return self._dominates(s, t, u, ties_win) and self._dominates(s, t, v, ties_win)

    def _dominates(self, s: Term, t: Term, u: Term, ties_win: bool) -> bool:
        return (ties_win and (u is s or u is t)) or self._above(s, u) or self._above(t, u)

    def _above(self, s: Term, t: Term) -> bool:
        """Like `greater`, with `$true` below variables too."""
        if s.head == 0 or t.head == 0:
            return s.head != 0
        return self.greater(s, t)


@final
class LPO(Ordering):
    """In the form of Löchner, "Things to know when implementing LPO": time |s| * |t|."""

    def greater(self, s: Term, t: Term) -> bool:
        self.work += 1
        if s is t or s.head < 0 or t.variables & ~s.variables != 0:
            return False
        if t.head < 0:
            return occurs(t, s)
        if s.head == t.head:
            i: i64 = 0
            while s.arg(i) is t.arg(i):
                i += 1
            if self.greater(s.arg(i), t.arg(i)):
                return self._above_arguments(s, t, i + 1)
            return self._argument_reaches(s, t, i + 1)
        if s.symbol.rank > t.symbol.rank:
            return self._above_arguments(s, t, 0)
        return self._argument_reaches(s, t, 0)

    def _above_arguments(self, s: Term, t: Term, i: i64) -> bool:
        while i < t.symbol.arity:
            if not self.greater(s, t.arg(i)):
                return False
            i += 1
        return True

    def _argument_reaches(self, s: Term, t: Term, i: i64) -> bool:
        while i < s.symbol.arity:
            arg = s.arg(i)
            if arg is t or self.greater(arg, t):
                return True
            i += 1
        return False


@final
class _Balance:
    """Occurrences of one variable on the left, less those on the right."""

    def __init__(self) -> None:
        self.count: i64 = 0
        self.comparison: i64 = 0


@final
class KBO(Ordering):
    """Linear time: terms know their weight, and each variable occurrence is counted once.

    Variables weigh 1, and every symbol at least that.
    """

    def __init__(self, bank: TermBank) -> None:
        super().__init__()
        self._bank = bank
        self._balances: list[_Balance] = []
        self._capacity: i64 = 0
        self._comparison: i64 = 0
        self._deficits: i64 = 0

    def greater(self, s: Term, t: Term) -> bool:
        self.work += 1
        if s is t or s.weight < t.weight or t.variables & ~s.variables != 0:
            return False
        if t.variables == 0 and s.weight > t.weight:
            return True
        while self._capacity < self._bank.variable_count:
            self._balances.append(_Balance())
            self._capacity += 1
        self._comparison += 1
        self._deficits = 0
        return self._greater(s, t)

    def _greater(self, s: Term, t: Term) -> bool:
        """On success, the balances are those of `s` against `t`."""
        if s.head < 0 or s.weight < t.weight or t.variables & ~s.variables != 0:
            return False
        if s.weight == t.weight:
            if s.head == t.head:
                i: i64 = 0
                while s.arg(i) is t.arg(i):
                    i += 1
                if not self._greater(s.arg(i), t.arg(i)):
                    return False
                i += 1
                while i < s.symbol.arity:
                    self._count(s.arg(i), 1)
                    self._count(t.arg(i), -1)
                    i += 1
                return self._deficits == 0
            if t.head < 0 or s.symbol.rank < t.symbol.rank:
                return False
        self._count(s, 1)
        self._count(t, -1)
        return self._deficits == 0

    def _count(self, term: Term, change: i64) -> None:
        self.work += 1
        if term.head < 0:
            balance = self._balances[-1 - term.head]
            if balance.comparison != self._comparison:
                balance.comparison = self._comparison
                balance.count = 0
            before = balance.count
            balance.count += change
            if before + balance.count == -1:
                self._deficits -= change
        elif term.variables != 0:
            for k in range(term.symbol.arity):
                self._count(term.arg(k), change)
