"""Names subformulas, so that the clauses of a formula have a size linear in its own."""

from __future__ import annotations

from typing import Final, final

from prover.logic import formulas
from prover.logic.formulas import AND, FORALL, IFF, IMPLIES, LITERAL, NOT, Formula, with_operands
from prover.logic.symbols import BOOL, DEFINED
from prover.logic.terms import Term, TermBank
from prover.proofs.steps import Step, definition

# The most clauses that one disjunction may multiply out to; more if only one factor is plural.
_LIMIT: Final = 16
_LIMIT_ONE_FACTOR: Final = 64
_MANY: Final = 1 << 20


@final
class _Counted:
    """A formula, with the number of clauses that it and its negation give."""

    def __init__(self, formula: Formula, positive: int, negative: int) -> None:
        self.formula = formula
        self.positive = min(positive, _MANY)
        self.negative = min(negative, _MANY)

    def count(self, sign: int) -> int:
        return self.positive if sign > 0 else self.negative


@final
class Definitions:
    """Polarity is 1, -1, or 0 for both."""

    def __init__(self, bank: TermBank) -> None:
        self._bank = bank
        self.definitions: list[Step] = []
        self.halves: list[Step] = []  # of each definition, the direction that its polarity needs

    def fold(self, formula: Formula) -> Formula:
        return self._fold(formula, 1).formula

    def name(
        self,
        formula: Formula,
        polarity: int,
        prefix: str = "def",
        kind: str = DEFINED,
        variables: list[Term] | None = None,
    ) -> Formula:
        """Define a new predicate as `formula`, and return its atom."""
        if variables is None:
            variables = formulas.free_variables(formula)
        bank = self._bank
        symbol = bank.signature.fresh(prefix, tuple([v.sort for v in variables]), BOOL, kind)
        atom = formulas.equation(bank.apply(symbol, variables), bank.true)
        step = definition(
            formulas.quantified(FORALL, variables, formulas.equivalence(atom, formula)), symbol
        )
        self.definitions.append(step)
        if polarity != 0:
            premise, conclusion = (atom, formula) if polarity > 0 else (formula, atom)
            half = formulas.quantified(FORALL, variables, formulas.implication(premise, conclusion))
            step = Step(half, "definition_half", [step])
        self.halves.append(step)
        return atom

    def _fold(self, formula: Formula, polarity: int) -> _Counted:
        op = formula.op
        if op == LITERAL:
            return _Counted(formula, 1, 1)
        # The sign of each operand when the formula is positive.
        signs = [1] * len(formula.operands)
        if op in (NOT, IMPLIES):
            signs[0] = -1
        elif op == IFF:
            signs = [0, 0]
        parts = [self._fold(f, polarity * signs[i]) for i, f in enumerate(formula.operands)]
        if op == IFF:
            positive, negative = self._equivalence(parts)
        else:
            multiplied = -1 if op == AND else 1  # the polarity at which it is a disjunction
            if len(parts) > 1 and polarity != -multiplied:
                self._bound_product(parts, signs, multiplied, polarity)
            product, total = 1, 0
            for i, part in enumerate(parts):
                product = min(product * part.count(multiplied * signs[i]), _MANY)
                total += part.count(-multiplied * signs[i])
            positive, negative = (product, total) if multiplied > 0 else (total, product)
        return _Counted(with_operands(formula, [p.formula for p in parts]), positive, negative)

    def _bound_product(
        self, parts: list[_Counted], signs: list[int], sign: int, polarity: int
    ) -> None:
        """Keep the smallest factors while their product is within the limit; name the others."""
        factors = [(part.count(sign * signs[i]), i) for i, part in enumerate(parts)]
        product = 1
        for count, i in sorted([factor for factor in factors if factor[0] > 1]):
            if product * count <= (_LIMIT if product > 1 else _LIMIT_ONE_FACTOR):
                product *= count
            else:
                parts[i] = _Counted(self.name(parts[i].formula, polarity * signs[i]), 1, 1)

    def _equivalence(self, parts: list[_Counted]) -> tuple[int, int]:
        while True:
            a, b = parts[0], parts[1]
            positive = a.negative * b.positive + a.positive * b.negative
            negative = a.positive * b.positive + a.negative * b.negative
            if max(positive, negative) <= _LIMIT:
                return positive, negative
            larger = int(b.positive + b.negative > a.positive + a.negative)
            parts[larger] = _Counted(self.name(parts[larger].formula, 0), 1, 1)
