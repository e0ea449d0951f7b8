"""Ground atoms as the variables of a SAT solver."""

from __future__ import annotations

from collections.abc import Iterable

from prover.logic.clauses import Literal
from prover.logic.terms import Term


class Atoms:
    """Numbers atoms from 1, whichever way round an equation is written."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[Term, Term], int] = {}
        self._predicates: dict[Term, int] = {}
        self.positive: list[Literal] = []  # the atom numbered n is at n - 1

    def number(self, literal: Literal) -> int:
        """Negative for a negative literal."""
        left, right = literal.left, literal.right
        number = self._numbers.get((left, right))
        if number is None:
            self.positive.append(Literal(left, right, True))
            number = self._numbers[left, right] = self._numbers[right, left] = len(self.positive)
            if not literal.is_equation:
                self._predicates[left] = number
        return number if literal.positive else -number

    def of_predicate(self, atom: Term) -> int:
        """0 if it has no number."""
        return self._predicates.get(atom, 0)

    def numbers(self, literals: Iterable[Literal]) -> list[int]:
        return [self.number(literal) for literal in literals]

    def literal(self, number: int) -> Literal:
        atom = self.positive[abs(number) - 1]
        return atom if number > 0 else atom.negated()
