"""A report as one HTML page that loads nothing and runs nothing."""

from __future__ import annotations

import html
import re
from collections import Counter
from collections.abc import Sequence

from prover.batch import report_plots
from prover.batch.report_data import Report, Run, printable

_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Prover results</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff;
       max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin: 2rem 0 .4rem; font-size: 1.2rem; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .7rem; border-bottom: 1px solid #ddd; text-align: left;
         vertical-align: top; }
th { border-bottom: 2px solid #888; }
.number { text-align: right; white-space: nowrap; }
.total tr:last-child td { font-weight: 600; border-top: 2px solid #888; }
.alarm, .notice { padding: .5rem .8rem; border-left: 4px solid #b00; background: #fde8e8; }
.notice { border-color: #b80; background: #fff6dc; }
svg { max-width: 100%; height: auto; }
</style>
</head>
<body>
<h1>Prover results</h1>"""


def page(report: Report, compared: tuple[str, str] | None) -> str:
    """`compared` names the axes of the scatter plot."""
    size = (
        f"Problems: {len(report.problems):,}. Configurations: {len(report.configurations):,}. "
        "A problem counts as solved when it is decided and the answer does not contradict its "
        "expected status."
    )
    parts = [_HEAD, _paragraph(size), *_warnings(report)]
    sections = {
        "Summary": _summary(report),
        "Solved by class": _classes(report),
        "Cactus plot": _svg(report_plots.cactus(report), "cactus"),
        "Scatter plot": _scatter(report, compared),
        "Unique solutions": _unique(report),
        "Disagreements": _disagreements(report),
        "Options": _options(report),
    }
    parts += [f"<h2>{title}</h2>\n{body}" for title, body in sections.items()]
    return "\n".join([*parts, "</body>", "</html>", ""])


def _warnings(report: Report) -> list[str]:
    found = []
    if count := len(report.disagreements()):
        text = f"Problems with contradictory answers: {count}. See Disagreements."
        found.append(_paragraph(text, "alarm"))
    for name, runs in report.configurations.items():
        if (count := len({run.options for run in runs})) > 1:
            text = f"The name {name} covers {count} different sets of options. See Options."
            found.append(_paragraph(text, "notice"))
        if len(runs) < len(report.problems):
            text = f"{name} ran only {len(runs):,} of the {len(report.problems):,} problems."
            found.append(_paragraph(text, "notice"))
    return found


def _summary(report: Report) -> str:
    unique = Counter(run.configuration for run in report.unique_solutions())
    rows = []
    for name, runs in report.configurations.items():
        rest = Counter(run.status for run in runs if not run.solved and not run.wrong)
        rows.append(
            [
                name,
                len(runs),
                sum(run.solved for run in runs),
                unique[name],
                sum(run.wrong for run in runs),
                f"{sum(report.solving_times(name)):,.2f}",
                ", ".join(f"{count} {status}" for status, count in rest.most_common()),
            ]
        )
    head = ["configuration", "ran", "solved", "unique", "wrong", "seconds on solved", "undecided"]
    return _table(head, rows, numbers=range(1, 6))


def _classes(report: Report) -> str:
    rows = []
    for name, problems in [*report.classes().items(), ("total", list(report.problems.values()))]:
        solved = Counter(c for runs in problems for c, run in runs.items() if run.solved)
        by_any = sum(any(run.solved for run in runs.values()) for runs in problems)
        rows.append([name, len(problems), *(solved[c] for c in report.configurations), by_any])
    head = ["class", "problems", *report.configurations, "by any"]
    return _table(head, rows, numbers=range(1, len(head)), kind="total")


def _scatter(report: Report, compared: tuple[str, str] | None) -> str:
    if compared is None:
        return _paragraph("A scatter plot needs two configurations.")
    first, second = compared
    count = Counter((a.solved, b.solved) for a, b in report.pairs(first, second))
    text = (
        f"Of the problems that both ran, both solve {count[True, True]}, only {first} solves "
        f"{count[True, False]}, only {second} solves {count[False, True]}, and neither solves "
        f"{count[False, False]}. Above the diagonal, {first} is faster."
    )
    return _paragraph(text) + _svg(report_plots.scatter(report, first, second), "scatter")


def _unique(report: Report) -> str:
    rows = [[r.configuration, r.problem, r.status, _seconds(r)] for r in report.unique_solutions()]
    if not rows:
        return _paragraph("None.")
    text = _paragraph("Solved by one configuration, and by no other that tried.")
    return text + _table(["configuration", "problem", "status", "seconds"], rows, numbers=[3])


def _disagreements(report: Report) -> str:
    rows = [
        [run.problem, run.expected or "-", run.configuration, run.status, "wrong" * run.wrong]
        for answers in report.disagreements()
        for run in answers
    ]
    if not rows:
        return _paragraph("None: no answer contradicts another, or the expected status.")
    return _table(["problem", "expected", "configuration", "answer", ""], rows)


def _options(report: Report) -> str:
    rows = [
        [name, count, options]
        for name, runs in report.configurations.items()
        for options, count in Counter(run.options for run in runs).items()
    ]
    return _table(["configuration", "runs", "options"], rows, numbers=[1])


def _seconds(run: Run) -> str:
    return "-" if run.seconds is None else f"{run.seconds:.2f}"


def _text(value: object) -> str:
    return html.escape(printable(str(value)))


def _paragraph(text: str, kind: str = "") -> str:
    return f'<p class="{kind}">{_text(text)}</p>' if kind else f"<p>{_text(text)}</p>"


def _table(
    head: Sequence[str],
    rows: Sequence[Sequence[object]],
    numbers: Sequence[int] = (),
    kind: str = "",
) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        tags = [f'{tag} class="number"' if i in numbers else tag for i in range(len(cells))]
        inner = "".join(f"<{t}>{_text(c)}</{tag}>" for t, c in zip(tags, cells, strict=True))
        return f"<tr>{inner}</tr>"

    lines = [line("th", head), *(line("td", row) for row in rows)]
    return "\n".join([f'<div class="table {kind}"><table>', *lines, "</table></div>"])


def _svg(document: bytes, name: str) -> str:
    """A plot as an element. Its groups lose their ids, which the other plot has too."""
    text = document.decode()
    text = re.sub(r'<g id="[^"]*"', "<g", text[text.index("<svg") :])
    return text.replace("<svg", f'<svg role="img" aria-label="{name} plot"', 1)
