"""Where a problem's text comes from."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Mapping

import tptp
from tptp.errors import Inappropriate
from tptp.reading import MAX_BYTES, decode, read_text
from tptp.words import canonical, quote

Path = str | os.PathLike[str]
STANDARD_INPUT = "-"
_SMTLIB_START = re.compile(r"(?:\s++|;[^\n]*+)*+\(")


class Problem:
    """A problem file, with optional files for the shared theory and for component theories.

    `Problem("goal.p", shared=["lattices.ax"], theories=["first.ax", "second.ax"])` means the same
    as one file with `%$$prove` directives. Nothing is read until the problem is solved. `files`
    maps paths to texts that stand in for the disk.
    """

    def __init__(
        self,
        path: Path,
        *,
        shared: Iterable[Path] = (),
        theories: Iterable[Path] = (),
        files: Mapping[str, str] | None = None,
    ) -> None:
        self.path = os.fspath(path)
        self.shared = _paths(shared)
        self.theories = _paths(theories)
        self._files = files
        self._text: str | None = None

    @classmethod
    def from_text(cls, text: str, name: str = "problem") -> Problem:
        """A problem given as text. Its includes are looked for from the current folder."""
        problem = cls(name)
        problem._text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        return problem

    @property
    def name(self) -> str:
        """What the status line calls it."""
        return "stdin" if self.path == STANDARD_INPUT else _stem(self.path)

    @property
    def label(self) -> str:
        """What messages call the main file."""
        return "stdin" if self.path == STANDARD_INPUT else self.path

    @property
    def named_smtlib(self) -> bool:
        return self.path.endswith(".smt2")

    def is_smtlib(self) -> bool:
        """By its name, or else by its first token."""
        return self.named_smtlib or _SMTLIB_START.match(self.text()) is not None

    def loaded(self) -> Problem:
        """A copy that reads the main file no more: a pipe gives its text only once."""
        other = Problem(self.path, shared=self.shared, theories=self.theories, files=self._files)
        other._text = self.text()
        return other

    def text(self) -> str:
        """The text of the main file."""
        if self._text is None and self.path == STANDARD_INPUT:
            self._text = decode(sys.stdin.buffer.read(MAX_BYTES + 1), "stdin")
        return self._read(self.path) if self._text is None else self._text

    def statements(self) -> list[tptp.Annotated | tptp.Directive]:
        """The TPTP statements of all its files, with includes expanded."""
        main = self.loaded()
        if main.is_smtlib():
            raise Inappropriate(f"{self.label} is SMT-LIB, and this command reads only TPTP")
        statements: list[tptp.Annotated | tptp.Directive] = []
        for path in self.shared:
            statements += [tptp.Directive("shared"), *self._parse(self._read(path), path)]
        names: set[str] = set()
        for path in self.theories:
            name = _stem(path)
            while name in names:
                name += "_"
            names.add(name)
            directive = tptp.Directive("theory", canonical(quote(name)))
            statements += [directive, *self._parse(self._read(path), path)]
        if statements:
            statements.append(tptp.Directive("query"))
        return statements + self._parse(main.text(), self.label)

    def _read(self, path: str) -> str:
        return self._files[path] if self._files and path in self._files else read_text(path)

    def _parse(self, text: str, path: str) -> list[tptp.Annotated | tptp.Directive]:
        return tptp.expand(tptp.parse(text, path), path, self._files)

    def __repr__(self) -> str:
        return f"Problem({self.path!r})"


def _paths(paths: Iterable[Path]) -> tuple[str, ...]:
    if isinstance(paths, str | os.PathLike):
        return (os.fspath(paths),)
    return tuple(os.fspath(path) for path in paths)


def _stem(path: str) -> str:
    name = os.path.basename(path)
    stem, extension = os.path.splitext(name)
    return stem if extension in (".p", ".ax", ".tptp", ".smt2") else name
