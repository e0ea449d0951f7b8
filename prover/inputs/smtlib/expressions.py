"""Sorted expressions, hash-consed: whatever `let` or `define-fun` repeats is one object."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, Final

# The operators are `not and or = ite < + - neg * / div mod abs to_real to_int is_int select store
# forall exists` and these. Only `and` and `or` take any number of arguments.
CONSTANT: Final = "constant"  # a truth value or a number
VARIABLE: Final = "variable"
APPLY: Final = "apply"  # of a declared function
QUANTIFIERS: Final = ("forall", "exists")


class Type:
    """An SMT-LIB sort, compared by identity."""

    def __init__(self, name: str, array: tuple[Type, Type] | None = None) -> None:
        self.name = name
        self.array = array  # the index and the element
        self.has_bool: bool = array is not None and (array[0].has_bool or array[1].has_bool)


BOOLEAN: Final = Type("Bool")
BOOLEAN.has_bool = True
INTEGER: Final = Type("Int")
REAL: Final = Type("Real")


class Function:
    """A declared function or constant."""

    def __init__(self, name: str, domain: tuple[Type, ...], result: Type) -> None:
        self.name = name
        self.domain = domain
        self.result = result


# SMT-LIB makes division total: by zero, each is an unknown function of the dividend.
BY_ZERO: Final = {
    "/": Function("quotient_by_zero", (REAL,), REAL),
    "div": Function("div_by_zero", (INTEGER,), INTEGER),
    "mod": Function("mod_by_zero", (INTEGER,), INTEGER),
}
_CLOSED: Final[frozenset[Expression]] = frozenset()


class Expression:
    """`value` is a constant's value, the `Function` applied, or a quantifier's variables."""

    __slots__ = ("args", "depth", "free", "op", "quantified", "type", "value")

    def __init__(self, op: str, args: tuple[Expression, ...], type: Type, value: Any) -> None:
        self.op = op
        self.args = args
        self.type = type
        self.value = value
        free, depth, quantified = _CLOSED, 0, op in QUANTIFIERS
        for arg in args:
            if arg.free:
                free = free | arg.free if free else arg.free
            if arg.depth > depth:
                depth = arg.depth
            if arg.quantified:
                quantified = True
        self.free: frozenset[Expression] = free.difference(value) if op in QUANTIFIERS else free
        self.depth: int = depth + 1
        self.quantified: bool = quantified


def variable(type: Type) -> Expression:
    """A new one."""
    made = Expression(VARIABLE, (), type, None)
    made.free = frozenset([made])
    return made


class Expressions:
    """Makes each expression once, and folds arithmetic on constants."""

    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], Expression] = {}

    def make(
        self, op: str, args: tuple[Expression, ...], type: Type, value: Any = None
    ) -> Expression:
        key = (op, args, type, value)
        known = self._known.get(key)
        if known is None:
            known = self._known[key] = Expression(op, args, type, value)
        return known

    def constant(self, value: bool | int | Fraction, type: Type) -> Expression:
        return self.make(CONSTANT, (), type, value)

    def negation(self, operand: Expression) -> Expression:
        return operand.args[0] if operand.op == "not" else self.make("not", (operand,), BOOLEAN)

    def junction(self, op: str, operands: list[Expression]) -> Expression:
        return operands[0] if len(operands) == 1 else self.make(op, tuple(operands), BOOLEAN)

    def arithmetic(self, op: str, args: tuple[Expression, ...], type: Type) -> Expression:
        if args[0].op == CONSTANT and args[-1].op == CONSTANT:
            return self.constant(calculate(op, args[0].value, args[-1].value), type)
        return self.make(op, args, type)

    def division(self, op: str, dividend: Expression, divisor: Expression) -> Expression:
        type = dividend.type
        quotient = self.arithmetic(op, (dividend, divisor), type)
        if divisor.op == CONSTANT and divisor.value != 0:
            return quotient
        unknown = self.make(APPLY, (dividend,), type, BY_ZERO[op])
        if divisor.op == CONSTANT:
            return unknown
        zero = self.make("=", (divisor, self.constant(0, type)), BOOLEAN)
        return self.make("ite", (zero, unknown, quotient), type)

    def substitute(self, body: Expression, images: dict[Expression, Expression]) -> Expression:
        """Replace all free variables. `images` grows into the memo."""
        if not body.free:
            return body
        image = images.get(body)
        if image is None:
            op, value = body.op, body.value
            if op in QUANTIFIERS:
                # Each quantifier has variables of its own, so nothing is captured or shadowed.
                value = tuple([variable(old.type) for old in body.value])
                images.update(zip(body.value, value, strict=True))
            args = tuple([self.substitute(arg, images) for arg in body.args])
            if op in ARITHMETIC:
                image = self.arithmetic(op, args, body.type)
            else:
                image = self.make(op, args, body.type, value)
            images[body] = image
        return image


ARITHMETIC: Final = frozenset(
    {"+", "-", "neg", "*", "/", "div", "mod", "abs", "to_real", "to_int", "is_int", "<"}
)


def calculate(op: str, a: Any, b: Any) -> Any:
    """A unary operator ignores `b`. Division by zero gives 0, in a branch that is never taken."""
    match op:
        case "+":
            return a + b
        case "-":
            return a - b
        case "*":
            return a * b
        case "<":
            return a < b
        case "neg":
            return -a
        case "abs":
            return abs(a)
        case "to_real":
            return a
        case "to_int":
            return a // 1
        case "is_int":
            return a.denominator == 1
    if b == 0:
        return 0
    if op == "/":
        return Fraction(a) / b
    remainder = a % abs(b)
    return remainder if op == "mod" else (a - remainder) // b
