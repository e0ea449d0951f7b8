"""The parts of TPTP that are not supported, and how to recognise them."""

import re
from typing import Final

from tptp.errors import Inappropriate
from tptp.location import Location

HIGHER_ORDER: Final = "higher-order logic (THF)"
POLYMORPHISM: Final = "polymorphism (TF1)"
NON_CLASSICAL: Final = "non-classical logic (NXF)"
BOOLEAN_VARIABLE: Final = "a variable of type $o (TXF)"
BOOLEAN_ARGUMENT: Final = "an argument of type $o (TXF)"
FORMULA_AS_TERM: Final = "a formula used as a term (TXF)"
VARIABLE_AS_FORMULA: Final = "a variable used as a formula (TXF)"

RESERVED: Final = {
    "$thf": HIGHER_ORDER,
    **{f"$ite{end}": "the conditional $ite (TXF)" for end in ("", "_f", "_t")},
    **{f"$let{end}": "the binder $let (TXF)" for end in ("", "_ff", "_ft", "_tf", "_tt")},
}

_STATEMENTS: Final = (
    (r"thf\s*\(", HIGHER_ORDER),
    (r"tpi\s*\(", "the process instruction language (TPI)"),
)
# Some match one character into the construct, since its first is a token of ours.
_OPERANDS: Final = (
    (r"\[\.\]|<\.>|\{\s*[.$]|(?<=\()\.\)", NON_CLASSICAL),
    (r"!>|\?\*", POLYMORPHISM),
    (r"#\s*\[", "an epsilon term"),
    (r"(?:\^|@[+-])\s*\[", HIGHER_ORDER),
    (r"\[[^.]*?\]\s*-->", "a sequent"),
    (r"\[", "a tuple (TXF)"),
)
_TFF_OPERATORS: Final = (
    (r"(?<==)=(?![=>])", "a definition with == (TXF)"),
    (r"<<", "subtyping"),
    (r"(?<=!)>|(?<=\?)\*", POLYMORPHISM),
)


def unsupported(feature: str, location: Location) -> Inappropriate:
    return Inappropriate(
        f"{feature} is not supported; use cnf, fof or monomorphic first-order tff (TF0)", location
    )


def statement_feature(text: str, offset: int) -> str | None:
    """The dialect that starts at `offset`, where a statement should."""
    return _first_match(_STATEMENTS, text, offset)


def operand_feature(text: str, offset: int) -> str | None:
    """The construct that starts at `offset`, where a formula, term or type should."""
    return _first_match(_OPERANDS, text, offset)


def tff_operator_feature(text: str, offset: int) -> str | None:
    return _first_match(_TFF_OPERATORS, text, offset)


def _first_match(table: tuple[tuple[str, str], ...], text: str, offset: int) -> str | None:
    for pattern, feature in table:
        if re.compile(pattern).match(text, offset):
            return feature
    return None
