"""A named way to run a problem: this prover with its options, or an outside command."""

from __future__ import annotations

import math
import re
import shlex
from typing import Any, NamedTuple

from prover.options import Options

DEFAULT_NAME = "default"
_PLACEHOLDER = re.compile(r"\{(\w+)\}")


class Configuration(NamedTuple):
    name: str
    options: Options  # of which an outside prover gets only the limits
    shared: tuple[str, ...] = ()
    theories: tuple[str, ...] = ()
    command: str | None = None  # the template of an outside prover

    def described(self) -> dict[str, Any]:
        """The `options` of its rows."""
        if self.command is not None:
            return {
                "command": self.command,
                "time_limit": self.options.time_limit,
                "memory_limit": self.options.memory_limit,
            }
        files = {"shared": list(self.shared), "theories": list(self.theories)}
        return self.options._asdict() | {key: paths for key, paths in files.items() if paths}

    def arguments(self, problem: str) -> list[str]:
        """The outside command. It is split before it is filled in, so a path stays one word."""
        assert self.command is not None
        values = {
            "problem": problem,
            "time": str(math.ceil(self.options.time_limit)),  # most provers take no fraction
            "memory": str(self.options.memory_limit),
        }

        def fill(found: re.Match[str]) -> str:
            if found.group(1) not in values:
                raise ValueError(f"{found.group()} is none of {{problem}}, {{time}}, {{memory}}")
            return values[found.group(1)]

        return [_PLACEHOLDER.sub(fill, word) for word in shlex.split(self.command)]

    def check(self) -> None:
        """Raise ValueError if it cannot be run."""
        # The name becomes that of a folder.
        if not re.fullmatch(r"\w[\w .,+=()-]{0,59}", self.name):
            raise ValueError(
                "a name starts with a letter or digit, and has at most 60 of these, "
                "spaces and _.,+=()-"
            )
        self.options.check()
        if math.isinf(self.options.time_limit):
            raise ValueError("time limit must be finite")
        if self.command is not None:
            self.arguments("")
            if "{problem}" not in self.command:
                raise ValueError("the command must contain {problem}")
            if self.shared or self.theories:
                raise ValueError("an outside prover cannot take --shared or --theory files")
