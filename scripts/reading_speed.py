"""Time `prove clausify` on large files, beside E's `--cnf`.

    python scripts/reading_speed.py PROBLEM [MEGABYTES...]

The files are copies of the axioms of PROBLEM, a fof file without includes. Each copy has symbols of
its own. Needs the `test` extra.
"""

import re
import subprocess
import sys
import tempfile
import time

from eprover import eprover_path

import tptp

WORD = re.compile(r"\b(?!fof\(|axiom,)[a-z]\w*")


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def main(problem: str, sizes: list[int]) -> None:
    statements = [s for s in tptp.read(problem) if isinstance(s, tptp.Annotated)]
    axioms = "\n".join(tptp.show(s) for s in statements if s.role == "axiom")
    print("| MB | prove | E | speed against E |\n|--:|--:|--:|--:|")
    for size in sizes:
        with tempfile.NamedTemporaryFile("w", suffix=".p") as file:
            copy = 0
            while file.tell() < size * 10**6:
                copy += 1
                print(WORD.sub(rf"\g<0>_{copy}", axioms), file=file, flush=True)
            limits = ["--time-limit", "600", "--memory-limit", "16000"]
            ours = seconds([sys.executable, "-P", "-m", "prover", "clausify", *limits, file.name])
            peer = seconds([eprover_path, "--cnf", file.name])
        print(f"| {size} | {ours:.1f} s | {peer:.1f} s | {peer / ours:.2f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], [int(size) for size in sys.argv[2:]] or [5, 50])
