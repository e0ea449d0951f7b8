"""The proof rule `mincard`: some clauses have no model with fewer than n elements in a sort."""

from __future__ import annotations

from itertools import combinations

import tptp
from prover.combination.rechecking import LineReader, literals_under
from prover.inputs.clausification import Clausification
from prover.logic import formulas
from prover.logic.clauses import Literal
from prover.logic.formulas import Formula
from prover.logic.symbols import Sort
from prover.logic.terms import TermBank
from prover.models.finder import ModelFinder
from prover.proofs.checker.derivation import Line
from prover.proofs.checker.trees import Rejected, require
from prover.proofs.steps import Step

MINCARD = "mincard"
_BUDGET = 200_000_000


def at_least(bank: TermBank, sort: Sort, count: int, premises: list[Step]) -> list[Step]:
    """The paper's δ: disequations between `count` new constants, derived from `premises`."""
    variables = [bank.variable(i, sort) for i in range(count)]
    apart = [formulas.equation(x, y, False) for x, y in combinations(variables, 2)]
    claim = formulas.quantified(formulas.EXISTS, variables, formulas.junction(formulas.AND, apart))
    step = Step(claim, MINCARD, list(dict.fromkeys(premises)))
    return Clausification(bank, step, False, False).clauses


class MincardRechecker:
    """Asks the model finder for a smaller model of the step's parents."""

    def __init__(self, statements: list[tptp.Annotated]) -> None:
        self._reader = LineReader(statements)

    def __call__(self, line: Line) -> str:
        premises = [self._reader.clause(parent) for parent in line.parents]
        sort, count = _claim(self._reader.read(line))
        smaller = ModelFinder(self._reader.bank.signature, premises).within(
            {sort: count - 1}, _BUDGET
        )
        require(smaller is not None, "the finite model finder cannot check it")
        require(not smaller, f"its parents have a model with fewer than {count} elements")
        # The claim has no symbol, so its Skolem constants belong to no theory.
        line.section = None
        return "the finite model finder"


def _claim(content: Formula | list[Literal]) -> tuple[Sort, int]:
    """A sort and a size such that the formula holds wherever the sort is that large."""
    fault = "it does not say that some elements of one sort differ"
    if isinstance(content, list) or content.op != formulas.EXISTS:
        raise Rejected(fault)
    bound = content.bound
    require(all(variable.sort is bound[0].sort for variable in bound), fault)
    for x in literals_under(content.body, formulas.AND, fault):
        require(not x.positive and x.left is not x.right, fault)
        require(x.left in bound and x.right in bound, fault)
    return bound[0].sort, len(bound)
