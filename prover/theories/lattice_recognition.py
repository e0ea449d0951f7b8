"""Recognises distributive lattices, Boolean algebras and modal algebras from their axioms.

The two-element algebra suggests what each symbol means. The guess stands only if the axioms and
the theory entail each other: every axiom is valid in the theory, which its decider settles, and the
axioms entail one of the theory's known bases.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from prover.deciders.algebras import COMPLEMENT, JOIN, MEET, ONE, OPERATOR, ZERO, Algebra, Modality
from prover.logic.clauses import Literal, applications, is_ground, sides, variables_of
from prover.logic.symbols import DISTINCT, Symbol
from prover.logic.terms import Term, TermBank, subterms
from prover.proofs.steps import Step
from prover.theories.entailment import Entailment

_ROLES = {0: (ZERO, ONE), 1: (COMPLEMENT, OPERATOR), 2: (JOIN, MEET)}
_MOST_VARIABLES = 8
_MOST_GUESSES = 2
# Every algebra can be read upside down. This only makes the printed reading the usual one.
_USUAL_MEETS = ("meet", "and", "cap", "inf", "intersection", "multiply", "times")

Laws = list[list[Literal]]  # all must hold; each in any one of several forms


def recognise_algebra(
    bank: TermBank, axioms: list[Step], base: Algebra | None, seconds: float
) -> Algebra | None:
    """The algebra whose theory is just `axioms`. If it extends `base`, they include base's.
    Ground ones only help to entail the theory: the caller must keep them as facts."""
    literals = [literal for axiom in axioms for literal in axiom.literals]
    terms = subterms(sides(literals))
    symbols = list({term.symbol: None for term in terms if not term.is_variable})
    if (
        len({term.sort for term in terms}) != 1
        or not all(literal.is_equation for literal in literals)
        or not 1 <= sum(symbol.arity == 2 for symbol in symbols) <= 2
        or any(
            symbol.arity > 2 or symbol.kind == DISTINCT or symbol.sort.numeric for symbol in symbols
        )
        or any(len(variables_of(axiom.literals)) > _MOST_VARIABLES for axiom in axioms)
    ):
        return None
    known = dict(base.roles) if base else {}
    symbols = sorted((s for s in symbols if s not in known), key=lambda s: (2, 0, 1).index(s.arity))
    entailment = Entailment(bank, axioms, seconds)
    for roles, _ in zip(_guesses(symbols, known, axioms), range(_MOST_GUESSES), strict=False):
        algebra = _with_modalities(
            Algebra(bank, roles, dict(base.modalities) if base else {}), axioms
        )
        if algebra is not None and _has_a_basis(algebra, base, entailment):
            return algebra
    return None


def normality_facts(axioms: list[Step], facts: list[Step]) -> list[Step]:
    """The ground clauses like box(one) = one, which belong to the axioms of a modal algebra."""
    symbols = {term.symbol for axiom in axioms for term in applications(axiom.literals)}
    found = []
    for fact in facts:
        if len(fact.literals) == 1 and fact.literals[0].positive and fact.literals[0].is_equation:
            terms = applications(fact.literals)
            if sorted(int(t.size) for t in terms) == [1, 2] and all(
                t.symbol in symbols for t in terms
            ):
                found.append(fact)
    return found


def _guesses(
    symbols: list[Symbol], roles: dict[Symbol, str], axioms: list[Step]
) -> Iterator[dict[Symbol, str]]:
    """The ways to make all axioms true in the two-element algebra, where an operator is idle."""
    ready = [a for a in axioms if all(term.symbol in roles for term in applications(a.literals))]
    if not all(_holds(axiom.literals, roles) for axiom in ready):
        return
    if not symbols:
        present = set(roles.values())
        if COMPLEMENT in present or present >= {MEET, JOIN, ZERO, ONE}:
            yield roles
        return
    symbol = symbols[0]
    choices = _ROLES[symbol.arity] if roles else (MEET if symbol.name in _USUAL_MEETS else JOIN,)
    for role in choices:
        if symbol.arity == 1 or role not in roles.values():
            yield from _guesses(
                symbols[1:], {**roles, symbol: role}, [a for a in axioms if a not in ready]
            )


def _holds(clause: list[Literal], roles: dict[Symbol, str]) -> bool:
    """Each term's value is its whole truth table, as bits."""
    variables = variables_of(clause)
    rows = 1 << len(variables)
    everything = (1 << rows) - 1
    table = {
        v: sum(1 << row for row in range(rows) if row >> i & 1) for i, v in enumerate(variables)
    }
    for term in applications(clause):
        role = roles[term.symbol]
        if role in (ZERO, ONE):
            table[term] = everything if role == ONE else 0
        elif role in (MEET, JOIN):
            a, b = table[term.first], table[term.second]
            table[term] = a & b if role == MEET else a | b
        else:
            table[term] = table[term.first] ^ (everything if role == COMPLEMENT else 0)
    true = 0
    for literal in clause:
        true |= table[literal.left] ^ table[literal.right] ^ (everything if literal.positive else 0)
    return true == everything


def _with_modalities(algebra: Algebra, axioms: list[Step]) -> Algebra | None:
    """Give each operator the weakest logic in which its axioms are valid; then all must be."""
    operators = {s for s, role in algebra.roles.items() if role == OPERATOR}
    axioms = [axiom for axiom in axioms if not is_ground(axiom.literals)]
    used = {axiom: operators & {t.symbol for t in applications(axiom.literals)} for axiom in axioms}
    if operators and not algebra.is_boolean:
        return None
    for symbol in sorted(operators - algebra.modalities.keys(), key=lambda s: int(s.id)):
        own = [axiom for axiom in axioms if used[axiom] == {symbol}]
        for transitive, reflexive, box in product((False, True), (False, True), (True, False)):
            algebra.modalities[symbol] = Modality(box, reflexive, transitive)
            if _are_valid(algebra, own):
                break
        else:
            return None
    # An equation without operators is valid if the two-element algebra satisfies it.
    rest = [
        a
        for a in axioms
        if len(used[a]) > 1 or (not used[a] and [x.positive for x in a.literals] != [True])
    ]
    return algebra if _are_valid(algebra, rest) else None


def _are_valid(algebra: Algebra, axioms: list[Step]) -> bool:
    if not axioms:
        return True
    from prover.deciders.modal import ModalDecider

    decider = ModalDecider(algebra)
    return not any(
        decider.check([literal.negated() for literal in axiom.literals]) for axiom in axioms
    )


def _has_a_basis(algebra: Algebra, base: Algebra | None, entailment: Entailment) -> bool:
    x, y, z = (algebra.bank.variable(i, algebra.sort) for i in range(3))
    complements = [symbol for symbol, role in algebra.roles.items() if role == COMPLEMENT]
    bases: list[Laws] = [[]]
    if base is None:
        bases = list(_bases(algebra, x, y, z))
        complements = complements[1:]
    more: Laws = [] if base is None else _definitions(algebra, base, x, y)
    for symbol in complements:
        more += _complement_laws(algebra, symbol, x)
    for symbol, modality in algebra.modalities.items():
        more += _modal_laws(algebra, symbol, modality, x, y)

    def missing(laws: Laws) -> Laws:
        return [forms for forms in laws if not any(map(entailment.states, forms))]

    nearest = sorted(map(missing, bases), key=len)[:2]
    return any(all(entailment.proves_law(forms[0]) for forms in laws) for laws in nearest) and all(
        entailment.proves_law(forms[0]) for forms in missing(more)
    )


def _law(*forms: tuple[Term, Term]) -> list[Literal]:
    return [Literal(left, right, True) for left, right in forms]


def _bases(algebra: Algebra, x: Term, y: Term, z: Term) -> Iterator[Laws]:
    meet, join, zero, one = algebra.meet, algebra.join, algebra.zero(x), algebra.one(x)
    pairs = ((meet, join), (join, meet))
    commutative = [_law((f(x, y), f(y, x))) for f, _ in pairs]
    associative = [_law((f(f(x, y), z), f(x, f(y, z)))) for f, _ in pairs]
    distributive = [(f(x, g(y, z)), g(f(x, y), f(x, z))) for f, g in pairs]
    complement = (
        _complement_laws(algebra, algebra.symbols[COMPLEMENT], x) if algebra.is_boolean else []
    )
    if algebra.symbols.keys() >= {MEET, JOIN, ZERO, ONE}:
        absorption = [_law((f(x, g(x, y)), x)) for f, g in pairs]
        bounds = [
            _law((join(x, zero), x), (meet(x, zero), zero)),
            _law((meet(x, one), x), (join(x, one), one)),
        ]
        yield [*commutative, *associative, *absorption, _law(*distributive), *bounds, *complement]
        if complement:  # Huntington, 1904
            units = [_law((join(x, zero), x)), _law((meet(x, one), x))]
            yield [*commutative, *map(_law, distributive), *units, *complement]
    for i, (role, (f, g)) in enumerate(zip((MEET, JOIN), pairs, strict=True)):
        if complement and role in algebra.symbols:  # Huntington, 1933; the rest is then defined
            n = algebra.complement
            unit, absorbing = (one, zero) if role == MEET else (zero, one)
            laws = [commutative[i], associative[i], _law((f(n(f(n(x), y)), n(f(n(x), n(y)))), x))]
            if algebra.symbols.keys() >= {MEET, JOIN}:
                laws.append(_law((g(x, y), n(f(n(x), n(y))))))
            if absorbing.size == 1:
                laws.append(_law((absorbing, f(x, n(x)))))
            if unit.size == 1:
                laws.append(_law((unit, n(f(x, n(x))))))
            yield laws


def _definitions(algebra: Algebra, base: Algebra, x: Term, y: Term) -> Laws:
    """A lattice symbol that `base` lacks must equal the term that `base` has for it."""
    pairs = {
        MEET: (algebra.meet(x, y), base.meet(x, y)),
        JOIN: (algebra.join(x, y), base.join(x, y)),
        ZERO: (algebra.zero(x), base.zero(x)),
        ONE: (algebra.one(x), base.one(x)),
    }
    new = algebra.symbols.keys() - base.symbols.keys()
    return [_law(pair) for role, pair in pairs.items() if role in new]


def _complement_laws(algebra: Algebra, symbol: Symbol, x: Term) -> Laws:
    other = algebra.bank.unary(symbol, x)
    return [
        _law((algebra.join(x, other), algebra.one(x))),
        _law((algebra.meet(x, other), algebra.zero(x))),
    ]


def _modal_laws(algebra: Algebra, symbol: Symbol, modality: Modality, x: Term, y: Term) -> Laws:
    def m(term: Term) -> Term:
        return algebra.bank.unary(symbol, term)

    f, unit = (algebra.meet, algebra.one(x)) if modality.box else (algebra.join, algebra.zero(x))
    laws = [_law((m(unit), unit)), _law((m(f(x, y)), f(m(x), m(y))))]
    if modality.reflexive:
        laws.append(_law((f(m(x), x), m(x))))
    if modality.transitive:
        laws.append(_law((f(m(x), m(m(x))), m(x))))
    return laws
