"""Linear equations over the rationals or the reals."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from prover.deciders.shostak.protocol import Foreign, ShostakTheory, Solution
from prover.logic.arithmetic import numeral, operator
from prover.logic.symbols import INT, Sort
from prover.logic.terms import Term, TermBank

# The coefficient of each variable, and at None the constant. None of them is zero.
_Form = dict[Term | None, Fraction]
_ONE = Fraction(1)


class LinearArithmetic(ShostakTheory):
    """A canonical term lists its variables by age, then its constant. The solver isolates the
    oldest. Variables of other sorts can only be equated, which is linear too."""

    name = "linear arithmetic"

    def __init__(self, bank: TermBank) -> None:
        self._bank = bank
        self._forms: dict[Term, _Form] = {}

    def canon(self, term: Term, solution: Mapping[Term, Term] | None = None) -> Term:
        form = self._form(term)
        if solution:
            parts = [
                (k, self._form(solution[x]) if x is not None and x in solution else {x: _ONE})
                for x, k in form.items()
            ]
            form = _combination(*parts)
        return self._term(form, term.sort)

    def solve(self, left: Term, right: Term) -> Solution | None:
        form = _combination((_ONE, self._form(left)), (-_ONE, self._form(right)))
        variables = _variables(form)
        if not variables:
            return None if form else {}
        factor = -1 / form.pop(variables[0])
        return {variables[0]: self._term(_combination((factor, form)), left.sort)}

    def _form(self, term: Term) -> _Form:
        if term not in self._forms:
            self._forms[term] = self._read(term)
        return self._forms[term]

    def _read(self, term: Term) -> _Form:
        symbol = term.symbol
        if symbol.arity == 0 and not symbol.is_interpreted and not symbol.is_predicate:
            return {term: _ONE}
        if INT in (symbol.sort, *symbol.argument_sorts):
            raise Foreign("the integers are not convex")
        if symbol.value is not None:
            return {None: symbol.value} if symbol.value else {}
        name = symbol.name
        if name not in ("$sum", "$difference", "$uminus", "$product", "$quotient"):
            raise Foreign(f"{name} is not a symbol of linear equations")
        a, b = self._form(term.first), self._form(term.args[-1])
        if name == "$uminus":
            return _combination((-_ONE, a))
        if name in ("$sum", "$difference"):
            return _combination((_ONE, a), (_ONE if name == "$sum" else -_ONE, b))
        if name == "$quotient":
            if list(b) != [None]:
                raise Foreign("a divisor is not a number other than zero")
            return _combination((1 / b[None], a))
        if _variables(a) and _variables(b):
            raise Foreign("a product is not linear")
        number, other = (b, a) if _variables(a) else (a, b)
        return _combination((number.get(None, Fraction(0)), other))

    def _term(self, form: _Form, sort: Sort) -> Term:
        bank = self._bank

        def number(value: Fraction) -> Term:
            return bank.constant(numeral(bank.signature, value, sort))

        def apply(name: str, s: Term, t: Term) -> Term:
            return bank.binary(operator(bank.signature, name, sort), s, t)

        parts = [
            x if form[x] == 1 else apply("$product", number(form[x]), x) for x in _variables(form)
        ]
        if None in form or not parts:
            parts.append(number(form.get(None, Fraction(0))))
        term = parts[0]
        for part in parts[1:]:
            term = apply("$sum", term, part)
        self._forms[term] = form
        return term


def _variables(form: _Form) -> list[Term]:
    return sorted((x for x in form if x is not None), key=lambda x: x.id)


def _combination(*parts: tuple[Fraction, _Form]) -> _Form:
    total: _Form = {}
    for factor, form in parts:
        for x, k in form.items():
            total[x] = total.get(x, 0) + factor * k
    return {x: k for x, k in total.items() if k}
