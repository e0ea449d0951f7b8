"""Theorems that need every one of k theories, as TPTP text with directives."""

from __future__ import annotations

from collections.abc import Mapping

from families import LATTICE, closed

_LATTICE = tuple(map(closed, LATTICE))
_PARTIAL_ORDER = (
    "![X]: leq(X,X)",
    "![X,Y,Z]: ((leq(X,Y) & leq(Y,Z)) => leq(X,Z))",
    "![X,Y]: ((leq(X,Y) & leq(Y,X)) => X = Y)",
)


def complements(k: int) -> str:
    """k complements of one bounded distributive lattice: applied in turn, they cancel in pairs."""
    names = [f"n{i}" for i in range(1, k + 1)]
    theories = {n: (f"![X]: join(X,{n}(X)) = one", f"![X]: meet(X,{n}(X)) = zero") for n in names}
    rest = f"{names[-1]}(X)" if k % 2 else "X"
    return _problem(_LATTICE, theories, f"![X]: {_composed(names, 'X')} = {rest}")


def monotone(k: int) -> str:
    """k monotone functions on one partial order: their composition is monotone."""
    names = [f"f{i}" for i in range(1, k + 1)]
    theories = {f: (f"![X,Y]: (leq(X,Y) => leq({f}(X),{f}(Y)))",) for f in names}
    goal = f"![X,Y]: (leq(X,Y) => leq({_composed(names, 'X')},{_composed(names, 'Y')}))"
    return _problem(_PARTIAL_ORDER, theories, goal)


FAMILIES = {"complements": complements, "monotone": monotone}


def _composed(functions: list[str], argument: str) -> str:
    return "".join(f"{f}(" for f in functions) + argument + ")" * len(functions)


def _problem(shared: tuple[str, ...], theories: Mapping[str, tuple[str, ...]], goal: str) -> str:
    lines = ["% Status   : Theorem"]
    for name, axioms in {"shared": shared, **theories}.items():
        lines.append("%$$prove shared" if name == "shared" else f"%$$prove theory with_{name}")
        lines += [f"fof({name}_{i},axiom,{axiom})." for i, axiom in enumerate(axioms, start=1)]
    return "\n".join([*lines, "%$$prove query", f"fof(goal,conjecture,{goal}).", ""])
