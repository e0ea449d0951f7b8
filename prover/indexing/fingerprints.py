"""A fingerprint index (Schulz, 2012): finds the terms that may unify with a term, or match it.

A term's fingerprint says what it has at a few fixed positions: a symbol, a variable, nothing yet
(the position is below a variable), or nothing ever. Fingerprints are the keys of a trie, and a
lookup follows only the edges that are compatible with the query's. A leaf has one slot for each
distinct term, so that the caller unifies once for all the occurrences of a term.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from prover.indexing.discrimination import Entry
from prover.logic.clauses import Clause
from prover.logic.terms import Term

_VARIABLE: Final = -1
_BELOW_VARIABLE: Final = -2
_ABSENT: Final = -3
# Argument numbers from 1, one octal digit for each step down, the lowest digit first.
_POSITIONS: Final = (0, 0o1, 0o2, 0o3, 0o11, 0o21, 0o12, 0o22, 0o4, 0o111)


@final
class Slot:
    """The entries that are stored under one term."""

    def __init__(self, term: Term, leaf: _Node) -> None:
        self.term = term
        self.entries: list[Entry] = []
        self.leaf = leaf


@final
class _Node:
    def __init__(self, feature: i64) -> None:
        self.feature: i64 = feature
        self.children: list[_Node] = []  # sorted by feature
        self.slots: list[Slot] = []

    def place(self, feature: i64) -> i64:
        """The index of the first child whose feature is not less."""
        low: i64 = 0
        high: i64 = len(self.children)
        while low < high:
            middle = (low + high) >> 1
            if self.children[middle].feature < feature:
                low = middle + 1
            else:
                high = middle
        return low


@final
class FingerprintIndex:
    def __init__(self) -> None:
        self.work: i64 = 0
        self._root = _Node(0)
        self._slots: dict[Term, Slot] = {}

    def insert(self, term: Term, entry: Entry) -> None:
        self.work += 2
        slot = self._slots.get(term)
        if slot is None:
            node = self._root
            for feature in _fingerprint(term):
                self.work += 1
                i = node.place(feature)
                if i == len(node.children) or node.children[i].feature != feature:
                    node.children.insert(i, _Node(feature))
                node = node.children[i]
            slot = self._slots[term] = Slot(term, node)
            node.slots.append(slot)
        slot.entries.append(entry)

    def remove(self, term: Term, clause: Clause) -> None:
        """Remove all the entries of `clause` under `term`."""
        slot = self._slots.get(term)
        if slot is not None:
            self.work += 4 + (len(slot.entries) >> 2)
            slot.entries = [entry for entry in slot.entries if entry.clause is not clause]
            if not slot.entries:
                del self._slots[term]
                slot.leaf.slots = [other for other in slot.leaf.slots if other is not slot]

    def unifiable(self, term: Term) -> list[Slot]:
        """A superset of the slots whose term unifies with `term`."""
        found: list[Slot] = []
        self._walk(self._root, _fingerprint(term), 0, True, found)
        return found

    def instances(self, term: Term) -> list[Slot]:
        """A superset of the slots whose term is an instance of `term`."""
        found: list[Slot] = []
        self._walk(self._root, _fingerprint(term), 0, False, found)
        return found

    def _walk(
        self, node: _Node, query: list[int], depth: i64, unify: bool, found: list[Slot]
    ) -> None:
        self.work += 1
        if depth == len(query):
            for slot in node.slots:
                found.append(slot)
            return
        wanted: i64 = query[depth]
        for child in node.children:
            if child.feature >= 0 and (wanted >= 0 or wanted == _ABSENT):
                break
            if _compatible(wanted, child.feature, unify):
                self._walk(child, query, depth + 1, unify, found)
        if wanted >= 0:
            i = node.place(wanted)
            if i < len(node.children) and node.children[i].feature == wanted:
                self._walk(node.children[i], query, depth + 1, unify, found)


def _compatible(wanted: i64, stored: i64, unify: bool) -> bool:
    if wanted == stored or wanted == _BELOW_VARIABLE:
        return True
    if stored == _BELOW_VARIABLE:
        return unify
    if wanted == _ABSENT or stored == _ABSENT:
        return False
    return wanted == _VARIABLE or (unify and stored == _VARIABLE)


def _fingerprint(term: Term) -> list[int]:
    return [_feature(term, position) for position in _POSITIONS]


def _feature(term: Term, position: i64) -> i64:
    while position != 0:
        if term.head < 0:
            return _BELOW_VARIABLE
        if position & 7 > term.symbol.arity:
            return _ABSENT
        term = term.arg((position & 7) - 1)
        position >>= 3
    return _VARIABLE if term.head < 0 else term.head
