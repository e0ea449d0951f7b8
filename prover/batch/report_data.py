"""The runs that a report compares, and what it says about them."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass

from prover.batch.results import Row, latest
from tptp import szs


@dataclass(frozen=True)
class Run:
    """One row, with whatever it lacks filled in. A wrong answer is not a solution."""

    problem: str
    configuration: str
    status: str
    expected: str
    problem_class: str
    options: str
    seconds: float | None
    wrong: bool

    @property
    def solved(self) -> bool:
        return szs.is_decided(self.status) and not self.wrong

    @staticmethod
    def of(row: Row) -> Run:
        seconds = row.get("seconds")
        timed = isinstance(seconds, int | float) and 0 <= seconds < 1e12
        expected = str(row.get("expected") or "")
        return Run(
            row["problem"],
            row["configuration"],
            row["status"],
            expected,
            str(row.get("class") or "-"),
            _described(row.get("options")),
            seconds if timed else None,
            bool(row.get("wrong")) or szs.contradicts(row["status"], expected),
        )


class Report:
    """The last row of each problem and configuration, in the order of first appearance."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self.rows = latest(rows)
        self.configurations: dict[str, list[Run]] = {}
        self.problems: dict[str, dict[str, Run]] = {}
        for run in map(Run.of, self.rows):
            self.configurations.setdefault(run.configuration, []).append(run)
            self.problems.setdefault(run.problem, {})[run.configuration] = run

    def classes(self) -> dict[str, list[dict[str, Run]]]:
        """The problems of each class. A problem that came from a list and a folder has one."""
        found: dict[str, list[dict[str, Run]]] = {}
        for runs in self.problems.values():
            named = (run.problem_class for run in runs.values() if run.problem_class != "-")
            found.setdefault(next(named, "-"), []).append(runs)
        return dict(sorted(found.items()))

    def solving_times(self, configuration: str) -> list[float]:
        runs = self.configurations[configuration]
        return sorted(run.seconds for run in runs if run.solved and run.seconds is not None)

    def pairs(self, first: str, second: str) -> list[tuple[Run, Run]]:
        """The problems that both configurations ran."""
        return [(r[first], r[second]) for r in self.problems.values() if first in r and second in r]

    def unique_solutions(self) -> list[Run]:
        """Solved by one configuration, and tried in vain by at least one other."""
        found = []
        for runs in self.problems.values():
            solved = [run for run in runs.values() if run.solved]
            if len(solved) == 1 and len(runs) > 1:
                found += solved
        return sorted(found, key=lambda run: (run.configuration, run.problem))

    def disagreements(self) -> list[list[Run]]:
        """The answers to each problem where one contradicts another, or the expected status."""
        found = []
        for runs in self.problems.values():
            answers = [run for run in runs.values() if szs.is_decided(run.status) or run.wrong]
            if any(run.wrong or szs.contradicts(run.status, answers[0].status) for run in answers):
                found.append(answers)
        return found


def _described(options: object) -> str:
    if not isinstance(options, dict):
        return str(options or "")
    # Unset options are left out, so that one which a later version adds makes no difference.
    chosen = [(k, v) for k, v in options.items() if v is not False and v not in (None, [])]
    return ", ".join(f"{k}={json.dumps(v, ensure_ascii=False)}" for k, v in sorted(chosen))


def printable(text: str) -> str:
    """Without the control characters and lone surrogates that XML and UTF-8 cannot hold."""
    return "".join(c if c.isprintable() else "\ufffd" for c in text)
