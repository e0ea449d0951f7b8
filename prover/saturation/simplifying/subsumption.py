"""Subsumption and subsumption resolution."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from prover.indexing.discrimination import DiscriminationTree, Entry, readings
from prover.indexing.features import FeatureIndex, feature_vector
from prover.logic.clauses import Clause, Literal, without
from prover.logic.terms import Term
from prover.logic.unification import Matcher
from prover.saturation.context import Context
from prover.saturation.simplifying.simplifier import Simplifier, deleted

# Subsumption is NP-complete, and missing one is harmless.
_PATIENCE: Final = 1000
_LONGEST: Final = 62


@final
class UnitSubsumption(Simplifier):
    """
        L      ~Lσ | C
        --------------
              C

    The unit L deletes Lσ | C, and s = t deletes u[sσ] = u[tσ] | C.
    """

    def __init__(self, context: Context) -> None:
        self._units = DiscriminationTree(context.bank.true, True)

    def work(self) -> i64:
        return self._units.work

    def add(self, clause: Clause) -> None:
        for entry in _unit_entries(clause):
            self._units.insert(entry)

    def remove(self, clause: Clause) -> None:
        for entry in _unit_entries(clause):
            self._units.remove(entry)

    def forward(self, clause: Clause) -> Clause:
        for literal in clause.literals:
            left, right = literal.left, literal.right
            for entry in self._units.generalisations(left, right):
                if entry.left.symbol.sort is not left.symbol.sort:
                    continue
                if entry.literal.positive == literal.positive:
                    return deleted([clause, entry.clause])
                rest = without(clause.literals, literal)
                return Clause(rest, "subsumption_resolution", [clause, entry.clause])
            if literal.positive and left.head == right.head:
                unit = self._equates_inside(left, right)
                if unit is not None:
                    return deleted([clause, unit])
        return clause

    def _equates_inside(self, left: Term, right: Term) -> Clause | None:
        while left.head == right.head and left.head >= 0:
            differing: i64 = -1
            i: i64 = 0
            while i < left.symbol.arity:
                if left.arg(i) is not right.arg(i):
                    if differing >= 0:
                        return None
                    differing = i
                i += 1
            if differing < 0:
                return None
            left, right = left.arg(differing), right.arg(differing)
            for entry in self._units.generalisations(left, right):
                if entry.literal.positive and entry.left.symbol.sort is left.symbol.sort:
                    return entry.clause
        return None


def _unit_entries(clause: Clause) -> list[Entry]:
    literal = clause.literals[0]
    return readings(clause, literal, literal.is_equation) if len(clause.literals) == 1 else []


@final
class Subsumption(Simplifier):
    """
        L | D      ~Lσ | Dσ | C
        -----------------------
                Dσ | C

    D deletes Dσ | C. A stored clause is found by its first literal, which is its largest, and is
    then filtered by its feature vector.
    """

    def __init__(self, context: Context) -> None:
        self._matcher: Matcher = context.matcher
        self._by_literal = DiscriminationTree(context.bank.true, True)
        self._by_features = FeatureIndex()
        self._patience: i64 = 0
        self._cut: i64 = -1
        self._steps: i64 = 0

    def work(self) -> i64:
        return self._by_literal.work + self._by_features.work + self._steps

    def add(self, clause: Clause) -> None:
        clause.features = feature_vector(clause.literals)
        self._by_features.insert(clause)
        for entry in _key_entries(clause):
            self._by_literal.insert(entry)

    def remove(self, clause: Clause) -> None:
        self._by_features.remove(clause)
        for entry in _key_entries(clause):
            self._by_literal.remove(entry)

    def forward(self, clause: Clause) -> Clause:
        length = len(clause.literals)
        if length < 2:
            return clause
        features = feature_vector(clause.literals)
        result = clause
        for literal in clause.literals:
            for entry in self._by_literal.generalisations(literal.left, literal.right):
                general = entry.clause
                if general.features & ~features == 0 and len(general.literals) <= length:
                    result = self._simplify(clause, general)
                    if result is not clause:
                        return result
        return result

    def backward(self, clause: Clause) -> list[Clause]:
        clause.features = feature_vector(clause.literals)
        replacements: list[Clause] = []
        for old in self._by_features.candidates(clause):
            result = self._simplify(old, clause)
            if result is not old:
                replacements.append(result)
        return replacements

    def _simplify(self, clause: Clause, general: Clause) -> Clause:
        if len(clause.literals) > _LONGEST:
            return clause
        self._matcher.clear()
        self._patience = _PATIENCE
        self._cut = -1
        found = self._embed(general.literals, 0, clause.literals, 0)
        self._steps += 2 + _PATIENCE - self._patience
        if not found:
            return clause
        if self._cut < 0:
            return deleted([clause, general])
        rest = without(clause.literals, clause.literals[self._cut])
        return Clause(rest, "subsumption_resolution", [clause, general])

    def _embed(self, general: list[Literal], i: i64, literals: list[Literal], used: i64) -> bool:
        """Match `general[i:]` with different literals. One may have the wrong sign: `_cut`."""
        if i == len(general):
            return True
        pattern = general[i]
        matcher = self._matcher
        depth = matcher.depth
        cut = self._cut
        equation = pattern.right.head != 0
        bit: i64 = 1
        j: i64 = 0
        for literal in literals:
            if (
                used & bit == 0
                and (
                    literal.right.head != 0 if equation else literal.left.head == pattern.left.head
                )
                and (literal.positive == pattern.positive or cut < 0)
            ):
                self._patience -= 1
                if self._patience < 0:
                    return False
                self._cut = cut if literal.positive == pattern.positive else j
                if (
                    matcher.extend(pattern.left, literal.left)
                    and (not equation or matcher.extend(pattern.right, literal.right))
                    and self._embed(general, i + 1, literals, used | bit)
                ):
                    return True
                matcher.undo(depth)
                if (
                    equation
                    and matcher.extend(pattern.left, literal.right)
                    and matcher.extend(pattern.right, literal.left)
                    and self._embed(general, i + 1, literals, used | bit)
                ):
                    return True
                matcher.undo(depth)
                self._cut = cut
            bit <<= 1
            j += 1
        return False


def _key_entries(clause: Clause) -> list[Entry]:
    literal = clause.literals[0]
    return readings(clause, literal, literal.is_equation) if len(clause.literals) > 1 else []
