"""Literal selection: which literals of an active clause inferences may use.

A selection function returns the one selected literal, or None to leave all maximal literals
eligible. It is complete if it only ever selects negative literals.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from mypy_extensions import i64

from prover.logic.clauses import Clause, Literal
from prover.logic.orderings import Ordering
from prover.logic.terms import Term
from prover.saturation.active import Active

# Takes the literals that may be selected, the maximal ones, and the active set.
Selection = Callable[[list[Literal], list[Literal], Active], Literal | None]


def select(clause: Clause, ordering: Ordering, selection: Selection, active: Active) -> None:
    """Mark the eligible literals."""
    literals = clause.literals
    if len(literals) == 1:
        literals[0].eligible = clause.selected = True
        return
    maximal: list[Literal] = []
    for literal in literals:
        if not any(ordering.literal_greater(other, literal) for other in maximal):
            maximal = [other for other in maximal if not ordering.literal_greater(literal, other)]
            maximal.append(literal)
    candidates = [literal for literal in literals if literal.left.symbol.level >= 0]
    chosen = selection(candidates, maximal, active)
    if chosen is None:
        for literal in maximal:
            literal.eligible = True
    else:
        chosen.eligible = clause.selected = True


def _best(literals: list[Literal], quality: Callable[[Literal], int]) -> Literal | None:
    best: Literal | None = None
    top = 0
    for literal in literals:
        value = quality(literal)
        if best is None or value > top:
            best, top = literal, value
    return best


def _negative(literals: list[Literal]) -> list[Literal]:
    return [literal for literal in literals if not literal.positive]


def _variable_occurrences(term: Term) -> i64:
    if term.head < 0:
        return 1
    total: i64 = 0
    for k in range(term.symbol.arity):
        arg = term.arg(k)
        if arg.variables != 0:
            total += _variable_occurrences(arg)
    return total


def _symbols(literal: Literal) -> int:
    return literal.size - _variable_occurrences(literal.left) - _variable_occurrences(literal.right)


def _is_ground(literal: Literal) -> bool:
    return literal.left.variables | literal.right.variables == 0


def _complexity(literal: Literal) -> int:
    """X != Y, then small ground literals, then those whose sides differ most in size."""
    if literal.left.head < 0 and literal.right.head < 0:
        return 1 << 40
    if _is_ground(literal):
        return (1 << 39) - literal.size
    return 100 * abs(int(literal.left.size - literal.right.size)) + _symbols(literal)


def _size(literal: Literal) -> int:
    """Disequations first, then large literals, then negative ones."""
    disequation = literal.is_equation and not literal.positive
    return (int(disequation) << 40) + 2 * int(literal.size) + int(not literal.positive)


def _specificity(literal: Literal) -> int:
    """Positive equations last; then many symbols, few variables, and negative ones first."""
    prolific = literal.is_equation and literal.positive
    return 8 * _symbols(literal) - 4 * literal.size + int(not literal.positive) - (prolific << 40)


def _maximal(literals: list[Literal], maximal: list[Literal], active: Active) -> Literal | None:
    return None


def _complex(literals: list[Literal], maximal: list[Literal], active: Active) -> Literal | None:
    return _best(_negative(literals), _complexity)


def _avoid(literals: list[Literal], maximal: list[Literal], active: Active) -> Literal | None:
    """A maximal negative literal if there is one, whose predicate is not also positive here."""
    heads = [int(lit.left.head) for lit in literals if lit.positive and not lit.is_equation]
    return _best(
        _negative(maximal) or _negative(literals),
        lambda literal: _complexity(literal) - (heads.count(literal.left.head) << 30),
    )


def _unless_unique(
    literals: list[Literal], maximal: list[Literal], active: Active
) -> Literal | None:
    return None if len(maximal) == 1 else _avoid(literals, maximal, active)


def _smallest(literals: list[Literal], maximal: list[Literal], active: Active) -> Literal | None:
    return _best(_negative(literals), lambda literal: -literal.size)


def _specific(literals: list[Literal], maximal: list[Literal], active: Active) -> Literal | None:
    return _best(_negative(literals), _specificity)


def _largest(literals: list[Literal], maximal: list[Literal], active: Active) -> Literal | None:
    best = _best(literals, _size)
    return best if best is None or not best.positive else _best(_negative(maximal), _size)


def _fewest_partners(literals: list[Literal], active: Active) -> Literal | None:
    if len(literals) == 1:
        return literals[0]
    return _best(literals, lambda lit: _specificity(lit) // 4 - (int(active.partners(lit)) << 12))


def _lookahead(literals: list[Literal], maximal: list[Literal], active: Active) -> Literal | None:
    options = [lit for lit in literals if not lit.positive or maximal == [lit]]
    best = _fewest_partners(options, active)
    return None if best is None or best.positive else best


def _any_largest(literals: list[Literal], maximal: list[Literal], active: Active) -> Literal | None:
    return _best(literals, _size)


def _any_specific(
    literals: list[Literal], maximal: list[Literal], active: Active
) -> Literal | None:
    return _best(literals, _specificity)


def _any_lookahead(
    literals: list[Literal], maximal: list[Literal], active: Active
) -> Literal | None:
    return _fewest_partners(literals, active)


SELECTIONS: Final[dict[str, Selection]] = {
    "maximal": _maximal,
    "complex": _complex,
    "avoid": _avoid,
    "unless_unique": _unless_unique,
    "smallest": _smallest,
    "specific": _specific,
    "largest": _largest,
    "lookahead": _lookahead,
    "any_largest": _any_largest,
    "any_specific": _any_specific,
    "any_lookahead": _any_lookahead,
}


def is_complete(name: str) -> bool:
    return not name.startswith("any_")
