"""The passive clauses, in several priority queues that take turns."""

from __future__ import annotations

import re
from heapq import heapify, heappop, heappush
from typing import Final, final

from mypy_extensions import i64

from prover.logic.clauses import PASSIVE, Clause

_NUMBER_BITS: Final = 26
_LAST: Final = 1 << 34  # added to what a queue does not prefer
_MEASURES: Final = "afscr"
_PREFERENCES: Final = " guph"


@final
class Queue:
    """Written as turns, an optional preference, and a measure: `4gc`.

    Measures: `a` age, then size; `f` first in, first out; `s` size; `c` cost, where symbols of
    the goal are cheap; `r` cost, with the heaviest side and positive literals counting more.
    Preferences: `g` descendants of the goal; `u` short clauses; `p` ground clauses; `h` clauses
    with few positive literals.
    """

    def __init__(self, text: str) -> None:
        parts = re.fullmatch(r"([1-9]\d*)([guph]?)([afscr])", text)
        if parts is None:
            raise ValueError(f"{text!r} is not a queue, such as 4gc")
        self.turns: i64 = int(parts[1])
        self.preference: i64 = _PREFERENCES.index(parts[2] or " ")
        self.measure: i64 = _MEASURES.index(parts[3])
        self.heap: list[int] = []
        self.credit: i64 = 0


@final
class Passive:
    def __init__(self, queues: str, axiom_penalty: i64) -> None:
        self.count: i64 = 0
        self._queues = [Queue(text) for text in queues.split("+")]
        self._axiom_penalty: i64 = axiom_penalty
        self._clauses: list[Clause | None] = []  # a heap key ends in an index of this list

    def add(self, clause: Clause) -> None:
        size: i64 = 0
        cost: i64 = 0
        refined: i64 = 0
        heaviest: i64 = 0
        variables: i64 = 0
        positives: i64 = 0
        for literal in clause.literals:
            left, right = literal.left, literal.right
            size += left.size + right.size
            cost += left.cost + right.cost
            heaviest = max(heaviest, left.cost if left.cost > right.cost else right.cost)
            variables |= left.variables | right.variables
            if literal.positive:
                positives += 1
                refined += (left.cost + right.cost) >> 1
        refined += cost + heaviest
        scale: i64 = 10 if clause.goal else self._axiom_penalty
        number: i64 = len(self._clauses)
        for queue in self._queues:
            key: i64 = 0
            if queue.measure == 0:
                key = (clause.age << 10) + min(size, 1023)
            elif queue.measure >= 2:
                key = scale * (
                    size if queue.measure == 2 else cost if queue.measure == 3 else refined
                )
            key = min(key, _LAST >> 4)
            if queue.preference == 1 and not clause.goal:
                key += _LAST
            elif queue.preference == 2:
                key += min(len(clause.literals), 7) * (_LAST >> 3)
            elif queue.preference == 3 and variables != 0:
                key += _LAST
            elif queue.preference == 4:
                key += min(positives, 7) * (_LAST >> 3)
            heappush(queue.heap, (key << _NUMBER_BITS) | number)
        clause.state = PASSIVE
        self._clauses.append(clause)
        self.count += 1

    def pop(self) -> Clause | None:
        """Take out the best clause of the queue whose turn it is. The turn lasts until `turn`."""
        queue = self._queues[0]
        for other in self._queues:
            if other.credit > queue.credit:
                queue = other
        while queue.heap:
            number = heappop(queue.heap) & ((1 << _NUMBER_BITS) - 1)
            clause = self._clauses[number]
            if clause is not None:
                self._clauses[number] = None
                self.count -= 1
                if clause.state == PASSIVE:
                    return clause
        return None

    def turn(self) -> None:
        """Pass the turn on, by smooth weighted round robin."""
        served = self._queues[0]
        total: i64 = 0
        for queue in self._queues:
            total += queue.turns
            if queue.credit > served.credit:
                served = queue
        served.credit -= total
        for queue in self._queues:
            queue.credit += queue.turns

    def clauses(self) -> list[Clause]:
        return [c for c in self._clauses if c is not None and c.state == PASSIVE]

    def keep_best(self, limit: int) -> list[Clause]:
        """Keep about `limit` clauses, shared out among the queues. Returns the others."""
        mask = (1 << _NUMBER_BITS) - 1
        total = sum([int(queue.turns) for queue in self._queues])
        numbers: set[int] = set()
        for queue in self._queues:
            waiting = sorted([key for key in queue.heap if self._clauses[key & mask] is not None])
            numbers.update([key & mask for key in waiting[: limit * int(queue.turns) // total]])
        dropped = [c for n, c in enumerate(self._clauses) if c is not None and n not in numbers]
        renumbered = {old: new for new, old in enumerate(sorted(numbers))}
        self._clauses = [self._clauses[old] for old in renumbered]
        self.count = len(renumbered)
        for queue in self._queues:
            queue.heap = [
                k & ~mask | renumbered[k & mask] for k in queue.heap if k & mask in numbers
            ]
            heapify(queue.heap)
        return dropped
