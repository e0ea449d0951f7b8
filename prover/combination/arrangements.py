"""Guess a diagram of T0 on the shared constants, and ask every side (Ghilardi, Lemma 9.4).

If every theory is compatible with T0, the union is consistent exactly when some diagram is
consistent with each side. Over equality this is the nondeterministic Nelson-Oppen method. The guess
is made one atom at a time, and a partial guess that a side rejects is not extended.
"""

from __future__ import annotations

from collections.abc import Iterator

from prover.combination import chains
from prover.combination.diagrams import witness
from prover.combination.outcomes import Agreement, Outcome, Refutation, Residue, Undecided, unknown
from prover.combination.regions import shared_elements
from prover.combination.sides import Sides
from prover.deciders.algebras import Algebra
from prover.deciders.atoms import Atoms
from prover.logic.clauses import Literal
from prover.logic.symbols import Sort
from prover.logic.terms import Term


def guess(sides: Sides) -> Outcome:
    return _Guessing(sides).run()


class _Guessing:
    def __init__(self, sides: Sides) -> None:
        self._sides = sides
        self._deciders = [side.load() for side in sides.all]
        self._constants = sides.on_two_sides()
        algebra = sides.shared.algebra
        self._elements = shared_elements(sides, algebra) if algebra else None
        self._atoms = Atoms()
        self._guessed: dict[int, Literal] = {}
        self._lemmas: list[Residue] = []
        self._undecided: Undecided | None = None

    def run(self) -> Outcome:
        if self._search() is not None:
            return Refutation(chains.positive_chain(self._sides, self._lemmas))
        pairs = zip(self._sides.all, self._deciders, strict=True)
        return self._undecided or Agreement(
            list(self._guessed.values()), [witness(*pair) for pair in pairs if pair[0].clauses]
        )

    def _search(self) -> set[int] | None:
        """None once the guess is complete and accepted; else the guesses that are to blame."""
        sides = self._sides
        sides.counts["diagrams"] += 1
        self._undecided = None
        for side, decider in zip(sides.all, self._deciders, strict=True):
            answer = decider.check(list(self._guessed.values()))
            if answer is None:
                self._undecided = unknown(side)
            elif not answer:
                core = list(decider.core())
                sides.say(
                    f"{side.name} rejects the guess, and entails", [x.negated() for x in core]
                )
                self._lemmas.append(Residue(side, [literal.negated() for literal in core]))
                return set(self._atoms.numbers(core))
        question = next((x for x in self._questions() if self._answer(x) is None), None)
        if question is None:
            return None
        blame: set[int] = set()
        for literal in (question, question.negated()):
            number = self._atoms.number(literal)
            self._guessed[number] = literal
            sides.say("guess", [literal])
            conflict = self._search()
            if conflict is None:
                return None
            del self._guessed[number]
            if number not in conflict:
                return conflict
            blame |= conflict - {number}
        return blame

    def _answer(self, literal: Literal) -> bool | None:
        number = self._atoms.number(literal)
        return True if number in self._guessed else False if -number in self._guessed else None

    def _questions(self) -> Iterator[Literal]:
        """The literals that settle a diagram, the likelier sign first. Later ones depend on the
        answers to earlier ones."""
        bank, shared = self._sides.bank, self._sides.shared
        for constant in self._constants:
            if constant.symbol.is_predicate:
                yield Literal(constant, bank.true, False)
        if shared.algebra is not None:
            yield from self._cubes(shared.algebra, [], [])
            return
        orders = {order.sort: order for order in shared.orders}
        classes: dict[Sort, list[Term]] = {}
        for constant in (c for c in self._constants if not c.symbol.is_predicate):
            earlier = classes.setdefault(constant.sort, [])
            for place, other in enumerate(earlier):
                yield (apart := Literal(other, constant, False))
                if not self._answer(apart):
                    break
                if constant.sort in orders:
                    yield (below := orders[constant.sort].less(constant, other))
                    if self._answer(below):
                        earlier.insert(place, constant)
                        break
            else:
                earlier.append(constant)

    def _cubes(
        self, algebra: Algebra, inside: list[Term], outside: list[Term]
    ) -> Iterator[Literal]:
        """Is this cube empty? If not, ask the same of its two halves."""
        assert self._elements is not None
        constants, anchor = self._elements
        yield (empty := algebra.empty(inside, outside, anchor))
        depth = len(inside) + len(outside)
        if not self._answer(empty) and depth < len(constants):
            yield from self._cubes(algebra, [*inside, constants[depth]], outside)
            yield from self._cubes(algebra, inside, [*outside, constants[depth]])
