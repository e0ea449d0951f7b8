"""Congruence closure inside CaDiCaL, through its interface for external propagators."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from prover.deciders.congruence import Congruence, Node
from prover.logic.clauses import Literal
from prover.logic.terms import Term

_AXIOM: Final = 1 << 40  # the label of true != false
_FREQUENT: Final = 6


@final
class _Atom:
    def __init__(self, left: Node, right: Node, equation: bool) -> None:
        self.left = left
        self.right = right
        self.equation = equation


@final
class Propagator:
    """Follows the solver's assignment, reports conflicts, and propagates the atoms that become
    true. To it, every symbol is free. `final_check` may reject a full assignment with clauses.

    Chains of equations can make every proof over the input's atoms exponential. So it counts the
    two-step paths in conflicts, and `shortcuts` proposes the frequent ones as new atoms.
    """

    def __init__(
        self, true: Term, false: Term, final_check: Callable[[list[int]], list[list[int]]]
    ) -> None:
        self.is_lazy = False
        self.lemmas: list[list[int]] | None = None  # every clause that it gives, if wanted
        self.conflicts: i64 = 0
        self._final_check = final_check
        self._closure = Congruence()
        self._true = self._closure.node(true)
        self._false = self._closure.node(false)
        self._closure.separate(self._true, self._false, _AXIOM)
        self._base = self._closure.mark()
        self._atoms: list[_Atom | None] = [None]
        self._values: list[int] = [0]  # the assigned literal of each variable, or 0
        self._equations: dict[int, int] = {}
        self._assigned: list[int] = []
        self._levels: list[tuple[int, int]] = []
        self._fixed: list[int] = []
        self._floating: list[int] = []  # fixed, but entered above level 0
        self._clauses: list[list[int]] = []
        self._reasons: dict[int, list[int]] = {}
        self._paths: dict[int, int] = {}
        self._proposed: list[Literal] = []

    def enter(self, atom: Literal) -> None:
        """Make the next variable known, after `reset`."""
        number = len(self._atoms)
        self._values.append(0)
        if not atom.is_equation and (atom.left.size == 1 or atom.left.symbol.name == "$less"):
            self._atoms.append(None)
            for arg in atom.left.args:
                self._closure.node(arg)
            return
        left, right = self._closure.node(atom.left), self._closure.node(atom.right)
        self._atoms.append(_Atom(left, right, atom.is_equation))
        self._closure.watch(left, right, number)
        if atom.is_equation:
            self._equations[_key(left, right)] = number
        else:
            self._closure.watch(left, self._false, -number)

    def reset(self) -> None:
        """Forget the assignment, between two calls of the solver."""
        self._retract(self._base, 0)
        self._levels.clear()
        self._floating.clear()

    def resume(self) -> None:
        for literal in self._fixed:
            self._assume(literal)

    def replay(self, model: list[int]) -> list[int]:
        """Take up a full assignment afresh. Returns a clause that it breaks, or nothing."""
        self.reset()
        self._clauses.clear()
        for literal in model:
            self._assume(literal)
        return self.add_clause()

    def value(self, term: Term) -> int:
        return self._closure.nodes[term].root.number

    def shortcuts(self) -> list[Literal]:
        proposed = self._proposed
        self._proposed = []
        return proposed

    def on_assignment(self, literal: int, fixed: object = False) -> None:
        if fixed or not self._levels:
            self._fixed.append(literal)
            if self._levels:
                self._floating.append(literal)
        self._assume(literal)

    def _assume(self, literal: int) -> None:
        closure = self._closure
        variable = abs(literal)
        atom = self._atoms[variable]
        if atom is None or self._values[variable] != 0 or not closure.is_consistent():
            return
        self._values[variable] = literal
        self._assigned.append(variable)
        if literal > 0:
            closure.merge(atom.left, atom.right, literal)
        elif atom.equation:
            closure.separate(atom.left, atom.right, literal)
        else:
            closure.merge(atom.left, self._false, literal)
        if closure.conflict is not None:
            self._clauses.append(self._conflict())

    def on_new_level(self) -> None:
        self._levels.append((self._closure.mark(), len(self._assigned)))

    def on_backtrack(self, level: int) -> None:
        if level < len(self._levels):
            mark, assigned = self._levels[level]
            del self._levels[level:]
            self._retract(mark, assigned)
            for literal in self._floating:
                self._assume(literal)
            if level == 0:
                self._floating.clear()

    def _retract(self, mark: int, assigned: int) -> None:
        self._closure.undo(mark)
        while len(self._assigned) > assigned:
            self._values[self._assigned.pop()] = 0

    def decide(self) -> int:
        return 0

    def propagate(self) -> list[int]:
        """One literal at a time, since a longer list could outlive a backtrack."""
        closure = self._closure
        while closure.met and closure.conflict is None:
            pair = closure.met.pop()
            literal: int = pair.label
            if self._values[abs(literal)] == 0:
                # The solver may ask at a time when the closure has moved on.
                self._reasons[literal] = closure.explain(pair.left, pair.right)
                if not self._levels:
                    self.provide_reason(literal)
                return [literal]
        return []

    def provide_reason(self, literal: int) -> list[int]:
        return self._lemma([literal, *[-label for label in self._reasons[literal]]])

    def check_model(self, model: list[int]) -> bool:
        if not self._clauses:
            self._clauses = self._final_check(model)
        return not self._clauses

    def add_clause(self) -> list[int]:
        return self._clauses.pop() if self._clauses else []

    def _conflict(self) -> list[int]:
        self.conflicts += 1
        closure = self._closure
        pair = closure.conflict
        assert pair is not None
        nodes = [pair.left]
        for edge in closure.path(pair.left, pair.right):
            above = edge.proof
            nodes.append(above if edge is nodes[-1] and above is not None else edge)
        labels: dict[int, None] = {}
        start = 0  # of the stretch that has no shortcut
        i = 0
        while i + 2 < len(nodes) and len(nodes) > 4:
            key = _key(nodes[i], nodes[i + 2])
            number = self._equations.get(key, 0)
            if number != 0 and self._values[number] > 0:
                labels.update(dict.fromkeys(closure.explain(nodes[start], nodes[i])))
                labels[number] = None
                i += 2
                start = i
                continue
            if number == 0 and not nodes[i].term.symbol.is_predicate:
                count = self._paths[key] = self._paths.get(key, 0) + 1
                if count == _FREQUENT:
                    self._proposed.append(Literal(nodes[i].term, nodes[i + 2].term, True))
            i += 1
        labels.update(dict.fromkeys(closure.explain(nodes[start], pair.right)))
        if pair.label != _AXIOM:
            labels[pair.label] = None
        return self._lemma([-label for label in labels])

    def _lemma(self, clause: list[int]) -> list[int]:
        if self.lemmas is not None:
            self.lemmas.append(clause)
        return clause


def _key(a: Node, b: Node) -> int:
    return int(min(a.number, b.number) << 30 | max(a.number, b.number))


def needed_literals(clauses: list[list[int]], true: set[int], costly: list[bool]) -> list[int]:
    """True literals that satisfy every clause, with few of the `costly` variables."""
    chosen: dict[int, None] = {}
    for clause in clauses:
        best = 0
        for literal in clause:
            if literal in true:
                if literal in chosen or not costly[abs(literal)]:
                    best = literal
                    break
                best = best or literal
        chosen[best] = None
    return list(chosen)
