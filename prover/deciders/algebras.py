"""The signature of a bounded distributive lattice, a Boolean algebra or a modal algebra."""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

from prover.logic.clauses import Literal
from prover.logic.symbols import Sort, Symbol
from prover.logic.terms import Term, TermBank

MEET, JOIN, ZERO, ONE, COMPLEMENT, OPERATOR = (
    "meet",
    "join",
    "zero",
    "one",
    "complement",
    "operator",
)


class Modality(NamedTuple):
    box: bool  # or else a diamond
    reflexive: bool
    transitive: bool

    def __str__(self) -> str:
        return ("K", "T", "K4", "S4")[self.reflexive + 2 * self.transitive]


class Algebra:
    """`roles` says what each symbol means. With a complement, one binary symbol is enough: the
    builders define the rest, and then need a term `anchor` to write the bounds with."""

    def __init__(
        self, bank: TermBank, roles: dict[Symbol, str], modalities: dict[Symbol, Modality]
    ) -> None:
        self.bank = bank
        self.roles = roles
        self.modalities = modalities
        self.sort: Sort = next(iter(roles)).sort
        self.symbols = {role: symbol for symbol, role in reversed(roles.items())}

    @property
    def is_boolean(self) -> bool:
        return COMPLEMENT in self.symbols

    def complement(self, term: Term) -> Term:
        return self.bank.unary(self.symbols[COMPLEMENT], term)

    def meet(self, s: Term, t: Term) -> Term:
        return self._binary(MEET, JOIN, s, t)

    def join(self, s: Term, t: Term) -> Term:
        return self._binary(JOIN, MEET, s, t)

    def _binary(self, role: str, dual: str, s: Term, t: Term) -> Term:
        if role in self.symbols:
            return self.bank.binary(self.symbols[role], s, t)
        return self.complement(self._binary(dual, role, self.complement(s), self.complement(t)))

    def zero(self, anchor: Term) -> Term:
        if ZERO in self.symbols:
            return self.bank.constant(self.symbols[ZERO])
        return self.meet(anchor, self.complement(anchor))

    def one(self, anchor: Term) -> Term:
        if ONE in self.symbols:
            return self.bank.constant(self.symbols[ONE])
        return self.join(anchor, self.complement(anchor))

    def empty(self, inside: list[Term], outside: list[Term], anchor: Term) -> Literal:
        """No point lies in all of `inside` and none of `outside`: meet(inside) <= join(outside)."""
        low = reduce(self.meet, inside) if inside else self.one(anchor)
        high = reduce(self.join, outside) if outside else self.zero(anchor)
        if inside and outside:
            return Literal(self.meet(low, high), low, True)
        return Literal(high, low, True) if outside else Literal(low, high, True)
