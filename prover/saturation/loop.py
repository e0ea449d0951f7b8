"""The given-clause loop."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from prover.logic.clauses import (
    ACTIVE,
    NEW,
    REDUNDANT,
    SUSPENDED,
    Clause,
    Literal,
    applications,
    owner_of,
    sides,
    variables_of,
)
from prover.logic.orderings import KBO, LPO
from prover.logic.symbols import ANSWER, ARITHMETIC, Signature
from prover.logic.terms import HUGE, Term, TermBank
from prover.proofs.steps import INPUT, Step
from prover.saturation.active import Active
from prover.saturation.context import Context
from prover.saturation.generating.equality_factoring import EqualityFactoring
from prover.saturation.generating.equality_resolution import EqualityResolution
from prover.saturation.generating.factoring import Factoring
from prover.saturation.generating.resolution import Resolution
from prover.saturation.generating.rule import Rule
from prover.saturation.generating.superposition import Superposition
from prover.saturation.passive import Passive
from prover.saturation.precedence import configure
from prover.saturation.relevance import distances
from prover.saturation.selection import SELECTIONS, is_complete, select
from prover.saturation.simplifying.ac import ACJoinability
from prover.saturation.simplifying.demodulation import Demodulation
from prover.saturation.simplifying.simplifier import COPY, Simplifier
from prover.saturation.simplifying.subsumption import Subsumption, UnitSubsumption
from prover.saturation.simplifying.trivial import Trivial
from prover.saturation.splitting import Splitter
from prover.saturation.strategy import Strategy

RUNNING: Final = "running"
REFUTED: Final = "refuted"
SATURATED: Final = "saturated"

WORK_PER_SECOND: Final = 28_000_000  # roughly, compiled
_GENERATING: Final = ("superposition", "resolution", "factoring", "equality_factoring")


@final
class Saturation:
    """One search, on its own copy of the clauses. `owners` gives the theory's mask for the id of
    each private symbol; if it is not empty, only pure inferences are made."""

    def __init__(
        self, signature: Signature, inputs: list[Step], strategy: Strategy, owners: dict[int, int]
    ) -> None:
        own = signature.copy()
        configure(own, inputs, strategy, owners)
        bank = TermBank(own, strategy.variable_cost)
        ordering = LPO() if strategy.ordering == "lpo" else KBO(bank)
        self.context = Context(bank, ordering, bool(owners))
        self.status = RUNNING
        self.complete = is_complete(strategy.selection)  # a saturation would show a model
        self.empty: Clause | None = None
        self.answer: Clause | None = None
        self.origins: dict[Clause, Step] = {}
        self.on_given: Callable[[Clause], None] | None = None
        self.given: i64 = 0
        self.generated: i64 = 0
        self.kept: i64 = 0
        self.simplified: i64 = 0

        equational = any(lit.positive and lit.is_equation for s in inputs for lit in s.literals)
        self.active = Active(equational)
        self.passive = Passive(strategy.queues, strategy.axiom_penalty)
        self.splitter = Splitter(self.context.unifier)
        self._selection = SELECTIONS[strategy.selection]
        self._otter = strategy.otter
        self._solve = strategy.solve
        self._split_new = strategy.splitting == "new"
        self._split_given = strategy.splitting != "off"
        self._rules: list[Rule] = [
            EqualityResolution(self.context, self.active),
            Factoring(self.context, self.active),
            EqualityFactoring(self.context, self.active),
            Resolution(self.context, self.active),
            Superposition(self.context, self.active),
        ]
        self._trivial = Trivial(self.context.unifier)
        self._simplifiers = _simplifiers(self.context, self._trivial, equational)
        self._cheap = self._simplifiers[: None if strategy.eager or strategy.otter else -1]
        # Runaway terms cost memory and never help.
        largest = max([int(lit.size) for step in inputs for lit in step.literals], default=0)
        self._largest: i64 = min(max(2000, 4 * largest), HUGE >> 4)
        self._new: list[Clause] = []
        self._conditional: dict[Clause, None] = {}  # simplifiers that rest on split components
        self._question: Clause | None = None
        self._load(inputs, strategy)

    def _load(self, inputs: list[Step], strategy: Strategy) -> None:
        bank = self.context.bank
        has_goal = any(step.goal for step in inputs)
        support = strategy.support and has_goal
        near: dict[Step, int] = {}
        if strategy.tolerance and has_goal:
            near = distances(inputs, strategy.tolerance / 10)
        far = max(near.values()) + 1 if near else 0
        if near and strategy.depth:
            chosen = [
                step for step in inputs if near.get(step, strategy.depth + 1) <= strategy.depth
            ]
            self.complete = self.complete and len(chosen) == len(inputs)
            inputs = chosen
        self.complete = self.complete and not support
        clauses: dict[Step, Clause] = {}
        for step in sorted(inputs, key=_is_axiom):
            clause = clauses[step] = Clause(_adopt(bank, step.literals), INPUT, [])
            clause.goal = step.goal
            clause.age = clause.distance = near.get(step, far)
            self.origins[clause] = step
            if step.goal and strategy.goal_terms:
                for term in applications(clause.literals):
                    if term.is_ground and not term.symbol.is_predicate:
                        term.cost = min(term.cost, strategy.goal_cost)
        for step in inputs:
            clause = clauses[step]
            if _only_answers(clause, False):
                self._question = clause
                self._split_new = self._split_given = False
            elif support and not step.goal:
                axiom = self._simplify(self._trivial.solve_for_variables(clause), self._simplifiers)
                if axiom is not None:
                    self._retain(axiom)
                    self._activate(axiom)
            else:
                self._new.append(self._trivial.solve_for_variables(clause))

    @property
    def work(self) -> i64:
        """Elementary steps so far: a clock that runs the same on every machine and build."""
        context = self.context
        total = 2 * context.bank.work + context.unifier.work + context.matcher.work
        total += context.ordering.work + 3 * self.active.work + self.splitter.work
        for simplifier in self._simplifiers:
            total += simplifier.work()
        return total + 20 * self.generated + 40 * self.kept + 200 * self.given

    @property
    def footprint(self) -> i64:
        """Grows with the memory that `shed` can free."""
        return self.context.bank.count + 2 * self.passive.count

    def run(self, until: i64) -> str:
        """Go on until the search ends or `work` reaches `until`. Returns `status`."""
        while self.status == RUNNING and self.work < until:
            if self._new:
                self._queue_new(until)
                continue
            if self._split_given and self._update_splits():
                continue
            clause = self.passive.pop()
            if clause is None:
                self.status = SATURATED
            else:
                self._process(clause)
        return self.status

    def _process(self, clause: Clause) -> None:
        if not self.splitter.holds(clause) or (not self._otter and _is_orphan(clause)):
            self._retire(clause, SUSPENDED)
            return
        given = clause if self._otter else self._simplify(clause, self._simplifiers)
        if given is None:
            return
        self.passive.turn()
        if self._split_given and not self._split_new and self.splitter.split(given):
            self._retire(given, REDUNDANT)
            return
        if not self._otter:
            self._retain(given)
        self._activate(given)
        self.given += 1
        if self.on_given is not None:
            self.on_given(given)
        conclusions: list[Clause] = []
        for rule in self._rules:
            rule.generate(given, conclusions)
        self.generated += len(conclusions)
        for conclusion in conclusions:
            age = 1 + max(conclusion.parents[0].age, conclusion.parents[-1].age)
            clause = self._trivial.solve_for_variables(conclusion) if self._solve else conclusion
            if clause is not conclusion:
                self.complete = False
            clause.age = age
            self._new.append(clause)

    def _queue_new(self, until: i64) -> None:
        batch = self._new
        self._new = []
        for i, raw in enumerate(batch):
            if self.status != RUNNING or (i & 255 == 255 and self.work >= until):
                self._new = batch[i:] + self._new
                return
            clause = self._simplify(raw, self._cheap)
            if clause is None or (self._split_new and self.splitter.split(clause)):
                continue
            if self._otter:
                self._retain(clause)
            self.kept += 1
            self.passive.add(clause)

    def _simplify(self, clause: Clause, simplifiers: list[Simplifier]) -> Clause | None:
        """The clause in its simplest form; None if nothing is left to do with it."""
        i: i64 = 0
        last: i64 = -1
        while i < len(simplifiers) and clause.literals:
            if i == 0 and any(literal.size > self._largest for literal in clause.literals):
                self.complete = False
                return None
            result = clause if i == last else simplifiers[i].forward(clause)
            if result is clause:
                i += 1
                continue
            self._replace(clause, result)
            if result.state == REDUNDANT:
                return None
            clause = result
            last = i if result.rewrites is not None else -1  # a normal form stays one
            i = 0
        if not clause.literals:
            if clause.splits == 0:
                self.empty = clause
                self.status = REFUTED
            else:
                self.splitter.split(clause)
            return None
        if self._question is not None and _only_answers(clause, True):
            self._answer(clause, self._question)
            return None
        return clause

    def _answer(self, clause: Clause, question: Clause) -> None:
        self.answer = clause
        while clause.literals:
            clause = Clause(clause.literals[1:], "resolution", [clause, question])
        self.empty = clause
        self.status = REFUTED

    def _replace(self, old: Clause, new: Clause) -> None:
        self.simplified += 1
        new.age = old.age
        if new.splits != old.splits:
            self.splitter.freeze(old, new.splits ^ old.splits)

    def _retain(self, clause: Clause) -> None:
        """Make a clause one that simplifies, and simplify the others with it."""
        ordering = self.context.ordering
        literals = [ordering.oriented(literal) for literal in clause.literals]
        if len(literals) > 1:
            literals.sort(key=_matching_order)
        clause.literals = literals
        clause.owner = owner_of(literals)
        for simplifier in self._simplifiers:
            for replacement in simplifier.backward(clause):
                old = replacement.parents[0]
                self._replace(old, replacement)
                self._retire(old, REDUNDANT)
                if replacement.state != REDUNDANT:
                    self._new.append(replacement)
        clause.simplifies = True
        for simplifier in self._simplifiers:
            simplifier.add(clause)
        if clause.splits != 0:
            self._conditional[clause] = None
        if self._split_given:
            self.splitter.notice(clause)

    def _activate(self, clause: Clause) -> None:
        select(clause, self.context.ordering, self._selection, self.active)
        clause.state = ACTIVE
        self.active.add(clause)

    def _retire(self, clause: Clause, state: i64) -> None:
        if clause.simplifies:
            clause.simplifies = False
            self._conditional.pop(clause, None)
            for simplifier in self._simplifiers:
                simplifier.remove(clause)
        if clause.state == ACTIVE:
            self.active.remove(clause)
        clause.state = state

    def _update_splits(self) -> bool:
        """Follow the SAT solver's model. Says whether that changed anything."""
        lost = self.splitter.retract()
        if self.splitter.refuted:
            self.status = REFUTED
            return True
        if lost:
            self.splitter.work += 3 * len(self._conditional)
            for clause in [c for c in self._conditional if not self.splitter.holds(c)]:
                self._retire(clause, SUSPENDED)
        self._new = self.splitter.assume(lost)
        return bool(self._new)

    def shed(self, keep: int) -> None:
        """Free memory by keeping only the best passive clauses. This forfeits completeness."""
        self.complete = False
        for clause in self.passive.beyond(keep):
            self._retire(clause, SUSPENDED)
        self.passive.compact()
        live = [*self.active.clauses, *self.passive.clauses(), *self._new]
        roots = [term for clause in live for term in sides(clause.literals)]
        self.context.bank.keep_only(roots + self.splitter.terms())


def _simplifiers(context: Context, trivial: Trivial, equational: bool) -> list[Simplifier]:
    """From the cheapest to the dearest."""
    simplifiers: list[Simplifier] = [trivial]
    if equational:
        simplifiers += [Demodulation(context), ACJoinability(context.bank)]
    if any(symbol.kind == ARITHMETIC for symbol in context.bank.signature.symbols):
        from prover.saturation.simplifying.evaluation import Evaluation

        simplifiers.append(Evaluation(context.bank))
    return [*simplifiers, UnitSubsumption(context), Subsumption(context)]


def _adopt(bank: TermBank, literals: list[Literal]) -> list[Literal]:
    copies: dict[Term, Term] = {}
    for index, variable in enumerate(variables_of(literals)):
        copies[variable] = bank.variable(index, variable.sort)
    return [
        Literal(bank.adopt(lit.left, copies), bank.adopt(lit.right, copies), lit.positive)
        for lit in literals
    ]


def _is_axiom(step: Step) -> bool:
    return not step.goal


def _matching_order(literal: Literal) -> int:
    """Large literals first: they have the fewest instances."""
    return -2 * literal.size + int(literal.is_equation)


def _only_answers(clause: Clause, positive: bool) -> bool:
    return bool(clause.literals) and all(
        literal.left.symbol.kind == ANSWER and literal.positive == positive
        for literal in clause.literals
    )


def _is_orphan(clause: Clause) -> bool:
    """Whether a premise of the inference behind this passive clause has left the active set."""
    while clause.rule not in _GENERATING:
        if not clause.parents or clause.rule == COPY or clause.parents[0].state != NEW:
            return False
        clause = clause.parents[0]
    return clause.parents[0].state != ACTIVE or clause.parents[-1].state != ACTIVE
