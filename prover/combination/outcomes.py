"""What a combination method ends with."""

from __future__ import annotations

from typing import NamedTuple

from prover.combination.sides import Side
from prover.logic.clauses import Literal
from prover.proofs.steps import Step


class Residue(NamedTuple):
    """A clause over shared symbols, and the side that entails it given the residues before it."""

    side: Side
    clause: list[Literal]
    alone: bool = False  # known: it needs none of them


class Refutation(NamedTuple):
    chain: list[Residue]  # the last is empty


class Proof(NamedTuple):
    """A refutation that is not just a residue chain."""

    root: Step
    note: str


class Agreement(NamedTuple):
    """A diagram that every side accepts."""

    diagram: list[Literal]
    witnesses: list[str]
    # Why that shows a model, if the method has established hypotheses of its own. Otherwise it is
    # Ghilardi's Lemma 9.4, and compatibility is checked.
    theorem: str | None = None


class Undecided(NamedTuple):
    reason: str


Outcome = Refutation | Proof | Agreement | Undecided


def unknown(side: Side) -> Undecided:
    return Undecided(f"the decider for {side.name} ({side.theory.description}) answered unknown")
