"""The worker's job: read a problem, choose methods, and run them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial

from prover.inputs.tptp_problem import read_statements
from prover.inputs.typed_problem import TypedProblem
from prover.options import Options
from prover.portfolio.attempts import PROGRESS, Attempt, Runner
from prover.portfolio.process import Send
from prover.portfolio.superposition import Superposition
from prover.problem import Problem
from prover.result import Result
from prover.theories import compatibility, discovery, recognition
from prover.theories.analysis import Analysis
from prover.theories.clause_set import ClauseSet
from prover.theories.partition import Partition, by_directives
from tptp import InputError, szs

# For each small proof in recognition: where the user says that there are theories, and where not.
_PROOF_SECONDS = 0.3
_GUESS_SECONDS = 0.1


def solve(source: Problem, options: Options, send: Send) -> Result:
    return solve_problem(read_statements(source.statements()), options, send)


def solve_problem(problem: TypedProblem, options: Options, send: Send) -> Result:
    summary = Result(szs.GAVE_UP, options.method)
    summary.warnings = problem.warnings
    send(PROGRESS, summary)
    result = Runner(options, send, summary).run(Plan(problem, options, summary).attempts())
    result.warnings = problem.warnings
    if options.interpolant and result.status in szs.REFUTED and result.interpolant is None:
        result.notes.append("There is no interpolant, because this is not a residue chain.")
    return result


class Plan:
    """What is known of a problem, worked out only when a method asks."""

    def __init__(self, problem: TypedProblem, options: Options, summary: Result) -> None:
        self._problem = problem
        self._options = options
        self._summary = summary
        unknown = sorted((options.deciders or {}).keys() - problem.theories.keys())
        if unknown:
            raise InputError(
                f"a decider is given for the theory {unknown[0]}, which the problem lacks"
            )

    @cached_property
    def _plain(self) -> ClauseSet:
        return ClauseSet(self._problem)

    @cached_property
    def partition(self) -> Partition | None:
        return by_directives(self._problem) or discovery.discover(self._plain, _GUESS_SECONDS)

    @cached_property
    def _partitioned(self) -> ClauseSet:
        return ClauseSet(self._problem, self.partition or discovery.as_one_theory(self._plain))

    @cached_property
    def analysis(self) -> Analysis:
        return Analysis(self._partitioned, _PROOF_SECONDS, self._options.deciders)

    def attempts(self) -> Iterator[Attempt]:
        options = self._options
        if options.method not in ("auto", "superposition"):
            yield self._combining(options.method)
            return
        decide = (
            options.method == "auto" and options.strategy is None and self.partition is not None
        )
        saturation = self._superposition()
        if decide and self.analysis.obstacle is None:
            kinds = [component.recognised.kind for component in self.analysis.components]
            if recognition.AXIOMS not in kinds:
                yield self._combining("residues", 0.7 * options.time_limit)
            elif options.interpolant:
                yield self._combining("residues", 0.5 * options.time_limit)
        yield from saturation

    def _combining(self, method: str, seconds: float = float("inf")) -> Attempt:
        from prover.portfolio.combining import combine

        return Attempt(method, partial(combine, self.analysis, method, self._options), seconds)

    def _superposition(self) -> Iterator[Attempt]:
        wanted = self._problem.directed or self._options.purity != "off"
        combination = wanted and self.partition is not None and self.partition.is_combination
        method = Superposition(
            self._partitioned if combination else self._plain, self._options, self._compatible
        )
        self._summary.notes += method.notes()
        yield from method.attempts()

    def _compatible(self) -> str | None:
        holds, why = compatibility.why_compatible(self.analysis, self._options.assume_compatible)
        return why if holds else None
