"""Literals and clauses."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from prover.logic.terms import Term, collect_variables, subterms

_HALF: Final = (1 << 30) - 1


@final
class Literal:
    """An equation or its negation. The atom `p(t)` is the equation `p(t) = $true`."""

    def __init__(self, left: Term, right: Term, positive: bool) -> None:
        self.left = left
        self.right = right
        self.positive = positive
        self.oriented = False  # known: left > right
        self.eligible = False  # inferences may use it

    @property
    def is_equation(self) -> bool:
        return self.right.head != 0

    @property
    def size(self) -> i64:
        return self.left.size + self.right.size

    def negated(self) -> Literal:
        return Literal(self.left, self.right, not self.positive)

    def same_atom(self, other: Literal) -> bool:
        if self.left is other.left:
            return self.right is other.right
        return self.left is other.right and self.right is other.left

    def __repr__(self) -> str:
        if self.is_equation:
            return f"{self.left!r} {'=' if self.positive else '!='} {self.right!r}"
        return repr(self.left) if self.positive else f"~{self.left!r}"


# Where a clause is in the given-clause loop.
NEW: Final = 0
PASSIVE: Final = 1
ACTIVE: Final = 2
REDUNDANT: Final = 3
SUSPENDED: Final = 4  # out of the search under the present choice of split components


@final
class Clause:
    """A disjunction of literals, with the inference that produced it."""

    def __init__(self, literals: list[Literal], rule: str, parents: list[Clause]) -> None:
        self.literals = literals
        self.rule = rule
        self.parents = parents
        self.rewrites: list[Rewrite] | None = None  # the steps of a demodulation, in order
        self.state: i64 = NEW
        self.age: i64 = 0  # generating inferences between it and the input
        self.distance: i64 = 0  # from the goal, of the farthest axiom that it rests on
        self.owner: i64 = 0  # set when it is indexed
        self.features: i64 = 0  # set when it is indexed for subsumption
        self.goal = False  # descends from the query
        self.selected = False  # its eligible literals need not be maximal
        self.simplifies = False  # is in the simplification indexes
        self.splits: int = 0  # a bit for each split component that it rests on
        for parent in parents:
            if parent.distance > self.distance:
                self.distance = parent.distance
            if parent.goal:
                self.goal = True
            if parent.splits != 0:
                self.splits |= parent.splits

    def __repr__(self) -> str:
        return " | ".join([repr(literal) for literal in self.literals]) or "$false"


@final
class Rewrite:
    """One use of a unit equation: `redex = reduct` is an instance of it."""

    def __init__(self, equation: Clause, redex: Term, reduct: Term) -> None:
        self.equation = equation
        self.redex = redex
        self.reduct = reduct


def sides(literals: list[Literal]) -> list[Term]:
    """The atoms, and both sides of each equation."""
    terms: list[Term] = []
    for literal in literals:
        terms.append(literal.left)
        if literal.is_equation:
            terms.append(literal.right)
    return terms


def variables_of(literals: list[Literal]) -> list[Term]:
    found: dict[Term, None] = {}
    for literal in literals:
        collect_variables(literal.left, found)
        collect_variables(literal.right, found)
    return list(found)


def applications(literals: list[Literal]) -> list[Term]:
    """Each atom and subterm that is not a variable, once, arguments first."""
    return [term for term in subterms(sides(literals)) if term.head >= 0]


def is_ground(literals: list[Literal]) -> bool:
    return all(literal.left.variables | literal.right.variables == 0 for literal in literals)


def owner_of(literals: list[Literal]) -> i64:
    owner: i64 = 0
    for literal in literals:
        owner |= literal.left.owner | literal.right.owner
    return owner


def owner_mask(theory: int) -> int:
    """The mask of a theory's private symbols: its number beside the complement of its number.
    Two different masks then overlap in their union, however many theories there are."""
    return theory << 30 | ~theory & _HALF


def is_mixed(owner: i64) -> bool:
    """Whether private symbols of two theories meet in this union of masks."""
    return owner >> 30 & owner != 0


def without(literals: list[Literal], literal: Literal) -> list[Literal]:
    return [other for other in literals if other is not literal]
