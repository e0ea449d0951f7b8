"""Runs the commands of a script. Whoever runs it supplies the answer to `check-sat`."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Final, NamedTuple

from prover.inputs.smtlib.expressions import BOOLEAN, REAL, Expression, Function, Type
from prover.inputs.smtlib.models import Model
from prover.inputs.smtlib.operators import ARITIES
from prover.inputs.smtlib.scopes import Constructor, Macro, Scopes
from prover.inputs.smtlib.syntax import Group, Source, brief, show, string
from prover.inputs.smtlib.terms import TermReader
from tptp.errors import InputError, TptpError

SAT: Final = "sat"
UNSAT: Final = "unsat"
UNKNOWN: Final = "unknown"
UNSUPPORTED: Final = "unsupported"
APPROXIMATE: Final = "irrational numbers are approximate"

_CHECKS: Final = ("check-sat", "check-sat-assuming")
_STACK_COMMANDS: Final = ("push", "pop", "reset", "reset-assertions")
# When one of these fails no constraint is lost, or only with an assertion that then fails too.
_HARMLESS: Final = re.compile(r"(get|set|declare|check)-.*|define-(fun|const|sort)|echo|exit")
_LOGIC: Final = re.compile(r"ALL|(QF_)?(AX|A)?(UF)?([IR]DL|[LN](IA|RA|IRA))?")
_IGNORED_OPTIONS: Final = (":produce-models", ":random-seed", ":verbosity", ":incremental")


class Answer(NamedTuple):
    word: str
    reason: str = ""  # for `unknown`, or for having no model
    model: Model | None = None


class Script:
    """`check(assertions, gap)` must not say `sat` if there is a gap: the cause of an assertion's
    being left out. Its assertions are None if not even they are known."""

    def __init__(
        self,
        source: Source,
        check: Callable[[list[Expression] | None, str | None], Answer],
        version: str,
    ) -> None:
        self.errors: list[TptpError] = []
        self.notes: list[str] = []
        self.pending = sum(_is_check(command) for command in source.commands)
        self._source = source
        self._check = check
        self._version = version
        self._answer: Answer | None = None  # while the assertions are those that it is about
        self._lost: str | None = None  # why it is not known what the script means from here on
        # The handler of each command, and the numbers of arguments that it takes.
        self._commands: dict[str, tuple[Callable[[Group], str | None], tuple[int, ...]]] = {
            "assert": (self._assert, (1,)),
            "check-sat": (self._check_sat, (0,)),
            "check-sat-assuming": (self._check_sat, (1,)),
            "declare-const": (self._declare_function, (2,)),
            "declare-fun": (self._declare_function, (3,)),
            "declare-sort": (self._declare_sort, (1, 2)),
            "define-const": (self._define_function, (3,)),
            "define-fun": (self._define_function, (4,)),
            "define-sort": (self._define_sort, (3,)),
            "echo": (self._echo, (1,)),
            "exit": (lambda command: None, (0,)),
            "get-info": (self._get_info, (1,)),
            "get-model": (self._get_model, (0,)),
            "get-option": (self._get_option, (1,)),
            "get-value": (self._get_value, (1,)),
            "pop": (self._move, (0, 1)),
            "push": (self._move, (0, 1)),
            "reset": (self._reset, (0,)),
            "reset-assertions": (self._reset_assertions, (0,)),
            "set-info": (lambda command: None, (1, 2)),
            "set-logic": (self._set_logic, (1,)),
            "set-option": (self._set_option, (1, 2)),
        }
        self._reset(Group())

    def execute(self, command: Group) -> list[str]:
        """The responses to a command."""
        name = command[0] if command and isinstance(command[0], str) else brief(command)
        self.pending -= name in _CHECKS
        print_success = self._print_success
        try:
            if name not in self._commands:
                if name.startswith("get-"):
                    return [self._unsupported(name, command)]
                self._source.fail(f"the command {brief(name)} is not supported", command)
            handler, counts = self._commands[name]
            if len(command) - 1 not in counts:
                cause = f"{name} takes {' or '.join(map(str, counts))}, not {len(command) - 1}"
                self._source.fail(f"wrong number of arguments: {cause}", command)
            response = handler(command)
        except InputError as error:
            return self._failed(name, command, error)
        if response is not None:
            return [response]
        return ["success"] if self._print_success or (print_success and name == "reset") else []

    def refuse(self, error: TptpError) -> str:
        self.errors.append(error)
        return _error_response(error)

    def _failed(self, name: str, command: Group, error: InputError) -> list[str]:
        responses = [self.refuse(error)]
        gap = f"the command at {error.location} could not be read"
        if name in _CHECKS:
            self._answer = self._check(None, gap)
            responses.append(self._answer.word)
        elif name in _STACK_COMMANDS or self._redefines(name, command):
            self._lost = self._lost or gap
        elif not _HARMLESS.fullmatch(name):
            self._scopes.gap = self._scopes.gap or gap
            self._answer = None
        return responses

    def _redefines(self, name: str, command: Group) -> bool:
        """Whether later uses of a name would silently get another meaning than the intended."""
        if not name.startswith(("declare-", "define-")) or len(command) < 2:
            return False
        symbol, scopes = show(command[1]), self._scopes
        if name.endswith(("-sort", "-datatype")):
            return symbol in scopes.sorts or symbol in ("Bool", "Int", "Real", "Array")
        return symbol in scopes.functions or symbol in ARITIES

    def _unsupported(self, what: str, command: Group) -> str:
        self.notes.append(f"{self._source.location(command)}: {what} is not supported")
        return UNSUPPORTED

    def _reset(self, command: Group) -> None:
        self._scopes = Scopes()
        self._terms = TermReader(self._source, self._scopes)
        self._print_success = False
        self._reset_assertions(command)

    def _reset_assertions(self, command: Group) -> None:
        self._scopes.clear()
        self._answer = self._lost = None

    def _move(self, command: Group) -> str | None:
        levels = self._numeral(command, 1) if len(command) > 1 else 1
        if command[0] == "push":
            self._scopes.push(levels)
        elif levels <= self._scopes.depth:
            self._scopes.pop(levels)
        else:
            cause = f"cannot pop {levels} of {self._scopes.depth} levels"
            return self.refuse(InputError(cause, self._source.location(command)))
        self._answer = None
        return None

    def _numeral(self, command: Group, index: int) -> int:
        node = command[index]
        if not isinstance(node, str) or not (node.isascii() and node.isdigit()):
            self._source.fail(f"expected a numeral, not {brief(node)}", command, index)
        return int(node)

    def _set_logic(self, command: Group) -> str | None:
        logic = self._terms.symbol(command, 1)
        if not _LOGIC.fullmatch(logic):
            return self._unsupported(f"the logic {logic}", command)
        if logic.endswith(("LRA", "NRA", "RDL")):
            self._terms.numerals = REAL
        return None

    def _set_option(self, command: Group) -> str | None:
        option = brief(command[1])
        if option in (":print-success", ":global-declarations"):
            if command[-1] not in ("true", "false"):
                self._source.fail(f"{option} takes true or false", command)
            if option == ":print-success":
                self._print_success = command[-1] == "true"
            else:
                self._scopes.global_declarations = command[-1] == "true"
        elif option not in _IGNORED_OPTIONS:
            return self._unsupported(f"the option {option}", command)
        return None

    def _get_option(self, command: Group) -> str:
        option = brief(command[1])
        value = {
            ":print-success": self._print_success,
            ":global-declarations": self._scopes.global_declarations,
            ":produce-models": True,
        }.get(option)
        if value is None:
            return self._unsupported(f"the option {option}", command)
        return str(value).lower()

    def _get_info(self, command: Group) -> str:
        flag, answer = brief(command[1]), self._answer
        if flag == ":reason-unknown":
            if answer is None or answer.word != UNKNOWN:
                return self._unavailable("the last answer was not unknown", command)
            return f"({flag} {string(answer.reason)})"
        value = {
            ":name": '"prove"',
            ":version": string(self._version),
            ":authors": '"the authors of prove"',
            ":error-behavior": "continued-execution",
            ":assertion-stack-levels": str(self._scopes.depth),
        }.get(flag)
        return f"({flag} {value})" if value else self._unsupported(f"the flag {flag}", command)

    def _echo(self, command: Group) -> str:
        text = command[1]
        if not isinstance(text, str) or text[0] != '"':
            self._source.fail("echo takes a string", command, 1)
        return text

    def _new_sort(self, command: Group, arity: int) -> Constructor:
        name = self._terms.symbol(command, 1)
        if name in self._scopes.sorts or name == "Bool":
            self._source.fail(f"the sort {name} is already declared", command, 1)
        return Constructor(name, arity)

    def _declare_sort(self, command: Group) -> None:
        sort = self._new_sort(command, self._numeral(command, 2) if len(command) > 2 else 0)
        self._scopes.declare(sort.name, sort)

    def _define_sort(self, command: Group) -> None:
        group = self._terms.group(command, 2)
        names = [self._terms.symbol(group, i) for i in range(len(group))]
        parameters = {name: Type(name) for name in names}
        if len(parameters) < len(names):
            self._source.fail("a parameter is named twice", group)
        sort = self._new_sort(command, len(names))
        sort.parameters = list(parameters.values())
        sort.body = self._terms.sorts.read(command, 3, parameters)
        self._scopes.declare(sort.name, sort)

    def _declare_function(self, command: Group) -> str | None:
        terms = self._terms
        group = terms.group(command, 2) if len(command) == 4 else Group()
        domain = tuple([terms.sorts.read(group, i) for i in range(len(group))])
        result = terms.sorts.read(command, len(command) - 1)
        old = self._scopes.functions.get(terms.symbol(command, 1))
        if isinstance(old, Function) and (old.domain, old.result) == (domain, result):
            place = self._source.location(command, 1)
            return self.refuse(InputError(f"{old.name} is already declared", place))
        name = terms.new_name(command, 1)
        self._scopes.declare(name, Function(name, domain, result))
        return None

    def _define_function(self, command: Group) -> None:
        terms, last = self._terms, len(command) - 1
        parameters = terms.variables(command, 2) if last == 4 else {}
        body = terms.read(command, last, terms.sorts.read(command, last - 1), parameters)
        self._scopes.declare(terms.new_name(command, 1), Macro(list(parameters.values()), body))

    def _assert(self, command: Group) -> None:
        self._scopes.assertions.append(self._terms.read(command, 1, BOOLEAN))
        self._answer = None

    def _check_sat(self, command: Group) -> str:
        group = self._terms.group(command, 1) if len(command) > 1 else Group()
        assumed = [self._terms.read(group, i, BOOLEAN) for i in range(len(group))]
        assertions = None if self._lost else self._scopes.assertions + assumed
        self._answer = self._check(assertions, self._lost or self._scopes.gap)
        return self._answer.word

    def _get_model(self, command: Group) -> str:
        model = self._answer and self._answer.model
        if model is None:
            return self._no_model(command)
        functions = [f for f in self._scopes.functions.values() if isinstance(f, Function)]
        lines = [] if model.exact else [f"; {APPROXIMATE}"]
        lines += [model.definition_text(function) for function in functions]
        return "(\n" + "".join([f"  {line}\n" for line in lines]) + ")"

    def _get_value(self, command: Group) -> str:
        group = self._terms.group(command, 1)
        terms = [self._terms.read(group, i) for i in range(len(group))]
        if not terms or any(term.quantified for term in terms):
            self._source.fail("get-value takes one or more terms without quantifiers", group)
        model = self._answer and self._answer.model
        if model is None:
            return self._no_model(command)
        pairs = [
            f"({show(node)} {model.value_text(model.value(term), term.type)})"
            for node, term in zip(group, terms, strict=True)
        ]
        return f"({' '.join(pairs)})" + ("" if model.exact else f" ; {APPROXIMATE}")

    def _no_model(self, command: Group) -> str:
        answer = self._answer
        if answer is None:
            cause = "these assertions have not been checked"
        else:
            cause = answer.reason if answer.word == SAT else f"the answer was {answer.word}"
        return self._unavailable(f"there is no model: {cause}", command)

    def _unavailable(self, cause: str, command: Group) -> str:
        """Not counted as bad input: a script cannot know the answer before it asks."""
        return _error_response(InputError(cause, self._source.location(command)))


def _is_check(command: Group) -> bool:
    return bool(command) and command[0] in _CHECKS


def _error_response(error: TptpError) -> str:
    place = "" if error.location is None else f"{error.location}: "
    return f"(error {string(place + error.message)})"
