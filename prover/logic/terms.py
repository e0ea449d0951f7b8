"""Hash-consed terms: two terms of one bank are equal exactly when they are the same object."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from prover.logic.symbols import VARIABLE, Signature, Sort, Symbol

# Variables from this index on share one bit of `Term.variables`.
LAST_VARIABLE_BIT: Final = 62
# Sizes stop growing here, so that a deeply shared term cannot overflow a machine word.
HUGE: Final = 1 << 24
_HASH_MASK: Final = (1 << 40) - 1


@final
class Term:
    """A variable, an application or an atom. Build terms with a `TermBank`."""

    def __init__(self, symbol: Symbol, number: i64) -> None:
        self.symbol = symbol
        # Two arguments lie in the term itself, which saves a list and its cache misses.
        self.first: Term
        self.second: Term
        self.chain: Term | None = None  # the next term in the bank's bucket
        self.head: i64 = symbol.id  # -1 - index for a variable
        self.id: i64 = number
        self.size: i64 = 1
        self.weight: i64 = symbol.weight
        self.cost: i64 = symbol.cost
        self.variables: i64 = 0  # a bit for each variable inside
        self.owner: i64 = symbol.owner  # the union of the masks of the symbols inside
        # The rewriter's cache: the last date at which this was normal, and its step at the root.
        self.normal_date: i64 = 0
        self.rewrite: object = None
        self.all_args: list[Term] | None = None  # if there are more than two

    def arg(self, i: i64) -> Term:
        if i < 2:
            return self.first if i == 0 else self.second
        args = self.all_args
        assert args is not None
        return args[i]

    @property
    def args(self) -> list[Term]:
        """Loops that matter use `arg`, which builds no list."""
        if self.all_args is not None:
            return self.all_args
        if self.symbol.arity == 2:
            return [self.first, self.second]
        return [self.first] if self.symbol.arity == 1 else []

    @property
    def is_variable(self) -> bool:
        return self.head < 0

    @property
    def is_ground(self) -> bool:
        return self.variables == 0

    @property
    def sort(self) -> Sort:
        return self.symbol.sort

    def __repr__(self) -> str:
        if not self.args:
            return self.symbol.name
        return f"{self.symbol.name}({','.join([repr(a) for a in self.args])})"


@final
class TermBank:
    """A hash table chained through the terms themselves, so a lookup allocates nothing."""

    def __init__(self, signature: Signature, variable_cost: i64 = 1) -> None:
        self.signature = signature
        self.variable_cost: i64 = variable_cost
        self.variable_count: i64 = 0  # above every variable's index
        self.count: i64 = 0
        self.work: i64 = 0
        self._next_id: i64 = 0
        self._mask: i64 = 1023
        self._table: list[Term | None] = [None] * 1024
        self._variables: list[list[Term]] = []
        self.true = Term(signature.symbols[0], 0)
        self._table[self._bucket(0)] = self.true

    def variable(self, index: i64, sort: Sort) -> Term:
        while self.variable_count <= index:
            self._variables.append([])
            self.variable_count += 1
        of_each_sort = self._variables[index]
        for known in of_each_sort:
            if known.symbol.sort is sort:
                return known
        self._next_id += 1
        symbol = Symbol(f"X{index}", (), sort, VARIABLE, -1 - index)
        symbol.cost = self.variable_cost
        term = Term(symbol, self._next_id)
        bit: i64 = 1
        term.variables = bit << (index if index < LAST_VARIABLE_BIT else LAST_VARIABLE_BIT)
        of_each_sort.append(term)
        return term

    def constant(self, symbol: Symbol) -> Term:
        return self.apply(symbol, [])

    def unary(self, symbol: Symbol, a: Term) -> Term:
        self.work += 1
        bucket = self._bucket(_mix(symbol.id, a.id))
        term = self._table[bucket]
        while term is not None:
            if term.symbol is symbol and term.first is a:
                return term
            term = term.chain
        term = self._create(symbol)
        term.first = a
        return self._insert(term, bucket)

    def binary(self, symbol: Symbol, a: Term, b: Term) -> Term:
        self.work += 1
        bucket = self._bucket(_mix(_mix(symbol.id, a.id), b.id))
        term = self._table[bucket]
        while term is not None:
            if term.symbol is symbol and term.first is a and term.second is b:
                return term
            term = term.chain
        term = self._create(symbol)
        term.first = a
        term.second = b
        return self._insert(term, bucket)

    def apply(self, symbol: Symbol, args: list[Term]) -> Term:
        """The term `symbol(args)`. The bank keeps the list."""
        arity = symbol.arity
        if arity == 1:
            return self.unary(symbol, args[0])
        if arity == 2:
            return self.binary(symbol, args[0], args[1])
        self.work += 2
        code = symbol.id
        for arg in args:
            code = _mix(code, arg.id)
        bucket = self._bucket(code)
        term = self._table[bucket]
        while term is not None:
            if term.symbol is symbol:
                i: i64 = 0
                while i < arity and term.arg(i) is args[i]:
                    i += 1
                if i == arity:
                    return term
            term = term.chain
        term = self._create(symbol)
        if arity > 0:
            term.first = args[0]
            term.second = args[1]
            term.all_args = args
        return self._insert(term, bucket)

    def replace(self, term: Term, old: Term, new: Term) -> Term:
        """`term` with every occurrence of `old` replaced."""
        if term is old:
            return new
        if term.size <= old.size:
            return term
        return self.apply(term.symbol, [self.replace(a, old, new) for a in term.args])

    def substitute(self, term: Term, substitution: dict[Term, Term]) -> Term:
        """`term` with its variables replaced at once."""
        if term.variables == 0:
            return term
        if term.head < 0:
            return substitution.get(term, term)
        return self.apply(term.symbol, [self.substitute(a, substitution) for a in term.args])

    def adopt(self, term: Term, copies: dict[Term, Term]) -> Term:
        """Copy a term from a bank whose symbols have the same ids. `copies` may rename."""
        copy = copies.get(term)
        if copy is None:
            if term.head < 0:
                copy = self.variable(-1 - term.head, term.symbol.sort)
            else:
                args = [self.adopt(a, copies) for a in term.args]
                copy = self.apply(self.signature.symbols[term.head], args)
            copies[term] = copy
        return copy

    def keep_only(self, roots: list[Term]) -> None:
        """Forget all terms but the subterms of `roots`. The others must not be used again."""
        for term in self._unlink(self._mask + 1):
            term.rewrite = None
            term.normal_date = -1
        self.count = 0
        self._keep(self.true)
        for root in roots:
            self._keep(root)

    def _keep(self, term: Term) -> None:
        if term.normal_date < 0:
            term.normal_date = 0
            self.count += 1
            self._link(term)
            for k in range(term.symbol.arity):
                self._keep(term.arg(k))

    def _bucket(self, code: i64) -> i64:
        return (code ^ (code >> 19)) & self._mask

    def _create(self, symbol: Symbol) -> Term:
        self.work += 3
        self._next_id += 1
        return Term(symbol, self._next_id)

    def _insert(self, term: Term, bucket: i64) -> Term:
        for k in range(term.symbol.arity):
            arg = term.arg(k)
            term.size += arg.size
            term.weight += arg.weight
            term.cost += arg.cost
            term.variables |= arg.variables
            term.owner |= arg.owner
        if term.size >= HUGE:
            term.size = term.weight = term.cost = HUGE
        term.chain = self._table[bucket]
        self._table[bucket] = term
        self.count += 1
        if self.count > self._mask:
            for known in self._unlink(8 * (self._mask + 1)):
                self._link(known)
        return term

    def _link(self, term: Term) -> None:
        code = term.head
        for k in range(term.symbol.arity):
            code = _mix(code, term.arg(k).id)
        bucket = self._bucket(code)
        term.chain = self._table[bucket]
        self._table[bucket] = term

    def _unlink(self, buckets: i64) -> list[Term]:
        """Start an empty table, and return the terms of the old one."""
        terms: list[Term] = []
        for first in self._table:
            term = first
            while term is not None:
                terms.append(term)
                following = term.chain
                term.chain = None
                term = following
        self._table = [None] * buckets
        self._mask = buckets - 1
        return terms


def _mix(code: i64, number: i64) -> i64:
    return ((code * 31 + number) & _HASH_MASK) * 2654435 & _HASH_MASK


def occurs(variable: Term, term: Term) -> bool:
    if term.variables & variable.variables == 0:
        return False
    if term is variable or -1 - variable.head < LAST_VARIABLE_BIT:
        return True
    return any(occurs(variable, arg) for arg in term.args)


def collect_subterms(term: Term, found: dict[Term, None]) -> None:
    """Add the subterms of `term` to the ordered set `found`, arguments first."""
    if term not in found:
        for k in range(term.symbol.arity):
            collect_subterms(term.arg(k), found)
        found[term] = None


def collect_variables(term: Term, found: dict[Term, None]) -> None:
    """Add the variables of `term` to the ordered set `found`, from left to right."""
    if term.head < 0:
        found[term] = None
    elif term.variables != 0:
        for k in range(term.symbol.arity):
            collect_variables(term.arg(k), found)


def subterms(terms: list[Term]) -> list[Term]:
    """Each subterm once, arguments first."""
    found: dict[Term, None] = {}
    for term in terms:
        collect_subterms(term, found)
    return list(found)
