"""The active clauses, indexed by the terms and atoms that inferences may use."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from prover.indexing.discrimination import Entry, readings
from prover.indexing.fingerprints import FingerprintIndex
from prover.logic.clauses import Clause, Literal
from prover.logic.terms import Term


@final
class Active:
    def __init__(self, equational: bool) -> None:
        self.clauses: dict[Clause, None] = {}
        self.equational = equational  # without a positive equation nothing is ever overlapped
        self.equations = FingerprintIndex()  # sides that may be greater, of positive equations
        self.subterms = FingerprintIndex()
        self._positive = FingerprintIndex()
        self._negative = FingerprintIndex()

    @property
    def work(self) -> i64:
        return self.equations.work + self.subterms.work + self._positive.work + self._negative.work

    def atoms(self, positive: bool) -> FingerprintIndex:
        return self._positive if positive else self._negative

    def add(self, clause: Clause) -> None:
        self.clauses[clause] = None
        for index, term, entry in self._keys(clause):
            index.insert(term, entry)

    def remove(self, clause: Clause) -> None:
        del self.clauses[clause]
        for index, term, _ in self._keys(clause):
            index.remove(term, clause)

    def _keys(self, clause: Clause) -> list[tuple[FingerprintIndex, Term, Entry]]:
        keys: list[tuple[FingerprintIndex, Term, Entry]] = []
        for literal in clause.literals:
            if literal.eligible and (literal.positive or not literal.is_equation):
                index = self.equations if literal.is_equation else self.atoms(literal.positive)
                for entry in readings(clause, literal, not literal.oriented):
                    keys.append((index, entry.left, entry))
        if self.equational:
            for term, entry in overlap_sites(clause).items():
                keys.append((self.subterms, term, entry))
        return keys

    def partners(self, literal: Literal) -> i64:
        """An estimate of the inferences that selecting `literal` would cause at once."""
        total: i64 = 0
        clause = Clause([], "", [])
        sites: dict[Term, Entry] = {}
        for entry in readings(clause, literal, not literal.oriented):
            if not literal.is_equation:
                total += _size(self.atoms(not literal.positive), entry.left)
            elif literal.positive:
                total += _size(self.subterms, entry.left)
            if self.equational:
                _add_sites(entry.left, entry, sites)
        for term in sites:
            total += _size(self.equations, term)
        return total


def _size(index: FingerprintIndex, term: Term) -> i64:
    total: i64 = 0
    for slot in index.unifiable(term):
        total += len(slot.entries)
    return total


def overlap_sites(clause: Clause) -> dict[Term, Entry]:
    """The subterms that may be superposed into, each with the side that it occurs in.

    A subterm of several sides gets an entry whose two sides are the same term: there is then no
    one side to check the ordering on.
    """
    sites: dict[Term, Entry] = {}
    for literal in clause.literals:
        if literal.eligible:
            for entry in readings(clause, literal, not literal.oriented):
                _add_sites(entry.left, entry, sites)
    return sites


def _add_sites(term: Term, entry: Entry, sites: dict[Term, Entry]) -> None:
    if term.head < 0:
        return
    if not term.symbol.is_predicate:
        known = sites.get(term)
        if known is None:
            sites[term] = entry
        elif known is entry or known.left is known.right:
            return
        else:
            sites[term] = Entry(entry.clause, entry.literal, term, term)
    for k in range(term.symbol.arity):
        _add_sites(term.arg(k), entry, sites)
