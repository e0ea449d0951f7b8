"""The result file: one JSON object per line and run, only ever appended to.

A row counts once its JSON is complete. A writer that is killed can leave a part of its last line,
which readers pass over and the next writer removes.
"""

from __future__ import annotations

import fcntl
import json
import os
import stat
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

FORMAT = 1
Row = dict[str, Any]

# How the writer starts each line. It tells a torn row from the text of some other file.
_OPENING = b'{"format": '
_LONGEST_LINE = 1 << 24


class ResultFileError(Exception):
    """A file cannot be read or written as a result file."""


def read_rows(path: str | os.PathLike[str]) -> Iterator[Row]:
    """The rows of a result file, oldest first."""
    try:
        with open(path, "rb") as file:
            for row, _ in _scan(file, os.fspath(path)):
                yield row
    except OSError as error:
        raise ResultFileError(f"cannot read {path}: {error.strerror or error}") from None


def latest(rows: Iterable[Row]) -> list[Row]:
    """The last row of each problem and configuration."""
    return list({(row["problem"], row["configuration"]): row for row in rows}.values())


class ResultFile:
    """A result file open for appending, locked against other batches."""

    def __init__(self, path: str) -> None:
        self.path = path
        try:
            self._file = open(path, "a+b", buffering=0)  # noqa: SIM115
        except OSError as error:
            raise self._unwritable(error) from None
        try:
            self._lock()
            self._mend()
        except BaseException:
            self.close()
            raise

    def rows(self) -> Iterator[tuple[Row, int]]:
        """The rows so far, each with its place in the file."""
        start = 0
        for row, end in self._scan():
            yield row, start
            start = end

    def row_at(self, place: int) -> Row:
        with self._reader(place) as file:
            return next(_scan(file, self.path))[0]

    def append(self, row: Row) -> None:
        data = (json.dumps({"format": FORMAT, **row}) + "\n").encode()
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            raise self._unwritable(error) from None

    def close(self) -> None:
        self._file.close()

    def _lock(self) -> None:
        if not stat.S_ISREG(os.fstat(self._file.fileno()).st_mode):
            raise ResultFileError(f"cannot write {self.path}: it is not a regular file")
        # Unlike flock, this lock is not inherited, so it ends the moment that the batch does. It
        # also ends when this process closes any descriptor of the file: hence `_reader`.
        try:
            fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise ResultFileError(f"another batch is writing to {self.path}") from None
        except OSError as error:
            raise ResultFileError(f"cannot lock {self.path}: {error.strerror}") from None

    def _mend(self) -> None:
        """Check the whole file, and only then remove a torn line."""
        end = max((end for _, end in self._scan()), default=0)
        try:
            if end < os.fstat(self._file.fileno()).st_size:
                self._file.truncate(end)
            if end and os.pread(self._file.fileno(), 1, end - 1) != b"\n":
                self._file.write(b"\n")
        except OSError as error:
            raise self._unwritable(error) from None

    def _scan(self) -> Iterator[tuple[Row, int]]:
        with self._reader(0) as file:
            yield from _scan(file, self.path)

    def _reader(self, place: int) -> BinaryIO:
        self._file.seek(place)
        return open(self._file.fileno(), "rb", closefd=False)

    def _unwritable(self, error: OSError) -> ResultFileError:
        return ResultFileError(f"cannot write {self.path}: {error.strerror or error}")


def _scan(file: BinaryIO, path: str) -> Iterator[tuple[Row, int]]:
    """Each row, with the number of bytes up to its end."""
    end = number = 0
    while line := file.readline(_LONGEST_LINE):
        end += len(line)
        number += 1
        if not line.strip():
            continue
        try:
            row = json.loads(line.decode("utf-8-sig"))
        except (ValueError, RecursionError):
            is_last = not line.endswith(b"\n") and len(line) < _LONGEST_LINE
            if is_last and _OPENING.startswith(line[: len(_OPENING)]):
                return
            row = None
        yield _checked(row, f"{path}:{number}"), end


def _checked(row: object, place: str) -> Row:
    if not isinstance(row, dict) or "format" not in row:
        raise ResultFileError(f"{place}: not a row of a result file of `prove batch`")
    if row["format"] != FORMAT:
        raise ResultFileError(
            f"{place}: unknown format {row['format']!r}; this version reads format {FORMAT}"
        )
    for key in ("problem", "configuration", "status"):
        if not isinstance(row.get(key), str):
            raise ResultFileError(f"{place}: not a row of a result file: it has no {key}")
    return row
