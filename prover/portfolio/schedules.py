"""Which strategies to try, and for how many seconds each in the first round.

`schedules.tsv` is written by `scripts/derive_schedule.py`.
"""

from __future__ import annotations

import os

from prover.proofs.steps import Step
from prover.saturation.strategy import Strategy

Schedule = list[tuple[Strategy, float]]

CLASSES = ("unit equality", "no equality", "small", "large")
_SMALL = 150  # clauses

# All complete, so that a saturation shows that there is no pure refutation.
PURE: Schedule = [
    (Strategy(goal_terms=True), 0.2),
    (Strategy(queues="1f+5s", selection="maximal"), 0.2),
]


def class_of(clauses: list[Step]) -> str:
    if not any(literal.is_equation for step in clauses for literal in step.literals):
        return "no equality"
    if all(len(step.literals) == 1 for step in clauses):
        return "unit equality"
    return "small" if len(clauses) <= _SMALL else "large"


def for_clauses(clauses: list[Step]) -> Schedule:
    name = class_of(clauses)
    with open(os.path.join(os.path.dirname(__file__), "schedules.tsv"), encoding="ascii") as file:
        rows = [line.rstrip("\n").split("\t") for line in file]
    return [(Strategy.parse(text), float(seconds)) for kind, seconds, text in rows if kind == name]
