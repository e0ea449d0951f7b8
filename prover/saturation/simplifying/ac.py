"""Joinability modulo associativity and commutativity."""

from __future__ import annotations

from typing import final

from prover.logic.clauses import Clause, Literal, without
from prover.logic.symbols import Symbol
from prover.logic.terms import Term, TermBank
from prover.saturation.simplifying.simplifier import Simplifier, deleted


@final
class ACJoinability(Simplifier):
    """
        s != t | C
        ----------      s and t are equal modulo AC
            C

    A clause with such an s = t is deleted: ordered rewriting with associativity, commutativity
    and x(yz) = y(xz) joins all its ground instances (Avenhaus, Hillenbrand and Löchner, 2003).
    So the rule waits for all three equations, and they stay.
    """

    def __init__(self, bank: TermBank) -> None:
        self._bank = bank
        self._commutative: dict[Symbol, Clause] = {}
        self._associative: dict[Symbol, Clause] = {}
        self._left_commutative: set[Symbol] = set()
        self._symbols: set[Symbol] = set()

    def add(self, clause: Clause) -> None:
        if len(clause.literals) == 1 and clause.splits == 0:
            law = _law(clause.literals[0])
            symbol = clause.literals[0].left.symbol
            if law == "commutative":
                self._commutative[symbol] = clause
            elif law == "associative":
                self._associative[symbol] = clause
            elif law:
                self._left_commutative.add(symbol)
            if (
                symbol in self._commutative
                and symbol in self._associative
                and symbol in self._left_commutative
            ):
                self._symbols.add(symbol)

    def forward(self, clause: Clause) -> Clause:
        if len(self._symbols) == 0:
            return clause
        for literal in clause.literals:
            left, right = literal.left, literal.right
            if (
                left.head != right.head
                or left.size != right.size
                or left.variables != right.variables
            ):
                continue
            used: dict[Symbol, None] = {}
            if self._sorted(left, used) is not self._sorted(right, used):
                continue
            if not literal.positive:
                laws = [d[s] for s in used for d in (self._commutative, self._associative)]
                return Clause(without(clause.literals, literal), "ac_resolution", [clause, *laws])
            if len(clause.literals) > 1 or not _law(literal):
                return deleted([clause])
        return clause

    def _sorted(self, term: Term, used: dict[Symbol, None]) -> Term:
        """One representative for each class of terms that are equal modulo AC."""
        if term.size == 1:
            return term
        symbol = term.symbol
        if symbol not in self._symbols:
            return self._bank.apply(symbol, [self._sorted(arg, used) for arg in term.args])
        used[symbol] = None
        operands: list[Term] = []
        stack = [term]
        while stack:
            operand = stack.pop()
            if operand.symbol is symbol:
                stack.extend(operand.args)
            else:
                operands.append(self._sorted(operand, used))
        operands.sort(key=_id)
        result = operands.pop()
        for operand in operands:
            result = self._bank.binary(symbol, operand, result)
        return result


def _id(term: Term) -> int:
    return term.id


def _law(literal: Literal) -> str:
    """Which of the three equations this is, if any."""
    left, right = literal.left, literal.right
    if not literal.positive or left.head != right.head or left.symbol.arity != 2 or left.size > 5:
        return ""
    names: dict[Term, str] = {}
    shape = (_shape(left, left.symbol, names), _shape(right, left.symbol, names))
    if shape == ("(01)", "(10)"):
        return "commutative"
    if shape in (("((01)2)", "(0(12))"), ("(0(12))", "((01)2)")):
        return "associative"
    return "left commutative" if shape == ("(0(12))", "(1(02))") else ""


def _shape(term: Term, symbol: Symbol, names: dict[Term, str]) -> str:
    if term.head < 0:
        return names.setdefault(term, str(len(names)))
    if term.symbol is not symbol:
        return "?"
    return f"({_shape(term.first, symbol, names)}{_shape(term.second, symbol, names)})"
