"""How far each axiom is from the goal, by SInE (Hoder and Voronkov, 2011)."""

from __future__ import annotations

from prover.logic.clauses import applications
from prover.logic.symbols import DEFINED, SKOLEM
from prover.proofs.steps import Step


def distances(clauses: list[Step], tolerance: float) -> dict[Step, int]:
    """The distance of every clause that the goal reaches; the goal's own is 0.

    A symbol leads to the formulas in which it is the rarest, or at most `tolerance` times as
    frequent as the rarest. The clauses of one formula stay together.
    """
    symbols: dict[Step, dict[int, None]] = {}
    reached: dict[Step, int] = {}
    for clause in clauses:
        formula = clause.source or clause
        own = symbols.setdefault(formula, {})
        for term in applications(clause.literals):
            if term.symbol.kind is not SKOLEM and term.symbol.kind is not DEFINED:
                own[term.head] = None
        if clause.goal:
            reached[formula] = 0
    frontier = list(reached)
    frequency: dict[int, int] = {}
    for own in symbols.values():
        for symbol in own:
            frequency[symbol] = frequency.get(symbol, 0) + 1
    triggers: dict[int, list[Step]] = {}
    for formula, own in symbols.items():
        if not own:
            reached.setdefault(formula, 1)
            continue
        limit = tolerance * min([frequency[symbol] for symbol in own])
        for symbol in own:
            if frequency[symbol] <= limit:
                triggers.setdefault(symbol, []).append(formula)
    for formula in frontier:  # grows as we go
        for symbol in symbols[formula]:
            for other in triggers.pop(symbol, []):
                if other not in reached:
                    reached[other] = reached[formula] + 1
                    frontier.append(other)
    return {c: reached[c.source or c] for c in clauses if (c.source or c) in reached}
