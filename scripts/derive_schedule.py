"""Derive the schedule of strategies from batch results, by greedy cover.

    python scripts/derive_schedule.py RESULTS... > prover/portfolio/schedules.tsv

The results are runs of `prove batch` whose configurations each have a `--strategy`. Before all
problems are used, a schedule is derived from each half and tried on the other. That report, and
what each technique adds, goes to standard error.
"""

import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from prover import Problem
from prover.batch.results import read_rows
from prover.inputs.tptp_problem import read_statements
from prover.portfolio.schedules import CLASSES, class_of
from prover.saturation.loop import WORK_PER_SECOND
from prover.saturation.strategy import Strategy
from prover.theories.clause_set import ClauseSet
from tptp import szs

ROUND = 3.4  # seconds in the first round; reading and the search for models get the rest of five
LENGTHS = (0.03, 0.1, 0.27)
START_UP = 0.02  # of each slice
# Problems of other classes count a little, which keeps a small class from learning its accidents.
OTHER_CLASSES = 0.08
TECHNIQUES: dict[str, Callable[[Strategy], bool]] = {
    "splitting": lambda s: s.splitting != "off",
    "SInE": lambda s: s.tolerance > 0,
    "set of support": lambda s: s.support,
    "lookahead selection": lambda s: "lookahead" in s.selection,
    "incomplete selection": lambda s: s.selection.startswith("any_"),
    "the Otter loop": lambda s: s.otter,
    "LPO": lambda s: s.ordering == "lpo",
    "unfolding and goal names": lambda s: s.unfold or s.name_goal,
}

Times = dict[str, dict[str, float]]  # for each strategy, its seconds on the problems that it solves
Schedule = list[tuple[float, str]]


def cover(times: Times, weights: dict[str, float]) -> Schedule:
    """Keep adding the slice, or the extension of one, that gains the most for its time."""
    slices: dict[str, float] = {}
    left = dict(weights)
    while True:
        room = ROUND - sum(slices.values()) - START_UP * len(slices)
        options = [
            (
                sum(left.get(p, 0) for p, t in solved.items() if t <= length) / (extra + START_UP),
                strategy,
                length,
            )
            for strategy, solved in times.items()
            for length in LENGTHS
            if 0 < (extra := length - slices.get(strategy, 0)) <= room
        ]
        gain, strategy, length = max(options, default=(0, "", 0))
        if gain == 0:
            stretch = (ROUND - START_UP * len(slices)) / sum(slices.values())
            return [(round(seconds * stretch, 3), s) for s, seconds in slices.items()]
        slices[strategy] = length
        for problem, seconds in times[strategy].items():
            if seconds <= length:
                # A problem that one slice solves still counts a little: its kin may need another.
                left[problem] = left.get(problem, 0) * 0.1


def derive(times: Times, classes: dict[str, str]) -> dict[str, Schedule]:
    return {
        name: cover(times, {p: 1 if c == name else OTHER_CLASSES for p, c in classes.items()})
        for name in CLASSES
    }


def solved_by(schedules: dict[str, Schedule], times: Times, classes: dict[str, str]) -> int:
    return sum(
        any(times[s].get(p, ROUND) <= seconds for seconds, s in schedules[c])
        for p, c in classes.items()
    )


def held_out(times: Times, classes: dict[str, str]) -> int:
    """How many problems are solved by the schedule of the half that they are not in."""
    problems = sorted(classes)
    even, odd = ({p: classes[p] for p in problems[i::2]} for i in (0, 1))
    return solved_by(derive(times, even), times, odd) + solved_by(derive(times, odd), times, even)


def main(paths: list[str]) -> None:
    times: Times = defaultdict(dict)
    classes: dict[str, str] = {}
    for row in (row for path in paths for row in read_rows(Path(path))):
        problem = row["problem"]
        if problem not in classes:
            classes[problem] = class_of(
                ClauseSet(read_statements(Problem(problem).statements())).clauses
            )
        if szs.is_decided(row["status"]) and not row["wrong"] and row["options"].get("strategy"):
            times[row["options"]["strategy"]][problem] = row["statistics"]["work"] / WORK_PER_SECOND
    schedules = derive(times, classes)
    report = [
        f"{len(times)} strategies, {len(classes)} problems",
        f"the best single strategy: {max(map(len, times.values()))}",
    ]
    report.append(f"derived from all: {solved_by(schedules, times, classes)}")
    report.append(f"held out: {held_out(times, classes)}")
    for name, uses in TECHNIQUES.items():
        rest = {s: solved for s, solved in times.items() if not uses(Strategy.parse(s))}
        report.append(f"held out, without {name}: {held_out(rest, classes)}")
    print(*report, sep="\n", file=sys.stderr)
    print("class\tseconds\tstrategy")
    for name, schedule in schedules.items():
        for seconds, strategy in schedule:
            print(name, seconds, strategy, sep="\t")


if __name__ == "__main__":
    main(sys.argv[1:])
