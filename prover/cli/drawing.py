"""The file that `--graph` writes."""

from __future__ import annotations

import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import click

from prover.cli import common
from prover.cli.outputs import check_output
from prover.options import Options
from prover.portfolio.process import Send
from prover.portfolio.supervisor import supervise
from prover.proofs.graph import dot_text
from prover.result import Result
from tptp import szs

_SOURCE = (".dot", ".gv")
_PICTURES = (".svg", ".png", ".pdf")
_SECONDS = 60
_DONE = "Success"


def check(file: str) -> None:
    """Refuse, before the search, a graph that could not be written after it."""
    path = Path(file)
    check_output(path, "--graph", _SOURCE + _PICTURES)
    if path.suffix.lower() in _PICTURES and shutil.which("dot") is None:
        raise click.UsageError(
            f"--graph needs the program dot to draw {path}: install Graphviz, or name a .dot file"
        )


def write(file: str, answer: Result, options: Options) -> None:
    """Draw the derivation. The answer is already printed, so a failure is only a warning."""
    outcome = common.until_signal(lambda: _write(Path(file), answer, options), answer.name)
    if outcome.status != _DONE:
        reason = outcome.error or " ".join(outcome.notes) or outcome.status
        print(f"prove: warning: {file} was not written: {reason}", file=sys.stderr)


def _write(path: Path, answer: Result, options: Options) -> Result:
    # A worker has the stack for deep terms, and limits for a huge proof.
    graph = supervise(partial(_graph, answer), options._replace(time_limit=_SECONDS))
    if graph.status != _DONE:
        return graph
    content = graph.evidence.encode()
    suffix = path.suffix.lower()
    try:
        if suffix in _PICTURES:
            dot = ["dot", f"-T{suffix[1:]}"]
            content = subprocess.run(
                dot, input=content, capture_output=True, check=True, timeout=_SECONDS
            ).stdout
        path.write_bytes(content)
    except subprocess.TimeoutExpired:
        return _failure(f"dot found no layout in {_SECONDS} s; a .dot file needs none")
    except subprocess.CalledProcessError as error:
        return _failure(f"dot failed: {error.stderr.decode(errors='replace').strip()}")
    except OSError as error:
        return _failure(error.strerror or str(error))
    return graph


def _graph(answer: Result, send: Send) -> Result:
    text = dot_text(answer.evidence)
    if text is None:
        return _failure(f"the answer {answer.status} comes with no derivation")
    result = Result(_DONE)
    result.evidence = text
    return result


def _failure(reason: str) -> Result:
    return Result(szs.GAVE_UP, "auto", reason)
