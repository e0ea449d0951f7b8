"""A shiny theory S with an arbitrary theory T (Tinelli and Zarba, Proposition 5.2).

Let S be smooth and stably finite, and let S and T share only constants. Their union has a model
exactly when, for some arrangement of those constants, S has one and T has one with at least
`mincard` elements, the size of the smallest model of S with that arrangement.

Arrangements are not listed. Each is read off a smallest model of S, and what T objects to in it is
added to S as a residue. So `mincard` never falls, and each rise is a consequence of the problem.
"""

from __future__ import annotations

from itertools import combinations

from prover.combination.chains import RESIDUE
from prover.combination.outcomes import Agreement, Outcome, Proof, Undecided, unknown
from prover.combination.shiny_mincard import at_least
from prover.combination.shiny_parts import Arbitrary, Parts, model_text
from prover.combination.sides import Side, Sides
from prover.logic.clauses import Literal
from prover.logic.symbols import Sort
from prover.logic.terms import Term
from prover.models.finder import ModelFinder
from prover.models.model import FiniteModel
from prover.proofs.steps import Step

_BUDGET = 10**12  # `mincard` is computable, so only the time limit ends it
_GLANCE = 200_000  # with several orders, a small model is found sooner than the decider answers
_TOO_LARGE = Undecided("the tables of the shiny side are too large to compute mincard")


def decide(sides: Sides) -> Outcome:
    """Raises NotApplicable unless T0 is equality, there are no numbers, and all theories but one
    are shiny."""
    return _Search(sides).run()


class _Search:
    def __init__(self, sides: Sides) -> None:
        self._sides = sides
        self._parts = parts = Parts(sides)
        self._shiny = parts.shiny
        self._decider = parts.shiny.load()
        self._other = Arbitrary(sides.bank.signature, parts.other)
        clauses = [step.literals for step in parts.shiny.theory.axioms + parts.shiny.clauses]
        self._finder = ModelFinder(sides.bank.signature, clauses, parts.shared)
        self._sizes = dict.fromkeys(parts.sorts, 1)  # every model has at least so many elements
        self._deltas: dict[Sort, list[Step]] = {}
        self._residues: list[Step] = []

    def run(self) -> Outcome:
        sides = self._sides
        self._tell(f"S is {self._shiny.name}, and T is {self._parts.other.name}")
        outcome = self._check_shiny()
        while outcome is None:
            sides.counts["mincard_checks"] += 1
            answer = self._finder.within(self._sizes, _BUDGET)
            if answer is None:
                return _TOO_LARGE
            if self._finder.model is not None:
                outcome = self._check_arrangement(self._finder.model)
            else:
                outcome = self._check_shiny() or self._enlarge()
        return outcome

    def _check_shiny(self) -> Outcome | None:
        """Step 2, for all the arrangements that are left."""
        answer = self._finder.within({}, _GLANCE)
        if answer is None:
            answer = self._decider.check([])
        if answer is None:
            return unknown(self._shiny)
        if answer:
            return None
        self._tell("check, step 2: fail, S accepts no arrangement that is left")
        return self._proof(_residue(self._shiny, [], self._residues))

    def _enlarge(self) -> Outcome | None:
        """Steps 3 to 5 from below: once T cannot be as large as a lower bound, all is settled."""
        sizes = self._sizes
        for sort, size in sizes.items():
            answer = len(sizes) > 1 and self._finder.within({sort: size}, _BUDGET)
            if answer is None:
                return _TOO_LARGE
            if not answer:
                break
        else:
            return Undecided("the shiny side has no model that is smallest in all sorts at once")
        sizes[sort] += 1
        self._sides.counts["mincard"] = max(sizes.values())
        self._tell(f"check, step 3: mincard >= {sizes[sort]}{self._of(sort)}")
        premises = self._shiny.theory.axioms + self._shiny.clauses + self._residues
        delta = self._deltas[sort] = at_least(self._sides.bank, sort, sizes[sort], premises)
        self._sides.say("check, step 4: delta is", [step.literals[0] for step in delta], " & ")
        self._other.restart()
        return self._learn() if self._ask([]) is False else None

    def _check_arrangement(self, model: FiniteModel) -> Outcome | None:
        arrangement = self._arrangement(model)
        self._sides.counts["arrangements"] += 1
        if arrangement:
            self._sides.say("decomposition:", arrangement, " & ")
        else:
            self._tell("decomposition: the empty arrangement")
        sizes = ", ".join(f"{size}{self._of(sort)}" for sort, size in self._sizes.items())
        self._tell(f"check, steps 2 and 3: S accepts it{sizes and f', with mincard = {sizes}'}")
        answer = self._ask(arrangement)
        if answer is None:
            return unknown(self._parts.other)
        if not answer:
            return self._learn()
        self._tell("check, step 5: succeed")
        shiny, other = self._shiny, self._parts.other
        size = f"with mincard = {sizes}" if sizes else "in sorts that no other axiom bounds"
        theorem = (
            "The union has a model by Tinelli and Zarba's Proposition 5.2: "
            f"{shiny.name} ({shiny.theory.description}) is shiny, shares only constants with "
            f"{other.name}, and accepts the arrangement below {size}; {other.name} accepts it in "
            "a model at least as large."
        )
        return Agreement(arrangement, [model_text(shiny, model), self._other.witness()], theorem)

    def _arrangement(self, model: FiniteModel) -> list[Literal]:
        literals: list[Literal] = []
        firsts: dict[tuple[Sort, int], Term] = {}
        for constant in self._parts.shared:
            value = model.value(constant)
            if constant.symbol.is_predicate:
                literals.append(Literal(constant, self._sides.bank.true, value == 1))
            elif (first := firsts.setdefault((constant.sort, value), constant)) is not constant:
                literals.append(Literal(first, constant, True))
        pairs = combinations(firsts.values(), 2)
        return literals + [Literal(s, t, False) for s, t in pairs if s.sort is t.sort]

    def _delta(self) -> dict[Literal, Step]:
        return {step.literals[0]: step for steps in self._deltas.values() for step in steps}

    def _ask(self, arrangement: list[Literal]) -> bool | None:
        return self._other.check([*arrangement, *self._delta()])

    def _learn(self) -> Outcome | None:
        """T has said no. The part of the arrangement in its core is excluded for good."""
        delta, core = self._delta(), self._other.core()
        clause = [literal.negated() for literal in core if literal not in delta]
        step = _residue(self._parts.other, clause, [delta[x] for x in core if x in delta])
        self._sides.say("check, step 5: fail, T entails", clause)
        if not clause:
            return self._proof(step)
        self._sides.counts["residues"] += 1
        self._residues.append(step)
        self._finder.add_clause(clause)
        self._decider.add_clause(clause)
        # Without a bound on every sort, the finder is slow to see that no model is left.
        return None if self._parts.all_bounded else self._check_shiny()

    def _proof(self, root: Step) -> Proof:
        return Proof(
            root,
            f"Every arrangement fails, with {self._shiny.name} as the shiny side. A step named "
            "mincard says how many elements that side needs.",
        )

    def _of(self, sort: Sort) -> str:
        return f" in {sort.name}" if len(self._sizes) > 1 else ""

    def _tell(self, line: str) -> None:
        if self._sides.trace is not None:
            self._sides.trace(line)


def _residue(side: Side, clause: list[Literal], given: list[Step]) -> Step:
    return Step(clause, RESIDUE, list(dict.fromkeys(side.theory.axioms + side.clauses + given)))
