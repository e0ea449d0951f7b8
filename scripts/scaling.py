"""Time and memory of the prover on the families of families.py, at growing sizes.

    python scripts/scaling.py [--time-limit S] [--steps N] [--seed N]

Prints a Markdown table. An undecided run shows its status in place of the seconds.
"""

import argparse

from families import FAMILIES, generate

import prover

# Boolean constants, or order literals.
BASE_SIZES = {"complements": 7, "fusion": 7, "monotone": 29}
FACTORS = (1, 2, 4, 7, 10)


def measure(family: str, size: int, seed: int, contradictory: bool, time_limit: float) -> str:
    problem = prover.Problem.from_text(generate(family, size, seed, contradictory))
    result = prover.prove(problem, time_limit=time_limit)
    expected = "Unsatisfiable" if contradictory else "Satisfiable"
    if result.decided and result.status != expected:
        raise SystemExit(f"{family} {size}, seed {seed}: {result.status}, but it is {expected}")
    seconds = f"{result.statistics['seconds']:.2f}" if result.decided else result.status
    peak = result.statistics.get("peak_memory_mb")
    return f"{seconds} | {'-' if peak is None else round(peak)}"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each run")
    parser.add_argument("--steps", type=int, default=len(FACTORS), help="only the first N sizes")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    print("| family | size | satisfiable: seconds | peak MB | contradictory: seconds | peak MB |")
    print("|---|---:|---:|---:|---:|---:|")
    for family in FAMILIES:
        for size in (BASE_SIZES[family] * factor for factor in FACTORS[: options.steps]):
            cells = [
                measure(family, size, options.seed, contradictory, options.time_limit)
                for contradictory in (False, True)
            ]
            print(f"| {family} | {size} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
