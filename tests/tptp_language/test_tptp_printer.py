"""Printing and then parsing gives the tree back."""

from hypothesis import given, settings
from hypothesis import strategies as st

import tptp as t

NAMES = st.sampled_from(["a", "fof", "include", "'A b'", r"'it\'s'", r"'\\'", "'%'"])
SORTS = st.sampled_from(["$i", "$int", "s", "'S'"])
LEAVES = st.one_of(
    st.builds(t.Apply, NAMES),
    st.sampled_from([t.Variable("X"), t.DistinctObject(r'"\""'), t.DistinctObject('""')]),
    st.sampled_from(["0", "-3", "+1/2", "1.5E-3"]).map(t.Number),
)


def several(nodes: st.SearchStrategy[t.Node], least: int) -> st.SearchStrategy[tuple[t.Node, ...]]:
    return st.lists(nodes, min_size=least, max_size=3).map(tuple)


TERMS = st.recursive(LEAVES, lambda s: st.builds(t.Apply, NAMES, several(s, 1)), max_leaves=3)
ATOMS = st.builds(t.Apply, NAMES, several(TERMS, 0)) | st.builds(t.Equation, TERMS, TERMS)
LITERALS = ATOMS | st.builds(t.Not, ATOMS) | st.builds(t.Equation, TERMS, TERMS, st.just(False))
CLAUSES = LITERALS | st.builds(t.Connective, st.just("|"), several(LITERALS, 2))


def formulas(sorts: st.SearchStrategy[str | None]) -> st.SearchStrategy[t.Node]:
    variables = st.lists(st.tuples(st.sampled_from("XY"), sorts), min_size=1, max_size=2).map(tuple)
    binary = st.sampled_from(["=>", "<=", "<=>", "<~>", "~|", "~&"])
    return st.recursive(
        LITERALS,
        lambda s: st.one_of(
            st.builds(t.Not, s),
            st.builds(t.Connective, st.sampled_from("&|"), several(s, 2)),
            st.builds(t.Connective, binary, st.tuples(s, s)),
            st.builds(t.Quantified, st.sampled_from("!?"), variables, s),
        ),
        max_leaves=5,
    )


GENERAL = st.recursive(
    LEAVES | st.builds(t.FormulaData, st.just("cnf"), CLAUSES),
    lambda s: st.one_of(
        st.builds(t.GeneralList, several(s, 0)),
        st.builds(t.Apply, NAMES, several(s, 1)),
        st.builds(t.Colon, LEAVES, s),
    ),
    max_leaves=3,
)
DECLARATIONS = st.builds(t.TypeDeclaration, NAMES, st.lists(SORTS, max_size=3).map(tuple), SORTS)
STATEMENTS = st.one_of(
    st.builds(t.Annotated, st.just("fof"), NAMES, st.just("axiom"), formulas(st.none())),
    st.builds(t.Annotated, st.just("tff"), NAMES, st.just("lemma"), formulas(st.none() | SORTS)),
    st.builds(t.Annotated, st.just("tff"), NAMES, st.just("type"), DECLARATIONS, subrole=GENERAL),
    st.builds(t.Annotated, st.just("cnf"), st.just("7"), st.just("plain"), CLAUSES, GENERAL),
    st.builds(t.Include, st.text("a'\\ /", min_size=1), st.none() | st.tuples(NAMES, NAMES)),
)


@settings(derandomize=True, database=None, deadline=None, max_examples=150)
@given(STATEMENTS)
def test_round_trip(statement: t.Annotated | t.Include) -> None:
    assert t.parse(t.show(statement)) == [statement]


def test_layout() -> None:
    for line in (
        "tff(a, axiom, ! [X: $int] : (~ (X = 1) | (? [Y] : p(Y))), file('x.p',a), [n:1]).",
        "tcf(a, axiom, ! [X: s] : (p(X) | ~ q)).",
        "%$$prove theory lists is acyclic_lists(cons,'Head',tail)",
    ):
        assert t.show(t.parse(line)[0]) == line
