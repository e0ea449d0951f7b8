"""Sorts, symbols, and the signature that numbers them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

if TYPE_CHECKING:
    from fractions import Fraction


@final
class Sort:
    """A sort, compared by identity."""

    def __init__(self, name: str, numeric: bool = False) -> None:
        self.name = name
        self.numeric = numeric

    def __repr__(self) -> str:
        return self.name


INDIVIDUAL: Final = Sort("$i")
BOOL: Final = Sort("$o")
INT: Final = Sort("$int", numeric=True)
RAT: Final = Sort("$rat", numeric=True)
REAL: Final = Sort("$real", numeric=True)

# Kinds of symbol.
FREE: Final = "free"
VARIABLE: Final = "variable"
TRUTH: Final = "truth"
NUMERAL: Final = "numeral"  # of a numeric sort
ARITHMETIC: Final = "arithmetic"
DISTINCT: Final = "distinct"  # a distinct object, or a number outside tff
SKOLEM: Final = "skolem"
DEFINED: Final = "definition"  # names a subformula or a subterm
ANSWER: Final = "answer"


@final
class Symbol:
    """A function symbol, or a predicate if its sort is BOOL."""

    def __init__(
        self, name: str, argument_sorts: tuple[Sort, ...], sort: Sort, kind: str, number: i64
    ) -> None:
        self.name = name
        self.argument_sorts = argument_sorts
        self.sort = sort
        self.kind = kind
        self.id: i64 = number
        self.arity: i64 = len(argument_sorts)
        self.value: Fraction | None = None
        # A search sets the rest on its own copy of the signature, before it builds any term.
        self.weight: i64 = 1  # in KBO
        self.rank: i64 = number  # in the precedence
        self.level: i64 = 0  # of its literals; equality is at 0
        self.owner: i64 = 0  # the mask of the theory that it is private to
        self.cost: i64 = 1  # in clause selection

    @property
    def is_predicate(self) -> bool:
        return self.sort is BOOL

    @property
    def is_interpreted(self) -> bool:
        return self.kind in (NUMERAL, ARITHMETIC)

    def __repr__(self) -> str:
        return self.name


@final
class Signature:
    """The symbols of one problem. A symbol's id is its place in `symbols`; `$true` is first."""

    def __init__(self) -> None:
        self.symbols: list[Symbol] = []
        self.names: set[str] = set()
        self._known: dict[tuple[str, tuple[Sort, ...], Sort], Symbol] = {}
        self._counters: dict[str, int] = {}
        self.symbol("$true", (), BOOL, TRUTH)

    def symbol(
        self, name: str, argument_sorts: tuple[Sort, ...], sort: Sort, kind: str = FREE
    ) -> Symbol:
        """The symbol of this name and type, made on first use."""
        key = (name, argument_sorts, sort)
        symbol = self._known.get(key)
        if symbol is None:
            symbol = Symbol(name, argument_sorts, sort, kind, len(self.symbols))
            self._known[key] = symbol
            self.symbols.append(symbol)
            self.names.add(name)
        return symbol

    def fresh(self, prefix: str, argument_sorts: tuple[Sort, ...], sort: Sort, kind: str) -> Symbol:
        """A symbol whose name is not in `names`."""
        count = self._counters.get(prefix, 0) + 1
        while f"{prefix}{count}" in self.names:
            count += 1
        self._counters[prefix] = count
        return self.symbol(f"{prefix}{count}", argument_sorts, sort, kind)

    def copy(self) -> Signature:
        """New symbols with the same ids, whose search settings are free to change."""
        other = Signature()
        for symbol in self.symbols[1:]:
            twin = other.symbol(symbol.name, symbol.argument_sorts, symbol.sort, symbol.kind)
            twin.value = symbol.value
        other.names |= self.names
        other._counters = dict(self._counters)
        return other
