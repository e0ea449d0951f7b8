"""The cactus plot and the scatter plot. Importing this module imports matplotlib."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle, product

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from prover.batch.report_data import Report, Run, printable

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333")
_DASHES = ("-", "--", ":", "-.")
_SHORTEST = 0.001  # a logarithmic axis has no zero
_LONGEST_NAME = 40
_STYLE = {
    "text.parse_math": False,  # a name may contain dollars
    "svg.fonttype": "none",  # the browser has more glyphs than matplotlib's font
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8e8e8",
}


def cactus(report: Report, kind: str = "svg") -> bytes:
    """For each configuration, the seconds within which it solves each of its n easiest problems."""
    with _figure("cactus", 8, 4.4) as (figure, axes):
        lines, names, everything = [], [], []
        styles = cycle(product(_DASHES, _COLOURS))
        for name, (dashes, colour) in zip(report.configurations, styles, strict=False):
            times = [max(_SHORTEST, seconds) for seconds in report.solving_times(name)]
            marker = "." if len(times) <= 100 else ""
            counts = range(1, len(times) + 1)
            lines += axes.plot(counts, times, color=colour, linestyle=dashes, marker=marker)
            names.append(f"{_label(name)} ({len(times)})")
            everything += times
        axes.set_ylim(*_span(everything))
        axes.set_yscale("log")
        _plain_ticks(axes, "y")
        axes.set_xlim(0, max(1.0, axes.get_xlim()[1]))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.set(xlabel="problems solved", ylabel="seconds per problem")
        # Named afterwards, since a legend may leave out labels that start with an underscore.
        legend = figure.legend(lines, ["-"] * len(lines), loc="outside right upper", frameon=False)
        for text, name in zip(legend.get_texts(), names, strict=True):
            text.set_text(name)
        return _saved(figure, kind)


def scatter(report: Report, first: str, second: str) -> bytes:
    """A point for each problem that one of the two solves; a failure lies on a dotted line."""
    pairs = [
        pair
        for pair in report.pairs(first, second)
        if any(run.solved for run in pair)
        and not any(run.solved and run.seconds is None for run in pair)
    ]
    low, unsolved = _span([max(_SHORTEST, r.seconds or 0) for p in pairs for r in p if r.solved])

    def place(run: Run) -> float:
        return max(_SHORTEST, run.seconds or 0) if run.solved else unsolved

    with _figure("scatter", 5.6, 5.6) as (figure, axes):
        limits = (low, unsolved * (unsolved / low) ** 0.06)
        axes.set(xlim=limits, ylim=limits, xscale="log", yscale="log", aspect="equal")
        _plain_ticks(axes, "xy", below=unsolved)
        axes.plot([low, unsolved], [low, unsolved], color="#888888", linewidth=0.8)
        axes.plot([low, unsolved, unsolved], [unsolved, unsolved, low], ":", color="#888888")
        note = {"textcoords": "offset points", "color": "#666666", "fontsize": 9}
        axes.annotate("not solved", (low, unsolved), (4, 5), **note)  # type: ignore[arg-type]
        for both, colour, marker in ((True, _COLOURS[0], "o"), (False, _COLOURS[1], "x")):
            chosen = [(a, b) for a, b in pairs if (a.solved and b.solved) == both]
            xs, ys = [place(a) for a, _ in chosen], [place(b) for _, b in chosen]
            axes.plot(xs, ys, marker, color=colour, markersize=5, alpha=0.65)
        axes.set(xlabel=f"{_label(first)}, seconds", ylabel=f"{_label(second)}, seconds")
        return _saved(figure, "svg")


@contextmanager
def _figure(name: str, width: float, height: float) -> Iterator[tuple[Figure, Axes]]:
    """Whatever the user's matplotlibrc says. The salt keeps ids stable, and apart in one page."""
    style = {**_STYLE, "svg.hashsalt": name}
    with matplotlib.style.context(["default", style]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(width, height), layout="constrained")
        yield figure, figure.add_subplot()


def _span(times: list[float]) -> tuple[float, float]:
    return min(times, default=0.1) / 2, max(times, default=1.0) * 2


def _plain_ticks(axes: Axes, which: str, below: float = float("inf")) -> None:
    """matplotlib writes powers of ten as mathtext, which is off."""
    low, high = axes.get_ylim()
    steps = (1.0, 2.0, 5.0) if high / low < 3000 else (1.0,)
    ticks = [
        t for t in LogLocator(subs=steps).tick_values(low, high) if low <= t < min(high, below)
    ]
    for axis in (getattr(axes, f"{name}axis") for name in which):
        axis.set_ticks(ticks, [f"{tick:g}" for tick in ticks])
        axis.set_minor_formatter(NullFormatter())


def _label(name: str) -> str:
    half = _LONGEST_NAME // 2
    return printable(name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[-half:]}")


def _saved(figure: Figure, kind: str) -> bytes:
    out = io.BytesIO()
    # No date, so that the same rows give the same file.
    metadata = dict.fromkeys(("Date", "Creator", "Format", "Type")) if kind == "svg" else None
    figure.savefig(out, format=kind, dpi=150, metadata=metadata)
    return out.getvalue()
