"""Models with total functions, and the values of expressions in them.

A value is a bool, a number, the number of an element of a declared sort, or for an array the set
of its (index, element) pairs that depart from the one default of its sort.
"""

from __future__ import annotations

from bisect import bisect_left
from fractions import Fraction
from typing import Any, Final

from prover.inputs.smtlib.expressions import (
    APPLY,
    BOOLEAN,
    CONSTANT,
    INTEGER,
    REAL,
    Expression,
    Function,
    Type,
    calculate,
)

Value = Any
# Irrational numbers come with 30 digits, and sums and products lose some.
_TOLERANCE: Final = Fraction(1, 10**20)


class Model:
    def __init__(self, exact: bool = True) -> None:
        self.exact = exact
        self.tables: dict[Function, dict[tuple[Value, ...], Value]] = {}
        self.backgrounds: dict[Type, Value] = {}  # what the arrays of a sort hold by default
        self._values: dict[Expression, Value] = {}
        self._reals: list[Value] = []

    def background(self, array: Type) -> Value:
        assert array.array is not None
        return self.backgrounds.get(array, plain_value(array.array[1]))

    def array(self, type: Type, entries: dict[Value, Value]) -> Value:
        background = self.background(type)
        return frozenset([pair for pair in entries.items() if pair[1] != background])

    def value(self, e: Expression) -> Value:
        """Of a closed expression without quantifiers."""
        value = self._values.get(e)
        if value is None:
            value = self._evaluate(e)
            if not self.exact and e.type is REAL:
                value = self.snapped(value)
            self._values[e] = value
        return value

    def snapped(self, number: Value) -> Value:
        """The first number met within the tolerance, so that exact comparison does the rest."""
        if abs(number - round(number)) < _TOLERANCE:
            return round(number)
        place = bisect_left(self._reals, number)
        for known in self._reals[max(place - 1, 0) : place + 1]:
            if abs(number - known) < _TOLERANCE:
                return known
        self._reals.insert(place, number)
        return number

    def _evaluate(self, e: Expression) -> Value:
        op = e.op
        if op == CONSTANT:
            return e.value
        if op in ("and", "or"):
            decisive = op == "or"
            for arg in e.args:
                if self.value(arg) == decisive:
                    return decisive
            return not decisive
        if op == "ite":
            return self.value(e.args[1 if self.value(e.args[0]) else 2])
        args = [self.value(arg) for arg in e.args]
        if op == APPLY:
            return self.tables.get(e.value, {}).get(tuple(args), plain_value(e.type))
        if op == "not":
            return not args[0]
        if op == "=":
            return args[0] == args[1]
        if op == "select":
            return dict(args[0]).get(args[1], self.background(e.args[0].type))
        if op == "store":
            return self.array(e.type, {**dict(args[0]), args[1]: args[2]})
        return calculate(op, args[0], args[-1])

    def value_text(self, value: Value, type: Type) -> str:
        if type is BOOLEAN:
            return "true" if value else "false"
        if type is INTEGER or type is REAL:
            text = f"{abs(value.numerator)}{'.0' if type is REAL else ''}"
            if value.denominator != 1:
                text = f"(/ {text} {value.denominator}.0)"
            return f"(- {text})" if value < 0 else text
        if type.array is None:
            name = f"@{type.name.replace('|', '')}_{value}"
            return f"(as {f'|{name}|' if type.name[0] in '(|' else name} {type.name})"
        index, element = type.array
        stores = [f" {self.value_text(i, index)} {self.value_text(v, element)})" for i, v in value]
        base = f"((as const {type.name}) {self.value_text(self.background(type), element)})"
        return "(store " * len(stores) + base + "".join(sorted(stores))

    def definition_text(self, function: Function) -> str:
        domain, result = function.domain, function.result
        table = self.tables.get(function, {})
        otherwise = plain_value(result) if domain else table.get((), plain_value(result))
        cases = []
        for args, value in table.items():
            if value != otherwise:
                tests = [f"(= x!{i} {self.value_text(a, domain[i])})" for i, a in enumerate(args)]
                test = tests[0] if len(tests) == 1 else f"(and {' '.join(tests)})"
                cases.append(f"(ite {test} {self.value_text(value, result)} ")
        body = "".join(cases) + self.value_text(otherwise, result) + ")" * len(cases)
        parameters = " ".join([f"(x!{i} {type.name})" for i, type in enumerate(domain)])
        return f"(define-fun {function.name} ({parameters}) {result.name} {body})"


def plain_value(type: Type) -> Value:
    """For where any value will do."""
    return False if type is BOOLEAN else 0 if type.array is None else frozenset()
