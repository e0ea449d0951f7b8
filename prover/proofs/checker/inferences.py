"""The rules on clauses. Each yields the conclusions that its premises allow; a step is right if
one of them subsumes what it states. Ordering and selection play no part in soundness."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from prover.proofs.checker import values
from prover.proofs.checker.clauses import (
    Clause,
    instance,
    picks,
    readings,
    renamed,
    subsumes,
    unify,
)
from prover.proofs.checker.trees import (
    BOOL,
    SYMBOL,
    VARIABLE,
    Forest,
    Node,
    operands,
    require,
    subtrees,
)


def resolution(forest: Forest, first: Clause, second: Clause) -> Iterator[Clause]:
    second = renamed(forest, second)
    for sign, atom, rest in picks(first):
        for i, (other_sign, other) in enumerate(second):
            if sign != other_sign and atom.name == other.name:
                for reading in readings(other):
                    unifier = unify(forest, readings(atom)[0], reading)
                    if unifier is not None:
                        yield instance(forest, rest + second[:i] + second[i + 1 :], unifier)


def superposition(forest: Forest, into: Clause, equation: Clause) -> Iterator[Clause]:
    terms = [t for t in subtrees(atom for _, atom in into) if t.sort != BOOL]
    for sign, atom, rest in picks(renamed(forest, equation)):
        if sign and atom.name == "=":
            for left, right in readings(atom):
                for term in terms:
                    if term.kind != VARIABLE and (left.kind == VARIABLE or left.name == term.name):
                        unifier = unify(forest, (left,), (term,))
                        if unifier is not None:
                            memo = {term: right}
                            replaced = [(s, forest.replace(a, memo)) for s, a in into]
                            yield instance(forest, replaced + rest, unifier)


def factoring(forest: Forest, clause: Clause) -> Iterator[Clause]:
    for sign, atom, rest in picks(clause):
        for other_sign, other in rest:
            if sign == other_sign and (unifier := unify(forest, (atom,), (other,))) is not None:
                yield instance(forest, rest, unifier)


def equality_resolution(forest: Forest, clause: Clause) -> Iterator[Clause]:
    for sign, atom, rest in picks(clause):
        if not sign and atom.name == "=":
            unifier = unify(forest, atom.args[:1], atom.args[1:])
            if unifier is not None:
                yield instance(forest, rest, unifier)


def equality_factoring(forest: Forest, clause: Clause) -> Iterator[Clause]:
    for sign, atom, rest in picks(clause):
        for other_sign, other in rest:
            if sign and other_sign and atom.name == other.name == "=":
                for s, t in readings(atom):
                    for u, v in readings(other):
                        if (unifier := unify(forest, (s,), (u,))) is not None:
                            yield instance(
                                forest, [(False, forest.connect("=", t, v)), *rest], unifier
                            )


def cleanup(forest: Forest, clause: Clause) -> Iterator[Clause]:
    """Repeated literals need nothing: clauses are compared as sets."""
    yield [(s, a) for s, a in clause if s or a.name != "=" or a.args[0] is not a.args[1]]


def distinct_values(forest: Forest, clause: Clause) -> Iterator[Clause]:
    yield [(s, a) for s, a in clause if not (s and a.name == "=" and values.differ(*a.args))]


def ac_resolution(forest: Forest, clause: Clause, *laws: Clause) -> Iterator[Clause]:
    names = set()
    for commutative, associative in zip(laws[::2], laws[1::2], strict=False):
        require(len(commutative) == 1 and commutative[0][1].name == "=", "a law is not an equation")
        model = commutative[0][1].args[0]
        require(
            model.kind == SYMBOL and [a.sort for a in model.args] == [model.sort] * 2,
            "a law has no binary symbol",
        )
        x, y, z = (forest.variable(model.sort) for _ in range(3))
        xy, yx, yz = (forest.like(model, pair) for pair in ((x, y), (y, x), (y, z)))
        regrouped = forest.connect("=", forest.like(model, (xy, z)), forest.like(model, (x, yz)))
        require(subsumes(commutative, [(True, forest.connect("=", xy, yx))]), "no commutativity")
        require(subsumes(associative, [(True, regrouped)]), "no associativity")
        names.add((model.name, model.sort))

    def flat(term: Node) -> Node:
        if len(term.args) == 2 and (term.name, term.sort) in names:
            return forest.node(
                "bag",
                term.name,
                term.sort,
                tuple(sorted(map(flat, operands(term, term.name)), key=id)),
            )
        return forest.like(term, map(flat, term.args)) if term.args else term

    yield [
        (s, a) for s, a in clause if s or a.name != "=" or flat(a.args[0]) is not flat(a.args[1])
    ]


# Each rule, and its number of premises if that is fixed.
RULES: dict[str, tuple[Callable[..., Iterator[Clause]], int | None]] = {
    "resolution": (resolution, 2),
    "subsumption_resolution": (resolution, 2),
    "superposition": (superposition, 2),
    "demodulation": (superposition, 2),
    "factoring": (factoring, 1),
    "equality_resolution": (equality_resolution, 1),
    "equality_factoring": (equality_factoring, 1),
    "trivial_inequality_removal": (cleanup, 1),
    "duplicate_literal_removal": (cleanup, 1),
    "distinct_values": (distinct_values, 1),
    "ac_resolution": (ac_resolution, None),
}


def is_propositionally_false(clauses: list[Clause]) -> bool:
    from pysat.solvers import Cadical195

    numbers: dict[object, int] = {}
    with Cadical195() as solver:
        for clause in clauses:
            require(not any(atom.free for _, atom in clause), "a premise is not ground")
            atoms = [frozenset(atom.args) if atom.name == "=" else atom for _, atom in clause]
            names = [numbers.setdefault(atom, len(numbers) + 1) for atom in atoms]
            solver.add_clause(
                [n if sign else -n for n, (sign, _) in zip(names, clause, strict=True)]
            )
        return not solver.solve()
