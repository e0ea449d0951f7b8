"""`--graph`."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from support.running import COMMAND, ENVIRONMENT, command, statuses

from prover.proofs.graph import dot_text

needs_dot = pytest.mark.skipif(shutil.which("dot") is None, reason="Graphviz is not installed")

COMBINATION = """
%$$prove shared
fof(order,axiom,![X]: (p(X) => q(X))).
%$$prove theory left
fof(l1,axiom,![X]: l(X)).
fof(l2,axiom,![X]: (l(X) => p(X))).
%$$prove theory right
fof(r1,axiom,![X]: (q(X) => r(X))).
%$$prove query
fof(goal,conjecture,r(a)).
"""
RESIDUES = """
tff(a_type,type,a: $i).
fof(l,axiom,![X]: (l(X) & p(X)),file('x',l),[theory(left)]).
fof(r,axiom,~r(a),file('x',r),[theory(right)]).
cnf(d,definition,b = f(a),introduced(definition,[theory(left)],[])).
cnf(1,plain,p(a),inference(residue,[status(thm),theory(left)],[l])).
cnf(2,plain,q(a),inference(residue,[status(thm),theory(right)],[1,r,d])).
cnf(3,plain,$false,inference(unheard_of,[status(thm),theory(left)],[2,l])).
"""


def bridges(dot):
    return re.findall(r'<b>(.*?)</b>.*class="bridge"', dot)


@pytest.fixture
def run(tmp_path):
    problem = tmp_path / "problem.p"
    problem.write_text(COMBINATION)

    def with_programs_in(folder, graph):
        return subprocess.run(
            [*COMMAND, problem, "--graph", graph],
            capture_output=True,
            text=True,
            env={**ENVIRONMENT, "PATH": str(folder)},
        )

    return with_programs_in


def test_residues_are_bridges_and_definitions_are_not():
    dot = dot_text(RESIDUES)
    assert bridges(dot) == ["p(a)", "q(a)"]
    assert dot.count("->") == 6
    assert ">left<" in dot and ">right<" in dot and "a_type" not in dot


def test_an_impure_inference_makes_no_bridge():
    dot = dot_text(RESIDUES.replace("thm),theory(right)", "thm),theory(mixed)"))
    assert bridges(dot) == []


def test_folding_keeps_every_premise_and_what_is_used_twice():
    dot = dot_text("""
        fof(a,axiom,pa). cnf(a1,plain,pa1,inference(one,[],[a])).
        cnf(b,axiom,pb). cnf(c,axiom,pc).
        cnf(s1,plain,hidden,inference(two,[],[a1,b])).
        cnf(s2,plain,hidden,inference(three,[],[s1,c])).
        cnf(s3,plain,twice,inference(three,[],[s2,c])).
        cnf(s4,plain,once,inference(three,[],[s3,c])).
        cnf(s5,plain,$false,inference(two,[],[s4,s3])).""")
    assert "hidden" not in dot and "s3: two, three ×2" in dot and "a → a1" in dot
    assert re.findall(r"n(\d) -> n3", dot) == ["0", "1", "2"]


def test_a_dot_file_needs_no_program(run, tmp_path):
    done = run(tmp_path, tmp_path / "proof.dot")
    assert (done.returncode, done.stderr) == (0, "")
    dot = (tmp_path / "proof.dot").read_text()
    assert bridges(dot) and "order" in dot and "$false" in dot


@pytest.mark.parametrize(
    ("name", "complaint"),
    [("proof.svg", "Graphviz"), ("absent/proof.dot", "no folder"), ("problem.p", "must end in")],
)
def test_what_cannot_be_written_is_refused_before_the_search(run, tmp_path, name, complaint):
    done = run(tmp_path, tmp_path / name)
    assert (done.returncode, done.stdout) == (2, "")
    assert complaint in done.stderr


def test_a_failure_of_dot_loses_no_answer(run, tmp_path):
    (tmp_path / "dot").write_text("#!/bin/sh\necho broken >&2\nexit 1\n")
    (tmp_path / "dot").chmod(0o755)
    done = run(tmp_path, tmp_path / "proof.svg")
    assert (done.returncode, statuses(done.stdout)) == (0, ["Theorem"])
    assert "dot failed: broken" in done.stderr and not (tmp_path / "proof.svg").exists()


def test_a_saturation_has_no_graph(tmp_path):
    done = command("-", "--graph", tmp_path / "proof.dot", stdin="cnf(a,axiom,p).")
    assert (done.returncode, statuses(done.stdout)) == (0, ["Satisfiable"])
    assert "no derivation" in done.stderr and not (tmp_path / "proof.dot").exists()


@needs_dot
def test_names_stay_text(tmp_path):
    name = r"""'<b>"&lt;\\N]é'"""
    problem = f"fof({name},axiom,{name}). fof(goal,conjecture,{name})."
    done = command("-", "-q", "--graph", tmp_path / "proof.svg", stdin=problem)
    assert (done.returncode, done.stderr) == (0, "")
    picture = ElementTree.parse(tmp_path / "proof.svg")
    assert name in [text.text for text in picture.findall(".//{*}text")]
