"""Finds the partition of a file that has no directive, if all its axioms are of known theories."""

from __future__ import annotations

from prover.deciders.algebras import COMPLEMENT
from prover.deciders.orders import Order
from prover.logic.clauses import applications, is_ground
from prover.logic.formulas import symbols_of
from prover.logic.symbols import Symbol
from prover.logic.terms import TermBank
from prover.proofs.steps import Step
from prover.theories import patterns
from prover.theories.clause_set import ClauseSet
from prover.theories.compatibility import size_bound
from prover.theories.lattice_recognition import normality_facts, recognise_algebra
from prover.theories.order_recognition import recognise_monotone, recognise_orders, without_density
from prover.theories.partition import Partition

_MOST_AXIOMS = 400


def discover(clauses: ClauseSet, seconds: float) -> Partition | None:
    """Each complement, modal operator or monotone function becomes a theory named after it."""
    axioms = [clause for clause in clauses.stated if not is_ground(clause.literals)]
    if not axioms or len(axioms) > _MOST_AXIOMS or any((a.source or a).parents for a in axioms):
        return None
    bank = clauses.problem.bank
    if (
        all(size_bound(axiom.literals) for axiom in axioms)
        or patterns.is_partial_order(axioms)
        or patterns.structures(bank, axioms)
    ):
        return as_one_theory(clauses)
    private = _monotone_functions(bank, axioms, seconds)
    if private is None:
        axioms += normality_facts(axioms, [c for c in clauses.stated if is_ground(c.literals)])
        private = _operators(bank, axioms, seconds)
    return None if private is None else _partition(clauses, axioms, private)


def as_one_theory(clauses: ClauseSet) -> Partition:
    """The formulas with variables form one theory, and the ground ones the query."""
    problem = clauses.problem
    sources = dict.fromkeys(c.source or c for c in clauses.stated if not is_ground(c.literals))
    query = [step for step in problem.formulas() if step not in sources]
    return Partition(problem, [], {"axioms": list(sources)} if sources else {}, query)


def _monotone_functions(bank: TermBank, axioms: list[Step], seconds: float) -> list[Symbol] | None:
    predicates = {
        t.symbol: None for a in axioms for t in applications(a.literals) if t.symbol.is_predicate
    }
    if not 1 <= len(predicates) <= 3 or any(symbol.arity != 2 for symbol in predicates):
        return None
    relational = [a for a in axioms if all(t.symbol.is_predicate for t in applications(a.literals))]
    orders = recognise_orders(bank, relational, seconds)
    if orders is None:
        return None
    orders = list(
        dict.fromkeys(orders + [Order(bank, s, True) for s in predicates if s.name == "$less"])
    )
    functions = (
        recognise_monotone(bank, without_density(axioms, orders), orders) if orders else None
    )
    return None if functions is None else list(functions)


def _operators(bank: TermBank, axioms: list[Step], seconds: float) -> list[Symbol] | None:
    algebra = recognise_algebra(bank, axioms, None, seconds)
    if algebra is None:
        return None
    complements = [symbol for symbol, role in algebra.roles.items() if role == COMPLEMENT]
    lattice = [
        a for a in axioms if not any(t.symbol in complements for t in applications(a.literals))
    ]
    if (
        len(complements) > 1
        and not algebra.modalities
        and recognise_algebra(bank, lattice, None, seconds)
    ):
        return complements
    return list(algebra.modalities)


def _partition(clauses: ClauseSet, axioms: list[Step], private: list[Symbol]) -> Partition:
    sources = dict.fromkeys(a.source or a for a in axioms if not (a.source or a).parents)
    home = {symbol: symbol for symbol in private}
    mentioned = {step: [s for s in symbols_of([step.formula]) if s in home] for step in sources}
    for symbols in mentioned.values():  # symbols that share an axiom share a theory
        merged = {home[symbol] for symbol in symbols}
        home = {s: home[symbols[0]] if leader in merged else leader for s, leader in home.items()}
    shared: list[Step] = []
    theories: dict[str, list[Step]] = {}
    for step, symbols in mentioned.items():
        (theories.setdefault(home[symbols[0]].name, []) if symbols else shared).append(step)
    query = [step for step in clauses.problem.formulas() if step not in sources]
    return Partition(clauses.problem, shared, theories, query)
