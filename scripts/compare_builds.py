"""Compare the compiled build with the interpreted source: speed, proofs and start-up.

    python scripts/compare_builds.py PROBLEM...

Run it with the Python of an environment in which the package is installed compiled. The
interpreted side is this checkout.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parent.parent
COMPILED = [sys.executable, "-P", "-m", "prover"]
INTERPRETED = [sys.executable, "-m", "prover"]
STRATEGY = "weights=rare,selection=avoid"


def run(command: list[str], problem: str) -> dict[str, Any]:
    arguments = ["--json", "--method", "superposition", "--purity", "off", "--strategy", STRATEGY]
    done = subprocess.run(
        [*command, *arguments, "--time-limit", "120", str(Path(problem).resolve())],
        cwd=CHECKOUT,
        capture_output=True,
        check=False,
    )
    result: dict[str, Any] = json.loads(done.stdout)
    return result


def median_seconds(command: list[str]) -> float:
    times = []
    for _ in range(21):
        start = time.perf_counter()
        subprocess.run(command, capture_output=True, check=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main(problems: list[str]) -> int:
    for command, build in ((COMPILED, "(compiled)"), (INTERPRETED, "(interpreted)")):
        if build not in subprocess.check_output([*command, "--version"], cwd=CHECKOUT, text=True):
            sys.exit(f"{' '.join(command)} is not the {build} build")
    ratios, different = [], 0
    for problem in problems:
        fast, slow = run(COMPILED, problem), run(INTERPRETED, problem)
        rates = [r["statistics"]["generated"] / r["statistics"]["seconds"] for r in (fast, slow)]
        same = bool(fast["evidence"]) and fast["evidence"] == slow["evidence"]
        different += not same
        ratios.append(rates[0] / rates[1])
        print(
            f"{fast['name']}: {rates[0]:,.0f} against {rates[1]:,.0f} clauses/s; same proof: {same}"
        )
    print(
        f"compiled / interpreted: median {statistics.median(ratios):.1f}, least {min(ratios):.1f}"
    )
    with tempfile.NamedTemporaryFile("w", suffix=".p") as trivial:
        trivial.write("fof(a,axiom,p). fof(g,conjecture,p).\n")
        trivial.flush()
        ours = median_seconds([str(Path(sys.executable).with_name("prove")), trivial.name])
    lark = median_seconds([sys.executable, "-c", "import lark"])
    print(f"trivial problem: {ours:.3f} s, {ours / lark:.1f} times `import lark`")
    return int(different > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
