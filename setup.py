"""Compiles the hot modules with mypyc, and builds the parser's tables.

Without a working C compiler, or with PROVER_COMPILE=0, the same source is installed to run
interpreted.
"""

import os
import runpy
import sys
from glob import glob
from pathlib import Path

from setuptools import setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import BaseError, CCompilerError

HOT = [
    "prover/logic/*.py",
    "prover/deciders/atoms.py",
    "prover/deciders/congruence.py",
    "prover/deciders/propagator.py",
    "prover/indexing/*.py",
    "prover/inputs/*.py",
    *(f"prover/models/{name}.py" for name in ("flat", "flattening", "grounding", "model")),
    "prover/proofs/steps.py",
    "prover/proofs/tstp.py",
    "prover/saturation/**/*.py",
    "prover/theories/clause_set.py",
    *(
        f"tptp/{name}.py"
        for name in ("actions", "location", "parser", "printer", "scanner", "syntax", "words")
    ),
]
COLD = ("__init__.py", "strategy.py", "validation.py")


class BuildTables(build_py):
    def run(self) -> None:
        super().run()
        runpy.run_path("tptp/tables.py")["write_cache"](Path(self.build_lib, "tptp"))


class BuildIfPossible(build_ext):
    def run(self) -> None:
        try:
            super().run()
        except (BaseError, CCompilerError, OSError) as error:
            # The compiled modules work only all together.
            for output in self.get_outputs():
                Path(output).unlink(missing_ok=True)
            self.extensions = []
            print(f"notice: not compiled, so prove will be slower: {error}", file=sys.stderr)


def extensions() -> list:
    if os.environ.get("PROVER_COMPILE") == "0":
        return []
    from mypyc.build import mypycify

    paths = sorted(
        p for pattern in HOT for p in glob(pattern, recursive=True) if not p.endswith(COLD)
    )
    flags = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
    return mypycify([*flags, *paths], opt_level="3", debug_level="0", group_name="_prover_native")


setup(ext_modules=extensions(), cmdclass={"build_py": BuildTables, "build_ext": BuildIfPossible})
