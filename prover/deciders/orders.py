"""Total orders, dense or not, and monotone functions on them.

Ground literals cannot tell the orders apart: every finite total order with partial monotone
functions embeds in a dense one on which they are total (Ghilardi, Example 13).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from prover.deciders.protocol import Decider
from prover.logic.clauses import Literal
from prover.logic.symbols import Sort, Symbol
from prover.logic.terms import Term, TermBank


class Order(NamedTuple):
    """A total order, given by its `<` if `strict`, or else by its `<=`."""

    bank: TermBank
    symbol: Symbol
    strict: bool

    @property
    def sort(self) -> Sort:
        return self.symbol.argument_sorts[0]

    def less(self, s: Term, t: Term) -> Literal:
        atom = self.bank.binary(self.symbol, *((s, t) if self.strict else (t, s)))
        return Literal(atom, self.bank.true, self.strict)


class Monotonicity(NamedTuple):
    order: Order
    increasing: bool
    strict: bool

    def __str__(self) -> str:
        return (
            f"{'strictly' if self.strict else 'weakly'} {'in' if self.increasing else 'de'}creasing"
        )

    def instance(self, s: Term, t: Term, strict: bool) -> list[Literal]:
        """For s = f(x) and t = f(y): x < y gives s < t, or x <= y gives s <= t."""
        less = self.order.less
        low, high = (s, t) if self.increasing else (t, s)
        if strict:
            return [less(s.first, t.first).negated(), less(low, high)]
        return [less(t.first, s.first), less(high, low).negated()]


class Monotone:
    """Extends an order with monotone functions. A function is monotone on the known arguments
    if it is so on each two neighbours."""

    def __init__(self, functions: dict[Symbol, Monotonicity]) -> None:
        self._functions = functions

    def __call__(self, values: dict[Term, Any]) -> Iterator[list[Literal]]:
        for symbol, kind in self._functions.items():
            sign = 1 if kind.increasing else -1
            points = [(values[t.first], sign * values[t], t) for t in values if t.symbol is symbol]
            points.sort(key=lambda point: point[:2])
            for (x, fx, s), (y, fy, t) in pairwise(points):
                if x == y and fx != fy:
                    yield kind.instance(t, s, False)
                elif x < y and fy < fx:
                    yield kind.instance(s, t, False)
                if x < y and fy <= fx and kind.strict:
                    yield kind.instance(s, t, True)


_Edge = tuple[
    Term, Literal | None
]  # to a term that is not smaller, and the assumption that says so


class OrderDecider(Decider):
    """Terms are opaque points. Literals are edges `s <= t` of a graph; those that also say
    `s != t` must not lie inside a strongly connected component."""

    def __init__(self, orders: Iterable[Order]) -> None:
        self._strict = {order.symbol: order.strict for order in orders}
        self._edges: dict[Term, list[_Edge]] = {}
        self._apart: list[tuple[Term, Term, bool, Literal | None]] = []
        self._rank: dict[Term, int] = {}
        self._core: list[Literal] = []

    def interprets(self, literal: Literal) -> bool:
        return literal.left.symbol in self._strict

    def add(self, literal: Literal) -> None:
        self._enter(literal, None, self._edges, self._apart)

    def _enter(
        self,
        literal: Literal,
        reason: Literal | None,
        edges: dict[Term, list[_Edge]],
        apart: list[tuple[Term, Term, bool, Literal | None]],
    ) -> None:
        s, t = (literal.left, literal.right) if literal.is_equation else literal.left.args
        if not literal.positive:
            s, t = t, s
        edges.setdefault(s, [])
        edges.setdefault(t, [])
        if not literal.is_equation:
            edges[s].append((t, reason))
            if self._strict[literal.left.symbol] == literal.positive:
                apart.append((s, t, False, reason))
        elif not literal.positive:
            apart.append((s, t, True, reason))
        elif s is not t:
            edges[s].append((t, reason))
            edges[t].append((s, reason))

    def check(self, assumptions: Sequence[Literal]) -> bool:
        edges = {term: list(own) for term, own in self._edges.items()}
        apart = list(self._apart)
        for literal in assumptions:
            self._enter(literal, literal, edges, apart)
        self._rank = rank = _ranks(edges)
        for s, t, both_ways, reason in reversed(apart):
            if rank[s] == rank[t]:
                reasons = [reason, *_path(edges, t, s), *(_path(edges, s, t) if both_ways else ())]
                self._core = [literal for literal in dict.fromkeys(reasons) if literal is not None]
                return False
        return True

    def core(self) -> list[Literal]:
        return self._core

    def model(self, terms: Sequence[Term]) -> list[Any]:
        rank = self._rank
        return [
            self._holds(t) if t.symbol.is_predicate else rank.setdefault(t, len(rank))
            for t in terms
        ]

    def _holds(self, atom: Term) -> bool:
        s, t = self._rank[atom.first], self._rank[atom.second]
        return s < t if self._strict[atom.symbol] else s <= t


def _ranks(edges: dict[Term, list[_Edge]]) -> dict[Term, int]:
    """Numbers the strongly connected components in topological order (Kosaraju)."""
    finished: list[Term] = []
    back: dict[Term, list[Term]] = defaultdict(list)
    seen: set[Term] = set()
    for start in edges:
        stack = [] if start in seen else [(start, iter(edges[start]))]
        seen.add(start)
        while stack:
            term, rest = stack[-1]
            for other, _ in rest:
                back[other].append(term)
                if other not in seen:
                    seen.add(other)
                    stack.append((other, iter(edges[other])))
                    break
            else:
                finished.append(stack.pop()[0])
    rank: dict[Term, int] = {}
    for start in reversed(finished):
        if start not in rank:
            number = rank[start] = len(rank)
            members = [start]
            for term in members:
                for other in back[term]:
                    if other not in rank:
                        rank[other] = number
                        members.append(other)
    return rank


def _path(edges: dict[Term, list[_Edge]], start: Term, end: Term) -> list[Literal | None]:
    """The reasons along a shortest path."""
    came: dict[Term, _Edge] = {start: (start, None)}
    queue = [start]
    for term in queue:
        if end in came:
            break
        for other, reason in edges[term]:
            if other not in came:
                came[other] = (term, reason)
                queue.append(other)
    reasons = []
    while end is not start:
        end, reason = came[end]
        reasons.append(reason)
    return reasons
