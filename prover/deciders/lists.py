"""Lists, with or without cycles."""

from __future__ import annotations

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any, NamedTuple

from prover.logic.clauses import Literal
from prover.logic.symbols import Symbol
from prover.logic.terms import Term, TermBank


class Lists(NamedTuple):
    """An extension of congruence closure (Nelson and Oppen, 1980). With `constructs`, every
    element is the pair of its parts. With `acyclic`, none is a part of itself."""

    bank: TermBank
    cons: Symbol
    car: Symbol
    cdr: Symbol
    constructs: bool
    acyclic: bool

    def instances(self, values: dict[Term, Any]) -> list[list[Literal]]:
        bank = self.bank
        pairs = {values[term]: term for term in values if term.symbol is self.cons}
        equations = []
        for term in values:
            if term.symbol is self.cons:
                equations += [
                    (bank.unary(self.car, term), term.first),
                    (bank.unary(self.cdr, term), term.second),
                ]
            elif (
                self.constructs
                and term.symbol in (self.car, self.cdr)
                and values[term.first] not in pairs
            ):
                whole = term.first
                rebuilt = bank.binary(
                    self.cons, bank.unary(self.car, whole), bank.unary(self.cdr, whole)
                )
                equations.append((rebuilt, whole))
        lemmas = [
            [Literal(s, t, True)] for s, t in equations if s not in values or values[s] != values[t]
        ]
        return lemmas or (self._cycle(values, pairs) if self.acyclic else [])

    def _cycle(self, values: dict[Term, Any], pairs: dict[Any, Term]) -> list[list[Literal]]:
        parts = {value: [values[arg] for arg in pair.args] for value, pair in pairs.items()}
        try:
            TopologicalSorter(parts).prepare()
        except CycleError as error:
            cycle = error.args[1][::-1]  # each is followed by one of its parts
            term = start = pairs[cycle[0]]
            for whole, part in pairwise(cycle):
                term = self.bank.unary(self.car if parts[whole][0] == part else self.cdr, term)
            return [[Literal(term, start, False)]]
        return []
