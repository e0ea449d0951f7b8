"""From S-expressions to sorts."""

from __future__ import annotations

from typing import Final

from prover.inputs.smtlib.expressions import BOOLEAN, INTEGER, REAL, Type
from prover.inputs.smtlib.scopes import Constructor, Scopes
from prover.inputs.smtlib.syntax import Group, Source, brief

_BUILT_IN: Final = {"Bool": BOOLEAN, "Int": INTEGER, "Real": REAL}
_LONGEST_NAME: Final = 10_000  # a chain of `define-sort` can double a sort at each link


class SortReader:
    def __init__(self, source: Source, scopes: Scopes) -> None:
        self._source = source
        self._scopes = scopes
        self._array = Constructor("Array", 2)
        self._types: dict[tuple[Constructor, tuple[Type, ...]], Type] = {}
        self._parts: dict[Type, tuple[Constructor, tuple[Type, ...]]] = {}

    def read(self, parent: Group, index: int, parameters: dict[str, Type] | None = None) -> Type:
        node = parent[index]
        name = node[0] if isinstance(node, Group) and len(node) > 1 else node
        constructor = None
        if isinstance(name, str):
            if name is node and parameters and name in parameters:
                return parameters[name]
            constructor = self._scopes.sorts.get(name, self._array if name == "Array" else None)
            if constructor is None and name is node and name in _BUILT_IN:
                return _BUILT_IN[name]
        if constructor is None:
            self._source.fail(f"the sort {brief(node)} is not declared or supported", parent, index)
        args = []
        if isinstance(node, Group):
            args = [self.read(node, i, parameters) for i in range(1, len(node))]
        if len(args) != constructor.arity:
            cause = f"the sort {name} takes {constructor.arity} arguments, not {len(args)}"
            self._source.fail(cause, parent, index)
        try:
            if constructor.body is None:
                return self._apply(constructor, tuple(args))
            images = dict(zip(constructor.parameters, args, strict=True))
            return self._substitute(constructor.body, images)
        except OverflowError:
            self._source.fail(f"this sort is longer than {_LONGEST_NAME} characters", parent, index)

    def _apply(self, constructor: Constructor, args: tuple[Type, ...]) -> Type:
        type = self._types.get((constructor, args))
        if type is None:
            name = constructor.name
            if args:
                name = f"({name} {' '.join([arg.name for arg in args])})"
                if len(name) > _LONGEST_NAME:
                    raise OverflowError
            type = Type(name, (args[0], args[1]) if constructor is self._array else None)
            self._types[constructor, args] = type
            self._parts[type] = (constructor, args)
        return type

    def _substitute(self, type: Type, images: dict[Type, Type]) -> Type:
        if type not in self._parts:
            return images.get(type, type)
        constructor, args = self._parts[type]
        return self._apply(constructor, tuple([self._substitute(arg, images) for arg in args]))
