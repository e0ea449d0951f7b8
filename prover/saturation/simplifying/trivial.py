"""Tautologies, and literals that are false or repeated."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from prover.logic.clauses import Clause, Literal, without
from prover.logic.symbols import DISTINCT, NUMERAL
from prover.logic.terms import Term, occurs
from prover.logic.unification import Unifier
from prover.saturation.simplifying.simplifier import Simplifier, deleted


@final
class Trivial(Simplifier):
    """
        t != t | C      L | L | C      d = e | C      X != Y | C
        ----------      ---------      ---------      ----------
            C             L | C            C          C{X -> Y}

    d and e are different numerals or distinct objects. A clause with t = t, or with a literal and
    its negation, is deleted.
    """

    def __init__(self, unifier: Unifier) -> None:
        self._unifier = unifier

    def forward(self, clause: Clause) -> Clause:
        literals = clause.literals
        count: i64 = len(literals)
        i: i64 = 0
        while i < count:
            literal = literals[i]
            left, right = literal.left, literal.right
            if left is right:
                if literal.positive:
                    return deleted([clause])
                return Clause(without(literals, literal), "trivial_inequality_removal", [clause])
            if right.head < 0:
                if left.head < 0 and not literal.positive:
                    return self._resolve(clause, literal)
            elif right.size == 1 and literal.positive and known_to_differ(left, right):
                return Clause(without(literals, literal), "distinct_values", [clause])
            j: i64 = 0
            while j < i:
                if literal.same_atom(literals[j]):
                    if literal.positive != literals[j].positive:
                        return deleted([clause])
                    rest = literals[:i] + literals[i + 1 :]
                    return Clause(rest, "duplicate_literal_removal", [clause])
                j += 1
            i += 1
        return clause

    def solve_for_variables(self, clause: Clause) -> Clause:
        """X != t | C becomes C{X -> t}. Completeness allows this on input clauses only."""
        for literal in clause.literals:
            if not literal.positive and (
                _solves(literal.left, literal.right) or _solves(literal.right, literal.left)
            ):
                return self.solve_for_variables(self._resolve(clause, literal))
        return clause

    def _resolve(self, clause: Clause, literal: Literal) -> Clause:
        self._unifier.unify(literal.left, 0, literal.right, 0)
        rest: list[Literal] = []
        self._unifier.add_others(rest, clause.literals, literal, 0)
        return Clause(rest, "equality_resolution", [clause])


def _solves(variable: Term, value: Term) -> bool:
    return variable.head < 0 and not occurs(variable, value)


def known_to_differ(s: Term, t: Term) -> bool:
    """For two terms that are not the same."""
    first, second = s.symbol, t.symbol
    if first.kind is not second.kind or (first.kind is not NUMERAL and first.kind is not DISTINCT):
        return False
    # Outside tff, 1 and 1.0 are two symbols of one value, and TPTP does not say that they differ.
    return first.value is None or first.value != second.value
