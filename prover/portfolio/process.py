"""Runs a function in a forked process that can be watched, killed, and never outlives us.

The function runs on a large stack, since compiled recursion has no depth check, and without the
cyclic garbage collector, since the process ends soon and all at once.
"""

from __future__ import annotations

import contextlib
import fcntl
import gc
import os
import pickle
import resource
import select
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable
from typing import Any, NoReturn

Send = Callable[[str, Any], None]

# The kinds of last message.
RETURNED = "returned"
RAISED = "raised"
OUT_OF_MEMORY = "out of memory"
DIED = "died"

_STACK_BYTES = 1 << 30  # address space only: pages are given as they are touched
_STOPPING_SIGNALS = (signal.SIGTERM, signal.SIGXCPU, signal.SIGALRM, signal.SIGIO, signal.SIGPIPE)


class Child:
    """`function` gets a `send(kind, value)`; its own outcome is the last message."""

    def __init__(self, function: Callable[[Send], object]) -> None:
        self._messages, sender = os.pipe()
        lifeline, self._lifeline = os.pipe()
        self._buffer = bytearray()
        self.finished = False
        self.started = time.monotonic()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # other threads hold nothing we use
            self.pid = os.fork()
        if self.pid == 0:
            try:
                os.close(self._messages)
                os.close(self._lifeline)
                _serve(function, sender, lifeline)
            finally:
                os._exit(1)
        os.close(sender)
        os.close(lifeline)

    def fileno(self) -> int:
        return self._messages

    def receive(self) -> list[tuple[str, Any]]:
        """The messages that have arrived. Call it when `ready` says so."""
        data = os.read(self._messages, 1 << 20)
        if not data:
            return [(DIED, self.stop())]
        self._buffer += data
        messages = []
        while len(self._buffer) >= (end := 8 + int.from_bytes(self._buffer[:8], "little")):
            messages.append(pickle.loads(self._buffer[8:end]))
            del self._buffer[:end]
        if messages and messages[-1][0] in (RETURNED, RAISED, OUT_OF_MEMORY):
            self.stop()
        return messages

    def megabytes(self) -> float:
        """Resident memory; 0 where the system does not tell."""
        return resident_megabytes(self.pid)

    def stop(self) -> str:
        """Kill the process and its own children; say how it ended."""
        if self.finished:
            return ""
        self.finished = True
        status = 0
        with contextlib.suppress(ProcessLookupError, ChildProcessError):
            os.kill(self.pid, signal.SIGKILL)
            status = os.waitpid(self.pid, 0)[1]
        os.close(self._lifeline)
        # Its children hold the pipe open until they are gone too.
        while ready([self], 0.2) and os.read(self._messages, 1 << 20):
            pass
        os.close(self._messages)
        code = os.waitstatus_to_exitcode(status)
        return f"signal {signal.Signals(-code).name}" if code < 0 else f"exit code {code}"


def ready(children: list[Child], seconds: float) -> list[Child]:
    """Wait at most so long for children that have something to receive."""
    poll = select.poll()
    for child in children:
        poll.register(child, select.POLLIN)
    descriptors = {descriptor for descriptor, _ in poll.poll(1000 * max(seconds, 0))}
    return [child for child in children if child.fileno() in descriptors]


def resident_megabytes(pid: int) -> float:
    try:
        with open(f"/proc/{pid}/statm", "rb") as file:
            return int(file.read().split()[1]) * resource.getpagesize() / 2**20
    except (OSError, IndexError):
        return 0.0


def peak_megabytes() -> float:
    """Of this process."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return round(peak / (2**20 if sys.platform == "darwin" else 2**10), 1)


def _serve(function: Callable[[Send], object], sender: int, lifeline: int) -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the supervisor answers it
    for number in _STOPPING_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    # When the parent's end closes, however the parent went, the kernel sends a fatal SIGIO.
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)
    with contextlib.suppress(BlockingIOError):
        os.read(lifeline, 1)
        os._exit(1)
    gc.disable()
    sys.setrecursionlimit(1_000_000)
    sys.set_int_max_str_digits(0)
    pipe = os.fdopen(sender, "wb")

    def send(kind: str, value: Any) -> None:
        data = pickle.dumps((kind, value))
        pipe.write(len(data).to_bytes(8, "little") + data)
        pipe.flush()

    def run() -> None:
        try:
            send(RETURNED, function(send))
        except MemoryError:
            send(OUT_OF_MEMORY, None)
        except BaseException:
            import traceback

            send(RAISED, traceback.format_exc(limit=-20))
        os._exit(0)

    for size in (_STACK_BYTES, _STACK_BYTES >> 3):  # the second where address space is limited
        with contextlib.suppress(RuntimeError):
            threading.stack_size(size)
            thread = threading.Thread(target=run)
            thread.start()
            thread.join()
    os._exit(1)
