"""A combination method as an attempt: from its outcome to a result with evidence."""

from __future__ import annotations

from collections.abc import Callable

from prover.combination import chains
from prover.combination.arrangements import guess
from prover.combination.interpolation import interpolant
from prover.combination.outcomes import Agreement, Outcome, Refutation
from prover.combination.residues import exchange
from prover.combination.sides import NotApplicable, Sides
from prover.options import Options
from prover.portfolio import process
from prover.portfolio.attempts import PEAK_MEMORY, STATISTICS, TRACE
from prover.portfolio.process import Send
from prover.proofs import tstp
from prover.proofs.steps import Step, ancestry
from prover.result import Result, verdict
from prover.theories import builtin_axioms, compatibility
from prover.theories.analysis import Analysis
from tptp import szs

_METHODS: dict[str, Callable[[Sides], Outcome]] = {"residues": exchange, "arrangements": guess}


def combine(analysis: Analysis, method: str, options: Options, send: Send) -> Result:
    trace = (lambda line: send(TRACE, [line])) if options.trace else None
    # Names for everything make short residues, but an interpolant should not need them.
    flat = bool(analysis.shared.orders) and method == "residues" and not options.interpolant
    try:
        sides = Sides(analysis, flat, trace)
        outcome = _METHODS[method](sides)
    except NotApplicable as reason:
        return Result(szs.INAPPROPRIATE, method, f"The method {method} does not apply: {reason}.")
    send(STATISTICS, {**sides.counts, PEAK_MEMORY: process.peak_megabytes()})
    if isinstance(outcome, Refutation):
        return _refutation(sides, outcome, method, options)
    if isinstance(outcome, Agreement):
        return _agreement(sides, outcome, method, options)
    return Result(szs.GAVE_UP, method, f"The method {method} is undecided: {outcome.reason}.")


def _refutation(sides: Sides, refutation: Refutation, method: str, options: Options) -> Result:
    clauses = sides.analysis.clauses
    links = chains.justify(sides, refutation.chain)
    root = chains.derivation(links)
    clauses.label(ancestry([root]))
    result = Result(verdict(True, clauses.problem.has_conjecture), method)
    positive = all(literal.positive for link in links for literal in link.residue.clause)
    result.notes.append(
        f"T0 is {sides.shared.name}. The steps named residue form "
        f"a{' positive' if positive else ''} residue chain of length {len(links)}."
    )
    result.evidence_kind = "Refutation"
    result.evidence = tstp.derivation_text([root], clauses.problem.signature.symbols)
    if options.interpolant:
        first = sides.all[0]
        result.interpolant = tstp.formula_text(interpolant(links, first))
        result.notes.append(
            f"The interpolant follows from T0, the theory {first.name} and its part of the "
            "query. It contradicts the rest."
        )
    return result


def _agreement(sides: Sides, agreement: Agreement, method: str, options: Options) -> Result:
    analysis = sides.analysis
    gap = compatibility.standard_model_gap(analysis) or builtin_axioms.distinctness_gap(
        sides.bank, True
    )
    if analysis.clauses.problem.acyclic_lists:
        gap = "acyclic lists have infinitely many axioms"
    compatible, why = compatibility.why_compatible(analysis, options.assume_compatible)
    if gap is not None or not compatible:
        note = f"Every theory accepts one diagram, but {gap or 'compatibility is not established'}."
        return Result(szs.GAVE_UP, method, note, *([] if gap else [why]))
    result = Result(verdict(False, analysis.clauses.problem.has_conjecture), method)
    result.notes += [
        "Every theory accepts the diagram below, so their union has a model by Ghilardi's "
        "Lemma 9.4.",
        why,
    ]
    names = [
        step
        for side in sides.all
        for step in ancestry(side.clauses)
        if step.introduced and not step.parents
    ]
    diagram = [Step([literal], "diagram", []) for literal in agreement.diagram]
    lines = tstp.clauses_text(diagram)
    lines += [f"% where {tstp.formula_text(step.formula)}" for step in dict.fromkeys(names)]
    result.evidence_kind = "Assurance"
    result.evidence = "\n".join(lines + [f"% {witness}" for witness in agreement.witnesses])
    return result
