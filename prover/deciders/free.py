"""Free function and predicate symbols."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from prover.deciders.congruence import Congruence
from prover.deciders.protocol import Decider
from prover.logic.clauses import Literal
from prover.logic.symbols import Symbol
from prover.logic.terms import Term

_ASSERTED = -1


class FreeDecider(Decider):
    """Congruence closure. An atom is true when it is in the class of `true`."""

    def __init__(self, true: Term) -> None:
        self._closure = Congruence()
        self._true = self._closure.node(true)
        self._base = 0
        self._inconsistent = False
        self._core: list[Literal] = []

    def add(self, literal: Literal) -> None:
        self._enter([literal])
        self._assume(literal, _ASSERTED)
        self._settle()

    def _enter(self, literals: Sequence[Literal]) -> None:
        self._closure.undo(self._base)
        for literal in literals:
            self._closure.node(literal.left)
            self._closure.node(literal.right)
        self._settle()

    def _settle(self) -> None:
        self._inconsistent = self._inconsistent or self._closure.conflict is not None
        self._base = self._closure.mark()

    def _assume(self, literal: Literal, label: int) -> None:
        closure = self._closure
        relate = closure.merge if literal.positive else closure.separate
        relate(closure.nodes[literal.left], closure.nodes[literal.right], label)

    def check(self, assumptions: Sequence[Literal]) -> bool:
        self._enter(assumptions)
        self._core = []
        if self._inconsistent:
            return False
        for label, literal in enumerate(assumptions, start=1):
            self._assume(literal, label)
            if self._closure.conflict is not None:
                labels = sorted(set(self._closure.explain_conflict()) - {_ASSERTED})
                self._core = [assumptions[label - 1] for label in labels]
                return False
        return True

    def core(self) -> list[Literal]:
        return self._core

    def model(self, terms: Sequence[Term]) -> list[Any]:
        nodes = self._closure.nodes
        return [self._holds(t) if t.symbol.is_predicate else nodes[t].root.number for t in terms]

    def _holds(self, atom: Term) -> bool:
        """An atom that was never entered is true if a congruent one is."""
        nodes = self._closure.nodes
        if atom in nodes:
            return nodes[atom].root is self._true.root
        roots = [nodes[arg].root for arg in atom.args]
        member = self._true.next
        while member is not self._true:
            if member.term.symbol is atom.symbol and [arg.root for arg in member.args] == roots:
                return True
            member = member.next
        return False


class Congruent:
    """Extends any base with free symbols: equal arguments give equal results (Ackermann)."""

    def __init__(self, true: Term, interpreted: Collection[Symbol]) -> None:
        self._true = true
        self._interpreted = interpreted

    def __call__(self, values: dict[Term, Any]) -> Iterator[list[Literal]]:
        seen: dict[tuple[Any, ...], Term] = {}
        for term, value in values.items():
            symbol = term.symbol
            if term.size == 1 or symbol in self._interpreted:
                continue
            other = seen.setdefault((symbol, *[values[arg] for arg in term.args]), term)
            if values[other] != value:
                pairs = zip(term.args, other.args, strict=True)
                differ = [Literal(s, t, False) for s, t in pairs if s is not t]
                if symbol.is_predicate:
                    yield [
                        *differ,
                        Literal(term, self._true, not value),
                        Literal(other, self._true, value),
                    ]
                else:
                    yield [*differ, Literal(term, other, True)]
