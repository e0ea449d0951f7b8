"""Run `prove` and E side by side over lists of problems, and count what each solves.

    python scripts/benchmark.py LIST.tsv... --out results.jsonl

Needs the `test` extra. Run it on a quiet machine, with no more jobs than cores.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from eprover import eprover_path

from tptp import szs


def run(job: tuple[Path, dict[str, str], str, int]) -> dict[str, object]:
    listing, row, prover, seconds = job
    problem = str(listing.parent / row["problem"])
    command = [eprover_path, "--auto", "--silent", problem]
    if prover == "prove":
        command = [
            sys.executable,
            "-P",
            "-m",
            "prover",
            "--stats",
            f"--time-limit={seconds}",
            problem,
        ]
    environment = {**os.environ, "TPTP": str(listing.parent.resolve())}
    try:
        output = subprocess.run(
            command,
            capture_output=True,
            text=True,
            env=environment,
            timeout=seconds + (prover == "prove"),
        ).stdout
    except subprocess.TimeoutExpired:
        output = szs.status_line(szs.TIMEOUT, problem)
    memory = [float(x.split()[-1]) for x in output.splitlines() if x.startswith("% peak_memory_mb")]
    status = szs.find_status(output) or szs.ERROR
    return {
        **row,
        "list": listing.name,
        "prover": prover,
        "answer": status,
        "mb": max(memory, default=0),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lists", nargs="+", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--time-limit", type=int, default=5)
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    jobs = [
        (listing, row, prover, arguments.time_limit)
        for listing in arguments.lists
        for row in csv.DictReader(listing.read_text().splitlines(), delimiter="\t")
        for prover in ("prove", "E")
    ]
    counts: Counter[tuple[object, object, str]] = Counter()
    with ThreadPoolExecutor(arguments.jobs) as pool, arguments.out.open("w") as out:
        for row in pool.map(run, jobs):
            print(json.dumps(row), file=out, flush=True)
            answer = str(row["answer"])
            kind = (
                "solved" if szs.is_decided(answer) else "crashed" if answer == szs.ERROR else "open"
            )
            counts[
                row["list"],
                row["prover"],
                "WRONG" if szs.contradicts(answer, str(row["status"])) else kind,
            ] += 1
    for key, count in sorted(counts.items(), key=str):
        print(*key, count)
    return int(
        any(prover == "prove" and kind in ("WRONG", "crashed") for _, prover, kind in counts)
    )


if __name__ == "__main__":
    sys.exit(main())
