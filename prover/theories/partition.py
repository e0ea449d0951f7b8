"""The partition of a problem into theories, and who owns each symbol."""

from __future__ import annotations

from typing import Final, final

from prover.inputs.typed_problem import TypedProblem
from prover.logic.clauses import owner_mask
from prover.logic.formulas import symbols_of
from prover.logic.symbols import DISTINCT, Symbol
from prover.proofs.steps import Step

FREE_THEORY: Final = "free"
ARITHMETIC_THEORY: Final = "arithmetic"
SHARED: Final = "shared"


@final
class Theory:
    def __init__(self, name: str, number: int, axioms: list[Step]) -> None:
        self.name = name
        self.mask = owner_mask(number)
        self.axioms = axioms
        self.symbols: list[Symbol] = []  # the private ones, without those of clausification


@final
class Partition:
    """A symbol that occurs in `shared`, or in two theories, is shared; one that occurs in one
    theory is private to it. Of those that only the query has, constants are shared and the others
    form the free theory. Arithmetic belongs to a built-in theory, which shares with the others
    what their axioms use of it."""

    def __init__(
        self,
        problem: TypedProblem,
        shared: list[Step],
        theories: dict[str, list[Step]],
        query: list[Step],
    ) -> None:
        self.problem = problem
        self.shared = shared
        self.query = query
        self.theories: list[Theory] = []
        self.owners: dict[int, int] = {}  # the mask for the id of each private symbol
        self.arithmetic: Theory | None = None
        self.free: Theory | None = None
        users: dict[Symbol, Theory | None] = dict.fromkeys(_symbols(shared))
        for name, axioms in theories.items():
            theory = self._add(name, axioms)
            for symbol in [*_symbols(axioms), *problem.acyclic_lists.get(name, ())]:
                alone = users.get(symbol, theory) is theory
                built_in = symbol.is_interpreted or symbol.kind == DISTINCT
                users[symbol] = theory if alone and not built_in else None
        # What the axioms have in common: the signature that T0 must account for.
        self.shared_symbols = [symbol for symbol, user in users.items() if user is None]
        in_query = [symbol for symbol in _symbols(query) if symbol not in users]
        if any(sort.numeric for s in [*users, *in_query] for sort in (s.sort, *s.argument_sorts)):
            self.arithmetic = self._add(self._unused(ARITHMETIC_THEORY), [])
        for symbol in in_query:
            if symbol.is_interpreted:
                users[symbol] = self.arithmetic
            elif symbol.arity > 0:
                self.free = users[symbol] = self.free or self._add(self._unused(FREE_THEORY), [])
        if not self.theories:
            self.free = self._add(FREE_THEORY, [])
        for symbol, user in users.items():
            if user is not None:
                user.symbols.append(symbol)
                self.owners[symbol.id] = user.mask

    @property
    def is_combination(self) -> bool:
        return len(self.theories) > 1

    def theory(self, mask: int) -> Theory:
        return self.theories[mask >> 30]

    def _add(self, name: str, axioms: list[Step]) -> Theory:
        self.theories.append(Theory(name, len(self.theories), axioms))
        return self.theories[-1]

    def _unused(self, name: str) -> str:
        while any(theory.name == name for theory in self.theories):
            name += "_"
        return name


def by_directives(problem: TypedProblem) -> Partition | None:
    """None for a file with no directive, which is one theory."""
    if not problem.directed:
        return None
    return Partition(problem, problem.shared, problem.theories, problem.query)


def _symbols(steps: list[Step]) -> list[Symbol]:
    return symbols_of([step.formula for step in steps])
