"""Who owns each symbol of a problem, worked out afresh from its directives."""

from __future__ import annotations

from collections import defaultdict

from prover.proofs.checker.trees import SYMBOL, VALUE, Node, subtrees

SHARED = "%shared"
QUERY = "%query"
_Key = tuple[str, int, str]


class Owners:
    """`sections` has the formulas under `shared`, under each theory, and under the query."""

    def __init__(self, sections: dict[str, list[Node]], directed: bool) -> None:
        self._directed = directed
        self._private: dict[_Key, str] = {}
        self.introduced: dict[str, str] = {}
        self._shared: set[_Key] = set()
        users: dict[_Key, set[str]] = defaultdict(set)
        for section, formulas in sections.items():
            for node in _applications(formulas):
                users[_key(node)].add(section)
        for key, found in users.items():
            theories = found - {QUERY}
            if _is_arithmetic(key):
                if theories:
                    self._shared.add(key)
            elif len(theories) == 1 and SHARED not in theories and key[2] != VALUE:
                self._private[key] = theories.pop()
            elif not theories and key[1] > 0:
                self._private[key] = "%free"

    def theories(self, formulas: list[Node]) -> set[str]:
        """Those whose private symbols occur."""
        found: set[str | None] = set()
        for node in _applications(formulas) if self._directed else []:
            key = _key(node)
            if _is_arithmetic(key) and key not in self._shared:
                found.add("%arithmetic")
            else:
                found.add(self._private.get(key) or self.introduced.get(node.name))
        return {theory for theory in found if theory is not None}


def _applications(formulas: list[Node]) -> list[Node]:
    return [node for node in subtrees(formulas) if node.kind in (SYMBOL, VALUE)]


def _key(node: Node) -> _Key:
    if node.kind == VALUE:
        return node.name, 0, VALUE if node.sort == "$i" else f"number {node.sort}"
    return node.name, len(node.args), node.sort + (node.args[0].sort if node.args else "")


def _is_arithmetic(key: _Key) -> bool:
    return key[2].startswith("number ") or (key[0].startswith("$") and not key[0].startswith("$$"))
