"""Runs a job in a worker process, and holds it to the limits on time and memory."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial

from prover.options import Options
from prover.portfolio import process
from prover.portfolio.attempts import PEAK_MEMORY, PROGRESS, TRACE, outcome
from prover.portfolio.process import Child, Send
from prover.result import SMTLIB, TPTP, Result
from tptp import TptpError, szs

# A kind of message: responses to an SMT-LIB script, and how many `check-sat` are yet to come.
RESPONSES = "responses"


class Interrupted(BaseException):
    """Raised by a signal handler to end a run with a status, in place of an exception."""

    def __init__(self, status: str, note: str) -> None:
        self.status = status
        self.note = note


def supervise(
    job: Callable[[Send], Result],
    options: Options,
    on_progress: Callable[[Result], None] | None = None,
    on_trace: Callable[[str], None] | None = None,
    on_response: Callable[[str], None] | None = None,
    language: str = TPTP,
) -> Result:
    """`language` holds until the job's progress says otherwise."""
    started = time.monotonic()
    so_far = Result(szs.GAVE_UP, options.method)
    so_far.language = language
    result: Result | None = None
    responses: list[str] = []
    pending: int | None = None
    trace: list[str] = []
    peak = 0.0
    worker = Child(partial(_guarded, job, options))
    try:
        while result is None:
            left = started + options.time_limit - time.monotonic()
            peak = max(peak, worker.megabytes())
            if left <= 0 or peak > options.memory_limit:
                so_far.status = szs.TIMEOUT if left <= 0 else szs.MEMORY_OUT
                result = so_far
            elif process.ready([worker], min(left, 0.02)):
                for kind, value in worker.receive():
                    if kind == PROGRESS:
                        so_far = value
                        if on_progress is not None:
                            on_progress(so_far)
                    elif kind == TRACE:
                        for line in value:
                            (on_trace or trace.append)(line)
                    elif kind == RESPONSES:
                        lines, pending = value
                        responses += lines
                        if on_response is not None:
                            for line in lines:
                                on_response(line)
                    else:
                        result = outcome(kind, value, so_far.method)
    except Interrupted as interruption:
        so_far.status = interruption.status
        so_far.notes.append(interruption.note)
        result = so_far
    finally:
        worker.stop()
    if so_far.language == SMTLIB:
        result.language = SMTLIB
        result.responses = responses + _last_responses(result, pending)
        result.error = result.error or so_far.error
    result.trace = trace
    result.statistics[PEAK_MEMORY] = round(max(peak, result.statistics.get(PEAK_MEMORY, 0)), 1)
    result.statistics["seconds"] = round(time.monotonic() - started, 3)
    return result


def _last_responses(result: Result, pending: int | None) -> list[str]:
    """What a script is still owed when its worker has ended. `pending` is None if it is unread."""
    if pending is None and result.error is not None:
        from prover.inputs.smtlib.syntax import string

        return [f"(error {string(result.error)})"]
    if pending != 0:
        result.notes.append(f"the run ended with {result.status} before the script did")
    return ["unknown"] * (1 if pending is None else pending)


def _guarded(job: Callable[[Send], Result], options: Options, send: Send) -> Result:
    try:
        return job(send)
    except TptpError as error:
        result = Result(error.status, options.method)
        result.error = str(error)
        return result
