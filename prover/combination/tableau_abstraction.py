"""The Abstraction rule of C-tableaux, in a fair order: every ground term gets a name in time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, product
from typing import NamedTuple

from prover.combination.sides import Side, Sides
from prover.logic.arithmetic import numeral, operator
from prover.logic.clauses import Literal, applications, variables_of
from prover.logic.symbols import DEFINED, Sort, Symbol
from prover.logic.terms import Term, subterms
from prover.proofs.steps import Step, definition
from prover.theories import recognition


class Name(NamedTuple):
    constant: Term
    definition: Step | None  # a shared constant is its own name
    owners: list[Side]  # the sides that learn what it stands for


class Abstraction:
    """The terms of the problem come first. Then, level by level, the names so far go into the
    terms of the axioms, which are the likeliest to matter, and into each function."""

    def __init__(self, sides: Sides) -> None:
        self._sides = sides
        self._names = {c: c for c in sides.on_two_sides() if not c.symbol.is_predicate}
        literals = [
            literal
            for side in sides.all
            for step in side.clauses + side.theory.axioms
            for literal in step.literals
        ]
        self._terms = [t for t in applications(literals) if not t.symbol.is_predicate]
        sorts = {t.sort: None for t in self._terms + variables_of(literals)}
        self._sorts = list(sorts)
        symbols = [term.symbol for term in self._terms]
        signature = sides.bank.signature
        for sort in (sort for sort in sorts if sort.numeric):  # enough to write every integer
            symbols += [numeral(signature, Fraction(1), sort)]
            symbols += [operator(signature, name, sort) for name in ("$uminus", "$sum")]
        self._functions = sorted(dict.fromkeys(symbols), key=lambda s: (s.is_interpreted, s.arity))
        self._stream = self._all()

    def more(self, count: int) -> list[Name]:
        """The next names; none once every term has one."""
        return list(islice(self._stream, count))

    def _all(self) -> Iterator[Name]:
        bank, names = self._sides.bank, self._names
        for term in self._terms:
            if term.is_ground:
                yield from self._name_parts(term)
        for sort in self._sorts:
            if all(name.sort is not sort for name in names.values()):  # no sort is empty
                yield from self._name(
                    bank.constant(bank.signature.fresh("some", (), sort, DEFINED))
                )
        level: list[Term] = []
        while len(level) < len(level := list(dict.fromkeys(names.values()))):
            for term in self._terms:
                variables = variables_of([Literal(term, term, True)])
                for args in _tuples(level, [variable.sort for variable in variables]):
                    instance = bank.substitute(term, dict(zip(variables, args, strict=True)))
                    yield from self._name_parts(instance)
            for symbol in self._functions:
                for args in _tuples(level, symbol.argument_sorts):
                    yield from self._name(bank.apply(symbol, list(args)))

    def _name_parts(self, term: Term) -> Iterator[Name]:
        names = self._names
        for part in subterms([term]):
            flat = self._sides.bank.apply(part.symbol, [names[arg] for arg in part.args])
            yield from self._name(flat)
            names[part] = names[flat]

    def _name(self, term: Term) -> Iterator[Name]:
        if term in self._names:
            return
        sides, symbol = self._sides, term.symbol
        owners = self._owners(symbol)
        private = symbol.id in sides.analysis.clauses.owners
        if not (symbol.arity or private or symbol.is_interpreted or symbol in sides.shared.symbols):
            self._names[term] = term
            yield Name(term, None, owners)
            return
        name = sides.bank.constant(sides.bank.signature.fresh("w", (), term.sort, DEFINED))
        self._names[term] = self._names[name] = name
        yield Name(name, definition([Literal(name, term, True)], name.symbol), owners)

    def _owners(self, symbol: Symbol) -> list[Side]:
        """A shared term is defined on all sides. Figure 4 defines it on one, and then never closes
        on f(X) = X against f(X) != X."""
        analysis, everyone = self._sides.analysis, self._sides.all
        mask = analysis.clauses.owners.get(symbol.id)
        if mask is not None:
            name = analysis.partition.theory(mask).name
            return [side for side in everyone if side.name == name][:1]
        if symbol.is_interpreted and symbol not in analysis.partition.shared_symbols:
            return [side for side in everyone if side.theory.kind == recognition.ARITHMETIC]
        return everyone


def _tuples(names: list[Term], sorts: Sequence[Sort]) -> Iterator[tuple[Term, ...]]:
    return product(*[[name for name in names if name.sort is sort] for sort in sorts])
