"""Options, signals and exit codes that the commands share."""

from __future__ import annotations

import signal
import sys
from collections.abc import Callable
from types import FrameType
from typing import Any, NoReturn, TypeVar

import click

from prover.options import METHODS, ORDERINGS, PURITIES, Options
from prover.portfolio.supervisor import Interrupted
from prover.result import Result
from tptp import szs

_F = TypeVar("_F", bound=Callable[..., Any])
_DEFAULTS = Options()
_STOPPING = (signal.SIGINT, signal.SIGTERM, signal.SIGXCPU, signal.SIGALRM)
_EXIT_CODES = {szs.SYNTAX_ERROR: 2, szs.INPUT_ERROR: 2, szs.INAPPROPRIATE: 2, szs.ERROR: 3}
HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100}


def _group(*decorators: Callable[[Any], Any]) -> Callable[[_F], _F]:
    def apply(function: _F) -> _F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


partition_options = _group(
    click.option("--shared", metavar="FILE", multiple=True, help="Axioms of the common theory T0."),
    click.option(
        "--theory",
        "theories",
        metavar="FILE",
        multiple=True,
        help="Axioms of one component theory. Repeatable.",
    ),
)
limit_options = _group(
    click.option(
        "--time-limit",
        metavar="S",
        type=float,
        default=_DEFAULTS.time_limit,
        show_default=True,
        help="Wall seconds for everything, reading included.",
    ),
    click.option(
        "--memory-limit", metavar="MB", type=int, default=_DEFAULTS.memory_limit, show_default=True
    ),
)
search_options = _group(
    click.option(
        "--cores",
        metavar="N",
        type=int,
        default=_DEFAULTS.cores,
        show_default=True,
        help="How many strategies run at once.",
    ),
    click.option(
        "--method", type=click.Choice(METHODS), default=_DEFAULTS.method, show_default=True
    ),
    click.option(
        "--purity",
        type=click.Choice(PURITIES),
        default=_DEFAULTS.purity,
        show_default=True,
        help="auto: pure inferences first, then all; strict: pure only.",
    ),
    click.option(
        "--ordering",
        type=click.Choice(ORDERINGS),
        help="Default: LPO for pure inferences, otherwise each strategy's own.",
    ),
    click.option(
        "--assume-compatible", is_flag=True, help="Take the theories to be compatible, unchecked."
    ),
    click.option(
        "--strategy",
        metavar="SETTINGS",
        help="One fixed superposition strategy, such as 'ordering=lpo,queues=1a+4c'.",
    ),
)


def checked(**values: Any) -> Options:
    options = Options(**values)
    try:
        options.check()
    except ValueError as error:
        raise click.UsageError(str(error)) from None
    return options


def catch_signals() -> None:
    """From now on, a signal to stop raises `Interrupted`, once."""
    for number in _STOPPING:
        signal.signal(number, _interrupt)


def ignore_signals() -> None:
    for number in _STOPPING:
        signal.signal(number, signal.SIG_IGN)


def _interrupt(number: int, frame: FrameType | None) -> NoReturn:
    ignore_signals()
    status = szs.TIMEOUT if number in (signal.SIGXCPU, signal.SIGALRM) else szs.GAVE_UP
    raise Interrupted(status, f"Stopped by {signal.Signals(number).name}.")


def until_signal(run: Callable[[], Result], name: str) -> Result:
    """The result of `run`, or the status that stands for the signal that cut it short."""
    try:
        catch_signals()
        result = run()
        ignore_signals()
    except Interrupted as interruption:
        result = Result(interruption.status, "auto", interruption.note)
    result.name = name
    return result


def complain(result: Result) -> None:
    """Warnings and errors go to standard error."""
    for warning in result.warnings:
        print(f"prove: warning: {warning}", file=sys.stderr)
    if result.error is not None:
        label = "internal fault" if result.status == szs.ERROR else "error"
        print(f"prove: {label}: {result.error}", file=sys.stderr)


def exit_code(result: Result) -> int:
    return 0 if result.decided else _EXIT_CODES.get(result.status, 1)
