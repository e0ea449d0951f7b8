"""Flat clauses, whose atoms have only variables as arguments, and the sorts inferred for them."""

from __future__ import annotations

from typing import Final, final

from prover.logic.symbols import Sort

# Kinds of atom.
RELATION: Final = 0
EQUAL: Final = 1  # of two variables; always positive
ABSENT: Final = 2  # the variable's value is not an element of the model


@final
class Place:
    """A variable, or a position of a relation. Places that meet are joined, and the root of each
    class is an inferred sort: a copy of `sort` whose elements can be renamed on their own."""

    def __init__(self, sort: Sort) -> None:
        self.sort = sort
        self.parent: Place | None = None
        # The rest has a meaning at roots only.
        self.size = 0
        self.limit = 0  # the most elements that it can need; 0 if that is not known
        self.constants: list[Relation] = []
        self.operation: Relation | None = None  # a function from this sort to itself

    def root(self) -> Place:
        top = self
        while top.parent is not None:
            top = top.parent
        place = self
        while place.parent is not None:
            following = place.parent
            place.parent = top
            place = following
        return top

    def join(self, other: Place) -> None:
        """The root of `other` stays one."""
        mine, theirs = self.root(), other.root()
        if mine is not theirs:
            mine.parent = theirs


@final
class Relation:
    """A predicate, or the graph of a function with the result in the last place."""

    def __init__(self, places: list[Place], functional: bool) -> None:
        self.places = places
        self.functional = functional
        self.uses = 0
        self.sizes: list[int] = [0] * len(places)  # that `cells` is laid out for
        self.cells: list[int] = []  # SAT variables, with the last place running fastest


@final
class Atom:
    def __init__(
        self, kind: int, relation: Relation | None, variables: list[Place], positive: bool
    ) -> None:
        self.kind = kind
        self.relation = relation
        self.variables = variables
        self.positive = positive


@final
class FlatClause:
    def __init__(self, atoms: list[Atom]) -> None:
        self.atoms = atoms
        self.variables = variables_in(atoms)
        self.sizes: list[int] | None = None  # that it has been instantiated for


def variables_in(atoms: list[Atom]) -> list[Place]:
    found: dict[Place, None] = {}
    for atom in atoms:
        for variable in atom.variables:
            found[variable] = None
    return list(found)


def split(atoms: list[Atom], relations: list[Relation]) -> list[FlatClause]:
    """Clauses with fewer variables each, linked by new predicates, which go into `relations`."""
    clauses: list[FlatClause] = []
    while True:
        neighbours: dict[Place, set[Place]] = {}
        for atom in atoms:
            for variable in atom.variables:
                neighbours.setdefault(variable, set()).update(atom.variables)
        fewest = set(neighbours)
        for near in neighbours.values():
            if len(near) < len(fewest):
                fewest = near
        if len(fewest) == len(neighbours):
            clauses.append(FlatClause(atoms))
            return clauses
        part = [atom for atom in atoms if fewest.issuperset(atom.variables)]
        atoms = [atom for atom in atoms if not fewest.issuperset(atom.variables)]
        common = [variable for variable in variables_in(atoms) if variable in fewest]
        link = Relation(common, False)
        relations.append(link)
        clauses.append(FlatClause([*part, Atom(RELATION, link, common, True)]))
        atoms.append(Atom(RELATION, link, common, False))
