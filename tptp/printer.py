"""Syntax trees to text that parses back to equal trees."""

from tptp.syntax import (
    Annotated,
    Apply,
    Colon,
    Connective,
    Directive,
    DistinctObject,
    Equation,
    FormulaData,
    GeneralList,
    Include,
    Node,
    Not,
    Number,
    Quantified,
    TypeDeclaration,
    Variable,
)
from tptp.words import quote


def show(item: Node | Annotated | Include | Directive) -> str:
    """`item` as one line of TPTP."""
    if isinstance(item, Annotated):
        return _annotated(item)
    if isinstance(item, Include):
        selection = "" if item.selection is None else f", [{','.join(item.selection)}]"
        return f"include({quote(item.path)}{selection})."
    if isinstance(item, Directive):
        name = "" if item.name is None else f" {item.name}"
        builtin = "" if item.builtin is None else f" is {_node(item.builtin)}"
        return f"%$$prove {item.kind}{name}{builtin}"
    return _node(item)


def _annotated(item: Annotated) -> str:
    role = item.role
    if item.subrole is not None:
        subrole = _node(item.subrole)
        role += ("- " if subrole[0].isdigit() else "-") + subrole  # `-1` would be one token
    parts = [item.name, role, _node(item.formula)]
    if item.source is not None or item.info is not None:
        parts.append("unknown" if item.source is None else _node(item.source))
    if item.info is not None:
        parts.append(_node(item.info))
    return f"{item.language}({', '.join(parts)})."


def _node(root: Node) -> str:
    # An explicit stack, last item first, so that any depth prints on any thread.
    out: list[str] = []
    pending: list[Node | str] = [root]
    while pending:
        item = pending.pop()
        out.append(item if isinstance(item, str) else _open(item, pending))
    return "".join(out)


def _open(node: Node, pending: list[Node | str]) -> str:
    """Return the text that `node` starts with, and push the rest of it."""
    if isinstance(node, Apply):
        if not node.args:
            return node.name
        _push_list(node.args, ")", pending)
        return node.name + "("
    if isinstance(node, Variable):
        return node.name
    if isinstance(node, (Number, DistinctObject)):
        return node.text
    if isinstance(node, Equation):
        pending.extend((node.right, " = " if node.positive else " != ", node.left))
        return ""
    if isinstance(node, Not):
        _push(node.body, isinstance(node.body, (Connective, Equation)), pending)
        return "~ "
    if isinstance(node, Connective):
        separator = f" {node.op} "
        for index in range(len(node.operands) - 1, -1, -1):
            operand = node.operands[index]
            _push(operand, isinstance(operand, (Connective, Quantified)), pending)
            if index:
                pending.append(separator)
        return "" if node.operands else "$true" if node.op == "&" else "$false"
    if isinstance(node, Quantified):
        _push(node.body, isinstance(node.body, (Connective, Equation)), pending)
        bound = [name if sort is None else f"{name}: {sort}" for name, sort in node.variables]
        return f"{node.quantifier} [{','.join(bound)}] : "
    if isinstance(node, TypeDeclaration):
        domain = " * ".join(node.argument_sorts)
        if len(node.argument_sorts) > 1:
            domain = f"({domain})"
        return f"{node.name}: {domain}{' > ' if domain else ''}{node.result_sort}"
    if isinstance(node, GeneralList):
        _push_list(node.items, "]", pending)
        return "["
    if isinstance(node, Colon):
        pending.extend((node.right, ":", node.left))
        return ""
    assert isinstance(node, FormulaData)
    _push(node.formula, True, pending)
    return "$" + node.language


def _push(node: Node, parenthesised: bool, pending: list[Node | str]) -> None:
    if parenthesised:
        pending.extend((")", node, "("))
    else:
        pending.append(node)


def _push_list(nodes: tuple[Node, ...], closing: str, pending: list[Node | str]) -> None:
    pending.append(closing)
    for index in range(len(nodes) - 1, -1, -1):
        pending.append(nodes[index])
        if index:
            pending.append(",")
