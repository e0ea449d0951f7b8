"""From the syntax tree of one TPTP formula to a typed formula."""

from __future__ import annotations

from typing import Final, NoReturn, final

from prover.logic import formulas
from prover.logic.clauses import Literal
from prover.logic.formulas import AND, EXISTS, FORALL, OR, Formula, junction, negation
from prover.logic.symbols import BOOL, DISTINCT, INDIVIDUAL, INT, RAT, REAL, Sort, Symbol
from prover.logic.terms import Term, TermBank
from prover.proofs.tstp import type_text
from tptp import syntax
from tptp.errors import Inappropriate, InputError
from tptp.location import Location

# As `$less`: whether the arguments swap, and the sign.
_COMPARISONS: Final = {
    "$less": (False, True),
    "$greater": (True, True),
    "$lesseq": (True, False),
    "$greatereq": (False, False),
}


@final
class FormulaReader:
    """Knows the declarations so far. Comparisons all become `$less`."""

    def __init__(self, bank: TermBank, warnings: list[str]) -> None:
        self._bank = bank
        self._signature = bank.signature
        self._warnings = warnings
        self._sorts = {sort.name: sort for sort in (INDIVIDUAL, BOOL, INT, RAT, REAL)}
        self._symbols: dict[str, list[Symbol]] = {}
        self._declared: set[str] = set()
        self._location: Location = syntax.NOWHERE
        self._typed = False
        self._closed = True
        self._scope: dict[str, Term] = {}
        self._variable_count = 0

    def declare(self, declaration: syntax.TypeDeclaration, location: Location) -> None:
        self._location = location
        name = declaration.name
        if name.startswith("$") and not name.startswith("$$"):
            self._fail(f"{name} is built in and cannot be declared")
        if declaration.result_sort == "$tType":
            self._sorts.setdefault(name, Sort(name))
            self._signature.names.add(name)
            return
        arguments = tuple([self._sort(sort) for sort in declaration.argument_sorts])
        symbol = self._signature.symbol(name, arguments, self._sort(declaration.result_sort))
        for known in self._symbols.get(name, []):
            if known is not symbol:
                self._fail(
                    f"{name} already has the type {type_text(known)}, not {type_text(symbol)}"
                )
        self._symbols[name] = [symbol]
        self._declared.add(name)

    def function(self, name: str, arity: int, location: Location) -> Symbol:
        """The function symbol that a directive names."""
        self._location = location
        return self._symbol(name, arity, False)

    def read(self, statement: syntax.Annotated) -> Formula | list[Literal]:
        """A closed formula, or its literals if it is a clause."""
        self._location = statement.location
        self._typed = statement.language in ("tff", "tcf")
        self._closed = statement.language not in ("cnf", "tcf")
        self._scope = {}
        self._variable_count = 0
        formula = self._formula(statement.formula)
        if not self._closed:
            parts = formula.operands if formula.op == OR else [formula]
            if all(part.op == formulas.LITERAL for part in parts):
                return [part.literal for part in parts]
        return formulas.quantified(FORALL, list(self._scope.values()), formula)

    def _formula(self, node: syntax.Node) -> Formula:
        if isinstance(node, syntax.Apply):
            return self._atom(node)
        if isinstance(node, syntax.Connective):
            return _connect(node.op, [self._formula(operand) for operand in node.operands])
        if isinstance(node, syntax.Not):
            return negation(self._formula(node.body))
        if isinstance(node, syntax.Equation):
            left, right = self._term(node.left), self._term(node.right)
            self._same_sort("=", [left, right])
            return formulas.equation(left, right, node.positive)
        if isinstance(node, syntax.Quantified):
            return self._quantified(node)
        self._fail("a term stands where a formula must")

    def _quantified(self, node: syntax.Quantified) -> Formula:
        hidden: list[tuple[str, Term | None]] = []
        variables: list[Term] = []
        for name, sort in node.variables:
            hidden.append((name, self._scope.get(name)))
            variables.append(self._bind(name, INDIVIDUAL if sort is None else self._sort(sort)))
        body = self._formula(node.body)
        for name, outer in reversed(hidden):
            if outer is None:
                del self._scope[name]
            else:
                self._scope[name] = outer
        return formulas.quantified(FORALL if node.quantifier == "!" else EXISTS, variables, body)

    def _bind(self, name: str, sort: Sort) -> Term:
        variable = self._scope[name] = self._bank.variable(self._variable_count, sort)
        self._variable_count += 1
        return variable

    def _atom(self, node: syntax.Apply) -> Formula:
        name = node.name
        args = [self._term(arg) for arg in node.args]
        true = self._bank.true
        if not name.startswith("$") or name.startswith("$$"):
            return formulas.equation(self._apply(name, args, True), true)
        if name in ("$true", "$false") and not args:
            return formulas.truth(name == "$true")
        if name == "$distinct":
            self._same_sort(name, args)
            pairs = [
                formulas.equation(s, t, False) for i, s in enumerate(args) for t in args[i + 1 :]
            ]
            return junction(AND, pairs)
        swapped, positive = _COMPARISONS.get(name, (False, True))
        atom = self._arithmetic(name, args[::-1] if swapped else args, True)
        return formulas.equation(atom, true, positive)

    def _term(self, node: syntax.Node) -> Term:
        if isinstance(node, syntax.Variable):
            variable = self._scope.get(node.name)
            if variable is not None:
                return variable
            if self._closed:
                self._fail(f"no quantifier binds the variable {node.name} here")
            return self._bind(node.name, INDIVIDUAL)
        if isinstance(node, syntax.Apply):
            args = [self._term(arg) for arg in node.args]
            if node.name.startswith("$") and not node.name.startswith("$$"):
                return self._arithmetic(node.name, args, False)
            return self._apply(node.name, args, False)
        if isinstance(node, syntax.Number):
            return self._bank.constant(self._number(node))
        assert isinstance(node, syntax.DistinctObject)
        return self._bank.constant(self._signature.symbol(node.text, (), INDIVIDUAL, DISTINCT))

    def _number(self, node: syntax.Number) -> Symbol:
        from prover.logic import arithmetic

        try:
            value = node.value
        except InputError as error:
            self._fail(error.message)
        sort = self._sorts[node.sort]
        if self._typed:
            return arithmetic.numeral(self._signature, value, sort)
        symbol = self._signature.symbol(arithmetic.spelling(value, sort), (), INDIVIDUAL, DISTINCT)
        symbol.value = value
        return symbol

    def _apply(self, name: str, args: list[Term], predicate: bool) -> Term:
        symbol = self._symbol(name, len(args), predicate)
        for i, arg in enumerate(args):
            if arg.sort is not symbol.argument_sorts[i]:
                cause = f"argument {i + 1} of {name} has the sort {arg.sort.name}"
                if name in self._declared:
                    self._fail(f"{cause}, but {name} has the type {type_text(symbol)}")
                self._fail(f"{cause}, but {name} is not declared, so it takes $i")
        return self._bank.apply(symbol, args)

    def _symbol(self, name: str, arity: int, predicate: bool) -> Symbol:
        known = self._symbols.get(name)
        if known is None:
            known = self._symbols[name] = []
        for symbol in known:
            if symbol.arity == arity and symbol.is_predicate == predicate:
                return symbol
        if name in self._declared:
            if known[0].arity != arity:
                self._fail(f"{name} has the type {type_text(known[0])}, but {arity} arguments here")
            if predicate:
                self._fail(f"{name} has the type {type_text(known[0])} and is not a predicate")
            raise Inappropriate(f"the formula {name} stands as a term, as in TXF", self._location)
        symbol = self._signature.symbol(
            name, tuple([INDIVIDUAL] * arity), BOOL if predicate else INDIVIDUAL
        )
        if known:
            self._warnings.append(
                f"{self._location}: {name} is used as {_use(symbol)} and as {_use(known[0])}; "
                "they are two symbols"
            )
        known.append(symbol)
        return symbol

    def _arithmetic(self, name: str, args: list[Term], predicate: bool) -> Term:
        from prover.logic import arithmetic

        normal = "$less" if name in _COMPARISONS else name
        arity = arithmetic.arity_of(normal)
        if not predicate and name in ("$true", "$false", "$distinct"):
            raise Inappropriate(f"the formula {name} stands as a term, as in TXF", self._location)
        if arity == 0:
            raise Inappropriate(f"the defined symbol {name} is not supported", self._location)
        if not self._typed:
            raise Inappropriate(f"arithmetic such as {name} needs tff", self._location)
        if len(args) != arity:
            self._fail(f"{name} takes {arity} arguments, not {len(args)}")
        self._same_sort(name, args)
        if not args[0].sort.numeric:
            self._fail(f"{name} takes numbers, not terms of the sort {args[0].sort.name}")
        symbol = arithmetic.operator(self._signature, normal, args[0].sort)
        if symbol.is_predicate != predicate:
            self._fail(f"{name} is not a {'predicate' if predicate else 'function'}")
        return self._bank.apply(symbol, args)

    def _same_sort(self, name: str, args: list[Term]) -> None:
        for arg in args:
            if arg.sort is not args[0].sort:
                self._fail(f"{name} joins the sorts {args[0].sort.name} and {arg.sort.name}")

    def _sort(self, name: str) -> Sort:
        sort = self._sorts.get({"$iType": "$i", "$oType": "$o"}.get(name, name))
        if sort is None:
            self._fail(f"the sort {name} is not declared")
        return sort

    def _fail(self, message: str) -> NoReturn:
        raise InputError(message, self._location)


def _connect(op: str, operands: list[Formula]) -> Formula:
    if op in ("&", "|"):
        return junction(AND if op == "&" else OR, operands)
    if op in ("~&", "~|"):
        return negation(_connect(op[1], operands))
    if op == "=>":
        return formulas.implication(operands[0], operands[1])
    if op == "<=":
        return formulas.implication(operands[1], operands[0])
    same = formulas.equivalence(operands[0], operands[1])
    return same if op == "<=>" else negation(same)


def _use(symbol: Symbol) -> str:
    return f"a {'predicate' if symbol.is_predicate else 'function'} of arity {symbol.arity}"
