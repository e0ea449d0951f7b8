"""The entry point: picks the subcommand, and loads no other."""

from __future__ import annotations

import importlib
import io
import os
import signal
import sys

SUBCOMMANDS = ("batch", "clausify", "compat", "report", "verify")
INTERNAL_FAULT = 3


def main() -> None:
    arguments = sys.argv[1:]
    name = arguments.pop(0) if arguments and arguments[0] in SUBCOMMANDS else None
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    command = importlib.import_module(f"prover.cli.{name or 'prove'}").command
    try:
        try:
            command.main(arguments, prog_name=f"prove {name}" if name else "prove")
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        os._exit(128 + signal.SIGPIPE)
    except Exception as error:
        print(f"prove: internal fault: {type(error).__name__}: {error}", file=sys.stderr)
        sys.exit(INTERNAL_FAULT)
