"""The search for a finite model as an attempt."""

from __future__ import annotations

import math

from prover.logic.clauses import sides
from prover.logic.terms import subterms
from prover.models.finder import ModelFinder
from prover.models.interpretation import interpretation_text
from prover.portfolio import process
from prover.portfolio.attempts import PEAK_MEMORY, STATISTICS
from prover.portfolio.process import Send
from prover.result import Result, verdict
from prover.theories import builtin_axioms
from prover.theories.clause_set import ClauseSet
from tptp import szs

METHOD = "finite-model"
_EFFORT_PER_SECOND = 2_000_000  # roughly, compiled
_LARGEST_TABLE = 300_000


def obstacle(clauses: ClauseSet) -> str | None:
    """Why a finite model of the clauses would not be one of the problem."""
    problem = clauses.problem
    if problem.acyclic_lists:
        return "acyclic lists are infinite"
    terms = subterms(sides([literal for clause in clauses.stated for literal in clause.literals]))
    sorts = [sort for s in problem.signature.symbols for sort in (s.sort, *s.argument_sorts)]
    if any(sort.numeric for sort in (*sorts, *[term.sort for term in terms])):
        return "the numbers are infinite"
    return builtin_axioms.distinctness_gap(problem.bank, True)


def search(clauses: ClauseSet, seconds: float, send: Send) -> Result:
    """`clauses` has no partition."""
    reason = obstacle(clauses)
    if reason is not None:
        return Result(szs.INAPPROPRIATE, METHOD, f"The method {METHOD} does not apply: {reason}.")
    problem = clauses.problem
    inputs = [*clauses.stated, *builtin_axioms.distinctness_axioms(problem.bank)]
    finder = ModelFinder(problem.signature, [clause.literals for clause in inputs])
    answer = finder.within({}, int(min(seconds * _EFFORT_PER_SECOND, 1 << 60)))
    send(STATISTICS, {"model_effort": finder.effort, PEAK_MEMORY: process.peak_megabytes()})
    model = finder.model
    if model is None:
        if answer is None and not finder.too_large and not math.isinf(seconds):
            return Result(szs.TIMEOUT, METHOD)
        note = (
            "There is no finite model."
            if answer is False
            else "The search for a finite model outgrew its limit."
        )
        return Result(szs.GAVE_UP, METHOD, note)
    sizes = ", ".join(f"{size} of the sort {sort.name}" for sort, size in model.sizes.items())
    result = Result(
        verdict(False, problem.has_conjecture),
        METHOD,
        f"There is a finite model. Its elements: {sizes or 1}.",
    )
    entries = (math.prod(map(model.size, s.argument_sorts)) for s in problem.signature.symbols)
    if max(entries) > _LARGEST_TABLE:
        result.notes.append("Its tables are too large to print.")
    else:
        result.evidence_kind = "FiniteModel"
        result.evidence = interpretation_text(model, problem.signature)
    result.pure = not problem.directed
    return result
