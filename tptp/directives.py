"""The `%$$prove` system comments that partition a problem."""

import re
from typing import Final

from tptp.errors import InputError
from tptp.location import Location
from tptp.syntax import Apply, Directive
from tptp.words import WORD_PATTERN, canonical

FORMS: Final = (
    "`%$$prove shared`, `%$$prove query`, `%$$prove theory NAME` "
    "or `%$$prove theory NAME is BUILTIN(SYMBOL,...)`"
)

# Left to re's own cache, so that a problem with no directive never compiles them.
_DIRECTIVE: Final = (
    r"%\$\$prove\s+(?:(shared|query)|theory\s+(\w[\w.+-]*|'(?:[^'\\]|\\.)+')"
    rf"(?:\s+is\s+([a-z]\w*)(?:\s*\((\s*{WORD_PATTERN}\s*(?:,\s*{WORD_PATTERN}\s*)*)\))?)?)"
    r"\s*(?:%.*)?"
)
_LOOKALIKE: Final = r"(?:%+|/\*)\s*\$[\s$]*([a-z]+)[\s:_-]*([a-z]*)"
_KINDS: Final = ("shared", "theory", "query")


def parse_directive(text: str, location: Location) -> Directive:
    found = re.fullmatch(_DIRECTIVE, text)
    if found is None:
        raise mistyped(location)
    if found.group(1):
        return Directive(found.group(1), None, None, location)
    builtin: Apply | None = None
    if found.group(3):
        symbols = re.findall(WORD_PATTERN, found.group(4) or "")
        builtin = Apply(found.group(3), tuple([Apply(canonical(word), ()) for word in symbols]))
    return Directive("theory", canonical(found.group(2)), builtin, location)


def mistyped(location: Location) -> InputError:
    return InputError(f"mistyped directive; write {FORMS}", location)


def resembles_directive(comment: str) -> bool:
    """Whether a comment was surely meant as a directive, so that skipping it would mislead."""
    if "$" not in comment:
        return False
    found = re.match(_LOOKALIKE, comment.lower())
    if found is None:
        return False
    tool: str = found.group(1)
    kind: str = found.group(2)
    if tool == "prove" and (comment.startswith("%$") or not kind):
        return True
    if tool.startswith("prove") and tool[5:] in _KINDS:
        return True
    if tool == "prove":
        return any(_close(kind, known) for known in _KINDS)
    return _close(tool, "prove") and kind in _KINDS


def _close(a: str, b: str) -> bool:
    """Whether the words agree once at most one letter is dropped from each."""
    if abs(len(a) - len(b)) > 1:
        return False
    shortened = {a[:i] + a[i + 1 :] for i in range(len(a) + 1)}
    return any(b[:i] + b[i + 1 :] in shortened for i in range(len(b) + 1))
