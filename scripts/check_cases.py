"""Runs the prover over lists of problems, and fails on a wrong status or a fault.

A list is a .tsv file with the columns `problem`, `status` and `class`. Its folder serves as $TPTP.
"""

import argparse
import csv
import os
import sys
from collections import Counter
from pathlib import Path

import prover

UNDECIDED = ("Timeout", "MemoryOut", "GaveUp", "Inappropriate")
UNKNOWN = ("Unknown", "Open")


def outcome(found, listed):
    if found == listed or (found, listed) == ("Theorem", "ContradictoryAxioms"):
        return "right"
    if found in UNDECIDED:
        return "unsolved"
    return "unconfirmed" if listed in UNKNOWN and not found.endswith("Error") else "wrong"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lists", metavar="LIST.tsv", nargs="+", type=Path)
    parser.add_argument("--every", metavar="N", type=int, default=1, help="run each Nth problem")
    parser.add_argument("--time-limit", metavar="S", type=float, default=5)
    parser.add_argument("--classes", nargs="+", help="run only these classes")
    parser.add_argument("--must-solve", action="store_true", help="fail on an unsolved problem")
    options = parser.parse_args()
    failing = {"wrong", "unsolved"} if options.must_solve else {"wrong"}
    failed = False
    for path in options.lists:
        os.environ["TPTP"] = str(path.resolve().parent)
        rows = list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))
        rows = [row for row in rows if not options.classes or row["class"] in options.classes]
        counts = Counter()
        for row in rows[:: options.every]:
            result = prover.prove(path.parent / row["problem"], time_limit=options.time_limit)
            kind = outcome(result.status, row["status"])
            counts[kind] += 1
            if kind in failing:
                failed = True
                print(f"{row['problem']}: {result.status}, not {row['status']}", result.error or "")
        summary = ", ".join(f"{count} {kind}" for kind, count in sorted(counts.items()))
        print(f"{path}: {summary or 'no problem was chosen'}", flush=True)
        failed = failed or not counts
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
