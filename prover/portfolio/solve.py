"""The worker's job: read a problem, choose methods, and run them."""

from __future__ import annotations

from prover.inputs.tptp_problem import read_statements
from prover.options import Options
from prover.portfolio.attempts import PROGRESS, Runner
from prover.portfolio.process import Send
from prover.portfolio.superposition import Superposition
from prover.problem import Problem
from prover.result import Result
from prover.theories.clause_set import ClauseSet
from prover.theories.partition import by_directives
from tptp import szs


def solve(source: Problem, options: Options, send: Send) -> Result:
    problem = read_statements(source.statements())
    summary = Result(szs.GAVE_UP, options.method)
    summary.warnings = problem.warnings
    method = Superposition(ClauseSet(problem, by_directives(problem)), options)
    summary.notes += method.notes()
    send(PROGRESS, summary)
    result = Runner(options, send, summary).run(method.attempts())
    result.warnings = problem.warnings
    return result
