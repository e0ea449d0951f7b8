"""The arithmetic symbols of TPTP: their types, their numerals, and their values."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Final

from prover.logic.symbols import ARITHMETIC, BOOL, INT, NUMERAL, RAT, REAL, Signature, Sort, Symbol

_DIVISIONS: Final = ("$quotient", *[f"${n}_{r}" for n in ("quotient", "remainder") for r in "etf"])
_BINARY: Final = ("$sum", "$difference", "$product", *_DIVISIONS)
_UNARY: Final = ("$uminus", "$floor", "$ceiling", "$truncate", "$round", "$abs")
_CONVERSIONS: Final = {"$to_int": INT, "$to_rat": RAT, "$to_real": REAL}
_TESTS: Final = ("$is_int", "$is_rat")


def arity_of(name: str) -> int:
    """The number of arguments of an arithmetic symbol; 0 for any other name."""
    if name in _BINARY or name == "$less":
        return 2
    return 1 if name in _UNARY or name in _CONVERSIONS or name in _TESTS else 0


def operator(signature: Signature, name: str, sort: Sort) -> Symbol:
    """The symbol `name` on arguments of `sort`."""
    result = _CONVERSIONS.get(name, sort)
    if name == "$less" or name in _TESTS:
        result = BOOL
    elif name == "$quotient" and sort is INT:
        result = RAT
    return signature.symbol(name, tuple([sort] * arity_of(name)), result, ARITHMETIC)


def numeral(signature: Signature, value: Fraction, sort: Sort) -> Symbol:
    symbol = signature.symbol(spelling(value, sort), (), sort, NUMERAL)
    symbol.value = value
    return symbol


def spelling(value: Fraction, sort: Sort) -> str:
    """The one way that we write this number in TPTP."""
    if sort is INT:
        return str(value.numerator)
    if sort is RAT:
        return f"{value.numerator}/{value.denominator}"
    places = _decimal_places(value.denominator)
    if places < 0:
        return f"$quotient({value.numerator}.0,{value.denominator}.0)"
    places = max(places, 1)
    digits = str(abs(value.numerator) * 10**places // value.denominator).zfill(places + 1)
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def _decimal_places(denominator: int) -> int:
    """How many a fraction needs; -1 if it has no finite decimal form."""
    places = 0
    while denominator > 1:
        factor = math.gcd(denominator, 10)
        if factor == 1:
            return -1
        denominator //= factor
        places += 1
    return places


def holds(name: str, args: list[Fraction]) -> bool:
    """The truth of an arithmetic predicate on rational arguments."""
    if name == "$less":
        return args[0] < args[1]
    return name == "$is_rat" or args[0].denominator == 1


def evaluate(name: str, args: list[Fraction]) -> Fraction | None:
    """The value of an arithmetic function; None where TPTP leaves it open."""
    a = args[0]
    if len(args) == 1:
        return _evaluate_unary(name, a)
    b = args[1]
    if name == "$sum":
        return a + b
    if name == "$difference":
        return a - b
    if name == "$product":
        return a * b
    if b == 0:
        return None
    if name == "$quotient":
        return a / b
    rounding = {"t": "$truncate", "f": "$floor", "e": "$floor" if b > 0 else "$ceiling"}[name[-1]]
    quotient = _evaluate_unary(rounding, a / b)
    assert quotient is not None
    return quotient if name.startswith("$quotient") else a - quotient * b


def _evaluate_unary(name: str, a: Fraction) -> Fraction | None:
    if name == "$uminus":
        return -a
    if name == "$abs":
        return abs(a)
    if name in ("$floor", "$to_int"):
        return Fraction(math.floor(a))
    if name == "$ceiling":
        return Fraction(math.ceil(a))
    if name == "$truncate":
        return Fraction(math.trunc(a))
    if name == "$round":
        # Provers disagree on halves, so we leave them open.
        return None if a.denominator == 2 else Fraction(round(a))
    return a
