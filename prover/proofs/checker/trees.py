"""The checker's own terms and formulas: one kind of node, interned so that `is` compares."""

from __future__ import annotations

from collections.abc import Iterable

BOOL = "$o"
VARIABLE = "variable"
SYMBOL = "symbol"
VALUE = "value"  # a number or a distinct object
CONNECTIVE = "connective"  # & | ~ => <=> =, and ! ? over one variable and a body


class Rejected(Exception):
    """A step is wrong, or cannot be checked."""


def require(condition: object, cause: str) -> None:
    if not condition:
        raise Rejected(cause)


class Node:
    __slots__ = ("args", "free", "kind", "name", "sort")

    def __init__(self, kind: str, name: str, sort: str, args: tuple[Node, ...]) -> None:
        self.kind = kind
        self.name = name
        self.sort = sort
        self.args = args
        free: frozenset[Node] = frozenset([self] if kind == VARIABLE else [])
        for arg in args:
            if not arg.free <= free:
                free = free | arg.free if free else arg.free
        self.free: frozenset[Node] = free - {args[0]} if name in ("!", "?") else free

    @property
    def is_atom(self) -> bool:
        return self.kind == SYMBOL or self.name == "="


class Forest:
    """Builds nodes. Truth constants, double negations and idle quantifiers vanish on the way."""

    def __init__(self) -> None:
        self._nodes: dict[tuple[str, str, str, tuple[Node, ...]], Node] = {}
        self._variables = 0
        self.true = self.connect("&")
        self.false = self.connect("|")

    def node(self, kind: str, name: str, sort: str, args: tuple[Node, ...] = ()) -> Node:
        key = (kind, name, sort, args)
        if key not in self._nodes:
            self._nodes[key] = Node(*key)
        return self._nodes[key]

    def like(self, node: Node, args: Iterable[Node]) -> Node:
        return self.node(node.kind, node.name, node.sort, tuple(args))

    def variable(self, sort: str) -> Node:
        """One that is new."""
        self._variables += 1
        return Node(VARIABLE, f"V{self._variables}", sort, ())

    def connect(self, name: str, *args: Node) -> Node:
        return self.node(CONNECTIVE, name, BOOL, args)

    def negate(self, formula: Node) -> Node:
        if formula is self.true or formula is self.false:
            return self.false if formula is self.true else self.true
        return formula.args[0] if formula.name == "~" else self.connect("~", formula)

    def join(self, name: str, operands: Iterable[Node]) -> Node:
        neutral = self.true if name == "&" else self.false
        kept = [operand for operand in operands if operand is not neutral]
        if self.negate(neutral) in kept:
            return self.negate(neutral)
        return kept[0] if len(kept) == 1 else self.connect(name, *kept)

    def implies(self, a: Node, b: Node) -> Node:
        if {a, b} & {self.true, self.false}:
            return self.join("|", [self.negate(a), b])
        return self.connect("=>", a, b)

    def iff(self, a: Node, b: Node) -> Node:
        for constant, other in ((a, b), (b, a)):
            if constant is self.true or constant is self.false:
                return other if constant is self.true else self.negate(other)
        return self.connect("<=>", a, b)

    def bind(self, quantifier: str, variables: list[Node], body: Node) -> Node:
        for variable in reversed(variables):
            if variable in body.free:
                body = self.connect(quantifier, variable, body)
        return body

    def replace(self, node: Node, images: dict[Node, Node]) -> Node:
        """Replace subtrees at once. `images` grows into a memo."""
        if node not in images and node.args:
            images[node] = self.like(node, [self.replace(arg, images) for arg in node.args])
        return images.get(node, node)

    def same(self, a: Node, b: Node) -> bool:
        """Equal up to the names of bound variables and the grouping of & and |."""
        return a is b or self._canonical(a, {}, 0) is self._canonical(b, {}, 0)

    def _canonical(self, node: Node, names: dict[Node, Node], depth: int) -> Node:
        if node.kind != CONNECTIVE and not node.free:
            return node
        if node.kind == VARIABLE:
            return names.get(node, node)
        if node.name in ("!", "?"):
            variable = node.args[0]
            outer = names.get(variable, variable)
            names[variable] = self.node(VARIABLE, str(depth), variable.sort)
            result = self.like(node, [self._canonical(arg, names, depth + 1) for arg in node.args])
            names[variable] = outer
            return result
        args = operands(node, node.name) if node.name in ("&", "|") else node.args
        return self.like(node, [self._canonical(arg, names, depth) for arg in args])


def operands(formula: Node, name: str) -> list[Node]:
    """The leaves of a tree of one binary symbol or connective."""
    found: list[Node] = []
    stack = [formula]
    while stack:
        node = stack.pop()
        if node.name == name and (node.kind == CONNECTIVE or len(node.args) == 2):
            stack += reversed(node.args)
        else:
            found.append(node)
    return found


def strip_universals(formula: Node) -> tuple[list[Node], Node]:
    variables = []
    while formula.name == "!":
        variables.append(formula.args[0])
        formula = formula.args[1]
    return variables, formula


def subtrees(roots: Iterable[Node]) -> list[Node]:
    found = dict.fromkeys(roots)
    order = list(found)
    for node in order:
        for arg in node.args:
            if arg not in found:
                found[arg] = None
                order.append(arg)
    return order


def symbol_names(formula: Node) -> set[str]:
    return {node.name for node in subtrees([formula]) if node.kind == SYMBOL}
