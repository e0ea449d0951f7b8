"""Recognises total orders and monotone functions from their axioms, in any form.

As for algebras, the axioms and the theory must entail each other.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise, product

from prover.deciders.orders import Monotonicity, Order
from prover.logic import formulas
from prover.logic.clauses import Literal, applications, variables_of
from prover.logic.formulas import Formula
from prover.logic.symbols import SKOLEM, Symbol
from prover.logic.terms import Term, TermBank
from prover.proofs.steps import Step
from prover.theories.entailment import Entailment
from prover.theories.standard import ordered_decider

_MOST_VARIABLES = 6


def recognise_orders(bank: TermBank, axioms: list[Step], seconds: float) -> list[Order] | None:
    """The total orders whose theory is just `axioms`, which have no function symbol."""
    groups: dict[Symbol, list[Step]] = {}
    for axiom in axioms:
        symbols = {term.symbol for term in applications(axiom.literals)}
        if len(symbols) != 1:
            return None
        groups.setdefault(symbols.pop(), []).append(axiom)
    orders = []
    for symbol, own in groups.items():
        if not symbol.is_predicate or symbol.arity != 2 or len(set(symbol.argument_sorts)) != 1:
            return None
        # `$less` is strict whatever its axioms say.
        for strict in (True,) if symbol.is_interpreted else (True, False):
            order = Order(bank, symbol, strict)
            valid = all(holds_in_dense_orders(axiom.formula, [order]) for axiom in own)
            if valid and (symbol.is_interpreted or _entails_laws(order, own, seconds)):
                orders.append(order)
                break
        else:
            return None
    # A second order on a sort, or one of its own on numbers, would be another theory.
    clash = len({o.sort for o in orders}) < len(orders) or any(
        o.sort.numeric != o.symbol.is_interpreted for o in orders
    )
    return None if clash else orders


def order_laws(order: Order) -> list[list[Literal]]:
    x, y, z = (order.bank.variable(i, order.sort) for i in range(3))
    less = order.less
    return [
        [less(x, x).negated()],
        [less(x, y).negated(), less(y, z).negated(), less(x, z)],
        [less(x, y), Literal(x, y, True), less(y, x)],
    ]


def _entails_laws(order: Order, axioms: list[Step], seconds: float) -> bool:
    entailment = Entailment(order.bank, axioms, seconds)
    return all(entailment.proves(formulas.from_clause(law)) for law in order_laws(order))


def holds_in_dense_orders(sentence: Formula, orders: list[Order]) -> bool:
    """False as well for a sentence with any other symbol or sort."""
    strict = {order.symbol: order.strict for order in orders}
    bound = [v for part in formulas.subformulas([sentence]) for v in part.bound]
    return (
        len(bound) <= _MOST_VARIABLES
        and {variable.sort for variable in bound} <= {order.sort for order in orders}
        and all(symbol in strict for symbol in formulas.symbols_of([sentence]))
        and _evaluate(sentence, strict, {})
    )


def _evaluate(formula: Formula, strict: dict[Symbol, bool], values: dict[Term, Fraction]) -> bool:
    """In the rationals, where only a point's place among the earlier ones matters."""
    op = formula.op
    if op == formulas.LITERAL:
        literal = formula.literal
        if literal.is_equation:
            return (values[literal.left] == values[literal.right]) == literal.positive
        a, b = values[literal.left.first], values[literal.left.second]
        return (a < b if strict[literal.left.symbol] else a <= b) == literal.positive
    if formula.is_quantified:
        results = (
            _evaluate(formula.body, strict, more) for more in _extensions(values, formula.bound)
        )
        return all(results) if op == formulas.FORALL else any(results)
    parts = [_evaluate(operand, strict, values) for operand in formula.operands]
    if op in (formulas.AND, formulas.OR):
        return all(parts) if op == formulas.AND else any(parts)
    if op == formulas.NOT:
        return not parts[0]
    return parts[0] == parts[1] if op == formulas.IFF else parts[0] <= parts[1]


def _extensions(
    values: dict[Term, Fraction], variables: tuple[Term, ...]
) -> Iterator[dict[Term, Fraction]]:
    if not variables:
        yield values
        return
    points = sorted(set(values.values()))
    ends = [points[0] - 1, points[-1] + 1] if points else [Fraction(0)]
    for point in (*points, *ends, *[(a + b) / 2 for a, b in pairwise(points)]):
        yield from _extensions({**values, variables[0]: point}, variables[1:])


def without_density(axioms: list[Step], orders: list[Order]) -> list[Step]:
    """Leave out the clauses of formulas that hold in dense orders and need Skolem symbols. No
    ground literal depends on them."""

    def is_dense(axiom: Step) -> bool:
        skolem = any(term.symbol.kind == SKOLEM for term in applications(axiom.literals))
        return (
            skolem
            and axiom.source is not None
            and holds_in_dense_orders(axiom.source.formula, orders)
        )

    return [axiom for axiom in axioms if not is_dense(axiom)]


def recognise_monotone(
    bank: TermBank, axioms: list[Step], orders: list[Order]
) -> dict[Symbol, Monotonicity] | None:
    """The monotone functions whose theory, over `orders`, is just `axioms`."""
    by_sort = {order.sort: order for order in orders}
    symbols = {t.symbol: None for axiom in axioms for t in applications(axiom.literals)}
    functions = [
        symbol for symbol in symbols if all(symbol is not order.symbol for order in orders)
    ]
    if any(
        f.sort not in by_sort or f.argument_sorts != (f.sort,) or f.is_interpreted
        for f in functions
    ):
        return None
    kinds: dict[Symbol, Monotonicity] = {}
    for symbol in functions:
        own = [a for a in axioms if any(term.symbol is symbol for term in applications(a.literals))]
        for strict, increasing in product((True, False), repeat=2):
            kind = Monotonicity(by_sort[symbol.sort], increasing, strict)
            if _entails_monotonicity(bank, own, orders, symbol, kind):
                kinds[symbol] = kind
                break
        else:
            return None
    decider = ordered_decider(bank, orders, kinds)
    invalid = any(decider.check([literal.negated() for literal in a.literals]) for a in axioms)
    return None if invalid else kinds


def _entails_monotonicity(
    bank: TermBank, axioms: list[Step], orders: list[Order], symbol: Symbol, kind: Monotonicity
) -> bool:
    """From the instances of the axioms on two points, which variables stand for."""
    points = [bank.variable(i, symbol.sort) for i in range(2)]
    decider = ordered_decider(bank, orders, {})
    for axiom in axioms:
        variables = variables_of(axiom.literals)
        if len(variables) <= _MOST_VARIABLES and all(v.sort is symbol.sort for v in variables):
            for images in product(points, repeat=len(variables)):
                s = dict(zip(variables, images, strict=True))
                decider.add_clause(
                    [
                        Literal(bank.substitute(x.left, s), bank.substitute(x.right, s), x.positive)
                        for x in axiom.literals
                    ]
                )
    law = kind.instance(bank.unary(symbol, points[0]), bank.unary(symbol, points[1]), kind.strict)
    return decider.check([literal.negated() for literal in law]) is False
