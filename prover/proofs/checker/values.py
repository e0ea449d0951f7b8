"""Numbers, distinct objects and the axioms of built-in theories."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from prover.proofs.checker.clauses import Clause, subsumes
from prover.proofs.checker.reading import NUMERIC
from prover.proofs.checker.trees import (
    BOOL,
    SYMBOL,
    VALUE,
    VARIABLE,
    Forest,
    Node,
    Rejected,
    require,
)

_RING: dict[str, Callable[..., Any]] = {
    "$sum": operator.add,
    "$difference": operator.sub,
    "$product": operator.mul,
    "$uminus": operator.neg,
    "$less": operator.lt,
    "=": operator.eq,
}
_QUOTIENTS: dict[str, Callable[[Fraction, Fraction], int]] = {
    "e": lambda a, b: a // b if b > 0 else -(a // -b),
    "t": lambda a, b: math.trunc(a / b),
    "f": lambda a, b: a // b,
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **_RING,
    **{f"$quotient_{kind}": rule for kind, rule in _QUOTIENTS.items()},
    **{f"$remainder_{k}": (lambda a, b, q=q: a - b * q(a, b)) for k, q in _QUOTIENTS.items()},
    "$quotient": operator.truediv,
    "$abs": abs,
    "$floor": math.floor,
    "$ceiling": math.ceil,
    "$truncate": math.trunc,
    "$round": lambda a: None if a.denominator == 2 else round(a),
    "$to_int": math.floor,
    "$to_rat": Fraction,
    "$to_real": Fraction,
    "$is_int": lambda a: a.denominator == 1,
    "$is_rat": lambda a: True,
}


def differ(s: Node, t: Node) -> bool:
    """Whether two terms are values that are known not to be equal."""
    if s.kind != VALUE or t.kind != VALUE or s is t:
        return False
    return '"' in s.name + t.name or s.name.split()[0] != t.name.split()[0]


def evaluated(forest: Forest, clause: Clause) -> Clause:
    """With arithmetic on numbers carried out, and the literals that are then false left out."""
    atoms = [(sign, _value(forest, atom)) for sign, atom in clause]
    return [
        (sign, atom) for sign, atom in atoms if atom is not (forest.false if sign else forest.true)
    ]


def _value(forest: Forest, node: Node) -> Node:
    if not node.args:
        return node
    node = forest.like(node, [_value(forest, arg) for arg in node.args])
    if (
        node.kind != SYMBOL
        or node.name not in _FUNCTIONS
        or any(a.kind != VALUE for a in node.args)
    ):
        return node
    try:
        value = _FUNCTIONS[node.name](*[Fraction(arg.name) for arg in node.args])
    except ZeroDivisionError:
        return node
    except TypeError:
        raise Rejected(f"{node.name} has the wrong number of arguments") from None
    if node.sort == BOOL:
        return forest.true if value else forest.false
    return node if value is None else forest.node(VALUE, str(value), node.sort)


def is_arithmetic_law(clause: Clause) -> bool:
    """Asks z3 whether a clause of pure arithmetic can be false."""
    import z3

    def translate(node: Node) -> Any:
        if node.kind in (VARIABLE, VALUE):
            require(node.sort in NUMERIC, "the law is not arithmetic")
            makers = (z3.Int, z3.IntVal) if node.sort == "$int" else (z3.Real, z3.RealVal)
            return makers[node.kind == VALUE](node.name)
        require(
            node.name in _RING and len(node.args) == 2 - (node.name == "$uminus"),
            f"{node.name} is not in the laws that can be checked",
        )
        return _RING[node.name](*map(translate, node.args))

    solver = z3.Solver()
    solver.set(timeout=5000)
    solver.add([translate(atom) != sign for sign, atom in clause])
    return bool(solver.check() == z3.unsat)


def is_list_axiom(forest: Forest, clause: Clause, cons: str, car: str, cdr: str) -> bool:
    if len(clause) != 1 or clause[0][1].name != "=":
        return False
    positive, (left, right) = clause[0][0], clause[0][1].args
    if not positive:
        inner = left
        while inner.name in (car, cdr) and len(inner.args) == 1:
            inner = inner.args[0]
        return inner is right and inner is not left

    def apply(name: str, *args: Node) -> Node:
        return forest.node(SYMBOL, name, left.sort, args)

    x, y = forest.variable(left.sort), forest.variable(left.sort)
    pair = apply(cons, x, y)
    laws = [
        (apply(cons, apply(car, x), apply(cdr, x)), x),
        (apply(car, pair), x),
        (apply(cdr, pair), y),
    ]
    return any(subsumes([(True, forest.connect("=", *law))], clause) for law in laws)
