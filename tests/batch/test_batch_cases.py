import pytest
from batch_support import write

from prover.batch.cases import Case, find_cases
from prover.batch.errors import BatchError


def test_a_folder_yields_each_problem_once(tmp_path):
    write(tmp_path, dict.fromkeys(["b.p", "a.smt2", "c.ax", "deep/d.tptp"], ""))
    (tmp_path / "deep" / "loop").symlink_to(tmp_path)
    found = [case.problem for case in find_cases([str(tmp_path), str(tmp_path / "b.p")])]
    assert found == [str(tmp_path / name) for name in ("a.smt2", "b.p", "deep/d.tptp")]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_list_from_a_spreadsheet(tmp_path, encoding):
    write(tmp_path, {"a.p": ""})
    text = "problem\tstatus\trating\tclass\r\na.p\tTheorem\t0.5\t-\r\n\r\n"
    (tmp_path / "l.tsv").write_bytes(text.encode(encoding))
    expected = Case(str(tmp_path / "a.p"), str(tmp_path), "Theorem", None, 0.5)
    assert find_cases([str(tmp_path / "l.tsv")]) == [expected]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a.p\tTheorem\n", "l.tsv:1: the first line"),
        ("problem\na.p\nb.p\n", "l.tsv:3: cannot read .*b.p: no such file"),
        ("problem\tstatus\na.p\tTheorm\n", "l.tsv:2: unknown status 'Theorm'"),
        ("problem\trating\na.p\thard\n", "l.tsv:2: the rating 'hard'"),
        ("problem\na.p\tTheorem\n", "l.tsv:2: 2 cells for 1"),
        ("problem\n", "no problem in"),
    ],
)
def test_a_bad_list(tmp_path, text, cause):
    write(tmp_path, {"a.p": "", "l.tsv": text})
    with pytest.raises(BatchError, match=cause):
        find_cases([str(tmp_path / "l.tsv")])


def test_headers_fill_in_what_a_list_leaves_open():
    header = "% Status   : Theorem\n% Rating   : 0.25 v9.0.0\n% SPC      : FOF_THM_PRP\n"
    assert Case("x/a.p").completed(header)[2:] == ("Theorem", "FOF_THM_PRP", 0.25)
    assert Case("a.p", None, "Open", "c", 0.0).completed(header)[2:] == ("Open", "c", 0.0)
    smt = "; (set-info :status sat)\n(set-info :status unsat)"
    assert Case("x/a.smt2").completed(smt)[2:] == ("Unsatisfiable", "x", None)
