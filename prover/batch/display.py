"""What a batch shows: a progress bar, alarms and the closing table."""

from __future__ import annotations

import sys
import time
from collections.abc import Mapping
from typing import TYPE_CHECKING

from prover.batch.tally import Tally

if TYPE_CHECKING:
    from rich.progress import Progress

_REDRAW_SECONDS = 0.1
_COLUMNS = ("runs", "solved", "timeouts", "undecided", "refused", "crashed", "wrong")


class Display:
    """Everything but the table goes to standard error, and the bar only to a terminal."""

    def __init__(self, total: int, bar: bool) -> None:
        self._bar = _progress_bar(total) if bar and sys.stderr.isatty() else None
        self._drawn = 0.0

    def show(self, tally: Tally) -> None:
        if self._bar is not None and time.monotonic() > self._drawn + _REDRAW_SECONDS:
            self._drawn = time.monotonic()
            text = f"{tally.solved} solved" + (f", [red]{tally.wrong} WRONG" if tally.wrong else "")
            task = self._bar.task_ids[0]
            self._bar.update(task, completed=tally.runs, description=text, refresh=True)

    def tell(self, message: str, alarm: bool = False) -> None:
        line = f"prove batch: {printable(message)}"
        if self._bar is None:
            print(line, file=sys.stderr, flush=True)
        else:
            self._bar.console.out(line, style="bold red" if alarm else None, highlight=False)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.stop()
            self._bar = None


def printable(text: str) -> str:
    """File names and provers' messages must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def print_table(tallies: Mapping[str, Tally]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    table.add_column("configuration", overflow="fold")
    for heading in (*_COLUMNS, "seconds", "peak MB"):
        table.add_column(heading, justify="right", no_wrap=True)
    for name, tally in tallies.items():
        counts = [str(getattr(tally, column)) for column in _COLUMNS]
        figures = f"{tally.seconds:.1f}", f"{tally.peak_memory_mb:.0f}"
        table.add_row(name, *counts, *figures, style="bold red" if tally.wrong else None)
    # A wider table wraps; a narrower one would lose figures.
    Console(markup=False, highlight=False, width=200).print(table)


def _progress_bar(total: int) -> Progress:
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TextColumn("{task.description}"),
        progress.TimeElapsedColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        auto_refresh=False,  # it would start a thread, and this process forks
        redirect_stdout=False,
        redirect_stderr=False,
        transient=True,
    )
    bar.add_task("", total=total)
    bar.start()
    return bar
