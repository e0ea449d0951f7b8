"""Finds the problems of a batch in files, folders and lists, with what is known of each."""

from __future__ import annotations

import math
import os
import re
import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple, NoReturn

from prover.batch.errors import BatchError
from tptp import TptpError, szs
from tptp.reading import read_text

EXTENSIONS = (".p", ".tptp", ".smt2")
SMT_STATUSES = {"sat": szs.SATISFIABLE, "unsat": szs.UNSATISFIABLE, "unknown": szs.UNKNOWN}
REFUSALS = (szs.SYNTAX_ERROR, szs.INPUT_ERROR)
OPEN = (szs.UNKNOWN, "Open")
UNDECIDED = (szs.TIMEOUT, szs.MEMORY_OUT, szs.RESOURCE_OUT, szs.GAVE_UP, szs.INAPPROPRIATE)
_LISTABLE = (*sorted(szs.REFUTED | szs.HAS_MODEL), *OPEN, *REFUSALS, *UNDECIDED)


class Case(NamedTuple):
    problem: str
    library: str | None = None  # serves as $TPTP where that is not set
    expected: str | None = None
    group: str | None = None  # the `class` of lists and rows
    rating: float | None = None

    def completed(self, text: str) -> Case:
        """With what its list leaves open taken from the header of its text."""
        smt = re.search(r"(?m)^[^;\n]*?\(\s*set-info\s+:status\s+(\w+)", text) if self.smt else None
        status = SMT_STATUSES.get(smt.group(1)) if smt else szs.header_status(text)
        folder = os.path.basename(os.path.dirname(os.path.abspath(self.problem)))
        return self._replace(
            expected=self.expected or status,
            group=self.group or _header("SPC", text) or folder,
            rating=_number(_header("Rating", text)) if self.rating is None else self.rating,
        )

    @property
    def smt(self) -> bool:
        return self.problem.endswith(".smt2")


def find_cases(paths: Iterable[str]) -> list[Case]:
    """Each problem once, in the order given. A list's word on a problem goes before a folder's."""
    cases: dict[str, Case] = {}
    for path in paths:
        empty = True
        for case in _cases_at(path):
            empty = False
            key = os.path.abspath(case.problem)
            if key not in cases or (case.library and not cases[key].library):
                cases[key] = case
        if empty:
            raise BatchError(f"there is no problem in {path}")
    return list(cases.values())


def _cases_at(path: str) -> Iterable[Case]:
    if os.path.isdir(path):
        return _walk(path)
    if path.lower().endswith(".tsv"):
        return _listed(path)
    _check_file(path)
    return [Case(path)]


def _walk(path: str) -> Iterator[Case]:
    def fail(error: OSError) -> NoReturn:
        raise BatchError(f"cannot read {error.filename}: {error.strerror}")

    seen = set()
    for folder, subfolders, names in os.walk(path, onerror=fail, followlinks=True):
        real = os.path.realpath(folder)
        if real in seen:  # links can form a cycle
            subfolders.clear()
            continue
        seen.add(real)
        subfolders.sort()
        for name in sorted(names):
            problem = os.path.join(folder, name)
            if name.endswith(EXTENSIONS) and os.path.isfile(problem):
                yield Case(problem)


def _listed(path: str) -> Iterator[Case]:
    try:
        lines = read_text(path).split("\n")
    except TptpError as error:
        raise BatchError(str(error)) from None
    folder = os.path.dirname(path)
    library = os.path.abspath(folder)
    columns: list[str] = []
    for number, line in enumerate(lines, 1):
        if not line.strip() or line.startswith("#"):
            continue
        cells = [cell.strip() for cell in line.rstrip().split("\t")]
        try:
            if columns:
                yield _case(columns, cells, folder, library)
            else:
                columns = [cell.lower() for cell in cells]
                if "problem" not in columns:
                    raise BatchError(
                        "the first line must name tab-separated columns, one `problem`"
                    )
        except BatchError as error:
            raise BatchError(f"{path}:{number}: {error}") from None


def _case(columns: list[str], cells: list[str], folder: str, library: str) -> Case:
    if len(cells) > len(columns):
        raise BatchError(f"{len(cells)} cells for {len(columns)} columns")
    row = {key: cell for key, cell in zip(columns, cells, strict=False) if cell not in ("", "-")}
    if "problem" not in row:
        raise BatchError("no problem is named")
    problem = os.path.join(folder, row["problem"])
    _check_file(problem)
    status = SMT_STATUSES.get(row["status"], row["status"]) if "status" in row else None
    # A misspelt status would switch the check of answers off, and nobody would notice.
    if status is not None and status not in _LISTABLE:
        raise BatchError(f"unknown status {status!r}; there are {', '.join(_LISTABLE)}")
    rating = _number(row.get("rating"))
    if rating is None and row.get("rating", "?") != "?":
        raise BatchError(f"the rating {row['rating']!r} is not a number")
    group = row.get("class")
    return Case(
        problem, library, status and sys.intern(status), group and sys.intern(group), rating
    )


def _check_file(path: str) -> None:
    if not os.path.isfile(path):
        cause = "it is not a regular file" if os.path.exists(path) else "no such file"
        raise BatchError(f"cannot read {path}: {cause}")


def _header(field: str, text: str) -> str | None:
    found = re.search(rf"(?m)^%[ \t]*{field}[ \t]*:[ \t]*(\S+)", text)
    return found.group(1) if found else None


def _number(text: str | None) -> float | None:
    try:
        value = float(text or "")
    except ValueError:
        return None
    return value if math.isfinite(value) else None
