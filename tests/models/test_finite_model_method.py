"""Finite model search from problem text to a verified interpretation."""

import math
import random
from itertools import product

import pytest

import tptp
from prover.inputs.tptp_problem import read_statements
from prover.options import Options
from prover.portfolio import compat, finite_models
from prover.portfolio.verification import VERIFIED, verify
from prover.problem import Problem
from prover.proofs.checker.interpretation import ModelChecker
from prover.theories.clause_set import ClauseSet

SWAP = "fof(a,axiom,![X]: (f(X) != X & (p(X) <=> ~p(f(X))))). fof(c,conjecture,p(k))."
OBJECTS = 'fof(a,axiom,p("a") & p("b")).'


def ignore(kind, value):
    pass


def clauses(text):
    return ClauseSet(read_statements(Problem.from_text(text).statements()))


def search(text, seconds=1.0):
    return finite_models.search(clauses(text), seconds, ignore)


def check(text, output):
    return verify(Problem.from_text(text), Problem.from_text(output), ignore)


def printed(text):
    result = search(text)
    assert result.evidence_kind == "FiniteModel"
    result.name = "problem"
    return result.as_text()


@pytest.mark.parametrize(
    "text",
    [
        "",
        SWAP,
        OBJECTS,
        "fof(a,axiom,p | ~q).",
        "cnf(a,axiom,X = Y).",
        "fof(a,axiom,e1 != e2 & e2(e1) & 'A b'(e1,e1) = e2).",
        "fof(a,axiom,a != b & ($true | ![X]: r(g(X,X,X,X,X,X,X,X,X,X,X,X),X))).",
        "fof(a,axiom,$distinct(a,b,c,d,e) & ![X]: (r(X,f(X),a) & ~r(X,X,a))).",
        "fof(a,axiom,p(a) & ~p(b)). fof(q,question,?[X]: q(X)).",
        "fof(a,axiom,p). fof(b,conjecture,p). fof(c,conjecture,q).",
        'fof(a,axiom,p(1,2.5,-1/3,"1")). tff(s,type,s: $tType). tff(b,axiom,?[X:s,Y:s]: X != Y).',
        "tff(s,type,s: $tType). tff(t,type,t: $tType). tff(f,type,f: s > t). "
        "tff(u,type,u: t > $o). tff(a,axiom,?[X:s,Y:s]: f(X) != f(Y)).",
    ],
)
def test_models_verify(text):
    assert check(text, printed(text)).status == VERIFIED


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("tff(a,axiom,![X:$int,Y:$int]: X = Y).", "Inappropriate"),
        ("tff(a,axiom,$less(2,1)).", "Inappropriate"),
        ("%$$prove theory l is acyclic_lists(cons,car,cdr)\nfof(a,axiom,p).", "Inappropriate"),
        ('fof(a,axiom,p("a","b") & ![X,Y]: X = Y).', "GaveUp"),
        ("fof(a,axiom,1 != 1.0).", "GaveUp"),
        ("fof(a,axiom,p & ~p).", "GaveUp"),
        ("fof(a,axiom,![X,Y]: (s(X) != z & (s(X) = s(Y) => X = Y))).", "Timeout"),
    ],
)
def test_no_model_is_claimed(text, status):
    result = search(text, 0.02)
    assert result.status == status and not result.evidence
    assert bool(result.notes) == (status == "Inappropriate")
    assert status != "Inappropriate" or not finite_models.applies(clauses(text))


def test_an_unlimited_search_says_why_it_stops():
    assert search("fof(a,axiom,p & ~p).", math.inf).notes


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("f(e1) = e2", "f(e1) = e1", "a is false"),
        ("f(e1) = e2", "$true", "lacks a table entry"),
        ("f(e1) = e2", "f(e1) = e2 & f(e1) = e1", "two values"),
        ("f(e1) = e2", "f(e1) = e3", "not an element"),
        ("X = e1 | X = e2", "$false", "domain1"),
        ("e1 != e2", "$true", "not said to differ"),
        ("e2", "k", "not a new constant"),
        ("CounterSatisfiable", "Satisfiable", "the output says"),
        ("CounterSatisfiable", "Theorem", "the output says"),
        ("FiniteModel", "Assurance", "An Assurance"),
    ],
)
def test_damage_is_rejected(old, new, fault):
    result = check(SWAP, printed(SWAP).replace(old, new))
    assert result.status != VERIFIED and fault in result.notes[0]


def test_a_model_of_another_problem_is_rejected():
    assert "conjecture is true" in check(SWAP.replace("p(k)", "~p(k)"), printed(SWAP)).notes[0]
    assert "has no table" in check(SWAP + "fof(b,axiom,q).", printed(SWAP)).notes[0]
    merged = printed(OBJECTS).replace('" = e2', '" = e1')
    assert "same element" in check(OBJECTS, merged).notes[0]


def test_a_long_existential_block_is_feasible():
    names = [f"X{i}" for i in range(60)]
    path = " & ".join(f"r({a},{b})" for a, b in zip(names, names[1:] + names[:1], strict=True))
    text = "fof(a,axiom,a != b & ![X,Y]: r(X,Y) & ![X]: ~q(X))."
    claim = f"fof(c,axiom,~?[{','.join(names)}]: ({path} & (q(X20) | q(X40))))."
    assert check(text + claim, printed(text)).status == VERIFIED


def random_formula(rng, names, depth):
    if depth == 0:
        x, y = (rng.choice([*names, "c"]) for _ in range(2))
        return rng.choice([f"r({x},{y})", f"r({x},f({y}))", f"(f({x}) = {y})", f"({x} != {y})"])
    op = rng.choice(["!", "?", "!", "?", "~", "&", "|", "=>", "<=>"])
    if op in "!?":
        name = rng.choice("XYZ")
        return f"({op}[{name}]: {random_formula(rng, [*names, name], depth - 1)})"
    a, b = (random_formula(rng, names, depth - 1) for _ in range(2))
    return f"(~{a})" if op == "~" else f"({a} {op} {b})"


def plain_value(node, tables, values):
    if isinstance(node, tptp.Variable):
        return values[node.name]
    if isinstance(node, tptp.Apply):
        return tables[node.name][tuple(plain_value(arg, tables, values) for arg in node.args)]
    if isinstance(node, tptp.Not):
        return not plain_value(node.body, tables, values)
    if isinstance(node, tptp.Equation):
        left, right = (plain_value(side, tables, values) for side in (node.left, node.right))
        return (left == right) == node.positive
    if isinstance(node, tptp.Quantified):
        name = node.variables[0][0]
        cases = (plain_value(node.body, tables, {**values, name: e}) for e in range(3))
        return all(cases) if node.quantifier == "!" else any(cases)
    parts = [plain_value(operand, tables, values) for operand in node.operands]
    a, b = parts[:2]
    return {"&": all(parts), "|": any(parts), "=>": b or not a, "<=>": a == b}[node.op]


def test_the_evaluator_agrees_with_a_plain_one():
    rng = random.Random(1)
    for _ in range(400):
        r = {pair: rng.random() < 0.5 for pair in product(range(3), repeat=2)}
        f = {(e,): rng.randrange(3) for e in range(3)}
        facts = ["![X]: (X = e0 | X = e1 | X = e2)", "$distinct(e0,e1,e2)", "c = e0"]
        facts += [f"{'' if holds else '~'}r(e{a},e{b})" for (a, b), holds in r.items()]
        facts += [f"f(e{a}) = e{b}" for (a,), b in f.items()]
        problem = tptp.parse(f"fof(a,axiom,{random_formula(rng, [], 6)}).")
        model = tptp.parse(f"fof(m,interpretation,{' & '.join(facts)}).")
        true = plain_value(problem[0].formula, {"r": r, "f": f, "c": {(): 0}}, {})
        assert ModelChecker(problem).check(model) == ([] if true else ["a is false in the model"])


def test_random_problems_give_models_that_verify():
    rng = random.Random(2)
    found = 0
    for _ in range(60):
        roles = ["axiom", "axiom", "conjecture"]
        text = " ".join(f"fof(a,{role},{random_formula(rng, [], 4)})." for role in roles)
        result = search(text, 0.01)
        if result.decided:
            found += 1
            assert check(text, result.as_text()).status == VERIFIED, text
    assert found > 15


def first_theory(axioms):
    text = f"%$$prove theory s\nfof(a,axiom,{axioms}).\n%$$prove theory t\ncnf(b,axiom,q(X,g(X)))."
    return compat.examine(Problem.from_text(text), Options(), ignore).facts["theories"][0]


def test_compat_shows_the_model_of_a_bounded_theory():
    theory = first_theory("![X]: (X = a | X = b) & ![X]: f(X) != X")
    assert theory["compatibility"] == "refuted" and "size 2" in theory["reason"]


def test_a_finite_model_alone_refutes_nothing():
    theory = first_theory("![X]: (f(X) = X | f(f(X)) = X)")
    assert (theory["compatibility"], theory["finite_model"]) == ("unknown", "1 element")
