"""The ground interpolant of Ghilardi's Theorem 5.2."""

from __future__ import annotations

from prover.combination.chains import Link
from prover.combination.sides import Side
from prover.logic.formulas import AND, Formula, from_clause, implication, junction


def interpolant(links: list[Link], first: Side) -> Formula:
    """Each residue of the first side, under the residues that it needs. The first side entails
    this, and with it the other sides can follow the whole chain."""
    return junction(
        AND,
        [
            implication(
                junction(AND, [from_clause(earlier.residue.clause) for earlier in link.earlier]),
                from_clause(link.residue.clause),
            )
            for link in links
            if link.residue.side is first
        ],
    )
