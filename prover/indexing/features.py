"""A feature-vector index: finds the clauses that a given clause may subsume.

A feature is a symbol at the end of a path in an atom. Instances keep features, so a clause
subsumes, or cuts a literal from, only clauses that have all of its own. The vector is Boolean and
hashed into one machine word, which makes that a single test. Each clause is listed under each of
its symbols, and a lookup scans the list of the query's rarest symbol.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from prover.logic.clauses import Clause, Literal, applications
from prover.logic.terms import Term

_DEPTH: Final = 3
_EQUALITY: Final = 0  # listed under the id of `$true`, which no clause has as a symbol


def feature_vector(literals: list[Literal]) -> i64:
    """Signs and the order of an equation's sides play no part."""
    vector: i64 = 0
    for literal in literals:
        if literal.is_equation:
            vector |= 1 | _features(literal.left, 1, _DEPTH) | _features(literal.right, 1, _DEPTH)
        else:
            vector |= _features(literal.left, 0, _DEPTH)
    return vector


def _features(term: Term, path: i64, depth: i64) -> i64:
    if term.head < 0:
        return 0
    path = (path * 1021 + term.head * 37) & 0xFFFFFF
    one: i64 = 1
    vector = one << (1 + path % 61)
    if depth > 1:
        for k in range(term.symbol.arity):
            arg = term.arg(k)
            path += 1
            vector |= _features(arg, path, depth - 1)
    return vector


@final
class FeatureIndex:
    """A clause's `features` must be set."""

    def __init__(self) -> None:
        self.work: i64 = 0
        self._lists: dict[int, list[Clause]] = {}
        self._members: set[Clause] = set()
        self._stale: set[Clause] = set()  # removed, but still listed

    def insert(self, clause: Clause) -> None:
        self._members.add(clause)
        if clause in self._stale:
            self._stale.remove(clause)
            return
        for key in _keys(clause):
            self.work += 4
            self._lists.setdefault(key, []).append(clause)

    def remove(self, clause: Clause) -> None:
        self._members.remove(clause)
        self._stale.add(clause)
        if len(self._stale) > 2 * len(self._members) + 20:
            for key, clauses in self._lists.items():
                self._lists[key] = [known for known in clauses if known not in self._stale]
            self._stale.clear()

    def candidates(self, clause: Clause) -> list[Clause]:
        """A superset of the stored clauses that the non-empty `clause` subsumes or cuts."""
        rarest: list[Clause] | None = None
        for key in _keys(clause):
            clauses = self._lists.get(key)
            if clauses is None:
                return []
            if rarest is None or len(clauses) < len(rarest):
                rarest = clauses
        assert rarest is not None
        self.work += len(rarest) >> 1
        length = len(clause.literals)
        return [
            other
            for other in rarest
            if clause.features & ~other.features == 0
            and len(other.literals) >= length
            and other not in self._stale
        ]


def _keys(clause: Clause) -> dict[int, None]:
    keys: dict[int, None] = {term.head: None for term in applications(clause.literals)}
    for literal in clause.literals:
        if literal.is_equation:
            keys[_EQUALITY] = None
    return keys
