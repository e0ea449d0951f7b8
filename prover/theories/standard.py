"""Assembles the decider of each known theory. Solvers are imported only when one is made."""

from __future__ import annotations

from prover.deciders.algebras import Algebra
from prover.deciders.free import Congruent, FreeDecider
from prover.deciders.orders import Monotone, Monotonicity, Order, OrderDecider
from prover.deciders.protocol import ClauseDecider
from prover.logic.symbols import Symbol
from prover.logic.terms import TermBank


def free_decider(bank: TermBank) -> ClauseDecider:
    from prover.deciders.clausal import Clausal

    return Clausal(FreeDecider(bank.true))


def ordered_decider(
    bank: TermBank, orders: list[Order], functions: dict[Symbol, Monotonicity]
) -> ClauseDecider:
    """Total orders with monotone functions, and with free symbols."""
    from prover.deciders.clausal import Clausal

    base = OrderDecider(orders)
    free = Congruent(bank.true, {*functions, *[order.symbol for order in orders]})
    return Clausal(base, [Monotone(functions), free], base.interprets)


def algebra_decider(algebra: Algebra, free_symbols: bool) -> ClauseDecider:
    from prover.deciders.clausal import Clausal
    from prover.deciders.modal import ModalDecider

    extensions = [Congruent(algebra.bank.true, algebra.roles)] if free_symbols else []
    return Clausal(ModalDecider(algebra), extensions, lambda literal: False)


def arithmetic_decider() -> ClauseDecider:
    from prover.deciders.arithmetic import ArithmeticDecider

    return ArithmeticDecider()
