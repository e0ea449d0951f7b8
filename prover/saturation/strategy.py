"""The settings of one search."""

from __future__ import annotations

from typing import NamedTuple


class Strategy(NamedTuple):
    """Written as the fields that differ from the default: `ordering=lpo,queues=1a+4c`."""

    ordering: str = "kbo"  # or lpo
    precedence: str = "rare"  # a key of precedence.PRECEDENCES
    weights: str = "unit"  # a key of precedence.WEIGHTS
    levels: str = "none"  # predicate literals rank above equations: none, flat or ranked
    selection: str = "complex"  # a key of selection.SELECTIONS
    queues: str = "1a+4c+2gr"  # see passive.Queue
    goal_cost: int = 5  # of a symbol of the goal, against 10 for the others
    variable_cost: int = 10
    goal_terms: bool = False  # a ground subterm of the goal costs as little as one symbol
    axiom_penalty: int = 10  # in tenths: scales the weight of what does not descend from the goal
    support: bool = False  # set of support: no inference between axioms
    tolerance: int = 0  # in tenths: of SInE, which gives each axiom its age and distance; 0 is off
    depth: int = 0  # axioms farther from the goal than this are dropped; 0 keeps all
    solve: bool = False  # X != t is resolved away in every clause
    unfold: bool = False  # functions that an equation defines are replaced
    name_goal: bool = False  # the goal's ground subterms get constants
    otter: bool = False  # passive clauses simplify too
    eager: bool = False  # new clauses are tested for subsumption before they are queued
    splitting: str = "off"  # when clauses are split: off, new or given
    seed: int = 0  # breaks ties in the precedence

    @staticmethod
    def parse(text: str) -> Strategy:
        values: dict[str, object] = {}
        for setting in filter(None, text.split(",")):
            name, _, value = setting.partition("=")
            if name not in Strategy._fields:
                raise ValueError(f"no setting {name!r}; there are {', '.join(Strategy._fields)}")
            default = Strategy._field_defaults[name]
            if isinstance(default, bool):
                values[name] = value not in ("no", "off", "0", "false")
            else:
                values[name] = type(default)(value)
        return Strategy(**values)  # type: ignore[arg-type]

    def __str__(self) -> str:
        return ",".join(
            name if value is True else f"{name}={value}"
            for name, value in zip(self._fields, self, strict=True)
            if value != self._field_defaults[name]
        )
