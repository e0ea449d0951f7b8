from collections import Counter

import pytest
from hypothesis import given
from support import trees
from support.trees import build, is_variable, occurrences, random_tree, randoms

from prover.logic.clauses import Literal, owner_mask
from prover.logic.orderings import KBO, LPO
from prover.logic.terms import TermBank
from prover.proofs.steps import INPUT, Step
from prover.saturation.precedence import PRECEDENCES, WEIGHTS, configure
from prover.saturation.strategy import Strategy

TRUE = ("$true",)


def lexicographic(greater, s, t, symbols):
    differing = [(u, v) for u, v in zip(s[1:], t[1:], strict=True) if u != v]
    return bool(differing) and greater(*differing[0], symbols)


def lpo(s, t, symbols):
    if is_variable(s):
        return False
    if any(arg == t or lpo(arg, t, symbols) for arg in s[1:]):
        return True
    if is_variable(t) or not all(lpo(s, arg, symbols) for arg in t[1:]):
        return False
    if s[0] == t[0]:
        return lexicographic(lpo, s, t, symbols)
    return symbols[s[0]].rank > symbols[t[0]].rank


def weight(tree, symbols):
    if is_variable(tree):
        return 1
    return symbols[tree[0]].weight + sum(weight(arg, symbols) for arg in tree[1:])


def kbo(s, t, symbols):
    if is_variable(s) or Counter(occurrences(t)) - Counter(occurrences(s)):
        return False
    if weight(s, symbols) != weight(t, symbols):
        return weight(s, symbols) > weight(t, symbols)
    if s[0] == t[0]:
        return lexicographic(kbo, s, t, symbols)
    return symbols[s[0]].rank > symbols[t[0]].rank


PLAIN = {"lpo": lpo, "kbo": kbo}
both_orderings = pytest.mark.parametrize("name", PLAIN)


def ordering_of(name, bank):
    return LPO() if name == "lpo" else KBO(bank)


def shuffled_bank(rng):
    bank = trees.new_bank()
    symbols = bank.signature.symbols[1:]
    for rank, symbol in enumerate(rng.sample(symbols, len(symbols)), start=1):
        symbol.rank = rank
        symbol.weight = rng.choice([1, 1, 1, 2, 3])
    return bank


@both_orderings
@given(rng=randoms)
def test_ordering_is_its_definition(name, rng):
    bank = shuffled_bank(rng)
    ordering = ordering_of(name, bank)
    for _ in range(10):
        first, second = trees.random_pair(rng)
        swapped = ("g", first, second), ("g", second, first)
        same_sort = trees.sort_of(first) == trees.sort_of(second) == "i"
        for s, t in [(first, second), (second, first)] + [swapped] * same_sort:
            expected = PLAIN[name](s, t, trees.symbols(bank))
            assert ordering.greater(build(bank, s), build(bank, t)) == expected, (s, t)


@both_orderings
@given(rng=randoms)
def test_literals_compare_as_multisets(name, rng):
    bank = shuffled_bank(rng)
    ordering = ordering_of(name, bank)
    pool = [random_tree(rng, depth=rng.randrange(3)) for _ in range(4)]

    def above(s, t):
        return s != TRUE and (t == TRUE or PLAIN[name](s, t, trees.symbols(bank)))

    def random_literal():
        sides = rng.sample(pool, 2) if rng.random() < 0.7 else [("p", rng.choice(pool)), TRUE]
        positive = rng.random() < 0.5
        literal = Literal(build(bank, sides[0]), build(bank, sides[1]), positive)
        return literal, Counter(sides if positive else 2 * sides)

    for _ in range(10):
        (a, m), (b, n) = random_literal(), random_literal()
        expected = m != n and all(any(above(s, t) for s in m - n) for t in n - m)
        assert ordering.literal_greater(a, b) == expected, (a, b)


@both_orderings
@given(rng=randoms)
def test_ground_shared_terms_are_below_those_with_a_private_symbol(name, rng):
    source = trees.new_bank()
    private = rng.sample(["b", "f", "k", "g", "h", "m", "p", "q"], 3)
    shared = [symbol for symbol in trees.TYPES if symbol not in private]
    owners = {trees.symbols(source)[s].id: owner_mask(rng.randrange(2)) for s in private}
    # Only the symbols that occur in the input are set up, so each one must.
    used = [(s, *(random_tree(rng, t, 1) for t in trees.TYPES[s][0])) for s in trees.TYPES]
    steps = [Step([Literal(build(source, t), build(source, t), True)], INPUT, []) for t in used]
    for step in steps:
        step.goal = rng.random() < 0.3
    strategy = Strategy(
        ordering=name,
        precedence=rng.choice(list(PRECEDENCES)),
        weights=rng.choice(list(WEIGHTS)),
        seed=rng.randrange(5),
    )
    signature = source.signature.copy()
    configure(signature, steps, strategy, owners)
    bank = TermBank(signature)
    ordering = ordering_of(name, bank)
    highs = [build(bank, tree) for tree in used]
    for _ in range(5):
        low = build(bank, random_tree(rng, rng.choice("iso"), 4, ground=True, names=shared))
        for high in highs:
            assert high.owner == 0 or ordering.greater(high, low), (high, low)
