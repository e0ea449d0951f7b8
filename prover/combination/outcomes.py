"""What a combination method ends with."""

from __future__ import annotations

from typing import NamedTuple

from prover.combination.sides import Side
from prover.logic.clauses import Literal


class Residue(NamedTuple):
    """A clause over shared symbols, and the side that entails it given the residues before it."""

    side: Side
    clause: list[Literal]
    alone: bool = False  # known: it needs none of them


class Refutation(NamedTuple):
    chain: list[Residue]  # the last is empty


class Agreement(NamedTuple):
    """A diagram that every side accepts."""

    diagram: list[Literal]
    witnesses: list[str]


class Undecided(NamedTuple):
    reason: str


Outcome = Refutation | Agreement | Undecided


def unknown(side: Side) -> Undecided:
    return Undecided(f"the decider for {side.name} ({side.theory.description}) answered unknown")
