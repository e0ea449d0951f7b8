"""The Nelson-Oppen method by equality propagation (Manna and Zarba, Section 4).

It decides the union of stably infinite theories that share no symbol. A side that entails an
equation between shared constants passes it on. A side that is not convex may entail only a
disjunction of them, and then the search splits.
"""

from __future__ import annotations

from prover.combination import chains
from prover.combination.diagrams import Diagram, witness
from prover.combination.outcomes import Agreement, Outcome, Refutation, Residue, Undecided, unknown
from prover.combination.sides import NotApplicable, Side, Sides
from prover.deciders.protocol import Decider, known
from prover.logic.clauses import Literal
from prover.logic.terms import Term


def decide(sides: Sides) -> Outcome:
    if sides.shared.sorts:
        raise NotApplicable(f"the theories share {sides.shared.name}, not just equality")
    propagation = _Propagation(sides)
    outcome = propagation.branch({constant: constant for constant in sides.on_two_sides()})
    return outcome or Refutation(chains.positive_chain(sides, propagation.lemmas))


class _Propagation:
    def __init__(self, sides: Sides) -> None:
        self.lemmas: list[Residue] = []
        self._sides = sides
        self._deciders = {side: side.load() for side in sides.all}
        for side, decider in self._deciders.items():
            for constant in side.constants:
                decider.add(known(constant))

    def branch(self, classes: dict[Term, Term]) -> Agreement | Undecided | None:
        """None if the branch closes. `classes` maps each constant to the first that equals it."""
        sides = self._sides
        while True:
            undecided = None
            for side, decider in self._deciders.items():
                diagram = Diagram(sides, [c for c in side.constants if c in classes], classes)
                answer = diagram.check(decider)
                if answer is None:
                    undecided = unknown(side)
                elif not answer:
                    equations = self._entailed(side, decider)
                    break
            else:
                witnesses = [witness(*pair) for pair in self._deciders.items() if pair[0].clauses]
                return undecided or Agreement(
                    Diagram(sides, list(classes), classes).complete(), witnesses
                )
            if len(equations) != 1:
                return self._split(side, classes, equations)
            sides.counts["propagations"] += 1
            sides.say(f"equality propagation: {side.name} entails", equations)
            classes = _merged(classes, equations[0])

    def _split(
        self, side: Side, classes: dict[Term, Term], equations: list[Literal]
    ) -> Agreement | Undecided | None:
        self._sides.say(
            f"{'case split' if equations else 'contradiction'}: {side.name} entails", equations
        )
        self._sides.counts["splits"] += bool(equations)
        undecided = None
        for equation in equations:
            self._sides.say("branch", [equation])
            outcome = self.branch(_merged(classes, equation))
            if isinstance(outcome, Agreement):
                return outcome
            undecided = undecided or outcome
        return undecided

    def _entailed(self, side: Side, decider: Decider) -> list[Literal]:
        """A least disjunction, from the core. For a convex side it is one equation at most."""
        core = list(decider.core())
        for literal in [x for x in core if not x.positive]:
            rest = [x for x in core if x is not literal]
            if len(rest) < len(core) and decider.check(rest) is False:
                core = list(decider.core())
        self.lemmas.append(Residue(side, [literal.negated() for literal in core]))
        return [literal.negated() for literal in core if not literal.positive]


def _merged(classes: dict[Term, Term], equation: Literal) -> dict[Term, Term]:
    kept, lost = classes[equation.left], classes[equation.right]
    return {constant: kept if first is lost else first for constant, first in classes.items()}
