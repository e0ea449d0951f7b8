"""Which strategies to try, and for how many seconds each in the first round."""

from __future__ import annotations

from prover.proofs.steps import Step
from prover.saturation.strategy import Strategy

Schedule = list[tuple[Strategy, float]]


def _schedule(*slices: tuple[float, str]) -> Schedule:
    return [(Strategy.parse(text), seconds) for seconds, text in slices]


# All complete, so that a saturation shows that there is no pure refutation.
PURE = _schedule((0.2, "goal_terms"), (0.2, "queues=1f+5s,selection=maximal"))
_UNIT_EQUALITY = _schedule(
    (1.0, "queues=1f+5s+2c,precedence=unary"),
    (1.0, "ordering=lpo,queues=1f+5c,goal_terms,precedence=unary"),
    (1.0, "queues=1a+8r,goal_terms,goal_cost=10,variable_cost=7,weights=rare"),
)
_GENERAL = _schedule(
    (0.7, "levels=flat,selection=largest,queues=2a+1gc+3s,variable_cost=7,splitting=new"),
    (0.7, "selection=avoid,weights=rare"),
    (0.7, "support,selection=any_lookahead,queues=1a+3c,splitting=given"),
    (0.7, "ordering=lpo,selection=unless_unique,queues=1f+5c,goal_cost=2"),
    (0.7, "otter,splitting=new,selection=any_specific,queues=1a+3s,axiom_penalty=20"),
)


def for_clauses(clauses: list[Step]) -> Schedule:
    if all(len(step.literals) == 1 and step.literals[0].is_equation for step in clauses):
        return _UNIT_EQUALITY
    return _GENERAL
