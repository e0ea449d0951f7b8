"""A perfect discrimination tree: finds the stored pairs of terms that generalise a given pair.

A key is read in preorder, with its variables numbered by first occurrence, and is a path from the
root. A lookup walks the query and the tree together. At a variable edge it skips a whole subterm
of the query, and at a repeated variable it compares two subterms, which hash-consing makes one
test. The symbol edges out of a node form a digital search tree on the bits of the symbol's id.

Sorts are not in the keys, so a key that is a bare variable generalises terms of every sort.
"""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from prover.logic.clauses import Clause, Literal
from prover.logic.terms import Term


@final
class Entry:
    """A literal of a clause, read from `left` to `right`."""

    def __init__(self, clause: Clause, literal: Literal, left: Term, right: Term) -> None:
        self.clause = clause
        self.literal = literal
        self.left = left
        self.right = right
        self.date: i64 = 0


def readings(clause: Clause, literal: Literal, both: bool) -> list[Entry]:
    """The literal from left to right and, if `both`, from right to left."""
    entries = [Entry(clause, literal, literal.left, literal.right)]
    if both:
        entries.append(Entry(clause, literal, literal.right, literal.left))
    return entries


@final
class _Node:
    def __init__(self, key: i64) -> None:
        self.key: i64 = key  # a symbol's id, or a variable's number
        self.date: i64 = 0  # of the newest entry below; 0 if there is none
        self.count: i64 = 0  # of the entries below
        self.symbols: _Node | None = None  # children
        self.variables: _Node | None = None
        self.even: _Node | None = None  # siblings; variables use this one alone
        self.odd: _Node | None = None
        self.entries: list[Entry] | None = None

    def symbol_child(self, key: i64) -> _Node:
        node = self.symbols
        if node is None:
            node = self.symbols = _Node(key)
        bits = key
        while node.key != key:
            sibling = node.odd if bits & 1 else node.even
            if sibling is None:
                sibling = _Node(key)
                if bits & 1:
                    node.odd = sibling
                else:
                    node.even = sibling
            node = sibling
            bits >>= 1
        return node

    def variable_child(self, key: i64) -> _Node:
        node = self.variables
        while node is not None:
            if node.key == key:
                return node
            node = node.even
        child = _Node(key)
        child.even = self.variables
        self.variables = child
        return child


@final
class DiscriminationTree:
    """Keys are the `left` term of an entry, followed by `right` if the tree is `paired`."""

    def __init__(self, filler: Term, paired: bool) -> None:
        self.date: i64 = 0  # counts insertions
        self.work: i64 = 0
        self._paired = paired
        self._root = _Node(0)
        self._pending = [filler] * 4  # a stack of the query's unread subterms
        self._values = [filler] * 4  # the query's subterm for each variable of the key
        self._since: i64 = 0
        self._found: list[Entry] = []

    def insert(self, entry: Entry) -> None:
        self.date += 1
        entry.date = self.date
        path = self._path(entry)
        self.work += 4 * len(path)
        while len(self._pending) <= len(path):
            self._pending.append(entry.left)
            self._values.append(entry.left)
        for node in path:
            node.count += 1
            node.date = self.date
        leaf = path[-1]
        if leaf.entries is None:
            leaf.entries = []
        leaf.entries.append(entry)

    def remove(self, entry: Entry) -> None:
        """Remove one entry that has this key and this clause."""
        path = self._path(entry)
        entries = path[-1].entries
        assert entries is not None
        del entries[[known.clause for known in entries].index(entry.clause)]
        for node in path:
            node.count -= 1
            if node.count == 0:
                node.date = 0
                node.symbols = node.variables = None

    def _path(self, entry: Entry) -> list[_Node]:
        path = [self._root]
        numbers: dict[Term, int] = {}
        _extend(path, entry.left, numbers)
        if self._paired:
            _extend(path, entry.right, numbers)
        return path

    def generalisations(self, left: Term, right: Term, since: i64 = 0) -> list[Entry]:
        """The entries newer than `since`, in a list that the next lookup reuses."""
        if self._found:
            self._found.clear()
        if self._root.date > since:
            self._since = since
            if self._paired:
                self._pending[0] = right
            self._walk(self._root, left, 1 if self._paired else 0, 0)
        return self._found

    def _walk(self, node: _Node, term: Term, height: i64, bound: i64) -> None:
        """Read `term`, and then the `height` terms on the stack, starting at `node`."""
        self.work += 1
        head = term.head
        child = node.symbols if head >= 0 else None
        bits = head
        while child is not None and child.key != head:
            child = child.odd if bits & 1 else child.even
            bits >>= 1
        if child is not None and child.date > self._since:
            i = term.symbol.arity - 1
            if i < 0:
                self._proceed(child, height, bound)
            else:
                top = height
                while i > 0:
                    self._pending[top] = term.arg(i)
                    top += 1
                    i -= 1
                self._walk(child, term.first, top, bound)
        child = node.variables
        while child is not None:
            if child.date > self._since:
                if child.key == bound:
                    self._values[bound] = term
                    self._proceed(child, height, bound + 1)
                elif self._values[child.key] is term:
                    self._proceed(child, height, bound)
            child = child.even

    def _proceed(self, node: _Node, height: i64, bound: i64) -> None:
        if height > 0:
            term = self._pending[height - 1]
            self._walk(node, term, height - 1, bound)
            self._pending[height - 1] = term
        elif node.entries is not None:
            for entry in node.entries:
                self.work += 1
                if entry.date > self._since:
                    self._found.append(entry)


def _extend(path: list[_Node], term: Term, numbers: dict[Term, int]) -> None:
    if term.head < 0:
        path.append(path[-1].variable_child(numbers.setdefault(term, len(numbers))))
    else:
        path.append(path[-1].symbol_child(term.head))
        for k in range(term.symbol.arity):
            _extend(path, term.arg(k), numbers)
