"""Which build this is."""

from prover.logic import terms

VERSION = "0.1.0"
COMPILED = not terms.__file__.endswith(".py")
