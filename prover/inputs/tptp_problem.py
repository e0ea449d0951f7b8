"""From TPTP statements to a typed problem: roles, sections and the conjecture."""

from __future__ import annotations

from prover.inputs.tptp_formulas import FormulaReader
from prover.inputs.typed_problem import TypedProblem
from prover.logic.formulas import AND, junction, negation
from prover.logic.symbols import Symbol
from prover.proofs.steps import INPUT, Step
from tptp.errors import InputError
from tptp.syntax import Annotated, Apply, Directive, TypeDeclaration


def read_statements(statements: list[Annotated | Directive]) -> TypedProblem:
    problem = TypedProblem()
    reader = FormulaReader(problem.bank, problem.warnings)
    # Declarations go first, since `--shared` and `--theory` files may use the problem's.
    for statement in statements:
        if isinstance(statement, Annotated) and isinstance(statement.formula, TypeDeclaration):
            reader.declare(statement.formula, statement.location)
    section = problem.query
    conjectures: list[Step] = []
    for statement in statements:
        if isinstance(statement, Directive):
            section = _open_section(problem, statement, reader)
        elif not isinstance(statement.formula, TypeDeclaration):
            step = _input(statement, reader)
            (conjectures if step.role in ("conjecture", "question") else section).append(step)
    if conjectures:
        _negate(problem, conjectures)
    _mark_goals(problem)
    return problem


def _input(statement: Annotated, reader: FormulaReader) -> Step:
    if statement.role in ("unknown", "type"):
        message = f"a formula with the role {statement.role} is neither assumed nor to be proved"
        raise InputError(message, statement.location)
    step = Step(reader.read(statement), INPUT, [])
    step.name = statement.name
    step.role = statement.role
    step.statement = statement
    step.goal = statement.role == "negated_conjecture"
    return step


def _open_section(problem: TypedProblem, directive: Directive, reader: FormulaReader) -> list[Step]:
    problem.directed = True
    if directive.name is None:
        return problem.shared if directive.kind == "shared" else problem.query
    if directive.builtin is not None:
        lists = _list_symbols(directive, directive.builtin, reader)
        if problem.acyclic_lists.setdefault(directive.name, lists) != lists:
            raise InputError(f"the theory {directive.name} is named twice", directive.location)
    return problem.theories.setdefault(directive.name, [])


def _list_symbols(
    directive: Directive, builtin: Apply, reader: FormulaReader
) -> tuple[Symbol, Symbol, Symbol]:
    names = [arg.name for arg in builtin.args if isinstance(arg, Apply) and not arg.args]
    if builtin.name != "acyclic_lists" or len(builtin.args) != 3 or len(set(names)) != 3:
        raise InputError("the only named theory is acyclic_lists(cons,car,cdr)", directive.location)
    cons = reader.function(names[0], 2, directive.location)
    car = reader.function(names[1], 1, directive.location)
    cdr = reader.function(names[2], 1, directive.location)
    sorts = {sort for symbol in (cons, car, cdr) for sort in (*symbol.argument_sorts, symbol.sort)}
    if len(sorts) > 1 or cons.sort.numeric:
        raise InputError("acyclic lists need one sort, and not a numeric one", directive.location)
    return cons, car, cdr


def _negate(problem: TypedProblem, conjectures: list[Step]) -> None:
    claim = junction(AND, [step.formula for step in conjectures])
    negated = Step(negation(claim), "negate_conjecture", conjectures)
    negated.status = "cth"
    negated.role = "negated_conjecture"
    negated.goal = True
    problem.query.append(negated)
    problem.has_conjecture = True
    if len(conjectures) == 1 and conjectures[0].role == "question":
        problem.question = negated


def _mark_goals(problem: TypedProblem) -> None:
    """Clause selection favours the query, or the hypotheses where there is no conjecture."""
    if problem.directed:
        for step in problem.query:
            step.goal = True
    elif not any(step.goal for step in problem.query):
        for step in problem.query:
            step.goal = step.role == "hypothesis"
