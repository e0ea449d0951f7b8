import pytest
from hypothesis import given
from support import trees
from support.trees import build, new_bank, random_pair, randoms, unbuild

from prover.logic.terms import occurs
from prover.logic.unification import Matcher, Unifier


@pytest.mark.parametrize("side", [0, 1])
@given(rng=randoms)
def test_unifier_is_robinsons(side, rng):
    bank = new_bank()
    unifier = Unifier(bank)
    for _ in range(10):
        s, t = random_pair(rng)
        witness = trees.random_tree(rng)
        build(bank, witness)  # the unifier makes room for the variables that exist already
        renamed = trees.apart(t) if side else t
        expected = trees.robinson(s, renamed)
        assert unifier.unify(build(bank, s), 0, build(bank, t), side) == (expected is not None)
        if expected is not None:
            found = [
                unbuild(unifier.instance(build(bank, tree), own))
                for tree, own in ((s, 0), (t, side), (witness, 0))
            ]
            instances = [trees.substitute(tree, expected) for tree in (s, renamed, witness)]
            assert found == trees.numbered(instances)


@given(randoms)
def test_matcher_is_the_plain_one(rng):
    bank = new_bank()
    matcher = Matcher(bank)
    for _ in range(10):
        tree, pattern = random_pair(rng)
        term, general = build(bank, tree), build(bank, pattern)
        expected = trees.match([(pattern, tree)])
        assert matcher.match(general, term) == (expected is not None)
        if expected is not None:
            assert matcher.instance(general) is term


@given(randoms)
def test_occurs(rng):
    bank = new_bank()
    tree = trees.random_tree(rng)
    for index in trees.VARIABLES["i"]:
        expected = (index, "i") in trees.occurrences(tree)
        assert occurs(build(bank, (index, "i")), build(bank, tree)) == expected


def test_a_cycle_through_a_hundred_variables_is_found():
    def chain(items):
        return items[0] if len(items) == 1 else ("g", items[0], chain(items[1:]))

    bank = new_bank()
    unifier = Unifier(bank)
    xs = [(i, "i") for i in range(100)]
    left = build(bank, chain(xs))
    assert not unifier.unify(left, 0, build(bank, chain([*xs[1:], ("f", xs[0])])), 0)
    assert unifier.unify(left, 0, build(bank, chain([*xs[1:], ("a",)])), 0)
    assert unbuild(unifier.instance(left, 0)) == chain([("a",)] * 100)


def test_undo_forgets_only_the_later_bindings():
    bank = new_bank()
    x, y, a, b = (build(bank, tree) for tree in [(0, "i"), (1, "i"), ("a",), ("b",)])
    matcher = Matcher(bank)
    assert matcher.match(x, a)
    depth = matcher.depth
    assert matcher.extend(y, a)
    matcher.undo(depth)
    assert matcher.extend(y, b)
    assert not matcher.extend(x, b)
