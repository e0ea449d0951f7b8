"""A finite model as a TPTP interpretation: a domain for each sort, and a table for each symbol."""

from __future__ import annotations

from prover.logic.symbols import BOOL, DISTINCT, FREE, INDIVIDUAL, Signature, Sort, Symbol
from prover.models.model import FiniteModel
from prover.proofs.tstp import type_text


def interpretation_text(model: FiniteModel, signature: Signature) -> str:
    """Elements get new names. Symbols that clausification introduced are left out."""
    symbols = [symbol for symbol in signature.symbols if symbol.kind in (FREE, DISTINCT)]
    sorts = dict.fromkeys([INDIVIDUAL, *[s for x in symbols for s in (*x.argument_sorts, x.sort)]])
    sorts.pop(BOOL, None)
    elements = {
        sort: [signature.fresh("e", (), sort, FREE) for _ in range(model.size(sort))]
        for sort in sorts
    }
    typed = len(sorts) > 1
    types = [f"{sort.name}: $tType" for sort in sorts if sort is not INDIVIDUAL]
    if typed:
        declared = [
            *[s for s in symbols if s.kind == FREE],
            *[e for own in elements.values() for e in own],
        ]
        types += [f"{symbol.name}: {type_text(symbol)}" for symbol in declared]
    lines = [f"tff(type{i},type,{text})." for i, text in enumerate(types, start=1)]
    for i, (sort, own) in enumerate(elements.items(), start=1):
        names = [element.name for element in own]
        choices = " | ".join(f"X = {name}" for name in names)
        distinct = f" & $distinct({','.join(names)})" if len(names) > 1 else ""
        lines.append(
            _statement(
                f"domain{i}",
                "domains",
                f"(![{_variable('X', sort)}]: ({choices})){distinct}",
                sort is not INDIVIDUAL,
            )
        )
    for i, symbol in enumerate(symbols, start=1):
        sorted_ = any(s not in (INDIVIDUAL, BOOL) for s in (*symbol.argument_sorts, symbol.sort))
        lines.append(_statement(f"table{i}", "mappings", _table(model, symbol, elements), sorted_))
    return "\n".join(lines)


def _statement(name: str, part: str, formula: str, typed: bool) -> str:
    return f"{'tff' if typed else 'fof'}({name},interpretation-{part},{formula})."


def _variable(name: str, sort: Sort) -> str:
    return name if sort is INDIVIDUAL else f"{name}:{sort.name}"


def _table(model: FiniteModel, symbol: Symbol, elements: dict[Sort, list[Symbol]]) -> str:
    """A function's every entry; a predicate's true tuples."""
    rows = [
        (
            [elements[sort][i].name for sort, i in zip(symbol.argument_sorts, args, strict=True)],
            value,
        )
        for args, value in model.table(symbol).items()
    ]
    if not symbol.is_predicate:
        return " & ".join(
            f"{_applied(symbol, args)} = {elements[symbol.sort][value].name}"
            for args, value in rows
        )
    if symbol.arity == 0:
        return symbol.name if rows[0][1] else f"~{symbol.name}"
    names = [f"X{i}" for i in range(symbol.arity)]
    true = [
        "(" + " & ".join(f"{x} = {e}" for x, e in zip(names, args, strict=True)) + ")"
        for args, value in rows
        if value
    ]
    variables = ",".join(map(_variable, names, symbol.argument_sorts))
    return f"![{variables}]: ({_applied(symbol, names)} <=> ({' | '.join(true) or '$false'}))"


def _applied(symbol: Symbol, args: list[str]) -> str:
    return f"{symbol.name}({','.join(args)})" if args else symbol.name
