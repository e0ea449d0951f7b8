"""Known theories are recognised in any form, and near misses are not."""

import random
import re

import pytest
from combination_support import (
    BOOLEAN,
    LATTICE,
    ORDERS,
    algebra_case,
    compat,
    complement,
    decide,
    modal_laws,
    never_wrong,
    order_case,
    problem,
)

HUNTINGTON_1904 = [
    *LATTICE[:2],
    *LATTICE[6:],
    "join(X,meet(Y,Z)) = meet(join(X,Y),join(X,Z))",
    *complement("neg"),
]
HUNTINGTON_1933 = [
    LATTICE[0],
    LATTICE[2],
    "join(neg(join(neg(X),Y)),neg(join(neg(X),neg(Y)))) = X",
]
K = modal_laws("m", True, False, False)
GROWS = "lt(X,Y) => lt(f(X),f(Y))"
REALS = "tff(a,type,a: $real). tff(b,type,b: $real).\n"


def disguised(case, seed, directives):
    rng = random.Random(seed)

    def flipped(law):
        equation = re.fullmatch(r"(\w[\w(),]*) = ([\w(),]+)", law)
        return f"{equation[2]} = {equation[1]}" if equation and rng.random() < 0.5 else law

    sections = {
        name: [flipped(law) for law in rng.sample(laws, len(laws))]
        for name, laws in case.sections.items()
    }
    old = ["meet", "join", "zero", "one", "neg", "lt", "le"]
    new = dict(zip(old, rng.sample(old, len(old)), strict=True))
    text = problem(sections, directives)
    return re.sub(rf"\b({'|'.join(old)})\b", lambda match: new[match[0]], text)


@pytest.mark.parametrize("directives", [True, False])
@pytest.mark.parametrize("kind", [False, True, "lt", "le"])
def test_disguises(kind, directives):
    case = (order_case if kind in ORDERS else algebra_case)(100 + directives, kind)
    decide(disguised(case, directives, directives), case.refutable, "residues")


@pytest.mark.parametrize("basis", [HUNTINGTON_1904, HUNTINGTON_1933], ids=["1904", "1933"])
@pytest.mark.parametrize("directives", [True, False])
def test_huntington(basis, directives):
    for goal, refutable in (("neg(neg(a)) != a", True), ("join(a,b) != a", False)):
        decide(problem({"shared": basis, "query": [goal]}, directives), refutable, "residues")


@pytest.mark.parametrize(
    ("shared", "laws", "query", "refutable"),
    [
        # One axiom too many.
        (BOOLEAN, [*K, "meet(X,m(neg(m(neg(X))))) = X"], "meet(a,m(neg(m(neg(a))))) != a", True),
        (LATTICE, [*complement("n"), "X = zero | X = one"], "a != zero & a != one", True),
        (ORDERS["lt"], [GROWS, "lt(X,f(X))"], "f(a) = a", True),
        # One too few.
        (BOOLEAN, K[1:], "m(one) != one", False),
        (LATTICE, complement("n")[1:], "join(a,n(a)) != one", False),
        (ORDERS["lt"][:2], [GROWS], "a != b & f(a) = f(b)", False),
    ],
)
def test_near_misses(shared, laws, query, refutable):
    sections = {"shared": shared, "near": laws, "query": [query]}
    never_wrong(problem(sections), refutable, ["residues"], 0.4)
    never_wrong(problem(sections, directives=False), refutable, ["auto"], 0.4)


def test_a_new_operation_is_not_the_meet_for_being_commutative():
    sections = {"shared": HUNTINGTON_1933, "new": ["f(X,Y) = f(Y,X)"]}
    assert compat(problem(sections))["theories"][0]["recognised"] == "a theory given by axioms"


def test_a_defined_meet_is_recognised():
    laws = ["f(X,Y) = neg(join(neg(X),neg(Y)))"]
    sections = {"shared": HUNTINGTON_1933, "new": laws, "query": ["f(a,b) != a"]}
    decide(problem(sections), False, "residues")


@pytest.mark.parametrize("law", ["$less(X,X)", "$less(X,Y) | $less(Y,X)"])
def test_less_is_never_a_weak_order(law):
    never_wrong(REALS + problem({"odd": [law], "query": ["$less(a,b)"]}, sort="$real"), True)
