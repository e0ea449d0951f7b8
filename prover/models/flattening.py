"""From clauses to flat clauses with few variables, inferring sorts on the way."""

from __future__ import annotations

from typing import final

from prover.logic.clauses import Literal
from prover.logic.symbols import Symbol
from prover.logic.terms import Term
from prover.models.flat import ABSENT, EQUAL, RELATION, Atom, FlatClause, Place, Relation, split


@final
class Flattener:
    """Ground terms get names, and so do the ground literals of a disjunction. Each would otherwise
    cost a variable in every clause that has it."""

    def __init__(self) -> None:
        self.clauses: list[FlatClause] = []
        self.relations: list[Relation] = []
        self.symbols: dict[Symbol, Relation] = {}
        self._naked: list[Place] = []  # the variables that are a side of a positive equation
        self._names: dict[Term, Relation] = {}
        self._propositions: dict[tuple[int, int, bool], Relation] = {}

    def add(self, literals: list[Literal]) -> None:
        atoms: list[Atom] = []
        rest: list[Literal] = []
        for literal in literals:
            if literal.left is literal.right:
                if literal.positive:
                    return
            elif len(literals) > 1 and _deserves_name(literal):
                atoms.append(Atom(RELATION, self._proposition(literal), [], True))
            else:
                rest.append(literal)
        self._flatten(rest, atoms)

    def relation(self, symbol: Symbol) -> Relation:
        relation = self.symbols.get(symbol)
        if relation is None:
            places = [Place(sort) for sort in symbol.argument_sorts]
            if not symbol.is_predicate:
                places.append(Place(symbol.sort))
            relation = self.symbols[symbol] = self._new(places, not symbol.is_predicate)
        return relation

    def inferred_sorts(self) -> list[Place]:
        """Call once, when no later clause can join two of them."""
        places = [place for relation in self.relations for place in relation.places]
        places += [variable for clause in self.clauses for variable in clause.variables]
        roots = list(dict.fromkeys([place.root() for place in places]))
        # Without a naked variable, an element can be copied (Claessen, Lillieström and Smallbone,
        # 2011). If no function leads into the sort either, its constants are all that it needs.
        unlimited = {variable.root() for variable in self._naked}
        for relation in sorted(self.relations, key=_rarity):
            if relation.functional:
                root = relation.places[-1].root()
                if len(relation.places) == 1:
                    root.constants.append(relation)
                    continue
                unlimited.add(root)
                if root.operation is None and all(p.root() is root for p in relation.places):
                    root.operation = relation
        for root in roots:
            root.limit = 0 if root in unlimited else max(1, len(root.constants))
        return roots

    def _new(self, places: list[Place], functional: bool) -> Relation:
        self.relations.append(Relation(places, functional))
        return self.relations[-1]

    def _proposition(self, literal: Literal) -> Relation:
        """One that implies the literal."""
        left, right = literal.left.id, literal.right.id
        key = (min(left, right), max(left, right), literal.positive)
        name = self._propositions.get(key)
        if name is None:
            name = self._propositions[key] = self._new([], False)
            self._flatten([literal], [Atom(RELATION, name, [], False)])
        return name

    def _name(self, term: Term) -> Relation:
        name = self._names.get(term)
        if name is None:
            name = self._names[term] = self._new([Place(term.sort)], True)
            scope = _Scope()
            value = Place(term.sort)
            args = [self._variable(arg, scope) for arg in term.args]
            scope.atoms.append(_atom(name, [value], False))
            scope.atoms.append(_atom(self.relation(term.symbol), [*args, value], True))
            self.clauses += split(scope.atoms, self.relations)
        return name

    def _flatten(self, literals: list[Literal], atoms: list[Atom]) -> None:
        scope = _Scope()
        scope.atoms += atoms
        # A disequation is false only where its sides have one value, so they share a variable.
        for literal in literals:
            if literal.is_equation and not literal.positive:
                scope.identify(literal.left, literal.right)
        for literal in literals:
            if not literal.is_equation:
                scope.atoms.append(self._application(literal.left, [], literal.positive, scope))
            elif not literal.positive:
                self._variable(literal.left, scope)
                self._variable(literal.right, scope)
        for literal in literals:
            if literal.is_equation and literal.positive:
                self._equation(literal.left, literal.right, scope)
        self.clauses += split(scope.atoms, self.relations)

    def _equation(self, left: Term, right: Term, scope: _Scope) -> None:
        if left.is_variable or (left in scope.defined and not right.is_variable):
            left, right = right, left
        value = self._variable(right, scope)
        if left.is_variable:
            other = self._variable(left, scope)
            other.join(value)
            scope.atoms.append(Atom(EQUAL, None, [other, value], True))
            self._guard(other, scope)
        else:
            scope.atoms.append(self._application(left, [value], True, scope))
        if right.is_variable:
            self._guard(value, scope)

    def _guard(self, variable: Place, scope: _Scope) -> None:
        """Only a naked variable can tell a value beyond the model from a copy of an element."""
        if variable not in scope.guarded:
            scope.guarded.add(variable)
            scope.atoms.append(Atom(ABSENT, None, [variable], True))
            self._naked.append(variable)

    def _variable(self, term: Term, scope: _Scope) -> Place:
        variable = scope.variable(term)
        if not term.is_variable and term not in scope.defined:
            scope.defined.add(term)
            atom = self._application(term, [variable], False, scope)
            scope.atoms.append(atom)
        return variable

    def _application(self, term: Term, value: list[Place], positive: bool, scope: _Scope) -> Atom:
        if value and term.is_ground and term.size > 1:
            return _atom(self._name(term), value, positive)
        args = [self._variable(arg, scope) for arg in term.args]
        return _atom(self.relation(term.symbol), args + value, positive)


@final
class _Scope:
    """One clause while it is flattened."""

    def __init__(self) -> None:
        self.atoms: list[Atom] = []
        self.defined: set[Term] = set()
        self.guarded: set[Place] = set()
        self._variables: dict[Term, Place] = {}
        self._same: dict[Term, Term] = {}

    def identify(self, left: Term, right: Term) -> None:
        left, right = self._leader(left), self._leader(right)
        if left is not right:
            self._same[left] = right

    def variable(self, term: Term) -> Place:
        term = self._leader(term)
        if term not in self._variables:
            self._variables[term] = Place(term.sort)
        return self._variables[term]

    def _leader(self, term: Term) -> Term:
        while term in self._same:
            term = self._same[term]
        return term


def _atom(relation: Relation, variables: list[Place], positive: bool) -> Atom:
    relation.uses += 1
    for i in range(len(variables)):
        variables[i].join(relation.places[i])
    return Atom(RELATION, relation, variables, positive)


def _deserves_name(literal: Literal) -> bool:
    ground = literal.left.is_ground and literal.right.is_ground
    return ground and (literal.is_equation or literal.left.size > 1)


def _rarity(relation: Relation) -> int:
    return -relation.uses
