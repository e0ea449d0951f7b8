"""A partitioned problem as Ghilardi sees it: T0, and for each theory its axioms and its facts."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from prover.deciders.protocol import Decider
from prover.logic.clauses import applications, is_ground, is_mixed
from prover.logic.symbols import Sort
from prover.proofs.steps import Step
from prover.theories import recognition
from prover.theories.clause_set import ClauseSet
from prover.theories.partition import Theory
from prover.theories.recognition import Recognised, SharedTheory

PLUGGED_IN = "plugged in"


class Component:
    def __init__(self, theory: Theory, analysis: Analysis) -> None:
        self.theory = theory
        self.name = theory.name
        self.axioms: list[Step] = []  # its clauses with variables, those from the query too
        self.facts: list[Step] = []  # the ground clauses that it states
        self._analysis = analysis

    @cached_property
    def recognised(self) -> Recognised:
        return self._analysis.recognise(self)

    @property
    def sorts(self) -> set[Sort]:
        """Of its symbols and its variables."""
        sorts = {sort for s in self.theory.symbols for sort in (s.sort, *s.argument_sorts)}
        for axiom in self.axioms:
            for term in applications(axiom.literals):
                sorts.update((term.sort, *term.symbol.argument_sorts))
            sorts.update(literal.left.sort for literal in axiom.literals)
        return sorts


class Analysis:
    """An axiom over shared functions and predicates alone counts as T0's wherever it stands, since
    the union is the same. `obstacle` says why no combination theorem applies, if none does."""

    def __init__(
        self,
        clauses: ClauseSet,
        seconds: float,
        deciders: Mapping[str, Callable[[], Decider]] | None = None,
    ) -> None:
        assert clauses.partition is not None
        self.clauses = clauses
        self.partition = clauses.partition
        self.bank = clauses.problem.bank
        self.seconds = seconds  # for each small proof
        self._deciders = deciders or {}
        by_mask = {theory.mask: Component(theory, self) for theory in self.partition.theories}
        self.components = list(by_mask.values())
        self.shared_facts: list[Step] = []
        axioms: list[Step] = []
        for clause, section in (clauses.stated | dict.fromkeys(clauses.list_axioms, 0)).items():
            mask = clauses.owner(clause)
            if is_mixed(mask):
                continue
            if is_ground(clause.literals):
                (by_mask[mask or section].facts if mask or section else self.shared_facts).append(
                    clause
                )
            elif mask == 0 and any(term.size > 1 for term in applications(clause.literals)):
                axioms.append(clause)
            else:
                by_mask.get(mask or section, self.components[0]).axioms.append(clause)
        self.shared = recognition.EQUALITY
        self.obstacle = self._find_shared(axioms)

    def _find_shared(self, axioms: list[Step]) -> str | None:
        if self.clauses.mixed:
            names = ", ".join(self.clauses.mixed_formulas())
            return f"the formula {names} mixes theories and keeps a variable"
        symbols = self.partition.shared_symbols
        shared = recognition.recognise_shared(self.bank, axioms, symbols, self.seconds)
        if shared is None:
            return "the axioms over shared symbols are not those of a known shared theory"
        self.shared = shared
        extra = [
            s.name for s in symbols if (s.arity > 0 or s.is_interpreted) and s not in shared.symbols
        ]
        if extra:
            return f"the theories share {', '.join(extra)}, which T0 ({shared.name}) does not have"
        return None

    def recognise(self, component: Component) -> Recognised:
        if component.theory is self.partition.arithmetic:
            return recognition.ARITHMETIC_THEORY
        factory = self._deciders.get(component.name)
        if factory is not None:
            return _plugged_in(factory, self.shared, component)
        facts = [*component.facts, *self.shared_facts, *self.clauses.goals]
        # Purification will leave it just the applications of its own symbols.
        private = set(component.theory.symbols)
        own = [t for fact in facts for t in applications(fact.literals) if t.symbol in private]
        terms = [*own, *[t for fact in component.facts for t in applications(fact.literals)]]
        symbols = {term.symbol for term in terms}
        return recognition.recognise(
            self.bank, self.shared, component.axioms, facts, symbols, self.seconds
        )


def _plugged_in(
    factory: Callable[[], Decider], shared: SharedTheory, component: Component
) -> Recognised:
    def make() -> Any:
        from prover.deciders.clausal import Clausal

        return Clausal(factory())

    return Recognised(
        PLUGGED_IN, "the decider that was plugged in", shared.axioms + component.axioms, make
    )
