"""Acyclic lists in which every element is a pair (Ghilardi, Example 2)."""

from __future__ import annotations

from collections.abc import Mapping

from prover.deciders.lists import Lists
from prover.deciders.shostak.protocol import Foreign, ShostakTheory, Solution
from prover.logic.symbols import DEFINED
from prover.logic.terms import Term, subterms


class AcyclicLists(ShostakTheory):
    """The canonizer rewrites with the three equations of the theory. The solver splits variables
    into pairs until no selector is left, and then unifies.

    Splitting needs every element to be a pair, and the occurs check needs acyclicity: with cycles,
    x = car(x) has solutions but no solved form.
    """

    name = "acyclic lists"

    def __init__(self, lists: Lists) -> None:
        if not (lists.acyclic and lists.constructs):
            raise Foreign("only acyclic lists in which every element is a pair have a solver")
        self._bank = lists.bank
        self._cons, self._car, self._cdr = lists.cons, lists.car, lists.cdr

    def canon(self, term: Term, solution: Mapping[Term, Term] | None = None) -> Term:
        done: dict[Term, Term] = {}
        for part in subterms([term]):
            symbol = part.symbol
            if symbol is self._cons:
                done[part] = self._pair(done[part.first], done[part.second])
            elif symbol is self._car or symbol is self._cdr:
                whole = done[part.first]
                if whole.symbol is self._cons:
                    done[part] = whole.first if symbol is self._car else whole.second
                else:
                    done[part] = self._bank.unary(symbol, whole)
            elif symbol.arity > 0 or symbol.is_predicate or symbol.is_interpreted:
                raise Foreign(f"{symbol.name} is not a symbol of lists")
            else:
                done[part] = solution.get(part, part) if solution else part
        return done[term]

    def _pair(self, head: Term, tail: Term) -> Term:
        if head.symbol is self._car and tail.symbol is self._cdr and head.first is tail.first:
            return head.first
        return self._bank.binary(self._cons, head, tail)

    def solve(self, left: Term, right: Term) -> Solution | None:
        given = set(subterms([left, right]))
        solution: Solution = {}
        pending = [(left, right)]
        while pending:
            s, t = (self.canon(side, solution) for side in pending.pop())
            if s is t:
                continue
            # Arguments come first, so the first selector is applied to a variable.
            selected = [u.first for u in subterms([s, t]) if u.symbol.arity == 1]
            if selected:
                pending.append((s, t))
                s, t = selected[0], self._pair(self._fresh(), self._fresh())
            elif s.symbol is self._cons and t.symbol is self._cons:
                pending += [(s.second, t.second), (s.first, t.first)]
                continue
            elif s.symbol is self._cons or (t.symbol is not self._cons and t not in given):
                s, t = t, s
            if s in subterms([t]):
                return None
            solution = {x: self.canon(u, {s: t}) for x, u in solution.items()} | {s: t}
        return {x: t for x, t in solution.items() if x in given}

    def _fresh(self) -> Term:
        return self._bank.constant(self._bank.signature.fresh("part", (), self._cons.sort, DEFINED))
