"""Clauses, unification and subsumption, in their plain forms."""

from __future__ import annotations

from collections.abc import Iterator

from prover.proofs.checker.trees import VARIABLE, Forest, Node, operands, require, strip_universals

Literal = tuple[bool, Node]  # a sign and an atom
Clause = list[Literal]
Substitution = dict[Node, Node]


def as_clause(formula: Node) -> Clause:
    literals = [as_literal(part) for part in operands(strip_universals(formula)[1], "|")]
    require(all(atom.is_atom for _, atom in literals), "a formula stands where a clause must")
    return literals


def as_literal(formula: Node) -> Literal:
    return (False, formula.args[0]) if formula.name == "~" else (True, formula)


def renamed(forest: Forest, clause: Clause) -> Clause:
    images = {v: forest.variable(v.sort) for _, atom in clause for v in atom.free}
    return [(sign, forest.replace(atom, images)) for sign, atom in clause]


def readings(atom: Node) -> list[tuple[Node, ...]]:
    """An equation's sides in both orders; any other atom as it is."""
    return [atom.args, atom.args[::-1]] if atom.name == "=" else [(atom,)]


def _same_head(s: Node, t: Node) -> bool:
    return s.name == t.name and s.kind == t.kind != VARIABLE and len(s.args) == len(t.args)


def unify(forest: Forest, lefts: tuple[Node, ...], rights: tuple[Node, ...]) -> Substitution | None:
    """An idempotent most general unifier."""
    if len(lefts) != len(rights):
        return None
    solved: Substitution = {}
    pairs = list(zip(lefts, rights, strict=True))
    while pairs:
        s, t = pairs.pop()
        s, t = solved.get(s, s), solved.get(t, t)
        if s is t:
            continue
        if s.sort != t.sort:
            return None
        if s.kind != VARIABLE:
            s, t = t, s
        if s.kind == VARIABLE:
            t = forest.replace(t, dict(solved))
            if s in t.free:
                return None
            memo = {s: t}
            solved = {
                v: forest.replace(image, memo) if s in image.free else image
                for v, image in solved.items()
            }
            solved[s] = t
        elif _same_head(s, t):
            pairs += zip(s.args, t.args, strict=True)
        else:
            return None
    return solved


def instance(forest: Forest, clause: Clause, substitution: Substitution) -> Clause:
    memo = dict(substitution)
    return [(sign, forest.replace(atom, memo) if atom.free else atom) for sign, atom in clause]


def _match(
    patterns: tuple[Node, ...], targets: tuple[Node, ...], known: Substitution
) -> Substitution | None:
    if len(patterns) != len(targets):
        return None
    found = dict(known)
    pairs = list(zip(patterns, targets, strict=True))
    while pairs:
        pattern, target = pairs.pop()
        if pattern.sort != target.sort or (not pattern.free and pattern is not target):
            return None
        if pattern.kind == VARIABLE:
            if found.setdefault(pattern, target) is not target:
                return None
        elif pattern.free:
            if not _same_head(pattern, target):
                return None
            pairs += zip(pattern.args, target.args, strict=True)
    return found


def subsumes(general: Clause, clause: Clause) -> bool:
    """Whether an instance of `general` is a subset of `clause`."""
    present = set(clause)
    options: list[list[tuple[tuple[Node, ...], tuple[Node, ...]]]] = []
    for sign, atom in general:
        if not atom.free and (sign, atom) in present:
            continue
        pattern = readings(atom)[0]
        targets = [
            t
            for s, other in clause
            if s == sign and other.name == atom.name
            for t in readings(other)
        ]
        options.append([(pattern, t) for t in targets if _match(pattern, t, {}) is not None])
        if not options[-1]:
            return False
    return _extend(options, {})


def _extend(
    options: list[list[tuple[tuple[Node, ...], tuple[Node, ...]]]], known: Substitution
) -> bool:
    """Always go on with the literal that has the fewest matches left."""
    while options:
        best: list[Substitution] | None = None
        for i, pairs in enumerate(options):
            matches = [m for pattern, t in pairs if (m := _match(pattern, t, known)) is not None]
            if best is None or len(matches) < len(best):
                best, chosen = matches, i
            if len(matches) <= 1:
                break
        assert best is not None
        options = options[:chosen] + options[chosen + 1 :]
        if len(best) != 1:
            return any(_extend(options, match) for match in best)
        known = best[0]
    return True


def picks(clause: Clause) -> Iterator[tuple[bool, Node, Clause]]:
    """Each literal, with the rest of the clause."""
    for i, (sign, atom) in enumerate(clause):
        yield sign, atom, clause[:i] + clause[i + 1 :]
