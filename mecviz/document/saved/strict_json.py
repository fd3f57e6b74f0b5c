"""Reading JSON strictly: each key is taken once, by its type, and names are the file's own nodes."""

import json
import math
from collections import Counter
from typing import Any

from mecviz.core.marked import Node, Pair, Point
from mecviz.errors import MecvizError
from mecviz.formats.builder import check_edge_count, check_node_count
from mecviz.formats.limits import MAX_NESTING
from mecviz.formats.source import excerpt, parse_json

_TYPE_NAMES = {str: "text", list: "a list", dict: "an object", bool: "true or false", int: "a whole number"}


def parse(text: str) -> Any:
    return parse_json(text, object_pairs_hook=_without_repeats)


def _without_repeats(items: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(content := dict(items)) < len(items):
        raise ValueError(f"the key {excerpt(Counter(key for key, _ in items).most_common(1)[0][0])} repeats")
    return content


class Fields:
    """A JSON object whose keys are taken one by one, and none may be left at the end of `with`."""

    def __init__(self, content: Any) -> None:
        if not isinstance(content, dict):
            raise MecvizError(f"{excerpt(json.dumps(content))} must be an object.")
        self._left = content

    def take(self, key: str, kind: type, default: Any = ...) -> Any:
        if key not in self._left and default is ...:
            raise MecvizError(f'"{key}" is missing.')
        value = self._left.pop(key, default)
        if type(value) is not kind and value is not default:
            raise MecvizError(f'"{key}" must be {_TYPE_NAMES[kind]}.')
        return value

    def choice(self, key: str, choices: tuple[str, ...]) -> Any:
        if (value := self.take(key, str)) not in choices:
            raise MecvizError(f'"{key}" must be one of {", ".join(choices)}.')
        return value

    def __enter__(self) -> "Fields":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if self._left and not failure:
            raise MecvizError(f"{excerpt(next(iter(self._left)))} is no key of its version.")


class Names:
    """The file's nodes. Unlike elsewhere, `"1"` never stands for `1` here."""

    def __init__(self, listed: list[Any]) -> None:
        check_node_count(len(listed))
        self.nodes = {node: node for node in map(_name, listed)}
        if len(self.nodes) < len(listed):
            raise MecvizError('"nodes" lists a node twice.')

    def node(self, content: Any) -> Node:
        if (name := _name(content)) not in self.nodes:
            raise MecvizError(f'{excerpt(repr(name))} is not among the "nodes".')
        return self.nodes[name]

    def among(self, fields: Fields, key: str) -> tuple[Node, ...]:
        return tuple(map(self.node, fields.take(key, list, [])))

    def pairs(self, content: list[Any]) -> tuple[Pair, ...]:
        check_edge_count(len(content))
        if not all(isinstance(pair, list) and len(pair) == 2 for pair in content):
            raise MecvizError("each edge must be a list of two nodes.")
        return tuple((self.node(u), self.node(v)) for u, v in content)

    def positions(self, content: list[Any]) -> dict[Node, Point]:
        for entry in content:
            shaped = isinstance(entry, list) and len(entry) == 3
            if not shaped or not all(type(n) in (int, float) and abs(n) < 1e308 for n in entry[1:]):
                raise MecvizError("each position must be a node and two finite numbers.")
        return {self.node(name): (float(x), float(y)) for name, x, y in content}


def _name(content: Any, depth: int = 0) -> Node:
    if isinstance(content, list):
        if depth >= MAX_NESTING:
            raise MecvizError(f"a name is nested more than {MAX_NESTING} deep, which is the limit.")
        return tuple(_name(part, depth + 1) for part in content)
    if (
        content is None
        or isinstance(content, dict)
        or (isinstance(content, float) and not math.isfinite(content))
    ):
        raise MecvizError("a name must be text, a finite number, true, false or a list of those.")
    return content
