"""What purity saves or costs: `--purity strict` against `off`, under LPO and KBO.

Runs the Unsatisfiable problems of LIST, and families that grow in the number of theories, with
one fixed strategy. Prints Markdown tables; the output of the batch goes to standard error.
"""

from __future__ import annotations

import argparse
import csv
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from theory_families import FAMILIES

from prover.batch.results import read_rows
from prover.result import COUNTERS
from tptp import szs

ORDERINGS = ("lpo", "kbo")
PURITIES = ("strict", "off")

Row = dict[str, Any]
# The rows of one problem, by configuration.
Runs = dict[str, Row]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("list", metavar="LIST", type=Path, nargs="?", help="a .tsv of problems")
    parser.add_argument("--sizes", metavar="K", type=int, nargs="+", default=[2, 4, 8, 16, 32])
    parser.add_argument("--time-limit", metavar="S", type=float, default=1.0)
    parser.add_argument("--jobs", metavar="N", type=int, default=1)
    parser.add_argument("--strategy", default="goal_terms")
    parser.add_argument("--keep", metavar="DIR", type=Path, help="keep results here, and resume")
    arguments = parser.parse_args()
    if min(arguments.sizes) < 2:
        parser.error("a combination has at least 2 theories")
    try:
        listed = unsatisfiable(arguments.list) if arguments.list else {}
    except (OSError, KeyError) as error:
        parser.error(f"cannot read problems and statuses from {arguments.list}: {error}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = (arguments.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        generated = {}
        for family, text in FAMILIES.items():
            for k in arguments.sizes:
                path = folder / f"{family}_k{k}.p"
                path.write_text(text(k))
                generated[path] = (family, k)
        runs = run_batch([*listed, *generated], folder / "results.jsonl", arguments)
    classes: dict[str, list[Runs]] = {}
    for path, name in listed.items():
        classes.setdefault(name, []).append(runs[path])
    if classes:
        classes["all"] = [runs[path] for path in listed]
        print(class_table(classes), end="\n\n")
    print(family_table({key: runs[path] for path, key in generated.items()}))


def unsatisfiable(path: Path) -> dict[Path, str]:
    """The class of each problem. A pure saturation alone shows no model, so the rest stay out."""
    with path.open(newline="") as file:
        return {
            (path.parent / row["problem"]).resolve(): row.get("class") or "-"
            for row in csv.DictReader(file, delimiter="\t")
            if row["status"] in szs.REFUTED
        }


def run_batch(problems: list[Path], out: Path, arguments: argparse.Namespace) -> dict[Path, Runs]:
    # -P: the installed package runs, not the uncompiled one of a checkout.
    command = [sys.executable, "-P", "-m", "prover", "batch", *map(str, problems)]
    command += ["--out", str(out), "--jobs", str(arguments.jobs)]
    command += ["--time-limit", str(arguments.time_limit)]
    for ordering in ORDERINGS:
        for purity in PURITIES:
            options = f"--purity {purity} --ordering {ordering} --strategy {arguments.strategy}"
            command += ["--config", f"{ordering}-{purity}: --method superposition {options}"]
    code = subprocess.run(command, stdout=sys.stderr).returncode
    if code:
        sys.exit(code)
    runs: dict[Path, Runs] = {}
    for row in read_rows(out):
        runs.setdefault(Path(row["problem"]).resolve(), {})[row["configuration"]] = row
    return runs


def solved(row: Row) -> bool:
    return row["status"] in szs.REFUTED


def class_table(classes: dict[str, list[Runs]]) -> str:
    """Costs are summed over the problems that both sides solve: a timeout's counts say nothing."""
    lines = []
    for name, problems in classes.items():
        for ordering in ORDERINGS:
            pairs = [[runs[f"{ordering}-{purity}"] for purity in PURITIES] for runs in problems]
            both = [pair for pair in pairs if all(map(solved, pair))]
            counts = " / ".join(str(sum(map(solved, side))) for side in zip(*pairs, strict=True))
            cells = [f"{name} ({len(problems)})", ordering.upper(), counts, str(len(both))]
            if both:
                ratios = [
                    max(1, count(s, "generated")) / max(1, count(o, "generated")) for s, o in both
                ]
                cells += costs([s for s, _ in both], [o for _, o in both])
                cells.append(f"{geometric_mean(ratios):.2f}")
                cells.append(f"{sum(r < 1 for r in ratios)} : {sum(r > 1 for r in ratios)}")
            lines.append(cells)
    head = ["class", "ordering", "solved", "both", "given", "generated", "blocked", "seconds"]
    return markdown([*head, "ratio", "fewer : more"], lines)


def family_table(problems: dict[tuple[str, int], Runs]) -> str:
    lines = []
    for family in FAMILIES:
        for ordering in ORDERINGS:
            for (name, k), runs in problems.items():
                if name == family:
                    pair = [runs[f"{ordering}-{purity}"] for purity in PURITIES]
                    outcome = " / ".join("yes" if solved(row) else "no" for row in pair)
                    sides = [[row] if solved(row) else [] for row in pair]
                    lines.append([family, ordering.upper(), str(k), outcome, *costs(*sides)])
    head = ["family", "ordering", "k", "solved", "given", "generated", "blocked", "seconds"]
    return markdown(head, lines)


def count(row: Row, counter: str) -> int:
    return int(row["statistics"][counter])


def costs(strict: list[Row], off: list[Row]) -> list[str]:
    """Given, generated, blocked and seconds, as `strict / off`. Only strict blocks anything."""

    def totals(rows: list[Row]) -> list[str]:
        counts = [f"{sum(count(row, counter) for row in rows):,}" for counter in COUNTERS]
        return [*counts, f"{sum(row['seconds'] for row in rows):.2f}"] if rows else ["-"] * 4

    given, generated, blocked, seconds = zip(totals(strict), totals(off), strict=True)
    return [" / ".join(given), " / ".join(generated), blocked[0], " / ".join(seconds)]


def markdown(head: Sequence[str], lines: list[list[str]]) -> str:
    rule = ["---"] * 2 + ["---:"] * (len(head) - 2)
    rows = [head, rule, *(cells + ["-"] * (len(head) - len(cells)) for cells in lines)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in rows)


if __name__ == "__main__":
    main()
