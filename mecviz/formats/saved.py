"""The JSON format, which holds a whole value. docs/formats.md defines it.

Every later release must read version 1 as it stands here. A new key means a new version.
"""

import json
import math
import re
from collections import Counter
from typing import Any, get_args, get_type_hints

from mecviz.core.marked import Node, Pair, Point
from mecviz.core.steps import Setting, Statement, Step
from mecviz.core.value import MEC
from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.errors import MecvizError
from mecviz.formats.builder import check_edge_count, check_node_count
from mecviz.formats.limits import MAX_NESTING
from mecviz.formats.names import UNPRINTABLE, check_literal
from mecviz.formats.source import excerpt

VERSION = 1

_KINDS = get_args(get_type_hints(Step)["kind"])
_EFFECTS = get_args(get_type_hints(Statement)["effect"])
_TYPE_NAMES = {str: "text", list: "a list", dict: "an object", bool: "true or false", int: "a whole number"}


def write(mec: MEC) -> str:
    check_literal(mec.nodes, "JSON")
    setting = mec._setting
    content = {
        "format": "mecviz",
        "version": VERSION,
        "nodes": list(mec.nodes),
        "directed": list(mec.directed),
        "undirected": list(mec.undirected),
        "steps": [_step_content(step) for step in mec.steps],
        "title": setting.title,
        "note": setting.note,
        "positions": [[node, float(x), float(y)] for node, (x, y) in setting.positions.items()],
        "truth": setting.truth,
        "seed": None if setting.seed is None else int(setting.seed),
        "hidden": setting.hidden,
        "challenge": setting.challenge,
        "excluded": setting.excluded,
        "budget": None if mec.budget == DEFAULT_BUDGET else mec.budget,
    }
    try:
        rows = [f'  "{k}": {json.dumps(v, ensure_ascii=False, allow_nan=False)}' for k, v in content.items()]
    except (TypeError, ValueError) as error:
        raise MecvizError(f"JSON cannot hold this value: {error}.") from None
    escaped = (re.sub(UNPRINTABLE, lambda match: f"\\u{ord(match[0]):04x}", row) for row in rows)
    return "{\n" + ",\n".join(escaped) + "\n}\n"


def read(text: str) -> MEC:
    content = _parse(text)
    if not isinstance(content, dict) or content.pop("format", None) != "mecviz":
        raise MecvizError('This JSON was not saved by mecviz: it lacks "format": "mecviz".')
    version = content.pop("version", None)
    if type(version) is int and version > VERSION:
        raise MecvizError(
            f"This file has format version {version}, from a newer mecviz; this one reads up to "
            f"version {VERSION}. Upgrade mecviz to open it."
        )
    try:
        if type(version) is not int or version < 1:
            raise MecvizError('"version" must be a whole number from 1.')
        return _restore(_Fields(content))
    except MecvizError as error:
        raise MecvizError(f"The saved work is damaged: {error}") from None


def _step_content(step: Step) -> dict[str, Any]:
    return {
        "kind": step.kind,
        "arcs": step.arcs,
        "name": step.name,
        "statements": [{"text": s.text, "effect": s.effect, "arcs": s.arcs} for s in step.statements],
        "targets": step.targets,
        "supposed": step.supposed,
    }


def _parse(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except RecursionError:
        raise MecvizError(f"The JSON is nested more than {MAX_NESTING} deep, which is the limit.") from None
    except ValueError as error:
        raise MecvizError(f"The JSON is damaged: {error}.") from None


def _without_repeats(items: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(content := dict(items)) < len(items):
        raise ValueError(f"the key {excerpt(Counter(key for key, _ in items).most_common(1)[0][0])} repeats")
    return content


class _Fields:
    """A JSON object whose keys are taken one by one, so that none is overlooked."""

    def __init__(self, content: Any) -> None:
        if not isinstance(content, dict):
            raise MecvizError("each step and each statement must be an object.")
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

    def finish(self) -> None:
        if self._left:
            raise MecvizError(f"{excerpt(next(iter(self._left)))} is no key of version {VERSION}.")


class _Names:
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

    def pairs(self, content: list[Any]) -> tuple[Pair, ...]:
        check_edge_count(len(content))
        if not all(isinstance(pair, list) and len(pair) == 2 for pair in content):
            raise MecvizError("each edge must be a list of two nodes.")
        return tuple((self.node(u), self.node(v)) for u, v in content)

    def arcs(self, content: list[Any], mec: MEC) -> tuple[Pair, ...]:
        return tuple(mec._pair(u, v) for u, v in self.pairs(content))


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


def _restore(fields: _Fields) -> MEC:
    names = _Names(fields.take("nodes", list))
    directed, undirected = (names.pairs(fields.take(key, list)) for key in ("directed", "undirected"))
    mec = MEC(nodes=list(names.nodes), directed=directed, undirected=undirected)
    steps = tuple(_step(_Fields(step), names, mec) for step in fields.take("steps", list, []))
    truth = fields.take("truth", list, None)
    setting = Setting(
        title=fields.take("title", str, ""),
        note=fields.take("note", str, ""),
        positions=dict(_position(entry, names) for entry in fields.take("positions", list, [])),
        truth=None if truth is None else _truth(names.arcs(truth, mec), mec),
        seed=fields.take("seed", int, None),
        hidden=fields.take("hidden", bool, False),
        challenge=fields.take("challenge", bool, False),
        excluded=tuple(map(names.node, fields.take("excluded", list, []))),
    )
    budget = fields.take("budget", int, None)
    fields.finish()
    return mec._replace(steps=steps, setting=setting).with_budget(
        DEFAULT_BUDGET if budget is None else budget
    )


def _step(fields: _Fields, names: _Names, mec: MEC) -> Step:
    step = Step(
        kind=fields.choice("kind", _KINDS),
        arcs=names.arcs(fields.take("arcs", list), mec),
        name=fields.take("name", str, ""),
        statements=tuple(_statement(_Fields(s), names, mec) for s in fields.take("statements", list, [])),
        targets=tuple(map(names.node, fields.take("targets", list, []))),
        supposed=fields.take("supposed", bool, False),
    )
    fields.finish()
    if step.kind == "assumption" and len(step.arcs) != 1:
        raise MecvizError("an assumption must have exactly one arc.")
    if step.kind == "experiment" and not step.targets:
        raise MecvizError("an experiment must have a target.")
    return step


def _statement(fields: _Fields, names: _Names, mec: MEC) -> Statement:
    text, effect = fields.take("text", str), fields.choice("effect", _EFFECTS)
    arcs = names.arcs(fields.take("arcs", list, []), mec)
    fields.finish()
    return Statement(text, effect, arcs)


def _position(entry: Any, names: _Names) -> tuple[Node, Point]:
    shaped = isinstance(entry, list) and len(entry) == 3
    if not shaped or not all(type(number) in (int, float) and abs(number) < 1e308 for number in entry[1:]):
        raise MecvizError("each position must be a node and two finite numbers.")
    return names.node(entry[0]), (float(entry[1]), float(entry[2]))


def _truth(arcs: tuple[Pair, ...], mec: MEC) -> tuple[Pair, ...]:
    chosen = set(arcs)
    complete = all((u, v) in chosen or (v, u) in chosen for u, v in mec.undirected)
    if not complete or mec._replace(steps=(Step("batch", arcs),)).conflict():
        raise MecvizError('"truth" is no DAG of the class.')
    return arcs
