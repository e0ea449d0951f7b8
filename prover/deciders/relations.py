"""Theories without function symbols, such as finite domains and partial orders."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Any

from prover.logic.clauses import Literal, variables_of
from prover.logic.symbols import Sort
from prover.logic.terms import Term, TermBank

_MOST_INSTANCES = 100  # of one axiom at a time


class Relations:
    """An extension of congruence closure. The known terms form a model by themselves if they
    satisfy the axioms. The axioms' constants must be known, and a term of each sort."""

    def __init__(self, bank: TermBank, axioms: list[list[Literal]]) -> None:
        self._bank = bank
        self._axioms = axioms

    def __call__(self, values: dict[Term, Any]) -> Iterator[list[Literal]]:
        elements: dict[Sort, dict[Any, Term]] = defaultdict(dict)
        true = set()
        for term, value in values.items():
            if not term.symbol.is_predicate:
                elements[term.sort].setdefault(value, term)
            elif value:
                true.add((term.symbol, *[values[arg] for arg in term.args]))

        def holds(literal: Literal, images: dict[Term, Term]) -> bool:
            terms = [literal.left, literal.right] if literal.is_equation else literal.left.args
            args = [values[images.get(term, term)] for term in terms]
            atom = (
                args[0] == args[1] if literal.is_equation else (literal.left.symbol, *args) in true
            )
            return bool(atom == literal.positive)

        def false_under(
            literals: list[Literal], images: dict[Term, Term]
        ) -> Iterator[dict[Term, Term]]:
            """The ways to extend `images` that make all `literals` false."""
            if not literals:
                yield images
                return
            variable = next((v for v in variables_of(literals[:1]) if v not in images), None)
            if variable is not None:
                for element in elements[variable.sort].values():
                    yield from false_under(literals, {**images, variable: element})
            elif not holds(literals[0], images):
                yield from false_under(literals[1:], images)

        substitute = self._bank.substitute
        for axiom in self._axioms:
            ordered = sorted(axiom, key=lambda literal: literal.positive)
            for images in islice(false_under(ordered, {}), _MOST_INSTANCES):
                yield [
                    Literal(substitute(x.left, images), substitute(x.right, images), x.positive)
                    for x in axiom
                ]
