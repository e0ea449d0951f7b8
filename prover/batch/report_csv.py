"""The rows of a report as CSV, with a column for each statistic."""

from __future__ import annotations

import csv
import io
import json

from prover.batch.report_data import printable
from prover.batch.results import Row

_COLUMNS = (
    "problem",
    "configuration",
    "status",
    "expected",
    "wrong",
    "class",
    "rating",
    "seconds",
    "peak_memory_mb",
    "method",
    "pure",
    "options",
    "version",
    "error",
)
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def csv_text(rows: list[Row]) -> str:
    statistics: list[Row] = [
        row["statistics"] if isinstance(row.get("statistics"), dict) else {} for row in rows
    ]
    counters = list({key: None for found in statistics for key in found if key not in _COLUMNS})
    out = io.StringIO()
    # Text is always quoted, so that a spreadsheet that splits at semicolons cannot start a cell
    # in the middle of a name.
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(map(_cell, [*_COLUMNS, *counters]))
    for row, found in zip(rows, statistics, strict=True):
        writer.writerow(map(_cell, [*map(row.get, _COLUMNS), *map(found.get, counters)]))
    return out.getvalue()


def _cell(value: object) -> str | float:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value
    text = printable(" ".join(value.splitlines()) if isinstance(value, str) else json.dumps(value))
    # A spreadsheet would run it as a formula, quoted or not.
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
