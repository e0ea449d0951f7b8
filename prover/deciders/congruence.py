"""Congruence closure with explanations and undo.

Every node points straight at its class's root, and the smaller class is relabelled in a merge. A
proof forest (Nieuwenhuis and Oliveras, 2005) records why. Facts carry labels, integers other than
0, and an explanation is a list of labels.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from prover.logic.terms import Term

_CONGRUENCE: Final = 0


@final
class Node:
    def __init__(self, term: Term, args: list[Node], number: i64) -> None:
        self.term = term
        self.args = args
        self.number: i64 = number
        self.root: Node = self
        self.next: Node = self  # the members of a class form a ring
        self.size: i64 = 1
        self.parents: list[Node] = []  # of this node alone, like `pairs`
        self.pairs: list[Pair] = []
        self.proof: Node | None = None
        self.reason: i64 = 0
        self.on_path: i64 = 0
        self.explained: i64 = 0


@final
class Pair:
    """Two nodes whose meeting matters: a conflict if they are `apart`, else news."""

    def __init__(self, left: Node, right: Node, label: i64, apart: bool) -> None:
        self.left = left
        self.right = right
        self.label: i64 = label
        self.apart = apart


@final
class _Merge:
    def __init__(self, left: Node, right: Node, absorbed: Node, keys: i64) -> None:
        self.left = left
        self.right = right
        self.absorbed = absorbed  # the root that stopped being one
        self.keys: i64 = keys  # how many signatures there were


@final
class Congruence:
    """Terms and watches must be entered while there is nothing that will be undone."""

    def __init__(self) -> None:
        self.conflict: Pair | None = None
        self.met: list[Pair] = []  # watched pairs that have become equal; the caller empties it
        self.nodes: dict[Term, Node] = {}
        self._signatures: dict[object, Node] = {}
        self._keys: list[object] = []
        self._trail: list[_Merge | Pair] = []
        self._pending: list[Node] = []  # congruent nodes, two by two
        self._stamp: i64 = 0

    def node(self, term: Term) -> Node:
        node = self.nodes.get(term)
        if node is None:
            args = [self.node(arg) for arg in term.args]
            node = self.nodes[term] = Node(term, args, len(self.nodes))
            for arg in args:
                arg.parents.append(node)
            if args:
                self._sign(node)
                self._close()
        return node

    def watch(self, left: Node, right: Node, label: i64) -> None:
        self._attach(Pair(left, right, label, False))

    def separate(self, left: Node, right: Node, label: i64) -> None:
        pair = Pair(left, right, label, True)
        self._attach(pair)
        self._trail.append(pair)

    def _attach(self, pair: Pair) -> None:
        pair.left.pairs.append(pair)
        pair.right.pairs.append(pair)
        if pair.left.root is pair.right.root:
            self._meet(pair)

    def _meet(self, pair: Pair) -> None:
        if not pair.apart:
            self.met.append(pair)
        elif self.conflict is None:
            self.conflict = pair

    def merge(self, left: Node, right: Node, label: i64) -> None:
        self._union(left, right, label)
        self._close()

    def _close(self) -> None:
        while self._pending:
            left = self._pending.pop()
            self._union(left, self._pending.pop(), _CONGRUENCE)

    def _union(self, left: Node, right: Node, reason: i64) -> None:
        if left.root is right.root or self.conflict is not None:
            return
        if left.root.size > right.root.size:
            left, right = right, left
        small, large = left.root, right.root
        _make_proof_root(left)
        left.proof = right
        left.reason = reason
        self._trail.append(_Merge(left, right, small, len(self._keys)))
        member = small
        while True:
            for pair in member.pairs:
                if pair.left.root is large or pair.right.root is large:
                    self._meet(pair)
            member = member.next
            if member is small:
                break
        _relabel(small, large)
        while True:
            for parent in member.parents:
                self._sign(parent)
            member = member.next
            if member is small:
                break
        small.next, large.next = large.next, small.next
        large.size += small.size

    def _sign(self, node: Node) -> None:
        """A stale signature names a node that is not a root now, so it never matches."""
        args = node.args
        key: object
        if (
            len(args) <= 2
            and args[0].root.number | args[-1].root.number | node.term.head << 2 < 1 << 21
        ):
            key = int((node.term.head << 42) | (args[0].root.number << 21) | args[-1].root.number)
        else:
            key = (int(node.term.head), *[int(arg.root.number) for arg in args])
        twin = self._signatures.get(key)
        if twin is None:
            self._signatures[key] = node
            self._keys.append(key)
        elif twin.root is not node.root:
            self._pending.append(node)
            self._pending.append(twin)

    def is_consistent(self) -> bool:
        return self.conflict is None

    def mark(self) -> int:
        return len(self._trail)

    def undo(self, mark: int) -> None:
        """Back to a mark that was taken without a conflict."""
        while len(self._trail) > mark:
            change = self._trail.pop()
            if isinstance(change, Pair):
                change.left.pairs.pop()
                change.right.pairs.pop()
                continue
            small = change.absorbed
            large = small.root
            small.next, large.next = large.next, small.next
            large.size -= small.size
            _relabel(small, small)
            (change.left if change.left.proof is change.right else change.right).proof = None
            while len(self._keys) > change.keys:
                del self._signatures[self._keys.pop()]
        self.conflict = None
        self.met.clear()

    def explain(self, left: Node, right: Node) -> list[int]:
        """The labels that make two nodes of one class equal."""
        self._stamp += 1
        explanation = self._stamp
        labels: list[int] = []
        pending = [left, right]
        while pending:
            for node in self.path(pending.pop(), pending.pop()):
                other = node.proof
                if other is not None and node.explained != explanation:
                    node.explained = explanation
                    if node.reason != _CONGRUENCE:
                        labels.append(node.reason)
                    else:
                        for i, arg in enumerate(node.args):
                            pending.append(arg)
                            pending.append(other.args[i])
        return labels

    def path(self, left: Node, right: Node) -> list[Node]:
        """The proof edges between two nodes, in order; an edge is the node that it leaves."""
        self._stamp += 1
        node: Node | None = left
        while node is not None:
            node.on_path = self._stamp
            node = node.proof
        back: list[Node] = []
        while right.on_path != self._stamp:
            back.append(right)
            right = _up(right)
        edges: list[Node] = []
        while left is not right:
            edges.append(left)
            left = _up(left)
        back.reverse()
        return edges + back

    def explain_conflict(self) -> list[int]:
        pair = self.conflict
        assert pair is not None
        return [*self.explain(pair.left, pair.right), int(pair.label)]


def _up(node: Node) -> Node:
    above = node.proof
    assert above is not None
    return above


def _relabel(first: Node, root: Node) -> None:
    member = first
    while True:
        member.root = root
        member = member.next
        if member is first:
            return


def _make_proof_root(node: Node) -> None:
    previous: Node | None = None
    reason: i64 = 0
    current: Node | None = node
    while current is not None:
        above = current.proof
        above_reason = current.reason
        current.proof = previous
        current.reason = reason
        previous = current
        reason = above_reason
        current = above
