"""Terms as plain trees, and the textbook algorithms on them.

A variable is `(index, sort)` and an application is `(name, *arguments)`.
"""

from hypothesis import strategies as st

from prover.logic.symbols import BOOL, INDIVIDUAL, Signature, Sort
from prover.logic.terms import TermBank

SORTS = {"i": INDIVIDUAL, "s": Sort("s"), "o": BOOL}
# The sorts of the arguments, and of the result.
TYPES = {
    "a": ("", "i"),
    "b": ("", "i"),
    "f": ("i", "i"),
    "k": ("i", "i"),
    "g": ("ii", "i"),
    "h": ("isi", "i"),
    "c": ("", "s"),
    "m": ("i", "s"),
    "r": ("", "o"),
    "p": ("i", "o"),
    "q": ("ii", "o"),
}
# The variables from 62 on share one bit of a term's set of variables.
VARIABLES = {"i": (0, 1, 62, 70), "s": (2, 63), "o": ()}


def new_bank():
    signature = Signature()
    for name, (arguments, sort) in TYPES.items():
        signature.symbol(name, tuple(SORTS[s] for s in arguments), SORTS[sort])
    return TermBank(signature)


def symbols(bank):
    return {symbol.name: symbol for symbol in bank.signature.symbols}


def build(bank, tree):
    if is_variable(tree):
        return bank.variable(tree[0], SORTS[tree[1]])
    return bank.apply(symbols(bank)[tree[0]], [build(bank, arg) for arg in tree[1:]])


def unbuild(term):
    if term.is_variable:
        return -1 - term.head, next(k for k, sort in SORTS.items() if sort is term.sort)
    return term.symbol.name, *map(unbuild, term.args)


def random_tree(rng, sort="i", depth=3, ground=False, names=tuple(TYPES)):
    leaf = depth == 0 or rng.random() < 0.25
    if leaf and not ground and VARIABLES[sort] and rng.random() < 0.7:
        return rng.choice(VARIABLES[sort]), sort
    fitting = [name for name in names if TYPES[name][1] == sort]
    name = rng.choice([n for n in fitting if bool(TYPES[n][0]) != leaf] or fitting)
    return name, *(random_tree(rng, s, max(depth - 1, 0), ground, names) for s in TYPES[name][0])


def mutated(rng, tree):
    """A similar tree: unrelated ones nearly always differ at the root."""
    if rng.random() < 0.25:
        return random_tree(rng, sort_of(tree), rng.randrange(2))
    return tree if is_variable(tree) else (tree[0], *(mutated(rng, arg) for arg in tree[1:]))


def random_pair(rng):
    first = random_tree(rng, rng.choice("iiis"), rng.randrange(4))
    if rng.random() < 0.7:
        return first, mutated(rng, first)
    return first, random_tree(rng, rng.choice("iiis"), rng.randrange(4))


randoms = st.randoms(use_true_random=True)


def is_variable(tree):
    return isinstance(tree[0], int)


def sort_of(tree):
    return tree[1] if is_variable(tree) else TYPES[tree[0]][1]


def occurrences(tree):
    return [tree] if is_variable(tree) else [v for arg in tree[1:] for v in occurrences(arg)]


def substitute(tree, substitution):
    if is_variable(tree):
        return substitution.get(tree, tree)
    return tree[0], *(substitute(arg, substitution) for arg in tree[1:])


def apart(tree):
    return substitute(tree, {v: (v[0] + 1000, v[1]) for v in occurrences(tree)})


def numbered(trees):
    """The variant whose variables are numbered in order of appearance."""
    seen = dict.fromkeys(v for tree in trees for v in occurrences(tree))
    return [substitute(tree, {v: (i, v[1]) for i, v in enumerate(seen)}) for tree in trees]


def robinson(s, t):
    """A most general unifier, or None."""
    unifier = {}
    pairs = [(s, t)]
    while pairs:
        s, t = (substitute(side, unifier) for side in pairs.pop())
        if is_variable(t):
            s, t = t, s
        if s == t:
            continue
        if is_variable(s):
            if s in occurrences(t) or sort_of(s) != sort_of(t):
                return None
            unifier = {v: substitute(value, {s: t}) for v, value in unifier.items()} | {s: t}
        elif s[0] == t[0]:
            pairs += zip(s[1:], t[1:], strict=True)
        else:
            return None
    return unifier


def match(pairs):
    """The substitution that takes each pattern to its tree, or None."""
    found = {}
    pairs = list(pairs)
    while pairs:
        pattern, tree = pairs.pop()
        if is_variable(pattern):
            if sort_of(pattern) != sort_of(tree) or found.setdefault(pattern, tree) != tree:
                return None
        elif pattern[0] == tree[0]:
            pairs += zip(pattern[1:], tree[1:], strict=True)
        else:
            return None
    return found
