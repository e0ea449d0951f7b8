"""A theorem prover for combinations of theories."""

from prover.api import prove
from prover.build import VERSION as __version__
from prover.problem import Problem
from prover.result import Result

__all__ = ["Problem", "Result", "__version__", "prove"]
