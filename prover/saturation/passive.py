"""The passive clauses, in several priority queues that take turns."""

from __future__ import annotations

import re
from heapq import heappop, heappush
from typing import Final, final

from mypy_extensions import i64

from prover.logic.clauses import NEW, PASSIVE, Clause

_MEASURES: Final = "afscr"
_AGE: Final = 0
_FIFO: Final = 1
_SIZE: Final = 2
_COST: Final = 3
_PREFERENCES: Final = " guphd"
_GOAL: Final = 1
_SHORT: Final = 2
_GROUND: Final = 3
_HORN: Final = 4
_NEAR: Final = 5
_HEAVIEST: Final = (1 << 24) - 1


@final
class _Bucket:
    """The clauses of one priority, oldest first. Those before `taken` have left."""

    def __init__(self) -> None:
        self.clauses: list[Clause] = []
        self.taken: i64 = 0


@final
class Queue:
    """Written as turns, an optional preference, and a measure: `4gc`.

    Measures: `a` age, then size; `f` first in, first out; `s` size; `c` cost, where symbols of
    the goal are cheap; `r` cost, with the heaviest side and positive literals counting more.
    Preferences: `g` descendants of the goal; `u` short clauses; `p` ground clauses; `h` clauses
    with few positive literals; `d` clauses from axioms near the goal.

    Priorities repeat a lot, so only the distinct ones are in the heap.
    """

    def __init__(self, text: str) -> None:
        parts = re.fullmatch(r"([1-9]\d{0,3})([guphd]?)([afscr])", text)
        if parts is None:
            raise ValueError(f"{text!r} is not a queue, such as 4gc")
        self.turns: i64 = int(parts[1])
        self.preference: i64 = _PREFERENCES.index(parts[2] or " ")
        self.measure: i64 = _MEASURES.index(parts[3])
        self.credit: i64 = 0
        self._heap: list[int] = []
        self._buckets: dict[int, _Bucket] = {}

    def push(self, priority: int, clause: Clause) -> None:
        bucket = self._buckets.get(priority)
        if bucket is None:
            bucket = self._buckets[priority] = _Bucket()
            heappush(self._heap, priority)
        bucket.clauses.append(clause)

    def pop(self) -> Clause | None:
        """The best clause that is still passive."""
        while self._heap:
            bucket = self._buckets[self._heap[0]]
            while bucket.taken < len(bucket.clauses):
                clause = bucket.clauses[bucket.taken]
                bucket.taken += 1
                if clause.state == PASSIVE:
                    return clause
            del self._buckets[heappop(self._heap)]
        return None

    def clauses(self) -> list[Clause]:
        """The best first."""
        buckets = [self._buckets[priority] for priority in sorted(self._heap)]
        return [c for bucket in buckets for c in bucket.clauses if c.state == PASSIVE]

    def compact(self) -> None:
        for bucket in self._buckets.values():
            bucket.clauses = [clause for clause in bucket.clauses if clause.state == PASSIVE]
            bucket.taken = 0


@final
class Passive:
    """Every clause is in every queue, and leaves them all when its state changes."""

    def __init__(self, queues: str, axiom_penalty: i64) -> None:
        self.count: i64 = 0  # with those that became redundant while waiting
        self._queues = [Queue(text) for text in queues.split("+")]
        self._axiom_penalty: i64 = axiom_penalty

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
        for queue in self._queues:
            value: i64 = 0
            if queue.measure == _AGE:
                value = (clause.age << 10) + min(size, 1023)
            elif queue.measure == _SIZE:
                value = scale * size
            elif queue.measure != _FIFO:
                value = scale * (cost if queue.measure == _COST else refined)
            rank: i64 = 0
            if queue.preference == _GOAL:
                rank = 0 if clause.goal else 1
            elif queue.preference == _SHORT:
                rank = len(clause.literals)
            elif queue.preference == _GROUND:
                rank = 0 if variables == 0 else 1
            elif queue.preference == _HORN:
                rank = positives
            elif queue.preference == _NEAR:
                rank = clause.distance
            queue.push((rank << 24) + min(value, _HEAVIEST), clause)
        clause.state = PASSIVE
        self.count += 1

    def pop(self) -> Clause | None:
        """Take out the best clause of the queue whose turn it is. The turn lasts until `turn`."""
        clause = self._served().pop()
        if clause is not None:
            clause.state = NEW
            self.count -= 1
        return clause

    def turn(self) -> None:
        """Pass the turn on, by smooth weighted round robin."""
        served = self._served()
        for queue in self._queues:
            served.credit -= queue.turns
            queue.credit += queue.turns

    def _served(self) -> Queue:
        served = self._queues[0]
        for queue in self._queues:
            if queue.credit > served.credit:
                served = queue
        return served

    def clauses(self) -> list[Clause]:
        return self._queues[0].clauses()

    def beyond(self, limit: int) -> list[Clause]:
        """The clauses that the next `limit` turns would not reach."""
        total = sum([int(queue.turns) for queue in self._queues])
        near: set[Clause] = set()
        for queue in self._queues:
            near.update(queue.clauses()[: limit * int(queue.turns) // total])
        return [clause for clause in self.clauses() if clause not in near]

    def compact(self) -> None:
        """Let go of the clauses that have left."""
        for queue in self._queues:
            queue.compact()
        self.count = len(self.clauses())
