"""Demodulation: rewriting with positive unit equations."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from prover.indexing.discrimination import DiscriminationTree, Entry, readings
from prover.indexing.fingerprints import FingerprintIndex
from prover.logic.clauses import Clause, Literal, Rewrite, applications, variables_of
from prover.logic.terms import LAST_VARIABLE_BIT, Term, collect_variables
from prover.saturation.context import Context
from prover.saturation.simplifying.simplifier import COPY, Simplifier


@final
class Demodulation(Simplifier):
    """
        l = r      C[lσ]
        ----------------
             C[rσ]

    lσ > rσ, so an equation that has no orientation rewrites its instances that have one. If C is
    the unit lσ = t and σ only renames, then t must be greater than lσ or rσ (encompassment
    demodulation, Duarte and Korovin, 2022). Under purity, the equation brings no theory into lσ
    that is not there already.

    Terms remember when they were last found normal, and their step at the root.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._bank = context.bank
        self._matcher = context.matcher
        self._ordering = context.ordering
        self._rules = DiscriminationTree(context.bank.true, False)
        self._subterms = FingerprintIndex()
        self._steps: list[Rewrite] = []
        self._visits: i64 = 0

    def work(self) -> i64:
        return self._rules.work + self._visits + 3 * self._subterms.work

    def add(self, clause: Clause) -> None:
        for rule in _rules_of(clause):
            self._rules.insert(rule)
        entry = readings(clause, clause.literals[0], False)[0]
        for term in _redex_sites(clause):
            self._subterms.insert(term, entry)

    def remove(self, clause: Clause) -> None:
        for rule in _rules_of(clause):
            self._rules.remove(rule)
        for term in _redex_sites(clause):
            self._subterms.remove(term, clause)

    def backward(self, clause: Clause) -> list[Clause]:
        """Copies of the reducible clauses, which `forward` then rewrites."""
        reducible: dict[Clause, None] = {}
        for rule in _rules_of(clause):
            for slot in self._subterms.instances(rule.left):
                step = self._try(rule, slot.term)
                if step is not None:
                    for entry in slot.entries:
                        if not self._protects(entry.clause, step):
                            reducible[entry.clause] = None
        return [Clause(old.literals, COPY, [old]) for old in reducible]

    def forward(self, clause: Clause) -> Clause:
        if self._rules.date == 0:
            return clause
        literals = clause.literals
        result = literals
        unit = len(literals) == 1 and literals[0].positive
        for i, literal in enumerate(literals):
            left = self._normal_side(literal.left, clause, unit)
            right = self._normal_side(literal.right, clause, unit)
            if left is not literal.left or right is not literal.right:
                if result is literals:
                    result = literals.copy()
                result[i] = Literal(left, right, literal.positive)
        if result is literals:
            return clause
        rewritten = Clause(result, "demodulation", [clause])
        rewritten.rewrites = self._steps
        for step in self._steps:
            if step.equation.splits != 0:
                rewritten.splits |= step.equation.splits
        self._steps = []
        return rewritten

    def _normal_side(self, term: Term, clause: Clause, unit: bool) -> Term:
        before: i64 = len(self._steps)
        normal = self._normal(term)
        if unit and normal is not term:
            first = self._steps[before]
            if first.redex is term and self._protects(clause, first):
                del self._steps[before:]
                return term
        return normal

    def _protects(self, clause: Clause, step: Rewrite) -> bool:
        """Whether the step is one that must be left to superposition."""
        literal = clause.literals[0]
        redex = step.redex
        if len(clause.literals) > 1 or not literal.positive:
            return False
        if redex is not literal.left and redex is not literal.right:
            return False
        used = step.equation.literals[0]
        if not (self._matcher.match(redex, used.left) or self._matcher.match(redex, used.right)):
            return False
        other = literal.right if redex is literal.left else literal.left
        greater = self._ordering.greater
        return not (other is step.reduct or greater(other, step.reduct) or greater(other, redex))

    def _normal(self, term: Term) -> Term:
        """The innermost normal form. Appends the steps to `_steps`."""
        date = self._rules.date
        while term.normal_date != date and term.head > 0:
            self._visits += 1
            symbol = term.symbol
            if symbol.arity == 1:
                first = self._normal(term.first)
                if first is not term.first:
                    term = self._bank.unary(symbol, first)
            elif symbol.arity == 2:
                first = self._normal(term.first)
                second = self._normal(term.second)
                if first is not term.first or second is not term.second:
                    term = self._bank.binary(symbol, first, second)
            elif symbol.arity > 2:
                term = self._normal_arguments(term)
            if term.normal_date == date:
                break
            step = None if symbol.is_predicate else self._root_step(term)
            if step is None:
                term.normal_date = date
                break
            self._steps.append(step)
            term = step.reduct
        return term

    def _normal_arguments(self, term: Term) -> Term:
        args = term.args
        for i, arg in enumerate(term.args):
            normal = self._normal(arg)
            if normal is not arg:
                if args is term.args:
                    args = args.copy()
                args[i] = normal
        return term if args is term.args else self._bank.apply(term.symbol, args)

    def _root_step(self, term: Term) -> Rewrite | None:
        known = term.rewrite
        if isinstance(known, Rewrite) and known.equation.simplifies:
            return known
        for rule in self._rules.generalisations(term, term, term.normal_date):
            step = self._try(rule, term)
            if step is not None:
                term.rewrite = step
                return step
        return None

    def _try(self, rule: Entry, term: Term) -> Rewrite | None:
        if self._context.pure and rule.clause.owner & ~term.owner != 0:
            return None
        if not self._matcher.match(rule.left, term):
            return None
        if not rule.literal.oriented and not self._may_decrease(rule.left, rule.right):
            return None
        reduct = self._matcher.instance(rule.right)
        if rule.literal.oriented or self._ordering.greater(term, reduct):
            return Rewrite(rule.clause, term, reduct)
        return None

    def _may_decrease(self, left: Term, right: Term) -> bool:
        """Spares building the reduct where an equation such as commutativity swaps variables."""
        if left.weight != right.weight or left.variables != right.variables:
            return True
        while left.head == right.head and left.head >= 0 and left is not right:
            i: i64 = 0
            while left.arg(i) is right.arg(i):
                i += 1
            left, right = left.arg(i), right.arg(i)
        if left.head >= 0 or right.head >= 0:
            return True
        matcher = self._matcher
        return not self._ordering.greater(matcher.instance(right), matcher.instance(left))


def _rules_of(clause: Clause) -> list[Entry]:
    literal = clause.literals[0]
    if len(clause.literals) > 1 or not (literal.positive and literal.is_equation):
        return []
    both = readings(clause, literal, not literal.oriented)
    rules = [r for r in both if r.left.head >= 0 and _binds_all(r.left, literal)]
    if len(rules) == 2 and _is_symmetric(literal):
        rules.pop()
    return rules


def _binds_all(left: Term, literal: Literal) -> bool:
    everything = literal.left.variables | literal.right.variables
    if everything >> LAST_VARIABLE_BIT == 0:
        return left.variables == everything
    bound: dict[Term, None] = {}
    collect_variables(left, bound)
    return len(bound) == len(variables_of([literal]))


def _is_symmetric(literal: Literal) -> bool:
    """Whether swapping the sides gives a variant, as it does for commutativity."""
    renaming: dict[Term, Term] = {}
    pairs = [(literal.left, literal.right), (literal.right, literal.left)]
    while pairs:
        s, t = pairs.pop()
        if s.head < 0 and t.head < 0:
            if renaming.setdefault(s, t) is not t:
                return False
        elif s.head != t.head:
            return False
        else:
            pairs.extend([(arg, t.arg(i)) for i, arg in enumerate(s.args)])
    return True


def _redex_sites(clause: Clause) -> list[Term]:
    return [term for term in applications(clause.literals) if not term.symbol.is_predicate]
