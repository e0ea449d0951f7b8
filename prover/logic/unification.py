"""Unification and matching, with bindings in arrays and a trail to undo them."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from prover.logic.clauses import Literal
from prover.logic.terms import Term, TermBank


@final
class _Cell:
    """What is known of one variable."""

    def __init__(self) -> None:
        self.term: Term | None = None
        self.side: i64 = 0
        self.renamed: Term | None = None
        self.below: _Cell | None = None  # on the trail of bindings
        self.renamed_before: _Cell | None = None


@final
class Unifier:
    """A most general unifier. Each term comes with a side, 0 or 1, and the variables of the two
    sides are different, so premises are never copied to rename them apart."""

    def __init__(self, bank: TermBank) -> None:
        self.bank = bank
        self.work: i64 = 0
        self._cells: list[_Cell] = []
        self._capacity: i64 = 0
        self._bound: _Cell | None = None
        self._renamed: _Cell | None = None
        self._fresh: i64 = 0

    def unify(self, s: Term, s_side: i64, t: Term, t_side: i64) -> bool:
        """Replace the substitution by a most general unifier of `s` and `t`, if there is one."""
        cell = self._bound
        while cell is not None:
            cell.term = None
            cell = cell.below
        self._bound = None
        self.restart_numbering()
        while self._capacity < self.bank.variable_count:
            self._cells.append(_Cell())
            self._cells.append(_Cell())
            self._capacity += 1
        # Below the root, well-sorted terms agree on sorts by themselves.
        return s.symbol.sort is t.symbol.sort and self._unify(s, s_side, t, t_side)

    def restart_numbering(self) -> None:
        """Instances number their variables from 0 in order of appearance, from here on."""
        cell = self._renamed
        while cell is not None:
            cell.renamed = None
            cell = cell.renamed_before
        self._renamed = None
        self._fresh = 0

    def _unify(self, s: Term, s_side: i64, t: Term, t_side: i64) -> bool:
        self.work += 1
        while s.head < 0:
            cell = self._cells[s_side - 2 - 2 * s.head]
            value = cell.term
            if value is None:
                break
            s = value
            s_side = cell.side
        while t.head < 0:
            cell = self._cells[t_side - 2 - 2 * t.head]
            value = cell.term
            if value is None:
                break
            t = value
            t_side = cell.side
        if s is t and (s_side == t_side or s.variables == 0):
            return True
        if s.head < 0:
            return self._bind(self._cells[s_side - 2 - 2 * s.head], t, t_side)
        if t.head < 0:
            return self._bind(self._cells[t_side - 2 - 2 * t.head], s, s_side)
        if s.head != t.head or s.variables | t.variables == 0:
            return False
        i: i64 = 0
        while i < s.symbol.arity:
            if not self._unify(s.arg(i), s_side, t.arg(i), t_side):
                return False
            i += 1
        return True

    def _bind(self, cell: _Cell, term: Term, side: i64) -> bool:
        if term.head >= 0 and term.variables != 0 and self._occurs(cell, term, side):
            return False
        cell.term = term
        cell.side = side
        cell.below = self._bound
        self._bound = cell
        return True

    def _occurs(self, cell: _Cell, term: Term, side: i64) -> bool:
        self.work += 1
        if term.head < 0:
            other = self._cells[side - 2 - 2 * term.head]
            value = other.term
            if value is None:
                return other is cell
            return value.variables != 0 and self._occurs(cell, value, other.side)
        for k in range(term.symbol.arity):
            arg = term.arg(k)
            if arg.variables != 0 and self._occurs(cell, arg, side):
                return True
        return False

    def instance(self, term: Term, side: i64) -> Term:
        if term.variables == 0:
            return term
        if term.head < 0:
            cell = self._cells[side - 2 - 2 * term.head]
            renamed = cell.renamed
            if renamed is None:
                value = cell.term
                if value is None:
                    renamed = self.bank.variable(self._fresh, term.symbol.sort)
                    self._fresh += 1
                else:
                    renamed = self.instance(value, cell.side)
                cell.renamed = renamed
                cell.renamed_before = self._renamed
                self._renamed = cell
            return renamed
        symbol = term.symbol
        if symbol.arity == 1:
            return self.bank.unary(symbol, self.instance(term.first, side))
        if symbol.arity == 2:
            first = self.instance(term.first, side)
            return self.bank.binary(symbol, first, self.instance(term.second, side))
        return self.bank.apply(symbol, [self.instance(arg, side) for arg in term.args])

    def replaced(self, term: Term, side: i64, old: Term, new: Term, new_side: i64) -> Term:
        """The instance of `term` with the instance of `new` for each occurrence of `old`."""
        if term is old:
            return self.instance(new, new_side)
        if term.size <= old.size or old.variables & ~term.variables != 0:
            return self.instance(term, side)
        symbol = term.symbol
        if symbol.arity == 1:
            return self.bank.unary(symbol, self.replaced(term.first, side, old, new, new_side))
        if symbol.arity == 2:
            first = self.replaced(term.first, side, old, new, new_side)
            second = self.replaced(term.second, side, old, new, new_side)
            return self.bank.binary(symbol, first, second)
        args = [self.replaced(arg, side, old, new, new_side) for arg in term.args]
        return self.bank.apply(symbol, args)

    def literal(self, literal: Literal, side: i64) -> Literal:
        left = self.instance(literal.left, side)
        return Literal(left, self.instance(literal.right, side), literal.positive)

    def add_others(
        self, result: list[Literal], literals: list[Literal], skipped: Literal, side: i64
    ) -> None:
        """Append the instances of all `literals` but one."""
        for literal in literals:
            if literal is not skipped:
                result.append(self.literal(literal, side))


@final
class Matcher:
    """A substitution for the variables of patterns; those of the matched terms stay fixed."""

    def __init__(self, bank: TermBank) -> None:
        self.bank = bank
        self.work: i64 = 0
        self.depth: i64 = 0  # of the trail
        self._cells: list[_Cell] = []
        self._capacity: i64 = 0
        self._bound: _Cell | None = None

    def clear(self) -> None:
        self.undo(0)
        while self._capacity < self.bank.variable_count:
            self._cells.append(_Cell())
            self._capacity += 1

    def undo(self, depth: i64) -> None:
        cell = self._bound
        while cell is not None and self.depth > depth:
            cell.term = None
            cell = cell.below
            self.depth -= 1
        self._bound = cell

    def match(self, pattern: Term, term: Term) -> bool:
        """Replace the substitution by one that takes `pattern` to `term`, if there is one."""
        self.clear()
        return self.extend(pattern, term)

    def extend(self, pattern: Term, term: Term) -> bool:
        """Extend the substitution. After a failure, `undo` to an earlier depth."""
        self.work += 1
        if pattern.head < 0:
            cell = self._cells[-1 - pattern.head]
            if cell.term is not None:
                return cell.term is term
            if pattern.symbol.sort is not term.symbol.sort:
                return False
            cell.term = term
            cell.below = self._bound
            self._bound = cell
            self.depth += 1
            return True
        if pattern.variables == 0:
            return pattern is term
        if pattern.head != term.head or pattern.size > term.size:
            return False
        i: i64 = 0
        while i < pattern.symbol.arity:
            if not self.extend(pattern.arg(i), term.arg(i)):
                return False
            i += 1
        return True

    def instance(self, term: Term) -> Term:
        if term.variables == 0:
            return term
        if term.head < 0:
            value = self._cells[-1 - term.head].term
            return term if value is None else value
        symbol = term.symbol
        if symbol.arity == 1:
            return self.bank.unary(symbol, self.instance(term.first))
        if symbol.arity == 2:
            first = self.instance(term.first)
            return self.bank.binary(symbol, first, self.instance(term.second))
        return self.bank.apply(symbol, [self.instance(arg) for arg in term.args])
