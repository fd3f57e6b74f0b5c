"""The JSON format, which holds a whole document. docs/saved-work.md defines it.

Every later release must read each version as it stands. A new key means a new version.
"""

import json
import re
from dataclasses import replace
from hashlib import shake_128
from typing import Any, get_args, get_type_hints

from mecviz.core.cpdag import Cpdag, Numbered
from mecviz.core.diagnosis import exactly_a_cpdag
from mecviz.core.interventions import as_member
from mecviz.core.known import KnownClass
from mecviz.core.marked import MarkedGraph, Pair
from mecviz.core.steps import Statement, Step
from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.document.document import PART_KINDS, WHOLE, Challenge, Document, Layout, Part, Truth
from mecviz.document.interpreting import interpret
from mecviz.document.strict_json import Fields, Names, parse
from mecviz.errors import MecvizError, whole
from mecviz.formats.names import UNPRINTABLE, check_literal

VERSION = 2

_EDGES = ("directed", "undirected")
_KINDS = get_args(get_type_hints(Step)["kind"])
_EFFECTS = get_args(get_type_hints(Statement)["effect"])


def write(document: Document) -> str:
    known, drawn, challenge = document.known, document.drawn, document.challenge
    cpdag = known.cpdag
    check_literal(cpdag.nodes, "JSON")
    content = {
        "format": "mecviz",
        "version": VERSION,
        "nodes": cpdag.nodes,
        "directed": cpdag.directed,
        "undirected": cpdag.undirected,
        "drawn": drawn and {key: list(map(cpdag.pair, cpdag.arcs(getattr(drawn, key)))) for key in _EDGES},
        "steps": [
            step._asdict() | {"statements": [statement._asdict() for statement in step.statements]}
            for step in known.steps
        ],
        "title": document.title,
        "note": document.note,
        "positions": _rows(document.placed),
        "parts": [
            part._asdict() | {"positions": _rows(layout)}
            for part, layout in document.layouts.items()
            if part != WHOLE
        ],
        "truth": _truth_content(document.chosen_truth, cpdag),
        "excluded": document.excluded,
        "challenge": challenge and challenge._asdict() | {"truth": _truth_content(challenge.truth, cpdag)},
        "budget": None if known.budget == DEFAULT_BUDGET else known.budget,
    }
    try:
        rows = [f'  "{k}": {json.dumps(v, ensure_ascii=False, allow_nan=False)}' for k, v in content.items()]
    except (TypeError, ValueError) as error:
        raise MecvizError(f"JSON cannot hold this value: {error}.") from None
    escaped = (re.sub(UNPRINTABLE, lambda match: f"\\u{ord(match[0]):04x}", row) for row in rows)
    return "{\n" + ",\n".join(escaped) + "\n}\n"


def read(text: str) -> Document:
    content = parse(text)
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
        if version == 1:
            _migrate_from_1(content)
        return _restore(Fields(content))
    except MecvizError as error:
        raise MecvizError(f"The saved work is damaged: {error}") from None


def _migrate_from_1(content: dict[str, Any]) -> None:
    """Version 1 left the truth's compelled arrows out, and put nothing aside for a challenge."""
    if newer := {"drawn", "parts"} & content.keys():
        raise MecvizError(f"“{min(newer)}” is no key of version 1.")
    fields = Fields(content)
    arrows, seed = fields.take("truth", list, None), fields.take("seed", int, None)
    hidden, playing = fields.take("hidden", bool, False), fields.take("challenge", bool, False)
    if arrows is not None and isinstance(compelled := content.get("directed"), list):
        content["truth"] = {"arrows": compelled + arrows, "seed": seed, "hidden": hidden}
        if playing:
            content["challenge"] = {"truth": dict(content["truth"]), "excluded": content.get("excluded", [])}


def _rows(layout: Layout) -> list[list[Any]]:
    return [[node, float(x), float(y)] for node, (x, y) in layout.items()]


def _truth_content(truth: Truth | None, cpdag: Cpdag) -> dict[str, Any] | None:
    if not (truth and truth.hidden):
        return truth and truth._asdict()
    arrows = set(truth.arrows)
    bits = int("0" + "".join("01"[edge in arrows] for edge in cpdag.undirected), 2)
    return {"sealed": f"{bits ^ _mask(truth.seed, cpdag):x}", "seed": truth.seed}


def _mask(seed: int | None, cpdag: Cpdag) -> int:
    """Keeps a hidden DAG from a glance at the file, though not from a program."""
    size = len(cpdag.undirected)
    return int.from_bytes(shake_128(str(seed).encode()).digest(size // 8 + 1)) % 2**size


def _restore(fields: Fields) -> Document:
    names = Names(fields.take("nodes", list))
    cpdag = exactly_a_cpdag(Numbered(names.nodes, *(names.pairs(fields.take(key, list)) for key in _EDGES)))
    drawn = None
    if (content := fields.take("drawn", dict, None)) is not None:
        with Fields(content) as edges:
            directed, undirected = (list(names.pairs(edges.take(key, list))) for key in _EDGES)
        drawn = MarkedGraph(list(names.nodes), directed, undirected)
        meaning = interpret(drawn).meaning
        if not (isinstance(meaning, KnownClass) and meaning.cpdag.same_class(cpdag)):
            raise MecvizError('"drawn" is no graph of the class.')
        cpdag = meaning.cpdag  # which numbers its DAGs as the saved one did
    with fields:
        steps = [_step(step, names, cpdag) for step in fields.take("steps", list, [])]
        budget = fields.take("budget", int, None)
        document = Document(
            KnownClass(cpdag, steps, DEFAULT_BUDGET if budget is None else whole(budget, '"budget"', 1)),
            drawn,
            title=fields.take("title", str, ""),
            note=fields.take("note", str, ""),
            positions=names.positions(fields.take("positions", list, [])),
            layouts=dict(_part(part, names) for part in fields.take("parts", list, [])),
            chosen_truth=_truth(fields, names, cpdag),
            excluded=names.among(fields, "excluded"),
        )
        content = fields.take("challenge", dict, None)
    if content is None:
        return document
    if not document.chosen_truth:
        raise MecvizError('a "challenge" needs a "truth".')
    with Fields(content) as aside:
        assumed = any(step.kind != "experiment" for step in steps)
        over = aside.take("over", bool, False) or assumed
        return replace(
            document, challenge=Challenge(_truth(aside, names, cpdag), names.among(aside, "excluded"), over)
        )


def _arrows(content: list[Any], names: Names, cpdag: Cpdag) -> tuple[Pair, ...]:
    return tuple(cpdag.edge(a, b) for a, b in names.pairs(content))


def _step(content: Any, names: Names, cpdag: Cpdag) -> Step:
    with Fields(content) as fields:
        step = Step(
            kind=fields.choice("kind", _KINDS),
            arcs=_arrows(fields.take("arcs", list), names, cpdag),
            name=fields.take("name", str, ""),
            statements=tuple(_statement(s, names, cpdag) for s in fields.take("statements", list, [])),
            targets=names.among(fields, "targets"),
            supposed=fields.take("supposed", bool, False),
        )
    if step.kind == "assumption" and len(step.arcs) != 1:
        raise MecvizError("an assumption must have exactly one arc.")
    if step.kind == "experiment" and not step.targets:
        raise MecvizError("an experiment must have a target.")
    return step


def _statement(content: Any, names: Names, cpdag: Cpdag) -> Statement:
    with Fields(content) as fields:
        text, effect = fields.take("text", str), fields.choice("effect", _EFFECTS)
        return Statement(text, effect, _arrows(fields.take("arcs", list, []), names, cpdag))


def _part(content: Any, names: Names) -> tuple[Part, Layout]:
    with Fields(content) as fields:
        part = Part(fields.choice("kind", PART_KINDS[1:]), names.among(fields, "nodes"))
        return part, names.positions(fields.take("positions", list))


def _truth(holder: Fields, names: Names, cpdag: Cpdag) -> Truth | None:
    if (content := holder.take("truth", dict, None)) is None:
        return None
    with Fields(content) as fields:
        seed, sealed = fields.take("seed", int, None), fields.take("sealed", str, None)
        if sealed is None:
            arrows, hidden = names.pairs(fields.take("arrows", list)), fields.take("hidden", bool, False)
    try:
        if sealed is not None:
            bits = f"{int(f'0x{sealed}', 16) ^ _mask(seed, cpdag):b}".zfill(len(cpdag.undirected))
            ways = zip(cpdag.undirected, bits, strict=bool(cpdag.undirected))
            arrows, hidden = (*cpdag.directed, *(e if bit == "1" else e[::-1] for e, bit in ways)), True
        return Truth(as_member(cpdag, arrows), seed, hidden)
    except ValueError:
        raise MecvizError('"truth" is no DAG of the class.') from None
