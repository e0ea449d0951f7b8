"""Evaluation of arithmetic on numerals."""

from __future__ import annotations

from fractions import Fraction
from typing import Final, final

from prover.logic import arithmetic
from prover.logic.clauses import Clause, Literal
from prover.logic.symbols import ARITHMETIC, NUMERAL
from prover.logic.terms import Term, TermBank
from prover.saturation.simplifying.simplifier import Simplifier, deleted

_LARGEST: Final = 10**200  # repeated squaring would otherwise fill the memory


@final
class Evaluation(Simplifier):
    """
    C[f(n1,...,nk)]      L | C
    ---------------      -----      L is a false literal on numerals
       C[value]            C
    """

    def __init__(self, bank: TermBank) -> None:
        self._bank = bank

    def forward(self, clause: Clause) -> Clause:
        literals: list[Literal] = []
        changed = False
        for literal in clause.literals:
            left, right = self._value(literal.left), self._value(literal.right)
            values = _operands(left) if left.symbol.is_predicate else None
            if values is None:
                literals.append(Literal(left, right, literal.positive))
            elif arithmetic.holds(left.symbol.name, values) == literal.positive:
                return deleted([clause])
            if values is not None or left is not literal.left or right is not literal.right:
                changed = True
        return Clause(literals, "evaluation", [clause]) if changed else clause

    def _value(self, term: Term) -> Term:
        if term.size == 1:
            return term
        term = self._bank.apply(term.symbol, [self._value(arg) for arg in term.args])
        values = None if term.symbol.is_predicate else _operands(term)
        value = None if values is None else arithmetic.evaluate(term.symbol.name, values)
        if value is None or abs(value.numerator) + value.denominator > _LARGEST:
            return term
        signature = self._bank.signature
        known = len(signature.symbols)
        numeral = arithmetic.numeral(signature, value, term.sort)
        if numeral.id >= known:
            numeral.owner = term.owner
        # A private numeral must not enter a shared term.
        return term if numeral.owner & ~term.owner != 0 else self._bank.constant(numeral)


def _operands(term: Term) -> list[Fraction] | None:
    """The values of the arguments, if `term` is an arithmetic symbol on numerals."""
    if term.symbol.kind != ARITHMETIC:
        return None
    values: list[Fraction] = []
    for arg in term.args:
        value = arg.symbol.value
        if value is None or arg.symbol.kind != NUMERAL:
            return None
        values.append(value)
    return values
