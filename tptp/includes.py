"""Finding and expanding included files, on disk or in a bundle made by `gather`."""

import os
import re
from collections.abc import Iterable, Mapping
from typing import Final, final

from tptp.errors import InputError
from tptp.location import Location
from tptp.parser import parse
from tptp.reading import MAX_BYTES, read_text
from tptp.syntax import Annotated, Directive, Include
from tptp.words import WORD_PATTERN, canonical, unquote

MAX_INCLUDE_DEPTH: Final = 200
# A few tiny files that each include the next twice would expand for ever if they were free.
_MINIMUM_CHARGE: Final = 1 << 14

_GAP: Final = r"(?:\s|%[^\n]*\n|/\*(?:[^*]|\*(?!/))*\*/)*"
_INCLUDE: Final = rf"{_GAP}(include){_GAP}\({_GAP}({WORD_PATTERN})"
_STOP_OR_SKIPPED: Final = (
    r"""\.|%[^\n]*|/\*[\s\S]*?(?:\*/|\Z)|'(?:[^'\\\n]|\\.)*'?|"(?:[^"\\\n]|\\.)*"?"""
)


def read(path: str) -> list[Annotated | Directive]:
    """The statements of a file, with its includes expanded."""
    return expand(parse(read_text(path), path), path)


def expand(
    statements: Iterable[Annotated | Include | Directive],
    path: str,
    files: Mapping[str, str] | None = None,
) -> list[Annotated | Directive]:
    """Replace each include among the statements of the file `path` by what it selects.

    Given `files`, texts by path as from `gather`, the disk is never touched.
    """
    return _Expansion(files).run(statements, [path], None)


def gather(path: str) -> dict[str, str]:
    """All that `expand` needs for the problem `path`, for use on a machine without its files.

    The result maps paths to texts. It also records where each include was found, under a key
    that no path can equal, because the other machine's `$TPTP` may differ.
    """
    files = {path: read_text(path)}
    spelling = {os.path.realpath(path): path}
    pending = [path]
    while pending:
        parent = pending.pop()
        for include in _skim(files[parent], parent):
            found = _find_on_disk(include, parent)
            found = spelling.setdefault(os.path.realpath(found), found)
            files[_link(parent, include)] = found
            if found not in files:
                files[found] = _read_included(found, include)
                pending.append(found)
    return files


@final
class _Expansion:
    def __init__(self, files: Mapping[str, str] | None) -> None:
        self._files = files
        self._parsed: dict[str, tuple[list[Annotated | Include | Directive], int]] = {}
        self._size = 0

    def run(
        self,
        statements: Iterable[Annotated | Include | Directive],
        chain: list[str],
        directive: Directive | None,
    ) -> list[Annotated | Directive]:
        """Expand the last file of `chain`, which starts with `directive` in force."""
        result: list[Annotated | Directive] = []
        for statement in statements:
            if isinstance(statement, Include):
                included = self._include(statement, chain, directive)
                result.extend(included)
                if any(isinstance(item, Directive) for item in included):
                    result.append(directive or Directive("query", None, None, statement.location))
            else:
                if isinstance(statement, Directive):
                    directive = statement
                result.append(statement)
        return result

    def _include(
        self, include: Include, chain: list[str], directive: Directive | None
    ) -> list[Annotated | Directive]:
        files = self._files
        if files is None:
            path = _find_on_disk(include, chain[-1])
        else:
            path = _find_in_bundle(include, chain[-1], files)
        self._check_chain(chain, path, include.location)
        if path not in self._parsed:
            text = _read_included(path, include) if files is None else files[path]
            self._parsed[path] = parse(text, path), len(text)
        statements, size = self._parsed[path]
        self._size += max(size, _MINIMUM_CHARGE)
        if self._size > MAX_BYTES:
            message = f"too many includes, or more than {MAX_BYTES >> 20} MB of them"
            raise InputError(message, include.location)
        return _select(self.run(statements, [*chain, path], directive), include)

    def _check_chain(self, chain: list[str], path: str, location: Location) -> None:
        for index, outer in enumerate(chain):
            if self._same_file(outer, path):
                cycle = " -> ".join([*chain[index:], path])
                raise InputError(f"include cycle: {cycle}", location)
        if len(chain) > MAX_INCLUDE_DEPTH:
            raise InputError(f"includes are nested more than {MAX_INCLUDE_DEPTH} deep", location)

    def _same_file(self, a: str, b: str) -> bool:
        if self._files is not None:
            return os.path.normpath(a) == os.path.normpath(b)
        return os.path.exists(a) and os.path.samefile(a, b)


def _select(items: list[Annotated | Directive], include: Include) -> list[Annotated | Directive]:
    if include.selection is None:
        return items
    present = {item.name for item in items if isinstance(item, Annotated)}
    missing = [name for name in include.selection if name not in present]
    if missing:
        message = f"{include.path} has no formula named {', '.join(missing)}"
        raise InputError(message, include.location)
    wanted = set(include.selection)
    # The selected formulas cannot be read without the declarations of their symbols.
    return [
        item
        for item in items
        if isinstance(item, Directive) or item.role == "type" or item.name in wanted
    ]


def _places(name: str, parent: str) -> list[str]:
    folders = [os.path.dirname(parent)]
    root = os.environ.get("TPTP")
    if root:
        folders.append(root)
    # In a copy of the TPTP library, Axioms/ stands beside Problems/.
    folder = os.path.dirname(os.path.abspath(parent))
    while "Problems" in folder.split(os.sep):
        folder = os.path.dirname(folder)
        folders.append(folder)
    return list(dict.fromkeys([os.path.join(folder, name) for folder in folders]))


def _find_on_disk(include: Include, parent: str) -> str:
    places = _places(include.path, parent)
    for place in places:
        if os.path.isfile(place):
            return place
    hint = "" if os.environ.get("TPTP") else " ($TPTP is not set)"
    message = f"cannot find the included file {include.path}; tried {', '.join(places)}{hint}"
    raise InputError(message, include.location)


def _find_in_bundle(include: Include, parent: str, files: Mapping[str, str]) -> str:
    beside = os.path.normpath(os.path.join(os.path.dirname(parent), include.path))
    path = files.get(_link(parent, include), beside)
    if path not in files:
        message = f"cannot find the included file {include.path}; tried {path} in the given files"
        raise InputError(message, include.location)
    return path


def _link(parent: str, include: Include) -> str:
    return f"{parent}\0{include.path}"


def _read_included(path: str, include: Include) -> str:
    try:
        return read_text(path)
    except InputError as error:
        raise InputError(error.message, include.location) from None


def _skim(text: str, path: str) -> list[Include]:
    """The includes of a text, without their selections, found without parsing its formulas."""
    last = text.rfind("include")
    if last < 0:
        return []
    stops = re.compile(_STOP_OR_SKIPPED).finditer(text, 0, last)
    starts = [0] + [stop.end() for stop in stops if stop.group() == "."]
    pattern = re.compile(_INCLUDE)
    includes: list[Include] = []
    for start in starts:
        found = pattern.match(text, start)
        if found is not None:
            name = unquote(canonical(found.group(2)))
            includes.append(Include(name, None, Location(path, text, found.start(1))))
    return includes
