"""`prove report`."""

import csv
import json
import sys
from html.parser import HTMLParser

import pytest
from click.testing import CliRunner

import prover.batch
from prover.batch.report_data import Report
from prover.cli.report import command


def row(problem, configuration, status="Theorem", **more):
    fields = {"problem": problem, "configuration": configuration, "status": status}
    return {"format": 1, "seconds": 0.5, "class": "ALG", **fields, **more}


ROWS = [
    row("both", "a", "Timeout"),
    row("both", "a", statistics={"given": 7}),
    row("both", "b", seconds=0),
    row("only_a", "a", **{"class": "GRP"}),
    row("only_a", "b", "Timeout", **{"class": "GRP"}),
    row("disputed", "a"),
    row("disputed", "b", "CounterSatisfiable"),
    row("wrong", "b", "Satisfiable", expected="Unsatisfiable", wrong=True),
    row("untried", "a"),
]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.texts += [data] if data.strip() else []


@pytest.fixture
def report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(rows, *arguments):
        (tmp_path / "r.jsonl").write_text("".join(json.dumps(r) + "\n" for r in rows))
        return CliRunner().invoke(command, ["r.jsonl", *arguments], catch_exceptions=False)

    return run


def test_unique_solutions_and_disagreements():
    report = Report(ROWS)
    assert [run.problem for run in report.unique_solutions()] == ["only_a"]
    assert [runs[0].problem for runs in report.disagreements()] == ["disputed", "wrong"]
    assert [len(report.solving_times(name)) for name in "ab"] == [4, 2]


def test_the_page_is_complete_and_self_contained(report, tmp_path):
    rows = [*ROWS, row("other", "b", "Timeout", options={"time_limit": 5})]
    done = report(rows, "--out", "r.html", "--scatter", "b", "a", "--cactus", "c.png")
    assert done.exit_code == 0 and "contradictory answers: 2" in done.output
    page = Page(tmp_path / "r.html")
    text = "|".join(page.texts)
    assert "|ALG|5|3|2|3|GRP|1|1|0|1|total|6|4|2|4|" in text
    assert "The name b covers 2 different sets of options" in text
    assert "only b solves 0, only a solves 1" in text
    assert page.tags.count("svg") == 2 and "script" not in page.tags
    assert all(v.startswith("#") for k, v in page.attributes if k.endswith(("href", "src")))
    assert (tmp_path / "c.png").read_bytes().startswith(b"\x89PNG")


def test_names_stay_text(report, tmp_path):
    names = ["_$\\nonsense{$ 名", "<script>x</script>"]
    rows = [
        row("=1+1", names[0], **{"class": "<i>"}),
        row("=1+1", names[1], "Timeout", error="\n@SUM(A1)"),
        row("\udcff\0", names[1], "Timeout"),
    ]
    assert report(rows, "--out", "r.html", "--csv", "r.csv").exit_code == 0
    page = Page(tmp_path / "r.html")
    assert not {"script", "i"} & set(page.tags)
    assert {f"{names[0]} (1)", f"{names[1]}, seconds", "<i>", "=1+1"} <= set(page.texts)
    with (tmp_path / "r.csv").open(newline="") as file:
        lines = list(csv.DictReader(file))
    assert (lines[1]["problem"], lines[1]["error"]) == ("'=1+1", "' @SUM(A1)")


def test_one_configuration_that_solves_nothing(report):
    assert report([row("p", "a", "Error", seconds=None)], "--out", "r.html").exit_code == 0


def test_only_plots_need_the_extra(report, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.style", None)
    for name in ("report_page", "report_plots"):
        monkeypatch.delitem(sys.modules, f"prover.batch.{name}", raising=False)
        monkeypatch.delattr(prover.batch, name, raising=False)
    done = report(ROWS, "--out", "r.html")
    assert done.exit_code == 2 and "extra `report`" in done.output
    assert report(ROWS, "--csv", "r.csv").exit_code == 0
    with (tmp_path / "r.csv").open(newline="") as file:
        lines = list(csv.DictReader(file))
    assert len(lines) == len(ROWS) - 1
    assert (lines[0]["status"], lines[0]["given"]) == ("Theorem", "7")


@pytest.mark.parametrize(
    ("rows", "arguments", "complaint"),
    [
        (ROWS, "", "name a file"),
        (ROWS, "--out r.jsonl", "would overwrite"),
        (ROWS, "--out absent/r.html", "no folder"),
        (ROWS, "--out r.html --scatter a c", "'c' is none of"),
        (ROWS, "absent.jsonl --out r.html", "cannot read"),
        ([], "--out r.html", "no results"),
        ([{}], "--out r.html", "r.jsonl:1"),
    ],
)
def test_bad_usage(report, rows, arguments, complaint):
    done = report(rows, *arguments.split())
    assert done.exit_code == 2 and complaint in done.output
