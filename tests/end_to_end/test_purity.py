import re

import pytest
from support.running import PAPERS, PROBLEMS, command, prove_text, statuses

import prover
import tptp
from tptp import syntax

# These take a mixed query apart; the inferences come after them.
PREPARATION = {
    "negate_conjecture",
    "definition_folding",
    "definition_half",
    "nnf",
    "miniscope",
    "skolemize",
    "clausify",
    "purification",
}
INCOMPATIBLE = PAPERS / "incompatible_saturates.p"
OPEN = """
%$$prove theory one
fof(a,axiom,![X]: p(f(X))).
%$$prove theory two
fof(b,axiom,![X]: q(g(X))).
%$$prove query
fof(goal,conjecture,f(c) = g(c)).
"""


def words(formula):
    return set(re.findall(r"\b[a-z]\w*", tptp.show(formula)))


def private_symbols(path):
    """The theory of each private symbol, and of each axiom, from the file alone."""
    users, homes = {}, {}
    section = None
    for statement in tptp.parse(path.read_text()):
        if isinstance(statement, syntax.Directive):
            section = statement.name or statement.kind
        elif section != "query":
            homes[statement.name] = section
            for word in words(statement.formula):
                users.setdefault(word, set()).add(section)
    private = {w: min(s) for w, s in users.items() if len(s) == 1 and s != {"shared"}}
    return private, {name: home for name, home in homes.items() if home != "shared"}


def theories_of_inferences(path, output):
    """For each inference, the theories whose private symbols its premises and conclusion have."""
    private, homes = private_symbols(path)
    symbols = {}
    found = []
    steps = tptp.parse(output)
    assert tptp.show(steps[-1].formula) == "$false"
    for step in steps:
        symbols[step.name] = words(step.formula)
        if step.source.name != "inference":
            continue
        rule, _, parents = step.source.args
        parents = [parent.name for parent in parents.items]
        premises = set().union(*(symbols[parent] for parent in parents))
        if rule.name not in PREPARATION:
            found.append({private[w] for w in premises | symbols[step.name] if w in private})
        elif parents[0] in homes:
            # What the preparation of an axiom introduces is private to its theory.
            homes[step.name] = homes[parents[0]]
            if rule.name in ("skolemize", "definition_folding"):
                new = symbols[step.name] - symbols[parents[0]]
                private.update(dict.fromkeys(new, homes[step.name]))
    return found


@pytest.mark.parametrize(
    "path",
    [
        PROBLEMS / "two_complements.p",
        PAPERS / "two_complements_nested.p",
        PAPERS / "two_complements_purified.p",
        PAPERS / "dense_monotone.p",
    ],
    ids=lambda path: path.stem,
)
def test_no_printed_inference_joins_two_theories(path):
    run = command(path, "--method", "superposition", "--purity", "strict")
    assert statuses(run.stdout) in (["Theorem"], ["Unsatisfiable"])
    inferences = theories_of_inferences(path, run.stdout)
    assert max(map(len, inferences)) == 1
    assert len(set().union(*inferences)) == 2


def test_incompatible_theories_need_an_impure_inference():
    strict = prover.prove(INCOMPATIBLE, purity="strict")
    assert strict.status == "GaveUp"
    assert strict.statistics["impure_blocked"] > 0
    default = prover.prove(INCOMPATIBLE)
    assert (default.status, default.pure) == ("Unsatisfiable", False)
    assert max(map(len, theories_of_inferences(INCOMPATIBLE, default.as_text()))) == 2


def test_an_assumed_compatibility_is_stated():
    options = ["--method", "superposition", "--purity", "strict", "--assume-compatible"]
    doubtful = "%$$prove theory three\nfof(c,axiom,![X]: h(X) = X)." + OPEN
    run = command("-", *options, stdin=doubtful)
    assert statuses(run.stdout) == ["CounterSatisfiable"]
    assert "rests on --assume-compatible" in run.stdout


def test_a_mixed_formula_with_a_variable_is_named_and_forfeits_a_model():
    text = OPEN + "fof(tangled,hypothesis,![X]: f(X) = g(X))."
    strict = prove_text(text, purity="strict", assume_compatible=True)
    assert strict.status == "GaveUp"
    assert "tangled" in strict.as_text()
    assert prove_text(text).status == "Theorem"


def test_a_chain_through_seventy_theories_is_pure():
    text = "".join(
        f"%$$prove theory t{i}\ncnf(in{i},axiom,~s{i} | p{i}).\n"
        f"cnf(out{i},axiom,~p{i} | s{i + 1}).\n"
        for i in range(70)
    )
    text += "%$$prove query\nfof(goal,conjecture,s0 => s70)."
    result = prove_text(text, purity="strict")
    assert (result.status, result.pure) == ("Theorem", True)
    assert "theory(t69)" in result.evidence


@pytest.mark.parametrize("distance", [30, 32, 64])
def test_distant_theories_are_still_told_apart(distance):
    axioms = {0: "![X]: ?[Y]: r(X,Y)", distance: "?[X]: ![Y]: ~r(X,Y)"}
    text = "".join(
        f"%$$prove theory t{i}\nfof(a{i},axiom,{axioms.get(i, f'p{i}')}).\n" for i in range(70)
    )
    assert prove_text(text, purity="strict").status == "GaveUp"
