"""Residue exchange (Ghilardi, Algorithm 6.1), driven by models as in Lemmas 9.3 and 9.4.

Theorem 5.1: if every theory is compatible with T0, the union is inconsistent exactly when some
positive residue chain ends in the empty clause. If T0 is effectively locally finite and each
theory decides ground clauses, the search ends.
"""

from __future__ import annotations

from prover.combination import chains, regions
from prover.combination.diagrams import Diagram, witness
from prover.combination.outcomes import Agreement, Outcome, Refutation, Residue, unknown
from prover.combination.sides import Side, Sides
from prover.deciders.protocol import Decider, known
from prover.logic.arithmetic import operator
from prover.logic.clauses import Literal
from prover.logic.symbols import DEFINED, Symbol
from prover.logic.terms import Term
from prover.proofs.steps import DEFINITION


def exchange(sides: Sides) -> Outcome:
    if sides.shared.algebra is not None:
        return regions.exchange(sides, sides.shared.algebra)
    return _exchange_on_diagrams(sides)


def _exchange_on_diagrams(sides: Sides) -> Outcome:
    """The last side proposes the diagram of a model of its clauses and of the residues so far. A
    side that rejects it sends a residue that is false in it."""
    *others, last = sides.all
    followers = [_Follower(sides, side) for side in others]
    constants = list({term: None for follower in followers for term in follower.constants})
    leader = _Leader(last, constants, _translations(sides, followers))
    learnt = leader.residues
    while answer := leader.propose():
        sides.counts["diagrams"] += 1
        values = dict(zip(constants, leader.decider.model(constants) or (), strict=False))
        if len(values) < len(constants):
            break
        before = len(learnt)
        undecided = None
        for follower in followers:
            diagram = Diagram(sides, follower.constants, values)
            accepted = diagram.check(follower.decider)
            if accepted is None:
                undecided = unknown(follower.side)
            elif not accepted:
                for clause in follower.residues(diagram):
                    sides.say(f"residue from {follower.side.name}:", clause)
                    leader.learn(Residue(follower.side, clause))
        sides.counts["residues"] = len(learnt)
        if len(learnt) == before:
            if undecided is not None:
                return undecided
            deciders = [*[follower.decider for follower in followers], leader.decider]
            witnesses = [
                witness(*pair) for pair in zip(sides.all, deciders, strict=True) if pair[0].clauses
            ]
            return Agreement(Diagram(sides, constants, values).complete(), witnesses)
    return Refutation(chains.positive_chain(sides, learnt)) if answer is False else unknown(last)


class _Leader:
    """The side that proposes diagrams. `wishes` are literals that it tries to make true as well."""

    def __init__(self, side: Side, constants: list[Term], wishes: list[Literal]) -> None:
        self.residues: list[Residue] = []
        self._wishes = wishes
        self.decider = side.load()
        for constant in constants:
            if not constant.symbol.is_predicate:
                self.decider.add(known(constant))

    def learn(self, residue: Residue) -> None:
        self.residues.append(residue)
        self.decider.add_clause(residue.clause)

    def propose(self) -> bool | None:
        while (answer := self.decider.check(self._wishes)) is False and self.decider.core():
            core = self.decider.core()
            self._wishes = [wish for wish in self._wishes if wish not in core]
        return answer


def _translations(sides: Sides, followers: list[_Follower]) -> list[Literal]:
    """Wish that each named f(x) over the numbers be x plus a constant of f's own. Diagrams then
    differ from an orderly one in few places, and few residues settle them."""
    bank = sides.bank
    offsets: dict[Symbol, Term] = {}
    wishes = []
    for term, name in (pair for follower in followers for pair in follower.names.items()):
        symbol, sort = term.symbol, term.sort
        if (
            sort.numeric
            and sort in sides.shared.sorts
            and symbol.argument_sorts == (sort,)
            and term.size == 2
        ):
            if symbol not in offsets:
                offsets[symbol] = bank.constant(bank.signature.fresh("offset", (), sort, DEFINED))
            moved = bank.binary(operator(bank.signature, "$sum", sort), term.first, offsets[symbol])
            wishes.append(Literal(name, moved, True))
    return wishes


class _Follower:
    def __init__(self, sides: Sides, side: Side) -> None:
        self.side = side
        self.decider: Decider = side.load()
        self._bank = sides.bank
        # In an order, constants of one side alone still help to state short residues.
        two_sided = set(sides.on_two_sides())
        ordered = sides.shared.sorts
        self.constants = [c for c in side.constants if c in two_sided or c.sort in ordered]
        for constant in self.constants:
            if not constant.symbol.is_predicate:
                self.decider.add(known(constant))
        definitions = [step.literals[0] for step in side.clauses if step.rule == DEFINITION]
        self.names = {literal.right: literal.left for literal in definitions}

    def residues(self, diagram: Diagram) -> list[list[Literal]]:
        """The decider's own lemmas if they can be said with shared names; else its core."""
        core = list(self.decider.core())
        named = [[self._named(literal) for literal in lemma] for lemma in self.decider.lemmas()]
        usable = [clause for clause in named if all(map(diagram.breaks, clause))]
        return usable or [[literal.negated() for literal in diagram.shortened(core, self.decider)]]

    def _named(self, literal: Literal) -> Literal:
        if literal.is_equation:
            return Literal(self._name(literal.left), self._name(literal.right), literal.positive)
        atom = self._bank.apply(literal.left.symbol, [self._name(t) for t in literal.left.args])
        return Literal(atom, literal.right, literal.positive)

    def _name(self, term: Term) -> Term:
        return self.names.get(term, term)
