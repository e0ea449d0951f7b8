"""From text to S-expressions. An atom is a string, spelled as it is to be printed."""

from __future__ import annotations

import re
from typing import Final, NoReturn

from tptp.errors import InputError, TptpError, TptpSyntaxError
from tptp.location import Location
from tptp.parser import MAX_DEPTH

_TOKEN: Final = re.compile(r'[()]|[^\s()|";]+|;[^\n]*|\|[^|]*\||"[^"]*+(?:""[^"]*+)*+"|["|]')
_SIMPLE: Final = re.compile(r"[A-Za-z~!@$%^&*_+=<>.?/-][\w~!@$%^&*+=<>.?/-]*", re.ASCII)
_RESERVED: Final = frozenset({"!", "_", "as", "let", "forall", "exists", "match", "par"})
NUMBER: Final = re.compile(r"-?[0-9]+(\.[0-9]+)?")


class Group(list["Group | str"]):
    """What stands between two parentheses."""

    __slots__ = ("offset",)
    offset: int


Node = Group | str


class Source:
    """A script's commands, up to its first syntax error."""

    def __init__(self, text: str, path: str) -> None:
        self._text = text
        self._path = path
        self.commands: list[Group] = []
        self.error: TptpError | None = None
        try:
            self._parse()
        except TptpSyntaxError as error:
            self.error = error

    def fail(self, cause: str, group: Group, index: int | None = None) -> NoReturn:
        """Refuse a group, or its member at `index`."""
        raise InputError(cause, self.location(group, index))

    def location(self, group: Group, index: int | None = None) -> Location:
        offset = group.offset
        if index is not None:
            # Atoms keep no offset, so that reading is quick; scan for this one again.
            depth = 0
            for match in _TOKEN.finditer(self._text, offset + 1):
                token = match[0]
                if depth == 0 and token[0] != ";":
                    if index == 0 or token == ")":
                        offset = match.start()
                        break
                    index -= 1
                depth += (token == "(") - (token == ")")
        return Location(self._path, self._text, offset)

    def _parse(self) -> None:
        stack: list[Group] = []
        for match in _TOKEN.finditer(self._text):
            token = match[0]
            if token == "(":
                group = Group()
                group.offset = match.start()
                if len(stack) > MAX_DEPTH:
                    self._refuse(f"nested more than {MAX_DEPTH} levels deep", group.offset)
                if stack:
                    stack[-1].append(group)
                stack.append(group)
            elif token[0] == ";":
                continue
            elif not stack:
                self._refuse(f"a command must start with (, not {brief(token)}", match.start())
            elif token == ")":
                group = stack.pop()
                if not stack:
                    self.commands.append(group)
                    if group == ["exit"]:
                        return
            elif token in ("|", '"'):
                self._refuse(f"this {token} is never closed", match.start())
            else:
                stack[-1].append(_unquoted(token) if token[0] == "|" else token)
        if stack:
            self._refuse("this ( is never closed", stack[0].offset)

    def _refuse(self, cause: str, offset: int) -> NoReturn:
        raise TptpSyntaxError(cause, Location(self._path, self._text, offset))


def _unquoted(token: str) -> str:
    """`|a|` and `a` are one symbol."""
    inner = token[1:-1]
    return inner if _SIMPLE.fullmatch(inner) and inner not in _RESERVED else token


def is_symbol(atom: str) -> bool:
    return atom[0] == "|" or (_SIMPLE.fullmatch(atom) is not None and atom not in _RESERVED)


def show(node: Node) -> str:
    tokens: list[str] = []
    todo = [node]
    while todo:
        node = todo.pop()
        if tokens and tokens[-1] != "(" and node != ")":
            tokens.append(" ")
        if isinstance(node, str):
            tokens.append(node)
        else:
            tokens.append("(")
            todo += [")", *reversed(node)]
    return "".join(tokens)


def brief(node: Node) -> str:
    """For a message."""
    text = show(node)
    return text if len(text) <= 60 else text[:57] + "..."


def string(text: str) -> str:
    """`text` as a string literal on one line."""
    printable = "".join([c if c.isprintable() else " " for c in text])
    return '"' + printable.replace('"', '""') + '"'
