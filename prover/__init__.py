"""A theorem prover for combinations of theories."""

from prover.api import prove
from prover.build import VERSION as __version__
from prover.deciders.protocol import Decider
from prover.logic.clauses import Literal
from prover.logic.terms import Term
from prover.problem import Problem
from prover.result import Result

__all__ = ["Decider", "Literal", "Problem", "Result", "Term", "__version__", "prove"]
