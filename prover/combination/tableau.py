"""C-tableaux (Manna and Zarba, Figure 4; Zarba, Manna and Sipma).

The Contradiction rule closes a branch that one side rejects, the Decomposition rule splits on a
shared atom, and the Abstraction rule gives a term a shared name.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from itertools import product

from prover.combination import chains
from prover.combination.diagrams import Diagram, witness
from prover.combination.outcomes import (
    Agreement,
    Outcome,
    Proof,
    Refutation,
    Residue,
    Undecided,
    unknown,
)
from prover.combination.sides import Side, Sides
from prover.combination.tableau_abstraction import Abstraction
from prover.combination.tableau_sides import OverlappingSides
from prover.deciders.atoms import Atoms
from prover.deciders.axioms import AxiomDecider
from prover.deciders.protocol import ClauseDecider, known
from prover.logic.clauses import Literal
from prover.logic.symbols import Symbol
from prover.logic.terms import Term
from prover.proofs.steps import theory_axiom
from prover.theories import compatibility, recognition
from prover.theories.analysis import Analysis
from prover.theories.order_recognition import order_laws

_NO_THEOREM = "a branch stays open, which shows a model only over a shared dense order"
_FIRST_SECONDS = 0.005
_GROWTH = 1.25


def decide(sides: Sides) -> Outcome:
    """Zarba, Manna and Sipma's theorem: if the theories share only `<` and entail dense order
    without endpoints, an open branch that decides every shared atom has a model. A theory whose
    models embed in dense ones counts too, and `compatibility` establishes either.

    Otherwise this is the semi-decision procedure of `decide_general`.
    """
    # Between compatible theories no abstraction can close a branch. A lattice is the exception,
    # since its diagrams speak of terms.
    final = sides.shared.algebra is None and compatibility.why_compatible(sides.analysis, False)[0]
    tableau = _Tableau(sides, [], None if final else Abstraction(sides))
    outcome = tableau.run()
    if isinstance(outcome, Agreement) and not (final and sides.shared.orders):
        return Undecided(_NO_THEOREM)
    return outcome


def decide_general(analysis: Analysis, trace: Callable[[str], None] | None) -> Proof | Undecided:
    """Manna and Zarba's completeness theorem: for universal theories over any signatures, whose
    deciders answer, a fair tableau closes if there is no model. An open one shows nothing."""
    sides = OverlappingSides(analysis, trace)
    tableau = _Tableau(sides, sides.predicates, Abstraction(sides))
    outcome = tableau.run()
    if isinstance(outcome, Agreement):
        return Undecided(_NO_THEOREM)
    return tableau.proof() if isinstance(outcome, Refutation) else outcome


class _Tableau:
    """The last side's model says how a branch could decide every shared atom. Only the atoms that
    another side objects to are decomposed, so the tableau stays small."""

    def __init__(
        self, sides: Sides, predicates: list[Symbol], abstraction: Abstraction | None
    ) -> None:
        self._sides = sides
        self._predicates = predicates  # the shared ones that are not orders of T0
        self._abstraction = abstraction
        self._deciders = {side: side.load() for side in sides.all}
        self._seconds = _FIRST_SECONDS
        *self._followers, self._leader = sides.all
        self._constants: dict[Side, dict[Term, None]] = {side: {} for side in sides.all}
        for constant in sides.on_two_sides():
            self._share(constant, [s for s in self._followers if constant in s.constants])
        self._atoms = Atoms()
        self._lemmas: list[Residue] = []  # why the branches of the followers closed

    def run(self) -> Outcome:
        outcome = self._expand([])
        if not isinstance(outcome, set):
            return outcome
        if self._sides.counts["abstractions"]:
            return self.proof()
        return Refutation(chains.positive_chain(self._sides, self._lemmas))

    def proof(self) -> Proof:
        links = chains.justify(self._sides, [*self._lemmas, Residue(self._leader, [])])
        note = "The C-tableau closes. Each step named residue closes some of its branches."
        return Proof(chains.derivation(links), note)

    def _expand(self, branch: list[int]) -> set[int] | Agreement | Undecided:
        """If all below `branch` closes, those of its literals that this needs."""
        while True:
            found = self._examine(branch)
            if isinstance(found, Residue):
                break
            self._seconds *= _GROWTH
            if not self._abstract() and not self._worth_retrying(found):
                return found
        core = [-number for number in self._atoms.numbers(found.clause)]
        new = [number for number in dict.fromkeys(core) if number not in branch]
        for depth, number in enumerate(new, start=len(branch)):
            self._sides.counts["decompositions"] += 1
            self._say(depth, "decomposition:", [number, -number], " | ")
        self._sides.counts["closed"] += 1
        self._say(len(branch) + len(new), f"contradiction: {found.side.name} rejects", core)
        needed = set(core)
        while new:
            number = new.pop()
            if number in needed:  # otherwise what closed this branch closes its sibling too
                self._say(len(branch) + len(new), "other branch:", [-number])
                other = self._expand([*branch, *new, -number])
                if not isinstance(other, set):
                    return other
                needed = (needed | other) - {number, -number} if -number in other else other
        return needed

    def _examine(self, branch: list[int]) -> Residue | Agreement | Undecided:
        """A Residue is false on the branch, or on the extension that the leader proposes."""
        leader = self._deciders[self._leader]
        answer = leader.check([self._atoms.literal(number) for number in branch])
        if answer is False:
            return Residue(self._leader, [literal.negated() for literal in leader.core()])
        constants = list(self._constants[self._leader])
        model = leader.model(constants) if answer else None
        if model is None:
            self._abstraction = None  # more terms would not help it
            return unknown(self._leader)
        values = dict(zip(constants, model, strict=True))
        undecided = None
        for side in self._followers:
            diagram = Diagram(self._sides, list(self._constants[side]), values)
            diagram.literals += self._relations(
                {(c.sort, values[c]): c for c in constants}.values()
            )
            decider = self._deciders[side]
            # Saturation gives no models to pick disequations by, and each question is dear.
            slow = side.theory.kind == recognition.AXIOMS
            if slow and self._abstraction is not None:
                decider = self._hurried(side)
            answer = decider.check(diagram.complete()) if slow else diagram.check(decider)
            if answer is None:
                undecided = unknown(side)
            elif not answer:
                core = list(decider.core())
                if not slow and not self._predicates:
                    core = diagram.shortened(core, decider)
                self._lemmas.append(Residue(side, [literal.negated() for literal in core], True))
                return self._lemmas[-1]
        if undecided is not None:
            return undecided
        if self._abstraction is not None:
            return Undecided(_NO_THEOREM)
        literals = Diagram(self._sides, constants, values).complete()
        if literals:
            self._sides.say("open branch: every side accepts", literals, " & ")
        return Agreement(literals, [witness(*p) for p in self._deciders.items() if p[0].clauses])

    def _hurried(self, side: Side) -> ClauseDecider:
        """Saturation seldom ends on an open branch. It gets little time at first and ever more, so
        that neither it nor abstraction starves the other."""
        orders = [order for order in self._sides.shared.orders if order.sort.numeric]
        laws = [theory_axiom(law, "arithmetic") for order in orders for law in order_laws(order)]
        clauses = side.theory.axioms + laws + side.clauses
        return AxiomDecider(self._sides.bank.signature, clauses, self._seconds)

    def _worth_retrying(self, found: Agreement | Undecided) -> bool:
        """With no term left, only more time for saturation can close the branch."""
        return (
            self._abstraction is not None
            and found != Undecided(_NO_THEOREM)
            and self._seconds < recognition.SATURATION_SECONDS
        )

    def _relations(self, points: Collection[Term]) -> list[Literal]:
        """The shared predicates on `points`, as the leader's model has them."""
        bank = self._sides.bank
        atoms = [
            bank.apply(symbol, list(args))
            for symbol in self._predicates
            for args in product(
                *[[c for c in points if c.sort is s] for s in symbol.argument_sorts]
            )
        ]
        truths = (self._deciders[self._leader].model(atoms) or []) if atoms else []
        return [Literal(atom, bank.true, truth) for atom, truth in zip(atoms, truths, strict=False)]

    def _abstract(self) -> bool:
        """False if no term is left. Names are definitions, so they hold on every branch."""
        if self._abstraction is None:
            return False
        names = self._abstraction.more(1 + len(self._constants[self._leader]) // 4)
        for name, definition, owners in names:
            self._sides.counts["abstractions"] += 1
            self._share(name, self._followers)
            literals = definition.literals if definition else [known(name)]
            self._sides.say(f"abstraction in {', '.join(s.name for s in owners)}:", literals)
            for side in owners if definition else []:
                assert definition is not None
                side.clauses.append(definition)
                self._deciders[side].add_clause(literals)
        return bool(names)

    def _share(self, constant: Term, followers: list[Side]) -> None:
        for side in (*followers, self._leader):
            self._constants[side][constant] = None
            if not constant.symbol.is_predicate:
                self._deciders[side].add(known(constant))

    def _say(self, depth: int, event: str, numbers: list[int], joint: str = " & ") -> None:
        if numbers:
            self._sides.say(f"[{depth}] {event}", [*map(self._atoms.literal, numbers)], joint)
        elif self._sides.trace is not None:
            self._sides.trace(f"[{depth}] {event} its own clauses")
