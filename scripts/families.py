"""Random combination problems of any size: complements, fusions and monotone functions.

    python scripts/families.py FAMILY SIZE [--seed N] [--contradictory] > problem.p

SIZE counts Boolean constants, or order literals. A hidden model satisfies every literal, so the
status is known. `--contradictory` adds one literal that the others refute.
"""

import argparse
import random
from collections.abc import Callable
from fractions import Fraction

LATTICE = [
    "join(X,Y) = join(Y,X)",
    "meet(X,Y) = meet(Y,X)",
    "join(join(X,Y),Z) = join(X,join(Y,Z))",
    "meet(meet(X,Y),Z) = meet(X,meet(Y,Z))",
    "join(X,meet(X,Y)) = X",
    "meet(X,join(X,Y)) = X",
    "meet(X,join(Y,Z)) = join(meet(X,Y),meet(X,Z))",
    "join(X,zero) = X",
    "meet(X,one) = X",
]
WORLDS = 4
ALL = (1 << WORLDS) - 1
Operators = dict[str, Callable[[int], int]]


def closed(law: str) -> str:
    variables = ",".join(v for v in "XYZ" if v in law)
    return f"![{variables}]: ({law})" if variables else law


def section(heading: str, laws: list[str]) -> list[str]:
    name = heading.split()[-1]
    axioms = [f"fof({name}_{i},axiom,{closed(law)})." for i, law in enumerate(laws, start=1)]
    return [f"%$$prove {heading}", *axioms]


def complement(name: str) -> list[str]:
    return [f"join(X,{name}(X)) = one", f"meet(X,{name}(X)) = zero"]


def query(language: str, literals: list[str]) -> list[str]:
    return [
        "%$$prove query",
        *[f"{language}(q{i},hypothesis,{x})." for i, x in enumerate(literals, start=1)],
    ]


def boolean_literals(
    rng: random.Random, size: int, operators: Operators, contradictory: bool
) -> list[str]:
    """An equation and two disequations for each constant, true of some sets of worlds."""
    constants = {f"c{i}": rng.randrange(ALL + 1) for i in range(1, size + 1)}

    def term(depth: int) -> tuple[str, int]:
        kind = rng.random()
        if depth == 0 or kind < 0.15:
            return rng.choice(list(constants.items()))
        text, value = term(depth - 1)
        if kind < 0.55:
            name = rng.choice(list(operators))
            return f"{name}({text})", operators[name](value)
        other, more = term(depth - 1)
        return (
            (f"meet({text},{other})", value & more)
            if kind < 0.78
            else (f"join({text},{other})", value | more)
        )

    equations: list[tuple[str, str]] = []
    disequations: list[str] = []
    while len(equations) < size or len(disequations) < 2 * size:
        (left, a), (right, b) = term(3), term(2)
        if a == b and left != right and len(equations) < size:
            equations.append((left, right))
        elif a != b and len(disequations) < 2 * size:
            disequations.append(f"{left} != {right}")
    if contradictory:
        (a1, b1), (a2, b2) = rng.choices(equations, k=2)
        first, last = next(iter(operators)), list(operators)[-1]
        disequations.append(f"{first}(meet({last}({a1}),{a2})) != {first}(meet({b2},{last}({b1})))")
    return [f"{left} = {right}" for left, right in equations] + disequations


def complements(rng: random.Random, size: int, contradictory: bool) -> list[str]:
    operators: Operators = {f"n{i}": lambda x: ALL ^ x for i in (1, 2, 3)}
    lines = section("shared", LATTICE)
    for name in operators:
        lines += section(f"theory with_{name}", complement(name))
    return lines + query("fof", boolean_literals(rng, size, operators, contradictory))


def fusion(rng: random.Random, size: int, contradictory: bool) -> list[str]:
    lines = section("shared", LATTICE + complement("neg"))
    operators: Operators = {}
    for box in ("box1", "box2"):
        laws = [f"{box}(one) = one", f"{box}(meet(X,Y)) = meet({box}(X),{box}(Y))"]
        sees = [rng.randrange(ALL + 1) & rng.randrange(ALL + 1) for _ in range(WORLDS)]
        if rng.random() < 0.5:
            laws.append(f"meet({box}(X),X) = {box}(X)")
            sees = [seen | 1 << w for w, seen in enumerate(sees)]
        if rng.random() < 0.5:
            laws.append(f"meet({box}(X),{box}({box}(X))) = {box}(X)")
            for via in range(WORLDS):
                sees = [seen | sees[via] if seen >> via & 1 else seen for seen in sees]
        operators[box] = _box(sees)
        lines += section(f"theory with_{box}", laws)
        operators.setdefault("neg", lambda x: ALL ^ x)
    return lines + query("fof", boolean_literals(rng, size, operators, contradictory))


def _box(sees: list[int]) -> Callable[[int], int]:
    return lambda x: sum(1 << w for w, seen in enumerate(sees) if seen & ~x == 0)


def monotone(rng: random.Random, size: int, contradictory: bool) -> list[str]:
    constants = {f"x{i}": Fraction(rng.randint(-20, 20)) for i in range(1, size * 3 // 8 + 2)}

    def term(depth: int) -> tuple[str, Fraction]:
        kind = rng.random()
        if depth == 0 or kind < 0.15:
            return rng.choice(list(constants.items()))
        text, value = term(depth - 1)
        if kind < 0.6:
            return (
                (f"f({text})", value / 2 + 3)
                if kind < 0.38
                else (f"g({text})", value // 3 * Fraction(2))
            )
        step = rng.randint(1, 5)
        other, more = term(0) if rng.random() < 0.5 else (f"{step}.0", Fraction(step))
        return (
            (f"$sum({text},{other})", value + more)
            if kind < 0.8
            else (f"$difference({text},{other})", value - more)
        )

    pairs = [sorted([term(2), term(2)], key=lambda pair: pair[1]) for _ in range(size)]
    literals = [
        f"${'less' if a < b and rng.random() < 0.5 else 'lesseq'}({s},{t})"
        for (s, a), (t, b) in pairs
    ]
    if contradictory:
        ((s1, _), (t1, _)), ((s2, _), (t2, _)) = rng.choices(pairs, k=2)
        literals.append(f"$less(g($sum(f({t1}),{t2})),g($sum({s2},f({s1}))))")
    types = [f"{name}: $real" for name in constants] + ["f: $real > $real", "g: $real > $real"]
    lines = [f"tff(type{i},type,{text})." for i, text in enumerate(types)]
    for name, less in (("f", "$less"), ("g", "$lesseq")):
        lines.append(f"%$$prove theory with_{name}")
        lines.append(
            f"tff({name}_grows,axiom,![X:$real,Y:$real]: ({less}(X,Y) => "
            f"{less}({name}(X),{name}(Y))))."
        )
    return lines + query("tff", literals)


FAMILIES = {"complements": complements, "fusion": fusion, "monotone": monotone}


def generate(family: str, size: int, seed: int, contradictory: bool) -> str:
    lines = FAMILIES[family](random.Random(f"{family} {size} {seed}"), size, contradictory)
    return "\n".join(
        [f"% Status   : {'Unsatisfiable' if contradictory else 'Satisfiable'}", *lines, ""]
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("size", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--contradictory", action="store_true")
    print(generate(**vars(parser.parse_args())), end="")
