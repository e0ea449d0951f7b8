"""The interface of a simplification rule."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from prover.logic.clauses import REDUNDANT, Clause

COPY: Final = "copy"  # the same clause, entering the loop again; proofs leave it out


class Simplifier:
    """A replacement has the clause that it replaces as its first parent."""

    def forward(self, clause: Clause) -> Clause:
        """`clause` itself, a simpler replacement, or `deleted(...)`."""
        raise NotImplementedError

    def backward(self, clause: Clause) -> list[Clause]:
        """Replacements for the stored clauses that `clause`, not yet added, simplifies."""
        return []

    def add(self, clause: Clause) -> None:
        """Simplify with `clause` from now on."""

    def remove(self, clause: Clause) -> None:
        """Undo `add`."""

    def work(self) -> i64:
        """The steps spent in this rule's own indexes."""
        return 0


def deleted(parents: list[Clause]) -> Clause:
    """Stands for nothing: the first of `parents` is redundant because of the others."""
    nothing = Clause([], "deletion", parents)
    nothing.state = REDUNDANT
    return nothing
