"""Instantiates flat clauses over growing domains, into one incremental SAT solver.

Each sort has room for some elements, and a SAT variable for each says whether it is in the model.
So no clause is ever withdrawn, and a bound on a sort is one assumption.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from prover.logic.symbols import Sort
from prover.models.flat import ABSENT, EQUAL, FlatClause, Place, Relation
from prover.models.flattening import Flattener

# The clauses that keep constants in order of first use are quadratic in their number.
_ORDERED_CONSTANTS: Final = 60


@final
class Grounder:
    def __init__(self, flat: Flattener, emit: Callable[[list[int]], object]) -> None:
        self._flat = flat
        self._emit = emit
        self._inferred = flat.inferred_sorts()
        self._count = 0
        self._clauses_done = 0
        self._relations_done = 0
        self.room: dict[Sort, int] = {place.sort: 0 for place in self._inferred}
        # present[sort][e]: the sort has more than e elements. It goes one beyond the room.
        self.present: dict[Sort, list[int]] = {sort: [] for sort in self.room}

    def cost(self, room: dict[Sort, int]) -> int:
        """About how many literals `extend` would emit. It builds none."""
        same = room == self.room
        total = 0
        for clause in self._flat.clauses[self._clauses_done if same else 0 :]:
            done = clause.sizes
            count = _volume([_size(variable.root(), room) for variable in clause.variables])
            total += (count - (0 if done is None else _volume(done))) * len(clause.atoms)
        for relation in self._flat.relations[self._relations_done if same else 0 :]:
            sizes = [_size(place.root(), room) for place in relation.places]
            new = _volume(sizes) - len(relation.cells)
            total += new * (3 + 2 * sizes[-1] if relation.functional else 1)
        return total

    def extend(self, room: dict[Sort, int]) -> None:
        """Catch up with new clauses, and with `room`, which is nowhere less than before."""
        if room != self.room:
            self._clauses_done = self._relations_done = 0
        self.room = room
        for sort, present in self.present.items():
            while len(present) <= room[sort]:
                self._count += 1
                self._emit([-self._count, present[-1]] if present else [self._count])
                present.append(self._count)
        before = [place.size for place in self._inferred]
        for place in self._inferred:
            place.size = _size(place, room)
        for relation in self._flat.relations[self._relations_done :]:
            self._lay_out(relation)
        for i, place in enumerate(self._inferred):
            for element in range(before[i], place.size):
                self._break_symmetry(place, element)
        for clause in self._flat.clauses[self._clauses_done :]:
            self._instantiate(clause)
        self._clauses_done = len(self._flat.clauses)
        self._relations_done = len(self._flat.relations)

    def _lay_out(self, relation: Relation) -> None:
        sizes = [place.root().size for place in relation.places]
        old = relation.sizes
        if relation.cells and sizes == old:
            return
        first_new = self._count + 1
        zeros = [0] * len(sizes)
        digits = list(zeros)
        cells: list[int] = []
        kept = 0
        while True:
            known = len(relation.cells) > 0
            for i in range(len(digits)):
                if digits[i] >= old[i]:
                    known = False
            if known:
                cells.append(relation.cells[kept])
                kept += 1
            else:
                self._count += 1
                cells.append(self._count)
            if not _advance(digits, zeros, sizes):
                break
        relation.cells, relation.sizes = cells, sizes
        if relation.functional:
            present, width = self.present[relation.places[-1].sort], sizes[-1]
            for start in range(0, len(cells), width):
                self._one_value(cells[start : start + width], first_new, present)

    def _one_value(self, row: list[int], first_new: int, present: list[int]) -> None:
        if row[-1] >= first_new:
            self._emit([*row, present[len(row)]])
        for value in range(1, len(row)):
            if row[value] >= first_new:
                self._emit([-row[value], present[value]])
                for smaller in range(value):
                    self._emit([-row[value], -row[smaller]])

    def _break_symmetry(self, sort: Place, element: int) -> None:
        """Number the elements as they turn up: first as the constants, and then as f(0, ..., 0),
        f(1, ..., 1) and so on. The term in place i of that list then has a value of at most i."""
        constants = sort.constants
        for i, constant in enumerate(constants):
            if i < element:
                self._emit([-constant.cells[element]])
            elif element > 0 and i < _ORDERED_CONSTANTS:
                earlier = [other.cells[element - 1] for other in constants[:i]]
                self._emit([-constant.cells[element], *earlier])
            if i == element:
                self._emit(constant.cells[: element + 1])
        operation = sort.operation
        if operation is not None:
            for argument in range(element - max(1, len(constants))):
                index = 0
                for _ in range(len(operation.places) - 1):
                    index = (index + argument) * sort.size
                self._emit([-operation.cells[index + element]])

    def _instantiate(self, clause: FlatClause) -> None:
        sizes = [variable.root().size for variable in clause.variables]
        old = clause.sizes
        if old == sizes:
            return
        clause.sizes = sizes
        numbers = {variable: i for i, variable in enumerate(clause.variables)}
        equations: list[int] = []
        lookups: list[_Lookup] = []
        for atom in clause.atoms:
            slots = [numbers[variable] for variable in atom.variables]
            if atom.kind == EQUAL:
                equations += slots
            elif atom.kind == ABSENT:
                lookups.append(_Lookup(self.present[atom.variables[0].sort], slots, [0], False))
            else:
                relation = atom.relation
                assert relation is not None
                lookups.append(_Lookup(relation.cells, slots, relation.sizes, atom.positive))
        if old is None:
            self._box(lookups, equations, [0] * len(sizes), sizes)
            return
        # The new instances, grouped by the first variable that has a new value.
        for i in range(len(sizes)):
            if old[i] < sizes[i]:
                low = [0] * len(sizes)
                low[i] = old[i]
                self._box(lookups, equations, low, old[:i] + sizes[i:])

    def _box(
        self, lookups: list[_Lookup], equations: list[int], low: list[int], high: list[int]
    ) -> None:
        emit = self._emit
        values = list(low)
        while True:
            true = False
            for i in range(0, len(equations), 2):
                if values[equations[i]] == values[equations[i + 1]]:
                    true = True
            if not true:
                emit([lookup.literal(values) for lookup in lookups])
            if not _advance(values, low, high):
                return


@final
class _Lookup:
    """An atom of a clause, ready to be instantiated."""

    def __init__(
        self, cells: list[int], slots: list[int], sizes: list[int], positive: bool
    ) -> None:
        self.cells = cells
        self.slots = slots
        self.sizes = sizes
        self.positive = positive

    def literal(self, values: list[int]) -> int:
        index = 0
        for i in range(len(self.slots)):
            index = index * self.sizes[i] + values[self.slots[i]]
        return self.cells[index] if self.positive else -self.cells[index]


def _advance(digits: list[int], low: list[int], high: list[int]) -> bool:
    """Step to the next tuple, the last digit fastest. False after the last one."""
    i: i64 = len(digits) - 1
    while i >= 0:
        digit = digits[i] + 1
        if digit < high[i]:
            digits[i] = digit
            return True
        digits[i] = low[i]
        i -= 1
    return False


def _size(inferred: Place, room: dict[Sort, int]) -> int:
    size = room[inferred.sort]
    return inferred.limit if 0 < inferred.limit < size else size


def _volume(sizes: list[int]) -> int:
    volume = 1
    for size in sizes:
        volume *= size
    return volume
