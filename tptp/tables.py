"""LALR tables for grammar.lark: built by lark, and cached so that a normal start skips lark.

This file imports nothing of its package, so that a build script can load it alone.
"""

import marshal
import os
import sys
import zlib
from contextlib import suppress
from functools import cache
from typing import Any, Final

CACHE_NAME: Final = "grammar.tables"
END: Final = "$END"
_FORMAT: Final = b"1"  # part of the checksum: change it with the layout of Tables


class Tables:
    """The automaton, with symbols, states and rules numbered.

    `moves[state + symbol]` is 0 for an error, a state to shift or go to when positive, and
    `-1 - rule` to reduce. A state is the offset of its row, which saves a multiplication.
    """

    def __init__(self, data: dict[str, Any]) -> None:
        self.symbols: list[str] = data["symbols"]  # terminals first
        self.terminal_count: int = data["terminal_count"]
        self.literals: dict[str, int] = data["literals"]
        self.patterns: dict[str, str] = data["patterns"]  # by terminal name, in matching order
        self.ignored: list[str] = data["ignored"]
        self.moves: list[int] = data["moves"]
        self.start: int = data["start"]
        self.accept: int = data["accept"]
        self.rule_symbols: list[int] = data["rule_symbols"]
        self.rule_lengths: list[int] = data["rule_lengths"]
        self.rule_actions: list[str] = data["rule_actions"]


def grammar() -> str:
    with open(os.path.join(_home(), "grammar.lark"), encoding="utf-8") as file:
        return file.read()


@cache
def load() -> Tables:
    return load_from(_home())


def load_from(directory: str) -> Tables:
    """The tables cached in `directory`; rebuilt if they are missing, stale or damaged."""
    with suppress(OSError), open(os.path.join(directory, CACHE_NAME), "rb") as file:
        checksum, payload = file.read(4), file.read()
        if checksum == _checksum(payload):
            return Tables(marshal.loads(payload))
    data = _build()
    with suppress(OSError):  # a read-only install still works, only with a slower start
        _write(directory, data)
    return Tables(data)


def write_cache(directory: str | os.PathLike[str]) -> None:
    """Build the tables and store them in `directory`."""
    os.makedirs(directory, exist_ok=True)
    _write(os.fspath(directory), _build())


def _home() -> str:
    return os.path.dirname(os.path.abspath(__file__))


def _checksum(payload: bytes) -> bytes:
    return zlib.crc32(_FORMAT + grammar().encode() + payload).to_bytes(4, "big")


def _write(directory: str, data: dict[str, Any]) -> None:
    target = os.path.join(directory, CACHE_NAME)
    temporary = f"{target}.{os.urandom(6).hex()}"
    payload = marshal.dumps(data, 4)
    try:
        with open(temporary, "wb") as file:
            file.write(_checksum(payload) + payload)
        os.replace(temporary, target)
    finally:
        with suppress(OSError):
            os.remove(temporary)


def _build() -> dict[str, Any]:
    import lark

    parser = lark.Lark(grammar(), parser="lalr", lexer="basic")
    table: Any = parser.parse_interactive("").parser_state.parse_conf.parse_table
    terminals = sorted(parser.terminals, key=lambda t: (-t.priority, t.name))
    rules = list(parser.rules)
    symbols = [END] + [str(terminal.name) for terminal in terminals]
    symbols += sorted({str(rule.origin.name) for rule in rules})
    number = {name: index for index, name in enumerate(symbols)}
    width = len(symbols)
    # Row 0 stays empty, so that 0 can mean an error.
    moves = [0] * ((len(table.states) + 1) * width)
    for state, row in table.states.items():
        for symbol, (_, target) in row.items():
            move = (target + 1) * width if isinstance(target, int) else -1 - rules.index(target)
            moves[(state + 1) * width + number[symbol]] = move
    return {
        "symbols": symbols,
        "terminal_count": len(terminals) + 1,
        "literals": {t.pattern.value: number[t.name] for t in terminals if t.pattern.type == "str"},
        "patterns": {str(t.name): t.pattern.value for t in terminals if t.pattern.type == "re"},
        "ignored": [str(name) for name in parser.ignore_tokens],
        "moves": moves,
        "start": (table.start_states["start"] + 1) * width,
        "accept": (table.end_states["start"] + 1) * width,
        "rule_symbols": [number[rule.origin.name] for rule in rules],
        "rule_lengths": [len(rule.expansion) for rule in rules],
        "rule_actions": [str(rule.alias or "") for rule in rules],
    }


if __name__ == "__main__":
    write_cache(sys.argv[1] if len(sys.argv) > 1 else _home())
