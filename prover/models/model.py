"""A finite model, and a plain evaluator that owes nothing to the SAT encoding."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import final

from prover.logic.clauses import Literal, variables_of
from prover.logic.symbols import Sort, Symbol
from prover.logic.terms import Term


@final
class Table:
    """Values in row-major order. An argument beyond its place's width is a copy of element 0."""

    def __init__(self, widths: list[int], values: list[int]) -> None:
        self.widths = widths
        self.values = values


@final
class FiniteModel:
    """The elements of a sort are 0 to `size(sort) - 1`, and a predicate's values are 0 and 1.

    It is total: a sort that no clause has gets one element, and such a symbol is 0 everywhere.
    """

    def __init__(self, sizes: dict[Sort, int], tables: dict[Symbol, Table]) -> None:
        self.sizes = sizes
        self.work = 0  # literals evaluated so far
        self.tables = tables
        self._ground: dict[Term, int] = {}

    def size(self, sort: Sort) -> int:
        return self.sizes.get(sort, 1)

    def apply(self, symbol: Symbol, args: list[int]) -> int:
        table = self.tables.get(symbol)
        if table is None:
            return 1 if symbol.id == 0 else 0
        index = 0
        for i in range(len(args)):
            width = table.widths[i]
            index = index * width + (args[i] if args[i] < width else 0)
        return table.values[index]

    def table(self, symbol: Symbol) -> dict[tuple[int, ...], int]:
        """The value at every tuple of arguments."""
        domains = [range(self.size(sort)) for sort in symbol.argument_sorts]
        return {args: self.apply(symbol, list(args)) for args in product(*domains)}

    def value(self, term: Term) -> int:
        """Of a ground term or atom."""
        return self._value(term, {})

    def satisfies(self, clause: Sequence[Literal], most_work: int = 1 << 60) -> bool | None:
        """None if `work` would pass `most_work` before that is known."""
        # Test each literal as soon as its variables have values, the least demanding first.
        pending = [(literal, variables_of([literal])) for literal in clause]
        order: list[Term] = []
        stages: list[list[Literal]] = []
        while True:
            stages.append([literal for literal, unbound in pending if not unbound])
            pending = [pair for pair in pending if pair[1]]
            if not pending:
                return self._holds(order, stages, 0, {}, most_work)
            chosen = min([unbound for _, unbound in pending], key=len)[0]
            order.append(chosen)
            pending = [(x, [v for v in unbound if v is not chosen]) for x, unbound in pending]

    def _holds(
        self,
        order: list[Term],
        stages: list[list[Literal]],
        depth: int,
        values: dict[Term, int],
        most_work: int,
    ) -> bool | None:
        for literal in stages[depth]:
            self.work += 1
            equal = self._value(literal.left, values) == self._value(literal.right, values)
            if equal == literal.positive:
                return True
        if depth == len(order):
            return False
        if self.work > most_work:
            return None
        for element in range(self.size(order[depth].sort)):
            values[order[depth]] = element
            answer = self._holds(order, stages, depth + 1, values, most_work)
            if not answer:
                return answer
        return True

    def _value(self, term: Term, values: dict[Term, int]) -> int:
        if term.is_variable:
            return values[term]
        if term.is_ground and term in self._ground:
            return self._ground[term]
        value = self.apply(term.symbol, [self._value(arg, values) for arg in term.args])
        if term.is_ground:
            self._ground[term] = value
        return value
