"""Small proofs about axioms, for recognition and compatibility."""

from __future__ import annotations

from prover.deciders.axioms import AxiomDecider
from prover.inputs.clausification import Clausification
from prover.logic.clauses import Literal
from prover.logic.formulas import Formula, from_clause, negation
from prover.logic.terms import TermBank
from prover.logic.unification import Matcher
from prover.proofs.steps import INPUT, Step


class Entailment:
    """What follows from some clauses, with about `seconds` for each question."""

    def __init__(self, bank: TermBank, premises: list[Step], seconds: float) -> None:
        self._bank = bank
        self._premises = list(premises)
        self._seconds = seconds

    def states(self, law: Literal) -> bool:
        """Whether a unit literal is an instance of a premise."""
        matcher = Matcher(self._bank)
        for premise in self._premises:
            literal = premise.literals[0] if len(premise.literals) == 1 else None
            if literal is not None and literal.positive == law.positive:
                for left, right in ((law.left, law.right), (law.right, law.left)):
                    if matcher.match(literal.left, left) and matcher.extend(literal.right, right):
                        return True
        return False

    def proves_law(self, law: Literal) -> bool:
        """A law that is proved becomes a premise."""
        if self.states(law):
            return True
        if not self.proves(from_clause([law])):
            return False
        self._premises.append(Step([law], INPUT, []))
        return True

    def proves(self, sentence: Formula) -> bool:
        return self.is_consistent_with(negation(sentence)) is False

    def is_consistent_with(self, sentence: Formula) -> bool | None:
        decider = AxiomDecider(self._bank.signature, self._premises, self._seconds)
        units = []
        for clause in Clausification(self._bank, Step(sentence, INPUT, [])).clauses:
            if len(clause.literals) == 1:
                units.append(clause.literals[0])
            else:
                decider.add_clause(clause.literals)
        return decider.check(units)
