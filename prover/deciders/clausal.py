"""Clauses, and axioms instantiated on demand, over a decider for conjunctions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from pysat.solvers import Cadical195

from prover.deciders.atoms import Atoms
from prover.deciders.protocol import ClauseDecider, Decider, is_proposition, known
from prover.logic.clauses import Literal
from prover.logic.terms import Term, collect_subterms

# Takes the value of every known term and atom; returns the instances of its axioms that are false.
Extension = Callable[[dict[Term, Any]], Iterable[list[Literal]]]


class Clausal(ClauseDecider):
    """A SAT solver chooses literals, and `base` checks them.

    The base gets a clause's literal only when its own model breaks that clause. `interprets` says
    which atoms it understands; the rest are left to the SAT solver.
    """

    def __init__(
        self,
        base: Decider,
        extensions: Sequence[Extension] = (),
        interprets: Callable[[Literal], bool] = lambda literal: not is_proposition(literal),
    ) -> None:
        self._base = base
        self._extensions = extensions
        self._interprets = interprets
        self._solver = Cadical195()
        self._atoms = Atoms()
        self._passed: list[bool] = []  # for each atom, whether the base gets it
        self._terms: dict[Term, None] = {}  # what the base can evaluate
        self._clauses: list[list[int]] = []
        self._truth: set[int] = set()
        self._core: list[Literal] = []
        self._instances: list[list[Literal]] = []

    def add_clause(self, literals: Sequence[Literal]) -> None:
        numbers = [self._number(literal) for literal in literals]
        self._solver.add_clause(numbers)
        if len(numbers) != 1:
            self._clauses.append(numbers)
        elif self._passed[abs(numbers[0]) - 1]:
            self._base.add(literals[0])

    def _number(self, literal: Literal) -> int:
        number = self._atoms.number(literal)
        if abs(number) > len(self._passed):
            passed = literal.is_equation or self._interprets(literal)
            self._passed.append(passed)
            for term in (literal.left, literal.right) if literal.is_equation else literal.left.args:
                if term not in self._terms:
                    collect_subterms(term, self._terms)
                    self._base.add(known(term))
        return number

    def check(self, assumptions: Sequence[Literal]) -> bool | None:
        given = {self._number(literal): literal for literal in assumptions}
        passed = {n: literal for n, literal in given.items() if self._passed[abs(n) - 1]}
        self._instances = []
        if not (self._clauses or self._extensions) and all(self._passed):
            answer = self._base.check(assumptions)
            self._core = list(self._base.core()) if answer is False else []
            self._instances = list(self._base.lemmas()) if answer is False else []
            return answer
        batch = len(self._clauses)
        while self._solver.solve(assumptions=list(given)):
            self._truth = set(self._solver.get_model() or ())
            chosen = dict(passed)
            while answer := self._base.check(list(chosen.values())):
                broken = self._broken_clauses(chosen)
                if not broken:
                    break
                batch = max(1, 2 * batch)
                for clause in broken[:batch]:
                    number = next(n for n in clause if n in self._truth)
                    chosen[number] = self._atoms.literal(number)
            if answer is None:
                return None
            if not answer:
                self._solver.add_clause([-n for n in self._atoms.numbers(self._base.core())])
            elif not self._instantiate():
                return True
            # Stay with one clause until it is settled, before spreading out again.
            batch = 0
        self._core = [given[number] for number in self._solver.get_core() or ()]
        return False

    def _broken_clauses(self, chosen: dict[int, Literal]) -> list[list[int]]:
        """Those that are not true in the base's model, the newest first."""
        if not self._clauses:
            return []
        true = {
            n for n in self._truth if abs(n) > len(self._passed) or not self._passed[abs(n) - 1]
        }
        true.update(chosen)
        values = self._values()
        if values is not None:
            for number, atom in enumerate(self._atoms.positive, start=1):
                if self._passed[number - 1]:
                    holds = (
                        values[atom.left] == values[atom.right]
                        if atom.is_equation
                        else values[atom.left]
                    )
                    true.add(number if holds else -number)
        return [clause for clause in reversed(self._clauses) if true.isdisjoint(clause)]

    def _values(self) -> dict[Term, Any] | None:
        atoms = [atom.left for atom in self._atoms.positive if not atom.is_equation]
        terms = [*self._terms, *atoms]
        values = self.model(terms)
        return None if values is None else dict(zip(terms, values, strict=True))

    def _instantiate(self) -> bool:
        if not self._extensions:
            return False
        values = self._values()
        assert values is not None
        instances = [clause for extension in self._extensions for clause in extension(values)]
        self._instances += instances
        for clause in instances:
            self.add_clause(clause)
        return bool(instances)

    def core(self) -> list[Literal]:
        return self._core

    def lemmas(self) -> list[list[Literal]]:
        return self._instances

    def model(self, terms: Sequence[Term]) -> list[Any] | None:
        own = {
            term: self._atoms.of_predicate(term) in self._truth
            for term in terms
            if term.symbol.is_predicate and not self._is_passed(term)
        }
        values = self._base.model([term for term in terms if term not in own])
        if values is None:
            return None
        rest = iter(values)
        return [own[term] if term in own else next(rest) for term in terms]

    def _is_passed(self, atom: Term) -> bool:
        number = self._atoms.of_predicate(atom)
        return number > 0 and self._passed[number - 1]
