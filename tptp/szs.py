"""SZS status words: printing them, finding them in output, and comparing them."""

import re
from typing import Final

THEOREM: Final = "Theorem"
UNSATISFIABLE: Final = "Unsatisfiable"
CONTRADICTORY_AXIOMS: Final = "ContradictoryAxioms"
SATISFIABLE: Final = "Satisfiable"
COUNTER_SATISFIABLE: Final = "CounterSatisfiable"
TIMEOUT: Final = "Timeout"
MEMORY_OUT: Final = "MemoryOut"
RESOURCE_OUT: Final = "ResourceOut"
GAVE_UP: Final = "GaveUp"
UNKNOWN: Final = "Unknown"
INAPPROPRIATE: Final = "Inappropriate"
SYNTAX_ERROR: Final = "SyntaxError"
INPUT_ERROR: Final = "InputError"
ERROR: Final = "Error"

REFUTED: Final = frozenset({THEOREM, UNSATISFIABLE, CONTRADICTORY_AXIOMS})
HAS_MODEL: Final = frozenset({SATISFIABLE, COUNTER_SATISFIABLE})


def status_line(status: str, name: str) -> str:
    """The line that reports `status`; it stays one line whatever the problem is called."""
    return f"% SZS status {status} for {' '.join(name.splitlines())}"


def find_status(text: str) -> str | None:
    """The first status that a prover's output reports."""
    found = re.search(r"(?m)^[%# \t]*SZS[ \t]+status[ \t]+([A-Za-z]+)", text)
    return found.group(1) if found else None


def header_status(text: str) -> str | None:
    """The status that a problem's header claims: for checking answers, never for giving them."""
    found = re.search(r"(?m)^%[ \t]*Status[ \t]*:[ \t]*([A-Za-z]+)", text)
    return found.group(1) if found else None


def is_decided(status: str | None) -> bool:
    return status in REFUTED or status in HAS_MODEL


def contradicts(a: str | None, b: str | None) -> bool:
    """Whether one status claims a refutation and the other a model."""
    return (a in REFUTED and b in HAS_MODEL) or (a in HAS_MODEL and b in REFUTED)
