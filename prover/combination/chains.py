"""Positive residue chains (Ghilardi, Theorem 5.1), and the derivation that each one gives."""

from __future__ import annotations

from collections.abc import Sequence

from prover.combination.outcomes import Residue
from prover.combination.sides import Side, Sides
from prover.deciders.atoms import Atoms
from prover.deciders.protocol import ClauseDecider
from prover.logic.clauses import Literal
from prover.logic.symbols import BOOL, DEFINED
from prover.proofs.steps import Step

RESIDUE = "residue"
# Positive chains can be exponentially longer than others, and the answer does not wait for that.
_LONGEST = 4000


def positive_chain(sides: Sides, lemmas: list[Residue]) -> list[Residue]:
    """From clauses that their sides entail, and that together contradict the last side.

    As in the proof of Lemma 9.3, the positive clauses so far produce a least model. Some side
    rejects it, and each atom that it needs is traded for the rest of the clause that produced it.
    """
    lemmas = [Residue(side, _without_negation(sides, clause), True) for side, clause, _ in lemmas]
    plain = [*lemmas, Residue(sides.all[-1], [])]
    if all(literal.positive for lemma in lemmas for literal in lemma.clause):
        return plain
    atoms = Atoms()
    rules = [(side, atoms.numbers(clause)) for side, clause, _ in lemmas]
    last = sides.all[-1].load()
    chain: list[tuple[Side, list[int]]] = []
    while len(chain) < _LONGEST + len(lemmas):
        producers: dict[int, list[int]] = {}
        for clause in sorted((clause for _, clause in chain), key=lambda c: c[0]):
            if not any(atom in producers for atom in clause):
                producers[clause[0]] = clause[1:]
        broken = [(s, c) for s, c in rules if all((abs(n) in producers) == (n < 0) for n in c)]
        if not broken:
            count = len(atoms.positive)
            model = [atoms.literal(n if n in producers else -n) for n in range(1, count + 1)]
            if last.check(model) is not False:
                return plain
            rules.append((sides.all[-1], [-n for n in atoms.numbers(last.core())]))
            broken = rules[-1:]
        for side, clause in broken:
            positive = {atom for n in clause for atom in (producers[-n] if n < 0 else [n])}
            chain.append((side, sorted(positive, reverse=True)))
            if not positive:
                return [Residue(s, [atoms.literal(n) for n in numbers]) for s, numbers in chain]
    return plain


def _without_negation(sides: Sides, clause: list[Literal]) -> list[Literal]:
    """In a total order, a negative literal is a disjunction of two atoms."""
    orders = {order.sort: order for order in sides.shared.orders if order.strict}
    atoms = Atoms()
    literals: list[Literal] = []
    for literal in clause:
        terms = [literal.left, literal.right] if literal.is_equation else literal.left.args
        if literal.positive or not terms or terms[0].sort not in orders:
            literals.append(literal)
        else:
            (s, t), less = terms, orders[terms[0].sort].less
            literals += [less(t, s), less(s, t) if literal.is_equation else Literal(s, t, True)]
    return [atoms.literal(number) for number in dict.fromkeys(atoms.numbers(literals))]


class Link:
    """A residue, with what its side needs to entail it."""

    def __init__(self, residue: Residue) -> None:
        self.residue = residue
        self.clauses: list[Step] = []
        self.earlier: list[Link] = []
        self.assumptions: list[Literal] = []


def justify(sides: Sides, chain: list[Residue], assumptions: Sequence[Literal] = ()) -> list[Link]:
    """The residues that the last one needs. A side never needs its own earlier ones."""
    links = [Link(residue) for residue in chain]
    deciders = {side: _Switches(sides, side.theory.make()) for side in sides.all}
    needed = {links[-1]}
    for place in reversed(range(len(links))):
        link = links[place]
        side, clause, alone = link.residue
        if link not in needed:
            continue
        decider = deciders[side]
        own = {decider.switch(step, step.literals): step for step in side.clauses}
        foreign = {
            decider.switch(x, x.residue.clause): x
            for x in links[: 0 if alone else place]
            if x.residue.side is not side
        }
        core = decider.core(
            [*[literal.negated() for literal in clause], *assumptions, *own, *foreign]
        )
        link.clauses = [own[literal] for literal in core if literal in own]
        link.earlier = [foreign[literal] for literal in core if literal in foreign]
        link.assumptions = [literal for literal in assumptions if literal in core]
        needed.update(link.earlier)
    return [link for link in links if link in needed]


class _Switches:
    """Lets clauses be assumed, so that a core can name them."""

    def __init__(self, sides: Sides, decider: ClauseDecider) -> None:
        self._bank = sides.bank
        self._decider = decider
        self._switches: dict[object, Literal] = {}

    def switch(self, key: object, clause: list[Literal]) -> Literal:
        if key not in self._switches:
            if len(clause) == 1:
                literal = Literal(clause[0].left, clause[0].right, clause[0].positive)
            else:
                name = self._bank.constant(self._bank.signature.fresh("switch", (), BOOL, DEFINED))
                literal = Literal(name, self._bank.true, True)
                self._decider.add_clause([literal.negated(), *clause])
            self._switches[key] = literal
        return self._switches[key]

    def core(self, assumptions: list[Literal]) -> dict[Literal, None]:
        answer = self._decider.check(assumptions)
        assert answer is not True, "a residue does not follow from its side"
        return dict.fromkeys(assumptions if answer is None else self._decider.core())


def derivation(links: list[Link]) -> Step:
    steps: dict[Link, Step] = {}
    for link in links:
        side, clause, _ = link.residue
        parents = [
            *side.theory.axioms,
            *link.clauses,
            *[steps[earlier] for earlier in link.earlier],
        ]
        steps[link] = Step(clause, RESIDUE, list(dict.fromkeys(parents)))
        steps[link].theory = side.name
    return steps[links[-1]]
