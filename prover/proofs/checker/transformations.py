"""The checks of the steps from formulas to clauses."""

from __future__ import annotations

from prover.proofs.checker.clauses import Clause, as_clause, as_literal, subsumes
from prover.proofs.checker.trees import (
    CONNECTIVE,
    SYMBOL,
    VARIABLE,
    Forest,
    Node,
    operands,
    require,
    strip_universals,
)

_MOST_CLAUSES = 100_000
_DUAL = {"&": "|", "|": "&", "!": "?", "?": "!"}


def nnf(forest: Forest, formula: Node, positive: bool = True) -> Node:
    name, args = formula.name, formula.args
    if formula.is_atom:
        return formula if positive else forest.negate(formula)
    if name == "~":
        return nnf(forest, args[0], not positive)
    if name == "=>":
        return nnf(forest, forest.connect("|", forest.negate(args[0]), args[1]), positive)
    if name == "<=>":
        a, b = args[0], args[1] if positive else forest.negate(args[1])
        halves = forest.connect("|", forest.negate(a), b), forest.connect("|", a, forest.negate(b))
        return nnf(forest, forest.connect("&", *halves))
    name = name if positive else _DUAL[name]
    if name in ("!", "?"):
        return forest.connect(name, args[0], nnf(forest, args[1], positive))
    return forest.connect(name, *[nnf(forest, arg, positive) for arg in args])


def miniscope(forest: Forest, formula: Node) -> Node:
    """Each quantifier moves past the operands that lack its variable, and into all the operands
    of the connective that it distributes over."""

    def push(quantifier: str, variable: Node, body: Node) -> Node:
        if variable not in body.free:
            return body
        if body.name + quantifier in ("&!", "|?"):
            return forest.like(body, [push(quantifier, variable, arg) for arg in body.args])
        if body.name in ("&", "|") and (idle := [a for a in body.args if variable not in a.free]):
            rest = forest.join(body.name, [a for a in body.args if variable in a.free])
            return forest.like(body, [*idle, push(quantifier, variable, rest)])
        return forest.connect(quantifier, variable, body)

    if formula.name in ("!", "?"):
        return push(formula.name, formula.args[0], miniscope(forest, formula.args[1]))
    if formula.name in ("&", "|"):
        return forest.like(formula, [miniscope(forest, arg) for arg in formula.args])
    return formula


class SkolemCheck:
    """Walks a negation normal form and its skolemization side by side."""

    def __init__(self, symbols: list[str]) -> None:
        self._unused = set(symbols)
        self._images: dict[Node, Node] = {}
        self._scope: list[Node] = []  # the universal variables of the skolemization
        self._allowed: dict[Node, set[Node]] = {}  # for an existential variable, its scope

    def check(self, before: Node, after: Node) -> None:
        if before.name == "?":
            variable = before.args[0]
            self._allowed[variable] = set(self._scope)
            self.check(before.args[1], after)
            needed = {v for free in before.free for v in self._images[free].free}
            require(
                needed <= self._images[variable].free,
                "a Skolem term lacks a variable that it depends on",
            )
        elif before.kind == VARIABLE:
            if before not in self._images:
                require(
                    after.kind == SYMBOL and after.name in self._unused,
                    f"{after.name} is not a new Skolem symbol, or serves twice",
                )
                require(
                    set(after.args) <= self._allowed[before],
                    f"{after.name} has an argument that is not a variable in scope",
                )
                self._unused.remove(after.name)
                self._images[before] = after
            require(
                self._images[before] is after and before.sort == after.sort,
                "a variable has two replacements",
            )
        else:
            require(
                before.name not in ("=>", "<=>") and (before.name != "~" or before.args[0].is_atom),
                "the premise is not in negation normal form",
            )
            require(
                (before.kind, before.name, before.sort, len(before.args))
                == (after.kind, after.name, after.sort, len(after.args)),
                "more has changed than the existential variables",
            )
            if before.name == "!":
                self._images[before.args[0]] = after.args[0]
                self._scope.append(after.args[0])
            for old, new in zip(before.args, after.args, strict=True):
                self.check(old, new)
            if before.name == "!":
                self._scope.pop()


class ClauseForm:
    """The clauses that a formula entails by distribution; existential parts give none."""

    def __init__(self, forest: Forest, formula: Node) -> None:
        self._by_shape: dict[frozenset[object], list[Clause]] = {}
        self._shapes: dict[Node, int] = {}
        for clause in self._distribute(nnf(forest, formula)):
            self._by_shape.setdefault(self._key(clause), []).append(clause)

    def has(self, clause: Clause) -> bool:
        return any(subsumes(own, clause) for own in self._by_shape.get(self._key(clause), []))

    def _key(self, clause: Clause) -> frozenset[object]:
        return frozenset((sign, self._shape(atom)) for sign, atom in clause)

    def _shape(self, node: Node) -> int:
        """A hash that ignores variables and the order of arguments."""
        if node not in self._shapes:
            name = "" if node.kind == VARIABLE else node.name
            self._shapes[node] = hash((name, sum(self._shape(arg) for arg in node.args)))
        return self._shapes[node]

    def _distribute(self, formula: Node) -> list[Clause]:
        formula = strip_universals(formula)[1]
        if formula.name == "?":
            return []
        if formula.name == "&":
            return [clause for part in operands(formula, "&") for clause in self._distribute(part)]
        if formula.name != "|":
            return [[as_literal(formula)]]
        factors = [self._distribute(part) for part in operands(formula, "|")]
        clauses = [[literal for factor in factors if len(factor) == 1 for literal in factor[0]]]
        for factor in factors:
            if len(factor) != 1:
                require(
                    len(clauses) * len(factor) <= _MOST_CLAUSES, "the premise has too many clauses"
                )
                clauses = [clause + more for clause in clauses for more in factor]
        return clauses


class Definition:
    """`d(X1,...,Xn) <=> F` for all values of different variables, or `d = t` for a ground term."""

    def __init__(self, formula: Node, name: str) -> None:
        self.variables, body = strip_universals(formula)
        require(body.name in ("<=>", "="), "a definition is neither an equivalence nor an equation")
        self.head, self.body = body.args
        arguments = list(self.head.args)
        require(self.head.kind == SYMBOL and self.head.name == name, f"the left side is not {name}")
        require(
            len(arguments) == len(self.variables) and set(arguments) == set(self.variables),
            "the arguments are not the variables",
        )

    def halves(self, forest: Forest) -> list[Node]:
        require(self.head.sort == "$o", "the definition is an equation")
        pairs = ((self.head, self.body), (self.body, self.head))
        return [forest.bind("!", self.variables, forest.implies(a, b)) for a, b in pairs]


def unfold(forest: Forest, formula: Node, definitions: list[Definition]) -> Node:
    by_name = {definition.head.name: definition for definition in definitions}
    memo: dict[Node, Node] = {}

    def expand(node: Node) -> Node:
        if node not in memo:
            definition = by_name.get(node.name) if node.kind == SYMBOL else None
            if definition is not None:
                head = definition.head
                require(
                    (head.sort, len(head.args)) == (node.sort, len(node.args)),
                    f"{node.name} is not used as defined",
                )
                images = dict(zip(head.args, map(expand, node.args), strict=True))
                memo[node] = forest.replace(expand(definition.body), images)
            elif node.kind == CONNECTIVE and node.name == "~":
                memo[node] = forest.negate(expand(node.args[0]))
            else:
                memo[node] = forest.like(node, map(expand, node.args)) if node.args else node
        return memo[node]

    return expand(formula)


def is_split(clause: Clause, names: Clause, definitions: list[Definition]) -> bool:
    """If every literal of `names` is false, so is a ground instance of each named component. The
    clause must then have an instance that is false."""
    false = list(names)
    for definition in definitions:
        require(not definition.variables, "the name of a component has arguments")
        component = as_clause(definition.body)
        if (True, definition.head) in names:
            false += component
        if (False, definition.head) in names and len(component) == 1 and not component[0][1].free:
            false.append((not component[0][0], component[0][1]))
    return subsumes(clause, false)
