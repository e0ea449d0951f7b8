"""Run `prove` beside a peer over lists of problems, and print a Markdown table of the two.

    python scripts/benchmark.py LIST.tsv... --out results.jsonl [--peer z3] [OPTION...]

Further options go to `prove batch`, and the same command again resumes. Needs the `test` extra.
Run it on a quiet machine, with no more jobs than cores.
"""

import argparse
import json
import os
import shlex
import shutil
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
sys.path.append(str(CHECKOUT))  # last, so that an installed, compiled build goes first

import prover  # noqa: E402
from prover.batch.cases import find_cases  # noqa: E402
from prover.batch.results import Row  # noqa: E402
from prover.batch.tally import Tally, is_ours  # noqa: E402


def peer_command(peer: str) -> str:
    if peer == "z3":
        z3 = shutil.which("z3", path=os.path.dirname(sys.executable)) or "z3"
        return f"{shlex.quote(z3)} -smt2 {{problem}}"
    from eprover import eprover_path

    return f"{shlex.quote(str(eprover_path))} --auto --silent --cpu-limit={{time}} {{problem}}"


def table(lists: list[str], rows: list[Row], ours: str, peer: str) -> Iterator[str]:
    yield (
        f"| list | class | problems | solved: {ours} | solved: {peer} | ratio | wrong | crashed "
        f"| seconds: {ours} | seconds: {peer} | peak MB: {ours} |"
    )
    yield "|---|---|" + "--:|" * 9
    for path in lists:
        listed = {os.path.abspath(case.problem) for case in find_cases([path])}
        tallies: defaultdict[str, defaultdict[str, Tally]] = defaultdict(lambda: defaultdict(Tally))
        for row in rows:
            if os.path.abspath(row["problem"]) in listed:
                for group in ("", row["class"] or "-"):
                    tallies[group][row["configuration"]].add(row)
        for group, tally in sorted(tallies.items()):
            a, b = tally[ours], tally[peer]
            cells = (
                Path(path).name,
                group or "**all**",
                a.runs,
                a.solved,
                b.solved,
                f"{a.solved / b.solved:.2f}" if b.solved else "-",
                f"{a.wrong} / {b.wrong}",
                f"{a.crashed} / {b.crashed}",
                f"{a.seconds:.1f}",
                f"{b.seconds:.1f}",
                f"{a.peak_memory_mb:.0f}",
            )
            yield "| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |"


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("lists", metavar="LIST.tsv", nargs="+")
    parser.add_argument("--out", metavar="FILE", required=True)
    parser.add_argument("--peer", choices=("e", "z3"), default="e")
    parser.add_argument("--time-limit", metavar="S", default="5")
    parser.add_argument("--config", metavar="'NAME: OPTIONS'", action="append")
    options, further = parser.parse_known_args()
    command = [sys.executable, "-P", "-m", "prover", "batch", *options.lists, "--json"]
    command += ["--out", options.out, "--time-limit", options.time_limit]
    command += [f"--config={config}" for config in options.config or ["prove:"]]
    command += ["--prover", f"{options.peer}: {peer_command(options.peer)}", *further]
    # The batch must run the build that was imported here.
    environment = {**os.environ, "PYTHONPATH": str(Path(prover.__file__).resolve().parents[1])}
    try:
        batch = subprocess.run(command, stdout=subprocess.PIPE, text=True, env=environment)
    except KeyboardInterrupt:
        return 130
    if batch.returncode in (0, 1, 3):
        rows = [json.loads(line) for line in batch.stdout.splitlines()]
        for ours in sorted({row["configuration"] for row in rows if is_ours(row)}):
            print(*table(options.lists, rows, ours, options.peer), sep="\n", end="\n\n")
    return batch.returncode


if __name__ == "__main__":
    sys.exit(main())
