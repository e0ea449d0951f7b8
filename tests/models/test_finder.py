"""The finite model finder against brute force."""

import random
from itertools import combinations, product

import pytest

from prover.logic.clauses import Literal, applications, variables_of
from prover.logic.symbols import BOOL, Signature, Sort
from prover.logic.terms import TermBank
from prover.models.finder import ModelFinder

A, B = Sort("a"), Sort("b")
PLENTY = 10**7
# Each is small enough to list all its structures up to these sizes.
VOCABULARIES = [
    ({A: 3}, [((), A), ((), A), ((A,), A), ((), BOOL)]),
    ({A: 3}, [((), A), ((), A), ((), A), ((A,), BOOL)]),
    ({A: 4}, [((A,), A)]),
    ({A: 2}, [((), A), ((A, A), A), ((A, A), BOOL)]),
    ({A: 2, B: 3}, [((), A), ((), B), ((A,), B), ((B,), BOOL)]),
    ({A: 2, B: 2}, [((), A), ((), A), ((A,), B), ((B,), A), ((A, B), BOOL)]),
]


class Language:
    def __init__(self):
        self.signature = Signature()
        self.bank = TermBank(self.signature)

    def term(self, name, *args, sort=A):
        symbol = self.signature.symbol(name, tuple(arg.sort for arg in args), sort)
        return self.bank.apply(symbol, list(args))

    def atom(self, name, *args, positive=True):
        return Literal(self.term(name, *args, sort=BOOL), self.bank.true, positive)

    def variables(self, count, sort=A):
        return [self.bank.variable(i, sort) for i in range(count)]

    def finder(self, clauses, shared=()):
        return ModelFinder(self.signature, clauses, shared)


def random_clauses(rng, language, sorts, types):
    bank = language.bank
    symbols = [language.signature.symbol(f"s{i}", *kind) for i, kind in enumerate(types)]

    def term(sort, depth, general):
        options = [s for s in symbols if s.sort is sort and (depth or not s.arity)]
        if not options or rng.random() < general:
            return bank.variable(3 * sorts.index(sort) + rng.randrange(3), sort)
        symbol = rng.choice(options)
        return bank.apply(symbol, [term(s, depth - 1, general) for s in symbol.argument_sorts])

    def literal(general):
        sort = rng.choice([*sorts, *sorts, *[BOOL for s in symbols if s.is_predicate]])
        if sort is BOOL:
            symbol = rng.choice([s for s in symbols if s.is_predicate])
            args = [term(s, 1, general) for s in symbol.argument_sorts]
            return Literal(bank.apply(symbol, args), bank.true, rng.random() < 0.5)
        left, right = term(sort, 2, general), term(sort, 2, general)
        return literal(general) if left is right else Literal(left, right, rng.random() < 0.4)

    generality = [rng.choice([0, 0, 0.3, 0.6]) for _ in range(rng.randint(2, 6))]
    return [[literal(g) for _ in range(rng.choice([1, 1, 2, 3]))] for g in generality]


def is_model(clauses, sizes, tables):
    def value(term, values):
        if term.is_variable:
            return values[term]
        if term.head == 0:
            return 1
        return tables[term.symbol][tuple(value(arg, values) for arg in term.args)]

    for clause in clauses:
        variables = variables_of(clause)
        for images in product(*[range(sizes[v.sort]) for v in variables]):
            values = dict(zip(variables, images, strict=True))
            if all((value(x.left, values) == value(x.right, values)) != x.positive for x in clause):
                return False
    return True


def symbols_of(clauses):
    return list({term.symbol: None for clause in clauses for term in applications(clause)})


def has_model(clauses, sizes):
    symbols, choices = symbols_of(clauses), []
    for symbol in symbols:
        cells = list(product(*[range(sizes[sort]) for sort in symbol.argument_sorts]))
        rows = product(range(sizes.get(symbol.sort, 2)), repeat=len(cells))
        choices.append([dict(zip(cells, row, strict=True)) for row in rows])
    return any(
        is_model(clauses, sizes, dict(zip(symbols, tables, strict=True)))
        for tables in product(*choices)
    )


def check_against_brute_force(seed):
    rng, language = random.Random(seed), Language()
    largest, types = VOCABULARIES[seed % len(VOCABULARIES)]
    sorts = list(largest)
    clauses = random_clauses(rng, language, sorts, types)
    vectors = list(product(*[range(1, largest[sort] + 1) for sort in sorts]))
    possible = [v for v in vectors if has_model(clauses, dict(zip(sorts, v, strict=True)))]
    finder = language.finder(clauses)
    rng.shuffle(vectors)  # the finder must not mind that it has grown already
    for vector in vectors:
        bounds = dict(zip(sorts, vector, strict=True))
        expected = any(all(map(int.__le__, sizes, vector)) for sizes in possible)
        assert finder.within(bounds, PLENTY) == expected, (seed, clauses, bounds)
        if expected:
            sizes = {sort: finder.model.size(sort) for sort in sorts}
            assert all(sizes[sort] <= bounds[sort] for sort in sorts)
            assert is_model(clauses, sizes, {s: finder.model.table(s) for s in symbols_of(clauses)})
    if possible:
        model = language.finder(clauses).find(PLENTY)
        assert len(sorts) > 1 or (model.size(A),) == min(possible), (seed, clauses)
        assert language.finder(clauses).within({A: min(possible)[0]}, PLENTY), (seed, clauses)


def test_bounds_agree_with_brute_force():
    for seed in range(150):
        check_against_brute_force(seed)


def test_mincard_is_not_greedy():
    language = Language()
    a, b, c, d = map(language.term, "abcd")
    clauses = [[Literal(s, t, False)] for s, t in ((a, c), (c, d), (d, b))]
    assert language.finder(clauses).find(PLENTY).size(A) == 2


@pytest.mark.parametrize("seed", range(12))
def test_mincard_is_the_chromatic_number_as_edges_arrive(seed):
    rng, language = random.Random(seed), Language()
    points = [language.term(f"c{i}") for i in range(5)]
    finder, edges = language.finder([], points), []
    for i, j in rng.sample(list(combinations(range(5), 2)), 9):
        edges.append((i, j))
        finder.add_clause([Literal(points[i], points[j], False)])
        colours = next(
            n
            for n in range(1, 6)
            if any(all(c[s] != c[t] for s, t in edges) for c in product(range(n), repeat=5))
        )
        assert finder.within({A: colours}, PLENTY)
        assert finder.within({A: colours - 1}, PLENTY) is False


def test_a_later_clause_cannot_join_inferred_sorts():
    language = Language()
    a, b = map(language.term, "ab")
    with pytest.raises(ValueError, match="shared"):
        language.finder([], [a]).add_clause([Literal(a, b, True)])


def test_a_bound_on_one_inferred_sort_binds_the_others():
    language = Language()
    (x,), e = language.variables(1), language.term("e")
    p, q = language.term("p"), language.term("q")
    clauses = [[Literal(x, e, True)], [Literal(p, q, False)]]
    assert language.finder(clauses).within({}, PLENTY) is False


def test_the_smallest_group_that_does_not_commute_has_six_elements():
    language = Language()
    x, y, z = language.variables(3)
    e, a, b = map(language.term, "eab")

    def times(s, t):
        return language.term("times", s, t)

    clauses = [
        [Literal(times(times(x, y), z), times(x, times(y, z)), True)],
        [Literal(times(e, x), x, True)],
        [Literal(times(language.term("inverse", x), x), e, True)],
        [Literal(times(a, b), times(b, a), False)],
    ]
    finder = language.finder(clauses)
    assert finder.find(1000) is None
    assert finder.find(PLENTY).size(A) == 6


def test_the_budget_ends_a_search_with_only_infinite_models():
    language = Language()
    x, y = language.variables(2)
    sx, sy = language.term("s", x), language.term("s", y)
    clauses = [
        [Literal(sx, language.term("zero"), False)],
        [Literal(sx, sy, False), Literal(x, y, True)],
    ]
    finders = [language.finder(clauses) for _ in range(2)]
    assert [finder.within({}, 20_000) for finder in finders] == [None, None]
    assert finders[0].effort == finders[1].effort <= 21_000


def test_a_huge_grounding_is_refused_before_it_is_built():
    language = Language()
    xs, (a, b) = language.variables(30), map(language.term, "ab")
    clauses = [
        [language.atom("p", *xs), Literal(xs[0], a, True)],
        [language.atom("p", *xs[1:], xs[0]), language.atom("p", *xs)],
        [Literal(a, b, False)],
    ]
    finder = language.finder(clauses)
    assert finder.find(10**12) is None
    assert finder.too_large and finder.effort < 1000


def test_splitting_keeps_a_long_clause_cheap():
    language = Language()
    xs, points = language.variables(12), [language.term(name) for name in "abc"]
    path = [language.atom("r", xs[i], xs[i + 1], positive=False) for i in range(11)]
    clauses = [path, [language.atom("r", *points[:2])], [language.atom("r", *points[1:])]]
    assert language.finder(clauses).find(5000).size(A) == 3
