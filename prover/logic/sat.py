"""Unsatisfiable cores of propositional clauses, which keep printed proofs short."""

from __future__ import annotations


def core_of(clauses: list[list[int]]) -> list[int]:
    """The places of some of `clauses`, which have no model, that have none by themselves. All of
    them, if finding fewer takes long."""
    from pysat.solvers import Glucose4

    first = 1 + max([abs(name) for clause in clauses for name in clause], default=0)
    with Glucose4() as solver:
        for i, clause in enumerate(clauses):
            solver.add_clause([*clause, -first - i])
        solver.prop_budget(2_000_000)
        answer = solver.solve_limited(assumptions=list(range(first, first + len(clauses))))
        assert not answer, "the clauses have a model"
        if answer is None:
            return list(range(len(clauses)))
        return sorted([name - first for name in solver.get_core()])
