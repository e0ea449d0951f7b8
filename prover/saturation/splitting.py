"""Clause splitting in the style of AVATAR (Voronkov, 2014).

A clause whose literals fall into parts with no variable in common becomes a propositional clause
over names for those parts, its components. A SAT solver's model says which components may be
assumed, and just enough of them are assumed to cover every split clause. Each clause records the
components that it rests on; an empty clause that rests on some is a new propositional clause.
"""

from __future__ import annotations

from typing import Any, Final, final

from mypy_extensions import i64

from prover.logic.clauses import Clause, Literal, sides
from prover.logic.sat import core_of
from prover.logic.terms import Term
from prover.logic.unification import Unifier
from prover.saturation.simplifying.simplifier import COPY

COMPONENT: Final = "split_component"


@final
class Component:
    def __init__(self, literals: list[Literal], index: int, name: int, origin: Clause) -> None:
        self.literals = literals
        self.bit = 1 << index
        self.name = name  # a SAT literal; a ground literal and its negation share the variable
        self.age: i64 = origin.age
        self.distance: i64 = origin.distance
        self.goal = origin.goal
        self.assumed = False
        self.splits: list[Split] = []  # where it occurs
        self.frozen: list[_Frozen] = []


@final
class Split:
    """If all of `conditions` hold, then so does one of `choices`, because of `clause`."""

    def __init__(
        self, clause: Clause, conditions: list[Component], choices: list[Component]
    ) -> None:
        self.clause = clause
        self.conditions = conditions
        self.choices = choices

    def names(self) -> list[int]:
        return [-c.name for c in self.conditions] + [c.name for c in self.choices]


@final
class _Frozen:
    """A clause that is redundant only while certain components are assumed."""

    def __init__(self, clause: Clause) -> None:
        self.clause: Clause | None = clause


@final
class Splitter:
    def __init__(self, unifier: Unifier) -> None:
        self.components: list[Component] = []
        self.splits: list[Split] = []
        self.assumed = 0  # a bit for each component
        self.refuted = False
        self.work: i64 = 0
        self._unifier = unifier
        self._solver: Any = None
        self._named: dict[tuple[int, ...], Component] = {}
        self._variables: dict[tuple[int, ...], int] = {}
        self._model: list[int] = []  # a true SAT literal for each variable; 0 if it is unused
        self._stale = False  # the model breaks a clause
        self._unchecked: list[Split] = []
        self._propagations = 0

    def holds(self, clause: Clause) -> bool:
        return clause.splits == 0 or clause.splits & self.assumed == clause.splits

    def components_of(self, bits: int) -> list[Component]:
        found: list[Component] = []
        while bits != 0:
            component = self.components[bits.bit_length() - 1]
            found.append(component)
            bits ^= component.bit
        return found

    def split(self, clause: Clause) -> bool:
        """Take over an empty or splittable clause; say whether it was one."""
        parts = _parts(clause.literals)
        if len(parts) == 1:
            return False
        self._add(clause, [self._component(part, clause) for part in parts])
        return True

    def notice(self, clause: Clause) -> None:
        """Tell the solver if a unit clause is a component, or the negation of one."""
        if len(clause.literals) == 1 and clause.rule != COMPONENT:
            literal = clause.literals[0]
            if (
                literal.left.variables | literal.right.variables == 0
                and _atom(literal) in self._variables
            ):
                component = self._component(clause.literals, clause)
                if clause.splits & component.bit == 0:
                    self._add(clause, [component], False)

    def freeze(self, clause: Clause, bits: int) -> None:
        frozen = _Frozen(clause)
        for component in self.components_of(bits):
            component.frozen.append(frozen)

    def _component(self, literals: list[Literal], origin: Clause) -> Component:
        self.work += 20 * len(literals)
        unifier = self._unifier
        true = unifier.bank.true
        unifier.unify(true, 0, true, 0)
        if len(literals) > 1:
            literals = sorted(literals, key=_shape)
        literals = [unifier.literal(literal, 0) for literal in literals]
        key = tuple([n for literal in literals for n in (*_atom(literal), int(literal.positive))])
        component = self._named.get(key)
        if component is None:
            first = literals[0]
            ground = first.left.variables | first.right.variables == 0
            name = self._variables.setdefault(_atom(first) if ground else key, len(self._model) + 1)
            if name > len(self._model):
                self._model.append(0)
            if ground and not first.positive:
                name = -name
            component = self._named[key] = Component(literals, len(self.components), name, origin)
            self.components.append(component)
        return component

    def _add(self, clause: Clause, choices: list[Component], covered: bool = True) -> None:
        """Add a propositional clause. If `covered`, one of the choices must stand in for it."""
        if self._solver is None:
            from pysat.solvers import Glucose4

            self._solver = Glucose4()
        split = Split(clause, self.components_of(clause.splits), choices)
        self.splits.append(split)
        names = split.names()
        self.work += 60 + 10 * len(names)
        self._solver.add_clause(names)
        if covered and choices:
            self._unchecked.append(split)
            for component in split.conditions + choices:
                component.splits.append(split)
        if self._stale or any(self._model[abs(name) - 1] == name for name in names):
            return
        for name in names:
            if self._model[abs(name) - 1] == 0:
                self._model[abs(name) - 1] = name
                self._solver.set_phases([name])
                return
        self._stale = True

    def retract(self) -> list[Component]:
        """Find a new model if one is needed; return the components that it gives up."""
        if not self._stale:
            return []
        self._stale = False
        if not self._solver.solve():
            self.refuted = True
            return []
        self._model = self._solver.get_model()
        propagations = self._solver.accum_stats()["propagations"]
        self.work += 200 + 6 * len(self._model) + 3 * (propagations - self._propagations)
        self._propagations = propagations
        lost = [c for c in self.components if c.assumed and self._model[abs(c.name) - 1] != c.name]
        for component in lost:
            component.assumed = False
            self.assumed ^= component.bit
            self._unchecked.extend(component.splits)
        return lost

    def assume(self, lost: list[Component]) -> list[Clause]:
        """The clauses that enter the search: new components, and those that `lost` had frozen."""
        entering: list[Clause] = []
        while self._unchecked:
            split = self._unchecked.pop()
            self.work += 2
            if any(c.assumed for c in split.choices) or not all(
                c.assumed for c in split.conditions
            ):
                continue
            component = next(c for c in split.choices if self._model[abs(c.name) - 1] == c.name)
            component.assumed = True
            self.assumed |= component.bit
            self._unchecked.extend(component.splits)
            clause = Clause(component.literals, COMPONENT, [])
            clause.splits = component.bit
            clause.age = component.age
            clause.distance = component.distance
            clause.goal = component.goal
            entering.append(clause)
        for component in lost:
            for frozen in component.frozen:
                old = frozen.clause
                frozen.clause = None
                if old is not None and self.holds(old):
                    copy = Clause(old.literals, COPY, [old])
                    copy.age = old.age
                    entering.append(copy)
            component.frozen = []
        return entering

    def terms(self) -> list[Term]:
        """The terms of the clauses that may yet enter the search."""
        terms: list[Term] = []
        for component in self.components:
            terms += sides(component.literals)
            for frozen in component.frozen:
                if frozen.clause is not None:
                    terms += sides(frozen.clause.literals)
        return terms

    def core(self) -> list[Split]:
        """After `refuted`: propositional clauses that have no model."""
        return [self.splits[i] for i in core_of([split.names() for split in self.splits])]


def _atom(literal: Literal) -> tuple[int, ...]:
    left: int = literal.left.id
    right: int = literal.right.id
    return (left, right) if left > right else (right, left)


def _shape(literal: Literal) -> int:
    """A sort key that renaming leaves alone, so that most variants get one name."""
    return (_skeleton(literal.left) + _skeleton(literal.right)) * 2 + int(literal.positive)


def _skeleton(term: Term) -> i64:
    code: i64 = max(term.head, 0)
    for k in range(term.symbol.arity):
        code = (code * 1009 + _skeleton(term.arg(k))) & 0xFFFFFFFFFF
    return code


def _parts(literals: list[Literal]) -> list[list[Literal]]:
    """Group the literals that are linked by variables."""
    if len(literals) == 1:
        return [literals]
    parts: list[list[Literal]] = []
    rest = literals
    while rest:
        variables = rest[0].left.variables | rest[0].right.variables
        before: i64 = 0
        while variables != before:
            before = variables
            for literal in rest:
                own = literal.left.variables | literal.right.variables
                if own & variables != 0:
                    variables |= own
        part = [rest[0]]
        others: list[Literal] = []
        for literal in rest[1:]:
            linked = (literal.left.variables | literal.right.variables) & variables != 0
            (part if linked else others).append(literal)
        parts.append(part)
        rest = others
    return parts
