"""Each index against a linear scan, while entries come and go."""

from itertools import permutations

import pytest
from hypothesis import given, settings
from support import trees
from support.trees import build, match, mutated, new_bank, random_tree, randoms, unbuild

from prover.indexing.discrimination import DiscriminationTree, Entry
from prover.indexing.features import FeatureIndex, feature_vector
from prover.indexing.fingerprints import FingerprintIndex
from prover.logic.clauses import Clause, Literal

few = settings(max_examples=20)


def history(rng, make, insert, remove, length=60):
    """Yields the stored items after each random insertion or removal."""
    stored = []
    for _ in range(length):
        if stored and rng.random() < 0.35:
            remove(stored.pop(rng.randrange(len(stored))))
        else:
            stored.append(make())
            insert(stored[-1])
        yield stored


def random_entry(rng, bank):
    left, right = (build(bank, random_tree(rng, depth=rng.randrange(n))) for n in (4, 2))
    literal = Literal(left, right, True)
    return Entry(Clause([literal], "input", []), literal, left, right)


@pytest.mark.parametrize("paired", [False, True])
@few
@given(rng=randoms)
def test_discrimination_tree_finds_exactly_the_generalisations(paired, rng):
    bank = new_bank()
    index = DiscriminationTree(bank.true, paired)
    for stored in history(rng, lambda: random_entry(rng, bank), index.insert, index.remove):
        near = rng.choice(stored) if stored else random_entry(rng, bank)
        query = [mutated(rng, unbuild(near.left)), unbuild(near.right)]
        since = rng.choice([0, rng.randint(0, index.date)])
        expected = []
        for entry in stored:
            pairs = [(unbuild(entry.left), query[0]), (unbuild(entry.right), query[1])]
            if entry.date > since and match(pairs[: 1 + paired]) is not None:
                expected.append(entry.date)
        found = index.generalisations(build(bank, query[0]), build(bank, query[1]), since)
        assert sorted(entry.date for entry in found) == sorted(expected)


@few
@given(randoms)
def test_fingerprints_miss_nothing_and_tell_heads_apart(rng):
    bank = new_bank()
    index = FingerprintIndex()
    for stored in history(
        rng,
        lambda: random_entry(rng, bank),
        lambda entry: index.insert(entry.left, entry),
        lambda entry: index.remove(entry.left, entry.clause),
    ):
        query = mutated(rng, unbuild(rng.choice(stored).left)) if stored else random_tree(rng)
        term = build(bank, query)
        keys = {entry: unbuild(entry.left) for entry in stored}
        same_head = {e for e in stored if min(e.left.head, term.head) < 0 or keys[e][0] == query[0]}
        unifiable = {e for e in stored if trees.robinson(query, trees.apart(keys[e])) is not None}
        instances = {e for e in stored if match([(query, keys[e])]) is not None}
        for slots, wanted in (index.unifiable(term), unifiable), (index.instances(term), instances):
            found = [entry for slot in slots for entry in slot.entries]
            assert len(found) == len(set(found))
            assert wanted <= set(found) <= same_head


def embeds(general, clause):
    """Whether an instance of `general` is part of `clause`, whatever the signs."""

    def extend(pairs, rest):
        if not rest:
            return match(pairs) is not None
        (s, t), (u, v) = rest[0]
        readings = [[(s, u), (t, v)], [(s, v), (t, u)]] if t and v else [[(s, u)]] * (t == v)
        return any(extend(pairs + reading, rest[1:]) for reading in readings)

    return any(
        extend([], list(zip(general, chosen, strict=True)))
        for chosen in permutations(clause, len(general))
    )


@settings(max_examples=10)
@given(randoms)
def test_feature_index_misses_no_clause_that_is_subsumed_or_cut(rng):
    bank = new_bank()
    index = FeatureIndex()
    atoms = {}

    def clause_of(pairs):
        literals = [
            Literal(build(bank, s), build(bank, t) if t else bank.true, rng.random() < 0.5)
            for s, t in pairs
        ]
        clause = Clause(literals, "input", [])
        clause.features = feature_vector(literals)
        atoms[clause] = pairs
        return clause

    def atom():
        if rng.random() < 0.5:
            return random_tree(rng, "o", 3), None
        return random_tree(rng, depth=2), random_tree(rng, depth=1)

    removed = []

    def make():
        if removed and rng.random() < 0.2:
            return removed.pop()
        return clause_of([atom() for _ in range(rng.randint(1, 3))])

    def remove(clause):
        index.remove(clause)
        removed.append(clause)

    def check(stored):
        near = atoms[rng.choice(stored)] if stored else [atom()]
        part = rng.sample(near, rng.randint(1, len(near)))
        query = [(t, mutated(rng, s)) if t else (mutated(rng, s), t) for s, t in part]
        found = index.candidates(clause_of(query))
        assert len(found) == len(set(found))
        assert {c for c in stored if embeds(query, atoms[c])} <= set(found) <= set(stored)

    for stored in history(rng, make, index.insert, remove, 90):
        check(stored)
    while stored:  # enough removals for the index to sweep its lists
        remove(stored.pop())
        check(stored)
