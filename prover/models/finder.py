"""The search for a finite model: which sort to enlarge, and when to stop."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Final

from pysat.solvers import Cadical195

from prover.logic.clauses import Literal, sides
from prover.logic.symbols import Signature, Sort
from prover.logic.terms import Term
from prover.models.flat import Relation
from prover.models.flattening import Flattener
from prover.models.grounding import Grounder
from prover.models.model import FiniteModel, Table

# Effort is counted in ground literals, so it is the same on every machine.
CONFLICT_EFFORT: Final = 50
_CALL_EFFORT: Final = 20
MOST_LITERALS: Final = 15_000_000  # whatever the budget; this bounds the memory
_MOST_CONFLICTS: Final = 1 << 30  # CaDiCaL's limit is a C int
_LEAST_EVALUATIONS: Final = 1_000_000


class ModelFinder:
    """Every symbol is free here: numbers and distinct objects mean only what the clauses say.

    A call may spend `budget` more effort, and the next call goes on from there. The constants and
    propositions in `shared` are those that `add_clause` may speak of.
    """

    def __init__(
        self,
        signature: Signature,
        clauses: Iterable[Sequence[Literal]],
        shared: Sequence[Term] = (),
    ) -> None:
        self.signature = signature
        self.model: FiniteModel | None = None  # after True
        self.effort = 0
        self.too_large = False  # the last call stopped at MOST_LITERALS, so no budget will help
        self._clauses = [list(clause) for clause in clauses]
        self._shared = set(shared)
        self._flat = Flattener()
        for clause in self._clauses:
            self._flat.add(clause)
        firsts: dict[Sort, Relation] = {}
        for constant in shared:
            relation = self._flat.relation(constant.symbol)
            if relation.functional:
                relation.places[0].join(firsts.setdefault(constant.sort, relation).places[0])
        self._solver = Cadical195()
        self._grounder = Grounder(self._flat, self._solver.add_clause)
        self._literals = 0
        self._conflicts = 0

    def add_clause(self, clause: Sequence[Literal]) -> None:
        if not self._shared.issuperset(sides(list(clause))):
            raise ValueError("a later clause may have only the shared constants")
        self._clauses.append(list(clause))
        self._flat.add(list(clause))

    def find(self, budget: int) -> FiniteModel | None:
        """With one sort, and no call of `within` before, it is a smallest model."""
        return self.model if self.within({}, budget) else None

    def within(self, bounds: Mapping[Sort, int], budget: int) -> bool | None:
        """Whether some model has at most so many elements in these sorts; None if unknown.

        True comes with `model`. False covers the models that are infinite in other sorts too.
        """
        self.model, self.too_large = None, False
        if any(bound < 1 for bound in bounds.values()):
            return False
        limit = self.effort + budget
        present = self._grounder.present
        room = {sort: max(1, size) for sort, size in self._grounder.room.items()}
        while self._ground(room, limit):
            fences = {s: -present[s][min(n, bounds.get(s, n))] for s, n in room.items()}
            answer = self._solve(list(fences.values()), limit)
            if answer is not False:
                return answer and self._accept(budget)
            core = set(self._solver.get_core() or ())
            loose = [s for s in room if s not in bounds or room[s] < bounds[s]]
            tight = [sort for sort in loose if fences[sort] in core]
            if not tight:
                return False
            # A core need not be minimal, and a sort without a bound could grow for ever.
            firm = [fences[sort] for sort in room if sort not in loose]
            if firm and self._solve(firm, limit) is False:
                return False
            smallest = min(tight, key=room.__getitem__)
            room = {**room, smallest: room[smallest] + 1}
        return None

    def _ground(self, room: dict[Sort, int], limit: int) -> bool:
        cost = self._grounder.cost(room)
        self.too_large = self._literals + cost > MOST_LITERALS
        if self.too_large or self.effort + cost > limit:
            return False
        self._grounder.extend(room)
        self._literals += cost
        self.effort += cost
        return True

    def _solve(self, assumptions: list[int], limit: int) -> bool | None:
        allowed = (limit - self.effort) // CONFLICT_EFFORT
        if allowed < 1:
            return None
        self._solver.conf_budget(min(allowed, _MOST_CONFLICTS))
        answer: bool | None = self._solver.solve_limited(assumptions=assumptions)
        conflicts = self._solver.accum_stats()["conflicts"]
        self.effort += _CALL_EFFORT + CONFLICT_EFFORT * (conflicts - self._conflicts)
        self._conflicts = conflicts
        return answer

    def _accept(self, budget: int) -> bool | None:
        """Splitting can make a clause much cheaper to ground than to evaluate. A model that is too
        costly to check is not returned."""
        model = self._read_model()
        for clause in self._clauses:
            holds = model.satisfies(clause, max(budget, _LEAST_EVALUATIONS))
            if holds is None:
                return None
            if not holds:
                raise AssertionError(f"the model that was found breaks {clause}")
        self.model = model
        return True

    def _read_model(self) -> FiniteModel:
        true = {number for number in self._solver.get_model() or () if number > 0}
        sizes = {s: len(true.intersection(p)) for s, p in self._grounder.present.items()}
        tables = {s: _table(r, sizes, true) for s, r in self._flat.symbols.items()}
        return FiniteModel(sizes, tables)


def _table(relation: Relation, sizes: dict[Sort, int], true: set[int]) -> Table:
    """An inferred sort is narrower than its original only if its elements can be copied."""
    arity = len(relation.places) - relation.functional
    widths = [min(relation.sizes[i], sizes[relation.places[i].sort]) for i in range(arity)]
    values = []
    for args in product(*map(range, widths)):
        index = 0
        for size, arg in zip(relation.sizes, args, strict=False):
            index = index * size + arg
        if relation.functional:
            width = relation.sizes[-1]
            row = relation.cells[index * width : (index + 1) * width]
            values.append([cell in true for cell in row].index(True))
        else:
            values.append(int(relation.cells[index] in true))
    return Table(widths, values)
