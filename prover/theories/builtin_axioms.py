"""Clauses that stand in for the built-in meaning of symbols during saturation."""

from __future__ import annotations

from itertools import combinations, product
from typing import Final

from prover.inputs.tptp_formulas import FormulaReader
from prover.logic.clauses import Literal
from prover.logic.formulas import Formula, literals_of
from prover.logic.symbols import ARITHMETIC, DISTINCT, INT, Symbol
from prover.logic.terms import TermBank
from prover.proofs.steps import Step, theory_axiom
from tptp import Annotated, parse

_MOST_DISTINCT_OBJECTS: Final = 150
_CYCLE_LENGTH: Final = 4

# Each is used if the problem has all the symbols on its left.
_LAWS: Final = (
    ("$less", "~$less(X,X)"),
    ("$less", "~$less(X,Y) | ~$less(Y,Z) | $less(X,Z)"),
    ("$less", "$less(X,Y) | X = Y | $less(Y,X)"),
    ("$sum", "$sum(X,Y) = $sum(Y,X)"),
    ("$sum", "$sum($sum(X,Y),Z) = $sum(X,$sum(Y,Z))"),
    ("$sum", "$sum(X,{0}) = X"),
    ("$sum $uminus", "$sum(X,$uminus(X)) = {0}"),
    ("$sum $less", "~$less(X,Y) | $less($sum(X,Z),$sum(Y,Z))"),
    ("$sum $less $int", "~$less(X,Y) | ~$less(Y,$sum(X,1))"),
    ("$sum $less", "$less(X,$sum(X,{1}))"),
    ("$difference", "$difference(X,Y) = $sum(X,$uminus(Y))"),
    ("$uminus", "$uminus($uminus(X)) = X"),
    ("$product", "$product(X,Y) = $product(Y,X)"),
    ("$product", "$product($product(X,Y),Z) = $product(X,$product(Y,Z))"),
    ("$product", "$product(X,{1}) = X"),
    ("$product", "$product(X,{0}) = {0}"),
    ("$product $sum", "$product(X,$sum(Y,Z)) = $sum($product(X,Y),$product(X,Z))"),
)
_UNITS: Final = {"$int": ("0", "1"), "$rat": ("0/1", "1/1"), "$real": ("0.0", "1.0")}


def arithmetic_axioms(bank: TermBank) -> list[Step]:
    """Some true laws of the operators that the problem uses. They are far from complete."""
    operators = [symbol for symbol in bank.signature.symbols if symbol.kind == ARITHMETIC]
    axioms: list[Step] = []
    for sort in dict.fromkeys([symbol.argument_sorts[0] for symbol in operators]):
        present = {symbol.name for symbol in operators if symbol.argument_sorts[0] is sort}
        if "$difference" in present:
            present |= {"$sum", "$uminus"}
        if sort is INT:
            present.add("$int")
        for needed, law in _LAWS:
            if present.issuperset(needed.split()):
                variables = ",".join([f"{name}:{sort.name}" for name in "XYZ"])
                statement = parse(
                    f"tff(law,axiom,![{variables}]: ({law.format(*_UNITS[sort.name])}))."
                )[0]
                assert isinstance(statement, Annotated)
                formula = FormulaReader(bank, []).read(statement)
                assert isinstance(formula, Formula)
                axioms.append(theory_axiom(literals_of([formula]), "arithmetic"))
    return axioms


def distinctness_axioms(bank: TermBank) -> list[Step]:
    objects = [symbol for symbol in bank.signature.symbols if symbol.kind == DISTINCT]
    return [
        theory_axiom([Literal(bank.constant(a), bank.constant(b), False)], "distinct")
        for a, b in combinations(objects if len(objects) <= _MOST_DISTINCT_OBJECTS else [], 2)
        if a.value is None or a.value != b.value
    ]


def distinctness_gap(bank: TermBank, needed: bool) -> str | None:
    """What `distinctness_axioms` leaves unsaid, if they are `needed` at all."""
    objects = [symbol for symbol in bank.signature.symbols if symbol.kind == DISTINCT]
    values = [symbol.value for symbol in objects if symbol.value is not None]
    if len(set(values)) < len(values):
        return "TPTP leaves open whether numbers such as 1 and 1.0 are equal outside tff"
    if needed and len(objects) > _MOST_DISTINCT_OBJECTS:
        return "there are too many distinct objects to state that each two differ"
    return None


def list_axioms(bank: TermBank, cons: Symbol, car: Symbol, cdr: Symbol) -> list[Step]:
    """The axioms of Ghilardi's Example 2, of which there are infinitely many: short cycles only."""
    x, y = bank.variable(0, cons.sort), bank.variable(1, cons.sort)
    literals = [
        Literal(bank.binary(cons, bank.unary(car, x), bank.unary(cdr, x)), x, True),
        Literal(bank.unary(car, bank.binary(cons, x, y)), x, True),
        Literal(bank.unary(cdr, bank.binary(cons, x, y)), y, True),
    ]
    for length in range(1, _CYCLE_LENGTH + 1):
        for path in product([car, cdr], repeat=length):
            term = x
            for selector in path:
                term = bank.unary(selector, term)
            literals.append(Literal(term, x, False))
    return [theory_axiom([literal], "acyclic_lists") for literal in literals]
