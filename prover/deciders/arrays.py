"""Arrays, by read-over-write and extensionality lemmas on demand."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from prover.logic.clauses import Literal
from prover.logic.symbols import Symbol
from prover.logic.terms import Term, TermBank

_Contents = dict[Any, dict[Any, Any]]  # for the value of each array: index value to element value


class Arrays(NamedTuple):
    """An extension of congruence closure. `difference` gives an index at which two different
    arrays differ; without it, arrays are not extensional.

    Writes link arrays. At one index, arrays that are linked by writes to other indexes agree.
    """

    bank: TermBank
    read: Symbol
    write: Symbol
    difference: Symbol | None

    def instances(self, values: dict[Term, Any]) -> list[list[Literal]]:
        lemmas = []
        for term in values:
            if term.symbol is self.write:
                written = self.bank.binary(self.read, term, term.second)
                if written not in values or values[written] != values[term.arg(2)]:
                    lemmas.append([Literal(written, term.arg(2), True)])
            elif term.symbol is self.difference and values[term.first] != values[term.second]:
                lemma = self._witness(term)
                left, right = lemma[1].left, lemma[1].right
                if left not in values or right not in values or values[left] == values[right]:
                    lemmas.append(lemma)
        if lemmas:
            return lemmas
        contents = self.contents(values, lemmas)
        return lemmas or list(self._extensionality(values, contents))

    def contents(self, values: dict[Term, Any], lemmas: list[list[Literal]]) -> _Contents:
        """Spread each read along the writes. Where two disagree, add the lemmas between them."""
        links: dict[Any, list[tuple[Any, Any, Term]]] = defaultdict(list)
        reads: dict[Any, dict[Any, Term]] = defaultdict(dict)
        for term, value in values.items():
            if term.symbol is self.write:
                inner, index = values[term.first], values[term.second]
                links[value].append((inner, index, term))
                links[inner].append((value, index, term))
            elif term.symbol is self.read:
                reads[values[term.second]].setdefault(values[term.first], term)
        contents: _Contents = defaultdict(dict)
        for index, by_array in reads.items():
            for start, read in by_array.items():
                if index in contents[start]:
                    continue
                came: dict[Any, tuple[Any, Term] | None] = {start: None}
                queue = [start]
                for array in queue:
                    contents[array][index] = values[read]
                    if array in by_array and values[by_array[array]] != values[read]:
                        lemmas += self._along(came, array, read.second)
                        continue
                    for other, written, write in links[array]:
                        if written != index and other not in came:
                            came[other] = (array, write)
                            queue.append(other)
        return contents

    def _along(
        self, came: dict[Any, tuple[Any, Term] | None], array: Any, index: Term
    ) -> Iterator[list[Literal]]:
        while (link := came[array]) is not None:
            array, write = link
            outer, inner = (self.bank.binary(self.read, a, index) for a in (write, write.first))
            yield [Literal(write.second, index, True), Literal(outer, inner, True)]

    def _extensionality(
        self, values: dict[Term, Any], contents: _Contents
    ) -> Iterator[list[Literal]]:
        """Elsewhere all arrays hold one element that no term names."""
        if self.difference is None:
            return
        seen: dict[frozenset[Any], Term] = {}
        for value, array in {v: t for t, v in values.items() if t.sort is self.write.sort}.items():
            key = frozenset(contents[value].items())
            if key in seen:
                yield self._witness(self.bank.binary(self.difference, seen[key], array))
            seen[key] = array

    def _witness(self, index: Term) -> list[Literal]:
        """For difference(a,b): a = b, or they differ there."""
        left, right = (self.bank.binary(self.read, array, index) for array in index.args)
        return [Literal(index.first, index.second, True), Literal(left, right, False)]
