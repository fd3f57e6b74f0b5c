"""From each released version of the JSON to the next. tests/document/saved/ has files that they wrote."""

from collections.abc import Callable
from typing import Any

from mecviz.document.saved.strict_json import JsonObject
from mecviz.errors import MecvizError
from mecviz.formats.source import excerpt

Content = dict[str, Any]

_IN_BOTH = {"nodes", "directed", "undirected", "steps", "title", "note", "positions", "truth", "excluded"}
_KEYS = {
    1: _IN_BOTH | {"challenge", "budget", "seed", "hidden"},
    2: _IN_BOTH | {"challenge", "budget", "drawn", "laid_out", "parts", "question"},
}
_KEYS[3] = _KEYS[2] | {"declined", "edited", "unmeasured", "learned", "simulation", "costs", "exercise"}
_KEYS_OF_A_STEP_IN_3 = {"origin", "arcs", "name", "statements", "targets"}
_ORIGIN_BY_KIND = {"assumption": "assumed", "batch": "batch", "experiment": "simulated"}


def migrate(content: Content, version: int) -> None:
    """Changes `content`, in place, into what the newest version would hold."""
    while version in _TO_NEXT:
        if unknown := content.keys() - _KEYS[version]:
            raise MecvizError(f"{excerpt(min(unknown))} is no key of version {version}.")
        _TO_NEXT[version](content)
        version += 1


def _from_1(content: Content) -> None:
    """Version 1 left the truth's compelled arrows out, and put nothing aside for a challenge."""
    keys = JsonObject(content)
    arrows, seed = keys.take("truth", list, None), keys.take("seed", int, None)
    hidden, playing = keys.take("hidden", bool, False), keys.take("challenge", bool, False)
    compelled = content.get("directed")
    if arrows is not None and isinstance(compelled, list):
        content["truth"] = {"arrows": compelled + arrows, "seed": seed, "hidden": hidden}
        if playing:
            content["challenge"] = {"truth": dict(content["truth"]), "excluded": content.get("excluded", [])}


def _from_2(content: Content) -> None:
    """Version 2 told where a step came from by its kind and its name, and an edit by the title."""
    content["edited"] = str(content.get("title")).endswith(" (edited)")
    content["steps"] = JsonObject(content).take("steps", list, [])
    for step in content["steps"]:
        keys = JsonObject(step)
        if "origin" in step:
            raise MecvizError("“origin” is no key of version 2.")
        kind, supposed = keys.choice("kind", _ORIGIN_BY_KIND), keys.take("supposed", bool, False)
        step["origin"] = _ORIGIN_BY_KIND[kind]
        if kind == "experiment" and supposed:
            step["origin"] = "supposed"
        elif step.get("name") == "extra arrows" and not step.get("statements") and content.get("drawn"):
            step |= {"origin": "drawn", "name": ""}


def _from_3(content: Content) -> None:
    """Version 3 kept only arrows. A batch still requires just those, and a result forbids their opposites."""
    content["steps"] = JsonObject(content).take("steps", list, [])
    for step in content["steps"]:
        keys = JsonObject(dict(step) if isinstance(step, dict) else step)
        if unknown := step.keys() - _KEYS_OF_A_STEP_IN_3:
            raise MecvizError(f"{excerpt(min(unknown))} is no key of version 3.")
        if keys.take("origin", str) == "recorded":
            arcs = (arc for arc in keys.take("arcs", list) if isinstance(arc, list))
            step["rules"] = [{"kind": "forbidden", "tails": arc[1:], "heads": arc[:1]} for arc in arcs]


_TO_NEXT: dict[int, Callable[[Content], None]] = {1: _from_1, 2: _from_2, 3: _from_3}
