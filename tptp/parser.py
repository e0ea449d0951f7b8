"""The LALR loop. It runs lark's tables, many times faster than lark's own runtime does."""

import gc
from typing import Final

from tptp import tables
from tptp.actions import CODES, PASS, Builder
from tptp.diagnosis import diagnose
from tptp.errors import InputError
from tptp.location import Location
from tptp.scanner import SKIP, Scanner
from tptp.syntax import Annotated, Apply, Directive, Include

# Later passes recurse on the tree, and compiled recursion has no depth check of its own.
MAX_DEPTH: Final = 20_000


def parse(text: str, path: str = "<text>") -> list[Annotated | Include | Directive]:
    """The statements of `text`, with includes left as they are. `path` is for messages."""
    # Trees have no cycles, and the collector would walk them again and again as they grow.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return _run(tables.load(), text, path)
    finally:
        if collecting:
            gc.enable()


def _run(grammar: tables.Tables, text: str, path: str) -> list[Annotated | Include | Directive]:
    moves, lengths, results = grammar.moves, grammar.rule_lengths, grammar.rule_symbols
    actions = [CODES[name] for name in grammar.rule_actions]
    accept = grammar.accept
    scanner = Scanner(text)
    builder = Builder(text, path)
    # Four parallel stacks. Entries above `top` are stale: overwriting is cheaper than popping.
    values, offsets = builder.values, builder.offsets
    states: list[int] = []
    depths: list[int] = []
    _grow(states, depths, builder)
    top = 0
    state = states[0] = grammar.start
    offset = 0
    while True:
        for piece in scanner.pieces(offset):
            token = scanner.token(piece)
            symbol = token.symbol
            if symbol == SKIP:
                offset += len(piece)
                continue
            # A token pushes at most one empty rule and itself.
            if top + 3 > len(states):
                _grow(states, depths, builder)
            move = moves[state + symbol] if symbol >= 0 else 0
            while move < 0:
                rule = -1 - move
                length = lengths[rule]
                action = actions[rule]
                if action != PASS:
                    top -= length - 1
                    values[top] = builder.build(action, top, length)
                    depths[top] = depths[top - 1]
                elif length == 0:
                    top += 1
                    values[top] = None
                    depths[top] = depths[top - 1]
                state = states[top] = moves[states[top - 1] + results[rule]]
                move = moves[state + symbol]
            if move == 0:
                if symbol == 0 and state == accept:
                    return builder.statements
                keyword = values[2] if top >= 2 else None
                language = keyword.name if isinstance(keyword, Apply) else ""
                found = piece.rstrip(" \t\r\n\f")
                raise diagnose(grammar, states[: top + 1], language, found, text, path, offset)
            depth = depths[top] + token.opens
            if depth > MAX_DEPTH + 1:  # the statement's own parenthesis is not counted
                message = f"nested more than {MAX_DEPTH} levels deep"
                raise InputError(message, Location(path, text, offset))
            top += 1
            state = states[top] = move
            values[top] = token.value
            offsets[top] = offset
            depths[top] = depth
            offset += len(piece)


def _grow(states: list[int], depths: list[int], builder: Builder) -> None:
    room = [0] * (len(states) + 64)
    states.extend(room)
    depths.extend(room)
    builder.values.extend(room)
    builder.offsets.extend(room)
