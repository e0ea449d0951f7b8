"""What Shostak's method asks of a theory (Barrett, Dill and Stump, Definition 2)."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping

from prover.logic.terms import Term

# No variable on the left occurs on the right of any of its equations.
Solution = dict[Term, Term]


class Foreign(Exception):
    """A term is outside the theory; the message says why."""


class ShostakTheory(ABC):
    """A convex theory without predicates. Its variables are the problem's free constants."""

    name: str

    @abstractmethod
    def canon(self, term: Term, solution: Mapping[Term, Term] | None = None) -> Term:
        """The same term for just those that the theory makes equal, after `solution`, whose right
        sides are canonical, is applied. Raises Foreign."""

    @abstractmethod
    def solve(self, left: Term, right: Term) -> Solution | None:
        """Equivalent to `left = right` for some values of its fresh variables, with canonical
        right sides. None if the theory refutes the equation."""


class SolvedForm:
    """The set S of Algorithms S1 and S2."""

    def __init__(self, theory: ShostakTheory) -> None:
        self.theory = theory
        self.solution: Solution = {}

    def normal(self, term: Term) -> Term:
        """Two terms have the same one exactly when S entails that they are equal."""
        return self.theory.canon(term, self.solution)

    def add(self, left: Term, right: Term) -> Solution | None:
        """Returns what the solver made of the equation; None if it contradicts S."""
        new = self.theory.solve(self.normal(left), self.normal(right))
        if new:
            self.solution = {x: self.theory.canon(t, new) for x, t in self.solution.items()} | new
        return new
