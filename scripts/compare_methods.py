"""Run every method on common problems, and print a Markdown table of the seconds they take.

python scripts/compare_methods.py PROBLEM...
"""

import sys

import prover
from prover.options import METHODS

TIME_LIMIT = 2


def cell(path: str, method: str) -> str:
    result = prover.prove(path, method=method, time_limit=TIME_LIMIT)
    if result.decided:
        return f"{result.statistics['seconds']:.2f}"
    return "n/a" if result.status == "Inappropriate" else result.status


def main(paths: list[str]) -> None:
    print("| problem |", " | ".join(METHODS), "|")
    print("|---|" + "--:|" * len(METHODS))
    for path in paths:
        print(f"| `{prover.Problem(path).name}` |", " | ".join(cell(path, m) for m in METHODS), "|")


if __name__ == "__main__":
    main(sys.argv[1:])
