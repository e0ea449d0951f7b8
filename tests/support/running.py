"""Runs the prover, as a function and as a command, and E as its judge."""

import csv
import os
import re
import subprocess
import sys
from pathlib import Path

import eprover

import prover

ROOT = Path(__file__).resolve().parents[2]
PROBLEMS = ROOT / "problems"
PAPERS = PROBLEMS / "papers"
CLASSICS = PROBLEMS / "classics"
REFUTED = ("Theorem", "Unsatisfiable", "ContradictoryAxioms")
MODELLED = ("CounterSatisfiable", "Satisfiable")
COMMAND = [sys.executable, "-P", "-m", "prover"]
# The command must run the package that the tests import, be it installed or the checkout.
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(Path(prover.__file__).resolve().parents[1])}


def prove_text(text, **options):
    return prover.prove(prover.Problem.from_text(text), **options)


def command(*arguments, stdin=""):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        text=True,
        env=ENVIRONMENT,
    )


def statuses(output):
    return re.findall(r"^[%#]+ SZS status (\w+)", output, re.MULTILINE)


def is_refuted(status):
    """True, False, or None if the status decides nothing."""
    return True if status in REFUTED else False if status in MODELLED else None


def e_refutes(text, seconds=1):
    arguments = ["--auto", "--silent", "--tstp-format", f"--cpu-limit={seconds}"]
    run = subprocess.run(
        [eprover.eprover_path, *arguments], input=text, capture_output=True, text=True
    )
    found = statuses(run.stdout)
    assert found or "limit" in run.stderr.lower(), f"E failed: {run.stderr}\n{text}"
    return is_refuted(found[0]) if found else None


def listed(path):
    """The rows of a list of problems, with `problem` as a path."""
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return [{**row, "problem": path.parent / row["problem"]} for row in rows]
