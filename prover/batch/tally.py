"""Counts over rows."""

from __future__ import annotations

from dataclasses import dataclass

from prover.batch.cases import OPEN, REFUSALS, UNDECIDED
from prover.batch.results import Row
from tptp import szs

TIMEOUTS = (szs.TIMEOUT, szs.RESOURCE_OUT)


@dataclass
class Tally:
    runs: int = 0
    solved: int = 0
    timeouts: int = 0
    undecided: int = 0  # for any other cause
    refused: int = 0
    crashed: int = 0
    wrong: int = 0
    seconds: float = 0.0  # with a timeout counted as the limit
    peak_memory_mb: float = 0.0

    def add(self, row: Row) -> None:
        status = row["status"]
        self.runs += 1
        if row["wrong"]:
            self.wrong += 1
        elif szs.is_decided(status):
            self.solved += 1
        elif status in TIMEOUTS:
            self.timeouts += 1
        elif status in REFUSALS:
            self.refused += 1
        elif status == szs.ERROR:
            self.crashed += 1
        else:
            self.undecided += 1
        self.seconds += row["options"]["time_limit"] if status in TIMEOUTS else row["seconds"]
        self.peak_memory_mb = max(self.peak_memory_mb, row["peak_memory_mb"])


def is_ours(row: Row) -> bool:
    return "command" not in row["options"]


def misses(row: Row, must_solve: bool) -> bool:
    """Whether the status is not the very one expected. Only `must_solve` minds an undecided run."""
    status, expected = row["status"], row["expected"]
    if status == expected or (status, expected) == (szs.THEOREM, szs.CONTRADICTORY_AXIOMS):
        return False
    if status in UNDECIDED:
        return must_solve
    return not (szs.is_decided(status) and expected in (None, *OPEN))
