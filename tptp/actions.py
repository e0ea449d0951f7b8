"""The actions of grammar.lark: each builds the value of a rule from those of its symbols."""

from typing import Final, cast, final

from tptp import dialects
from tptp.directives import parse_directive
from tptp.errors import InputError
from tptp.location import Location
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
from tptp.words import unquote

ROLES: Final = frozenset(
    [
        *("axiom", "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary"),
        *("conjecture", "negated_conjecture", "question", "plain", "type", "unknown"),
        *("interpretation", "fi_domain", "fi_functors", "fi_predicates"),
    ]
)
_PREDICATES: Final = frozenset(
    [
        *("$true", "$false", "$distinct", "$is_int", "$is_rat"),
        *("$less", "$lesseq", "$greater", "$greatereq"),
    ]
)
_SORT_ALIASES: Final = {"$oType": "$o", "$iType": "$i"}

# Integers, commonest first: compiled, a chain of comparisons beats a call through a table.
PASS: Final = 0
_FIRST_ITEM: Final = 1
_NEXT_ITEM: Final = 2
_APPLY: Final = 3
_TYPED_APPLY: Final = 4
_SECOND: Final = 5
_TWO_ITEMS: Final = 6
_NEGATION: Final = 7
_EQUATION: Final = 8
_TYPED_EQUATION: Final = 9
_DISJUNCTION: Final = 10
_CONJUNCTION: Final = 11
_BINARY: Final = 12
_UNTYPED_VARIABLE: Final = 13
_TYPED_VARIABLE: Final = 14
_QUANTIFIED: Final = 15
_SORT: Final = 16
_FORMULA: Final = 17
_ROLE: Final = 18
_ANNOTATED: Final = 19
_STATEMENT: Final = 20
_ANNOTATIONS: Final = 21
_GENERAL_LIST: Final = 22
_COLON: Final = 23
_FORMULA_DATA: Final = 24
_DECLARATION: Final = 25
_INCLUDE: Final = 26
_DIRECTIVE: Final = 27
_POLYMORPHISM: Final = 28
_NAME_SPACE: Final = 29

CODES: Final = {
    "": PASS,
    "first_item": _FIRST_ITEM,
    "next_item": _NEXT_ITEM,
    "apply": _APPLY,
    "typed_apply": _TYPED_APPLY,
    "second": _SECOND,
    "two_items": _TWO_ITEMS,
    "negation": _NEGATION,
    "equation": _EQUATION,
    "typed_equation": _TYPED_EQUATION,
    "disjunction": _DISJUNCTION,
    "conjunction": _CONJUNCTION,
    "binary": _BINARY,
    "untyped_variable": _UNTYPED_VARIABLE,
    "typed_variable": _TYPED_VARIABLE,
    "quantified": _QUANTIFIED,
    "sort": _SORT,
    "formula": _FORMULA,
    "role": _ROLE,
    "annotated": _ANNOTATED,
    "statement": _STATEMENT,
    "annotations": _ANNOTATIONS,
    "general_list": _GENERAL_LIST,
    "colon": _COLON,
    "formula_data": _FORMULA_DATA,
    "declaration": _DECLARATION,
    "include": _INCLUDE,
    "directive": _DIRECTIVE,
    "polymorphism": _POLYMORPHISM,
    "name_space": _NAME_SPACE,
}


@final
class Builder:
    """The value stack of one parse, with the offset at which each value starts."""

    def __init__(self, text: str, path: str) -> None:
        self.text = text
        self.path = path
        self.values: list[object] = []
        self.offsets: list[int] = []
        self.statements: list[Annotated | Include | Directive] = []

    def build(self, action: int, at: int, length: int) -> object:
        """The value of a rule whose `length` symbols start at position `at` of the stack."""
        values = self.values
        if action == _FIRST_ITEM:
            return [values[at]]
        if action == _NEXT_ITEM:
            cast("list[object]", values[at]).append(values[at + 2])
            return values[at]
        if action == _APPLY:
            return Apply(cast(Apply, values[at]).name, self._nodes(at + 2))
        if action == _TYPED_APPLY:
            args = self._nodes(at + 2)
            for arg in args:
                self._check_term(arg, at)
            return Apply(cast(Apply, values[at]).name, args)
        if action == _SECOND:
            return values[at + 1]
        if action == _TWO_ITEMS:
            return [values[at], values[at + 2]]
        if action == _NEGATION:
            return Not(self._formula(at + length // 2))
        if action == _EQUATION or action == _TYPED_EQUATION:
            left, right = self._node(at), self._node(at + 2)
            if action == _TYPED_EQUATION:
                self._check_term(left, at)
                self._check_term(right, at + 2)
            return Equation(left, right, cast(str, values[at + 1]) == "=")
        if action == _DISJUNCTION:
            return self._connective("|", self._nodes(at), at)
        if action == _CONJUNCTION:
            return self._connective("&", self._nodes(at), at)
        if action == _BINARY:
            operands = (self._node(at), self._node(at + 2))
            return self._connective(cast(str, values[at + 1]), operands, at)
        if action == _UNTYPED_VARIABLE:
            return cast(Variable, values[at]).name, None
        if action == _TYPED_VARIABLE:
            return cast(Variable, values[at]).name, self._variable_sort(at + 2)
        if action == _QUANTIFIED:
            variables = tuple(cast("list[tuple[str, str | None]]", values[at + 1]))
            return Quantified(cast(str, values[at]), variables, self._formula(at + 3))
        if action == _SORT:
            name = cast(Apply, values[at]).name
            return _SORT_ALIASES.get(name, name)
        if action == _FORMULA:
            return self._formula(at)
        return self._build_outer(action, at, length)

    def _build_outer(self, action: int, at: int, length: int) -> object:
        """The actions for what surrounds formulas."""
        values = self.values
        if action == _ROLE:
            return self._role(at), values[at + 2] if length == 3 else None
        if action == _ANNOTATED:
            return self._annotated(at)
        if action == _STATEMENT:
            self.statements.append(cast("Annotated | Include | Directive", values[at + 1]))
            return None
        if action == _ANNOTATIONS:
            return values[at + 1], values[at + 3] if length == 4 else None
        if action == _GENERAL_LIST:
            return GeneralList(self._nodes(at + 1) if length == 3 else ())
        if action == _COLON:
            return Colon(self._node(at), self._node(at + 2))
        if action == _FORMULA_DATA:
            return FormulaData(cast(Apply, values[at]).name[1:], self._node(at + 2))
        if action == _DECLARATION:
            return self._declaration(at)
        if action == _INCLUDE:
            names = values[at + 3]
            selection = tuple([_name(n) for n in names]) if isinstance(names, list) else None
            return Include(unquote(_name(values[at + 2])), selection, self._location(at))
        if action == _DIRECTIVE:
            return parse_directive(cast(str, values[at]), self._location(at))
        if action == _POLYMORPHISM:
            raise dialects.unsupported(dialects.POLYMORPHISM, self._location(at))
        assert action == _NAME_SPACE
        raise dialects.unsupported("an include into a name space", self._location(at + 3))

    def _location(self, at: int) -> Location:
        return Location(self.path, self.text, self.offsets[at])

    def _node(self, at: int) -> Node:
        return cast(Node, self.values[at])

    def _nodes(self, at: int) -> tuple[Node, ...]:
        return tuple(cast("list[Node]", self.values[at]))

    def _formula(self, at: int) -> Node:
        node = self._node(at)
        if isinstance(node, Variable):
            raise dialects.unsupported(dialects.VARIABLE_AS_FORMULA, self._location(at))
        return node

    def _connective(self, op: str, operands: tuple[Node, ...], at: int) -> Connective:
        for operand in operands:
            if isinstance(operand, Variable):
                raise dialects.unsupported(dialects.VARIABLE_AS_FORMULA, self._location(at))
        return Connective(op, operands)

    def _check_term(self, node: Node, at: int) -> None:
        if isinstance(node, Apply):
            if node.name not in _PREDICATES:
                return
        elif isinstance(node, (Variable, Number, DistinctObject)):
            return
        raise dialects.unsupported(dialects.FORMULA_AS_TERM, self._location(at))

    def _variable_sort(self, at: int) -> str:
        sort = cast(str, self.values[at])
        if sort == "$o":
            raise dialects.unsupported(dialects.BOOLEAN_VARIABLE, self._location(at))
        if sort == "$tType":
            raise dialects.unsupported(dialects.POLYMORPHISM, self._location(at))
        return sort

    def _declaration(self, at: int) -> TypeDeclaration:
        sorts = cast("list[str]", self.values[at + 2])
        result = sorts.pop()
        if "$tType" in sorts or (sorts and result == "$tType"):
            raise dialects.unsupported(dialects.POLYMORPHISM, self._location(at + 2))
        if "$o" in sorts:
            raise dialects.unsupported(dialects.BOOLEAN_ARGUMENT, self._location(at + 2))
        return TypeDeclaration(_name(self.values[at]), tuple(sorts), result)

    def _role(self, at: int) -> str:
        role = cast(Apply, self.values[at]).name
        if role in ROLES:
            return role
        if role == "logic":
            raise dialects.unsupported(dialects.NON_CLASSICAL, self._location(at))
        known = ", ".join(sorted(ROLES))
        raise InputError(f"unknown role `{role}`; the roles are {known}", self._location(at))

    def _annotated(self, at: int) -> Annotated:
        values = self.values
        role, subrole = cast("tuple[str, Node | None]", values[at + 4])
        formula = self._node(at + 6)
        if isinstance(formula, TypeDeclaration):
            if role != "type":
                raise InputError("a type declaration needs the role `type`", self._location(at + 4))
        elif role == "type":
            message = "the role `type` needs a tff declaration such as `f: $i > $i`"
            raise InputError(message, self._location(at + 6))
        source: Node | None = None
        info: Node | None = None
        if values[at + 7] is not None:
            source, info = cast("tuple[Node, Node | None]", values[at + 7])
        language, name = _name(values[at]), _name(values[at + 2])
        return Annotated(language, name, role, formula, source, info, self._location(at), subrole)


def _name(value: object) -> str:
    if isinstance(value, Apply):
        return value.name
    return value.text if isinstance(value, Number) else cast(DistinctObject, value).text
