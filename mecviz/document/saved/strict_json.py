"""Reading JSON strictly: each key is taken once, by its type, and names are the file's own nodes."""

import json
import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

from mecviz.core.marked import Node, Pair, Point
from mecviz.document.saved.limits import check_length
from mecviz.errors import MecvizError
from mecviz.formats.builder import check_edge_count, check_node_count
from mecviz.formats.limits import MAX_NESTING
from mecviz.formats.source import excerpt, parse_json

REQUIRED: Any = object()  # in place of a default
_TYPE_NAMES = {str: "text", list: "a list", dict: "an object", bool: "true or false", int: "a whole number"}

Item = TypeVar("Item", bound=Hashable)


def parse(text: str) -> Any:
    return parse_json(text, object_pairs_hook=_object)


def _object(items: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(items)
    if len(content) < len(items):
        ((repeated, _),) = Counter(key for key, _ in items).most_common(1)
        raise ValueError(f"the key {excerpt(repeated)} repeats")
    return content


def each_once(items: Iterable[Item], key: str) -> tuple[Item, ...]:
    """Stops at the first repeat, so that a long list of them costs nothing."""
    seen: dict[Item, None] = {}
    for item in items:
        if item in seen:
            raise MecvizError(f'"{key}" lists {excerpt(repr(item))} twice.')
        seen[item] = None
    return tuple(seen)


class JsonObject:
    """Its keys are taken one by one, and none may be left at the end of `with`."""

    def __init__(self, content: Any, nodes: Mapping[Node, Node] | None = None) -> None:
        if not isinstance(content, dict):
            raise MecvizError(f"{excerpt(json.dumps(content))} must be an object.")
        self._left = content
        self._nodes = nodes or {}

    def __enter__(self) -> "JsonObject":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if self._left and not failure:
            raise MecvizError(f"{excerpt(next(iter(self._left)))} is no key of its version.")

    def take(self, key: str, kind: type, default: Any = REQUIRED) -> Any:
        if key not in self._left and default is REQUIRED:
            raise MecvizError(f'"{key}" is missing.')
        value = self._left.pop(key, default)
        if type(value) is not kind and value is not default:
            raise MecvizError(f'"{key}" must be {_TYPE_NAMES[kind]}.')
        return value

    def text(self, key: str, default: Any = REQUIRED) -> str:
        """Words that the page will show."""
        text: str = self.take(key, str, default)
        check_length(text, f'"{key}"')
        return text

    def skip_the_rest(self) -> None:
        self._left.clear()

    def amount(self, key: str) -> float | None:
        """Take a finite number from 0 up, if there is one."""
        value = self._left.pop(key, None)
        if value is not None and not (_finite([value]) and value >= 0):
            raise MecvizError(f'"{key}" must be a number from 0 up.')
        return None if value is None else float(value)

    def choice(self, key: str, choices: Iterable[str]) -> Any:
        value = self.take(key, str)
        if value not in tuple(choices):
            raise MecvizError(f'"{key}" must be one of {", ".join(choices)}.')
        return value

    def inner(self, key: str) -> "JsonObject | None":
        content = self.take(key, dict, None)
        return None if content is None else JsonObject(content, self._nodes)

    def inner_list(self, key: str) -> Iterator["JsonObject"]:
        return (JsonObject(content, self._nodes) for content in self.take(key, list, []))

    def take_the_nodes(self) -> tuple[Node, ...]:
        """The file's "nodes", which all other names must be among."""
        listed = self.take("nodes", list)
        check_node_count(len(listed))
        nodes = each_once(map(as_name, listed), "nodes")
        self._nodes = {node: node for node in nodes}
        return nodes

    def node(self, content: Any) -> Node:
        """Unlike elsewhere, `"1"` never stands for `1` here."""
        name = as_name(content)
        if name not in self._nodes:
            raise MecvizError(f'{excerpt(repr(name))} is not among the "nodes".')
        return self._nodes[name]

    def nodes(self, key: str) -> tuple[Node, ...]:
        return each_once(map(self.node, self.take(key, list, [])), key)

    def pairs(self, key: str, default: Any = REQUIRED) -> tuple[Pair, ...]:
        return each_once(self.as_pairs(self.take(key, list, default)), key)

    def pairs_as_drawn(self, key: str, default: Any = REQUIRED) -> tuple[Pair, ...]:
        """Version 2 wrote a drawn edge as often as its source had listed it, so a repeat is passed over."""
        return tuple(dict.fromkeys(self.as_pairs(self.take(key, list, default))))

    def as_pairs(self, content: list[Any]) -> Iterator[Pair]:
        check_edge_count(len(content))
        for pair in content:
            if not isinstance(pair, list) or len(pair) != 2:
                raise MecvizError("each edge must be a list of two nodes.")
            yield self.node(pair[0]), self.node(pair[1])

    def numbers_by_node(self, key: str, width: int) -> dict[Node, tuple[float, ...]]:
        """From rows that each have a node and `width` numbers."""
        rows = self.take(key, list, [])
        if not all(isinstance(row, list) and len(row) == 1 + width and _finite(row[1:]) for row in rows):
            numbers = "a finite number" if width == 1 else f"{width} finite numbers"
            raise MecvizError(f'each of the "{key}" must be a node and {numbers}.')
        nodes = each_once((self.node(row[0]) for row in rows), key)
        return {node: tuple(map(float, row[1:])) for node, row in zip(nodes, rows, strict=True)}

    def positions(self) -> dict[Node, Point]:
        return {node: (x, y) for node, (x, y) in self.numbers_by_node("positions", 2).items()}


def _finite(numbers: list[Any]) -> bool:
    return all(type(number) in (int, float) and abs(number) < 1e308 for number in numbers)


def as_name(content: Any, depth: int = 0) -> Node:
    """Read a name, be it among the nodes or not."""
    match content:
        case str():
            check_length(content, "a name")
            return content
        case int():
            return content
        case float() if math.isfinite(content):
            return content
        case list() if depth < MAX_NESTING:
            return tuple(as_name(part, depth + 1) for part in content)
        case list():
            raise MecvizError(f"a name is nested more than {MAX_NESTING} deep, which is the limit.")
    raise MecvizError("a name must be text, a finite number, true, false or a list of those.")
