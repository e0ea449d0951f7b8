"""Files and bytes to text."""

import codecs
import os
from typing import Final

from tptp.errors import InputError

MAX_BYTES: Final = 512 << 20

_CHUNK: Final = 1 << 22
# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# With no mark, the zero bytes of the first characters, which are ASCII, give the encoding away.
_ZERO_PATTERNS: Final = {
    "x000": "utf-32-le",
    "000x": "utf-32-be",
    "x0x0": "utf-16-le",
    "0x0x": "utf-16-be",
}


def read_text(path: str) -> str:
    """The text of a file, or of a pipe or device."""
    data = bytearray()
    try:
        with open(path, "rb") as file:
            _check_size(os.fstat(file.fileno()).st_size, path)
            while chunk := file.read(_CHUNK):
                data.extend(chunk)
                _check_size(len(data), path)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except ValueError as problem:
        raise InputError(f"cannot read {path!r}: {problem}") from None
    return decode(bytes(data), path)


def decode(data: bytes, path: str) -> str:
    """UTF-8, UTF-16, UTF-32 or else Latin-1, as text whose lines end in a line feed."""
    _check_size(len(data), path)
    encoding = _wide_encoding(data)
    if encoding is None:
        data = data.removeprefix(codecs.BOM_UTF8)
    try:
        text = data.decode(encoding or "utf-8").removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        if encoding is not None:
            cause = f"it starts as {encoding.upper()} but is not, at byte {error.start}"
            raise InputError(f"cannot read {path}: {cause}") from None
        text = data.decode("latin-1")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    return _ZERO_PATTERNS.get("".join(["x" if byte else "0" for byte in data[:4]]))


def _check_size(size: int, path: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"cannot read {path}: it is larger than {MAX_BYTES >> 20} MB")
