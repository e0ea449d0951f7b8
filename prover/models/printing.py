"""A finite model as a TPTP interpretation."""

from __future__ import annotations

from itertools import combinations, count, islice, product
from math import prod
from typing import Final

from prover.inputs.typed_problem import TypedProblem
from prover.logic.clauses import sides
from prover.logic.formulas import literals_of
from prover.logic.symbols import BOOL, DISTINCT, FREE, INDIVIDUAL, Symbol
from prover.logic.terms import subterms
from prover.models.model import FiniteModel
from prover.proofs.steps import ancestry
from prover.proofs.tstp import type_text
from tptp import syntax

_MOST_ENTRIES: Final = 5_000_000
_MOST_LISTED: Final = 16  # a predicate with more entries becomes one equivalence
_AND: Final = "\n  & "


def sort_names(problem: TypedProblem) -> list[str]:
    """The sorts that terms have in the problem as written, before any simplification."""
    names: dict[str, None] = {}
    for symbol in problem.signature.symbols:
        sorts = [*symbol.argument_sorts, *([] if symbol.is_predicate else [symbol.sort])]
        names.update(dict.fromkeys([sort.name for sort in sorts]))
    pending: list[syntax.Node] = []
    for step in ancestry(problem.formulas()):
        if step.statement is not None:
            pending.append(step.statement.formula)
            if step.statement.language in ("cnf", "tcf"):  # its variables need no quantifier
                names[INDIVIDUAL.name] = None
        else:
            terms = subterms(sides(literals_of([step.formula])))
            names.update(dict.fromkeys([term.sort.name for term in terms if term.is_variable]))
    while pending:
        node = pending.pop()
        if isinstance(node, syntax.Quantified):
            for _, name in node.variables:
                names[{"$iType": "$i", "$oType": "$o"}.get(name or "", name or "$i")] = None
            pending.append(node.body)
        elif isinstance(node, syntax.Not):
            pending.append(node.body)
        elif isinstance(node, syntax.Connective):
            pending += node.operands
    return list(names)


def size_text(model: FiniteModel) -> str:
    """Such as `3 elements`, or `2 elements in colour, 1 element in node`."""
    sizes = model.sizes or {INDIVIDUAL: 1}
    named = list(sizes) != [INDIVIDUAL]
    return ", ".join(
        [
            f"{size} element{'' if size == 1 else 's'}{f' in {sort.name}' if named else ''}"
            for sort, size in sizes.items()
        ]
    )


def interpretation_text(problem: TypedProblem, model: FiniteModel) -> str | None:
    """Domains, and a total table for each of the problem's own symbols. None if that is huge."""
    symbols = [symbol for symbol in problem.signature.symbols if symbol.kind in (FREE, DISTINCT)]
    sizes = dict.fromkeys(sort_names(problem) or [INDIVIDUAL.name], 1)
    sizes.update({sort.name: size for sort, size in model.sizes.items()})
    places = {symbol: _places(model, symbol) for symbol in symbols}
    entries = [prod([model.size(s.argument_sorts[i]) for i in places[s]]) for s in symbols]
    if sum(entries) > _MOST_ENTRIES:
        return None
    unused = (f"e{i}" for i in count(1) if f"e{i}" not in problem.signature.names)
    elements = {sort: list(islice(unused, size)) for sort, size in sizes.items()}
    declared = [sort for sort in elements if sort != INDIVIDUAL.name]
    types = [f"{sort}: $tType" for sort in declared]
    types += [f"{element}: {sort}" for sort in declared for element in elements[sort]]
    types += [
        f"{symbol.name}: {type_text(symbol)}"
        for symbol in symbols
        if symbol.sort not in (INDIVIDUAL, BOOL) or set(symbol.argument_sorts) - {INDIVIDUAL}
    ]
    language = "tff" if declared else "fof"
    lines = [f"tff(type{i},type,{text})." for i, text in enumerate(types, start=1)]
    for i, (sort, names) in enumerate(elements.items(), start=1):
        parts = [f"![{_binder('X', sort)}]: ({' | '.join([f'X = {name}' for name in names])})"]
        if declared and len(names) > 1:
            parts.append(f"$distinct({','.join(names)})")
        else:
            parts += [f"{a} != {b}" for a, b in combinations(names, 2)]
        lines.append(f"{language}(domain{i},interpretation-domains,\n  ( {_AND.join(parts)} )).")
    for i, symbol in enumerate(symbols, start=1):
        table = _AND.join(_table(model, symbol, places[symbol], elements))
        # In tff a number would be of a numeric sort.
        written = language if symbol.value is None else "fof"
        lines.append(f"{written}(table{i},interpretation-mappings,\n  ( {table} )).")
    return "\n".join(lines)


def _places(model: FiniteModel, symbol: Symbol) -> list[int]:
    """The argument places that the value may depend on. The others are printed as variables."""
    table = model.tables.get(symbol)
    return [
        i
        for i, sort in enumerate(symbol.argument_sorts)
        if model.size(sort) == 1 or (table is not None and table.widths[i] > 1)
    ]


def _table(
    model: FiniteModel, symbol: Symbol, places: list[int], elements: dict[str, list[str]]
) -> list[str]:
    sorts = [sort.name for sort in symbol.argument_sorts]
    everywhere = list(range(len(sorts)))
    ranges = [range(len(elements[sorts[i]]) if i in places else 1) for i in everywhere]
    values = {args: model.apply(symbol, list(args)) for args in product(*ranges)}
    variables = [f"X{i + 1}" for i in everywhere]

    def close(over: list[int], text: str) -> str:
        binders = ",".join([_binder(variables[i], sorts[i]) for i in over])
        return f"![{binders}]: ({text})" if over else text

    if symbol.is_predicate and len(values) > _MOST_LISTED:
        cases = [
            f"({' & '.join([f'{variables[i]} = {elements[sorts[i]][args[i]]}' for i in places])})"
            for args, value in values.items()
            if value
        ]
        atom = _application(symbol, variables)
        if len(cases) in (0, len(values)):
            return [close(everywhere, atom if cases else f"~{atom}")]
        listed = "\n    | ".join(cases)
        return [close(everywhere, f"{atom} <=>\n    ( {listed} )")]
    idle = [i for i in everywhere if i not in places]
    entries: list[str] = []
    for args, value in values.items():
        names = [variables[i] if i in idle else elements[sorts[i]][args[i]] for i in everywhere]
        left = _application(symbol, names)
        if symbol.is_predicate:
            entries.append(close(idle, left if value else f"~{left}"))
        else:
            entries.append(close(idle, f"{left} = {elements[symbol.sort.name][value]}"))
    return entries


def _application(symbol: Symbol, args: list[str]) -> str:
    return f"{symbol.name}({','.join(args)})" if args else symbol.name


def _binder(variable: str, sort: str) -> str:
    return variable if sort == INDIVIDUAL.name else f"{variable}:{sort}"
