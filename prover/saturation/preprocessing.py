"""Changes to the input of one search that keep it satisfiable or not."""

from __future__ import annotations

from typing import Final

from prover.logic.clauses import Literal, applications, variables_of
from prover.logic.formulas import FORALL, IFF, LITERAL, symbols_of
from prover.logic.symbols import BOOL, DEFINED, FREE, Symbol
from prover.logic.terms import Term, TermBank, subterms
from prover.proofs.steps import Step, definition
from prover.saturation.strategy import Strategy

_LARGEST_DEFINITION: Final = 30
_LARGEST_UNFOLDING: Final = 300
_MOST_NAMES: Final = 100


def prepared(bank: TermBank, clauses: list[Step], strategy: Strategy) -> list[Step]:
    """None of this keeps to pure inferences."""
    if strategy.unfold:
        clauses = unfolded(bank, clauses)
    return clauses + goal_names(bank, clauses) if strategy.name_goal else clauses


def without_unused(clauses: list[Step]) -> list[Step]:
    """Drop the clauses with a pure predicate, and the unused directions of definitions.

    Both are one rule. The clauses in which p is positive can go if p is nowhere negative, except
    perhaps in its own definition: p can then be made true, or just what it is defined to be.
    """
    defines: dict[Step, Symbol | None] = {}
    occurrences: dict[tuple[Symbol, bool], list[Step]] = {}
    users: dict[tuple[Symbol, bool], int] = {}
    for clause in clauses:
        source = clause.source or clause
        if source not in defines:
            defines[source] = _defined_predicate(source)
        for key in _signed_predicates(clause):
            occurrences.setdefault(key, []).append(clause)
            users[key] = users.get(key, 0) + (defines[source] is not key[0])
    dropped: set[Step] = set()
    pending = list(occurrences)
    while pending:
        symbol, positive = pending.pop()
        if symbol.is_interpreted or users.get((symbol, not positive), 0) > 0:
            continue
        # Two definitions of one predicate constrain each other.
        definitions = {
            c.source
            for sign in (True, False)
            for c in occurrences.get((symbol, sign), [])
            if defines[c.source or c] is symbol
        }
        opposed = any(c not in dropped for c in occurrences.get((symbol, not positive), []))
        if opposed and len(definitions) > 1:
            continue
        for clause in occurrences.get((symbol, positive), []):
            own = defines[clause.source or clause]
            if clause not in dropped and (own is symbol or not opposed):
                dropped.add(clause)
                for key in _signed_predicates(clause):
                    users[key] -= own is not key[0]
                    if users[key] == 0:
                        pending.append((key[0], not key[1]))
    return [clause for clause in clauses if clause not in dropped]


def _signed_predicates(clause: Step) -> list[tuple[Symbol, bool]]:
    return list({(x.left.symbol, x.positive): None for x in clause.literals if not x.is_equation})


def _defined_predicate(step: Step) -> Symbol | None:
    """p, if the formula is p(X1,...,Xn) <=> F on all its variables, and F lacks p."""
    formula = step.content
    if isinstance(formula, list):
        return None
    bound: list[Term] = []
    while formula.op == FORALL:
        bound += formula.bound
        formula = formula.body
    if formula.op == IFF and formula.operands[0].op == LITERAL:
        head = formula.operands[0].literal
        symbol = head.left.symbol
        general = not head.is_equation and _are_just(head.left.args, bound)
        if general and symbol not in symbols_of([formula.operands[1]]):
            return symbol
    return None


def _are_just(args: list[Term], variables: list[Term]) -> bool:
    return len(args) == len(variables) and set(args) == set(variables)


def unfolded(bank: TermBank, clauses: list[Step]) -> list[Step]:
    """Replace each function that a small equation f(X1,...,Xn) = t defines, and drop that."""
    current: dict[Step, Step] = {clause: clause for clause in clauses}
    users: dict[Symbol, dict[Step, None]] = {}
    for clause in clauses:
        for term in applications(clause.literals):
            users.setdefault(term.symbol, {})[clause] = None
    for original in clauses:
        equation = current[original]
        sides = _definition(equation)
        if sides is None:
            continue
        head, body = sides
        others = [
            clause for clause in users[head.symbol] if clause is not original and clause in current
        ]
        results = [_unfold(bank, current[clause], equation, head, body) for clause in others]
        if all(result is not None for result in results):
            del current[original]
            for i, clause in enumerate(others):
                current[clause] = results[i] or clause
                for term in subterms([body]):
                    users.setdefault(term.symbol, {})[clause] = None
    return list(current.values())


def _definition(clause: Step) -> tuple[Term, Term] | None:
    literals = clause.literals
    if len(literals) == 1 and literals[0].positive and literals[0].is_equation:
        left, right = literals[0].left, literals[0].right
        for head, body in ((left, right), (right, left)):
            if (
                head.symbol.kind is FREE
                and head.symbol.arity > 0
                and body.size <= _LARGEST_DEFINITION
                and _are_just(head.args, variables_of(literals))
                and all(term.symbol is not head.symbol for term in subterms([body]))
            ):
                return head, body
    return None


def _unfold(bank: TermBank, clause: Step, equation: Step, head: Term, body: Term) -> Step | None:
    """None if the clause grows too large."""
    while True:
        calls = [term for term in applications(clause.literals) if term.symbol is head.symbol]
        if not calls:
            return clause
        old = calls[0]
        new = bank.substitute(body, dict(zip(head.args, old.args, strict=True)))
        literals = [
            Literal(bank.replace(x.left, old, new), bank.replace(x.right, old, new), x.positive)
            for x in clause.literals
        ]
        if any(literal.size > _LARGEST_UNFOLDING for literal in literals):
            return None
        step = Step(literals, "demodulation", [clause, equation])
        step.goal = clause.goal
        step.source = clause.source or clause
        clause = step


def goal_names(bank: TermBank, clauses: list[Step]) -> list[Step]:
    """Definitions of constants for the ground subterms of the goal. Whatever mentions such a term
    then rewrites to something small, and is selected sooner (Smallbone, Twee, 2021)."""
    terms = applications(
        [literal for clause in clauses if clause.goal for literal in clause.literals]
    )
    steps: list[Step] = []
    for term in [t for t in terms if t.is_ground and t.size > 1 and t.sort is not BOOL][
        :_MOST_NAMES
    ]:
        symbol = bank.signature.fresh("name", (), term.sort, DEFINED)
        steps.append(definition([Literal(bank.constant(symbol), term, True)], symbol))
        steps[-1].goal = True
    return steps
