"""Opening saved work. Every later release must read each version as it stands."""

from dataclasses import replace
from typing import Any, get_args, get_type_hints

from mecviz.core.cpdag import Numbered
from mecviz.core.diagnosis import exactly_a_cpdag
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import as_member
from mecviz.core.marked import MarkedGraph, Node, Pair
from mecviz.core.steps import Origin, Statement, Step
from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.document.document import (
    PART_KINDS,
    QUESTION_KINDS,
    WHOLE,
    Asked,
    Challenge,
    Document,
    Layout,
    Part,
    Truth,
)
from mecviz.document.interpreting import interpret
from mecviz.document.saved.saving import VERSION, seal
from mecviz.document.saved.strict_json import Fields, Names, parse
from mecviz.errors import MecvizError, whole

_EDGES = ("directed", "undirected")
_ORIGINS = {"assumption": Origin.ASSUMED, "batch": Origin.BATCH, "experiment": Origin.SIMULATED}
_EFFECTS = get_args(get_type_hints(Statement)["effect"])


def read(text: str) -> Document:
    return restore(parse(text))


def restore(content: Any) -> Document:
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
        return _document(Fields(content))
    except MecvizError as error:
        raise MecvizError(f"The saved work is damaged: {error}") from None


def _migrate_from_1(content: dict[str, Any]) -> None:
    """Version 1 left the truth's compelled arrows out, and put nothing aside for a challenge."""
    if newer := {"drawn", "laid_out", "parts", "question"} & content.keys():
        raise MecvizError(f"“{min(newer)}” is no key of version 1.")
    fields = Fields(content)
    arrows, seed = fields.take("truth", list, None), fields.take("seed", int, None)
    hidden, playing = fields.take("hidden", bool, False), fields.take("challenge", bool, False)
    if arrows is not None and isinstance(compelled := content.get("directed"), list):
        content["truth"] = {"arrows": compelled + arrows, "seed": seed, "hidden": hidden}
        if playing:
            content["challenge"] = {"truth": dict(content["truth"]), "excluded": content.get("excluded", [])}


def _document(fields: Fields) -> Document:
    with fields:
        names = Names(fields.take("nodes", list))
        document = _graph(fields, names)
        steps = tuple(_step(step, names, document.graph) for step in fields.take("steps", list, []))
        budget = fields.take("budget", int, None)
        budget = DEFAULT_BUDGET if budget is None else whole(budget, '"budget"', 1)
        positions = names.positions(fields.take("positions", list, []))
        layouts = dict(_part(part, names) for part in fields.take("parts", list, []))
        return Document(
            document.fault._replace(steps=steps, budget=budget)
            if document.fault
            else KnownClass(document.known.cpdag, steps, budget),
            document.drawn,
            title=fields.take("title", str, ""),
            note=fields.take("note", str, ""),
            positions=positions,
            layouts=layouts | {WHOLE: positions} if fields.take("laid_out", bool, False) else layouts,
            chosen_truth=(truth := _truth(fields, names, document)),
            excluded=names.among(fields, "excluded"),
            challenge=_challenge(fields, names, replace(document, chosen_truth=truth), steps),
            question=_question(fields, names),
        )


def _graph(fields: Fields, names: Names) -> Document:
    """The class, or with none a drawn graph that has a fault."""
    content, cpdag = fields.take("drawn", dict, None), None
    edges = [fields.take(key, list, ... if content is None else None) for key in _EDGES]
    if None not in edges:
        cpdag = exactly_a_cpdag(Numbered(names.nodes, *map(names.pairs, edges)))
        if content is None or not names.nodes:
            return Document(KnownClass(cpdag))
    with Fields(content) as drawn:
        directed, undirected = (list(names.pairs(drawn.take(key, list))) for key in _EDGES)
        foreign = [_foreign(edge, names) for edge in drawn.take("foreign", list, [])]
    document = interpret(MarkedGraph(list(names.nodes), directed, undirected, foreign))
    if document.fault if cpdag is None else not document.fault and document.known.cpdag.same_class(cpdag):
        return document  # whose class numbers its DAGs as the saved one did
    raise MecvizError('"drawn" is no graph of the class.')


def _foreign(edge: Any, names: Names) -> tuple[Node, str, Node]:
    if not (isinstance(edge, list) and len(edge) == 3 and edge[1] in ("<->", "o->", "o-o", "o--")):
        raise MecvizError('each "foreign" edge must be a node, one of <->, o->, o-o and o--, and a node.')
    return names.node(edge[0]), edge[1], names.node(edge[2])


def _challenge(holder: Fields, names: Names, document: Document, steps: tuple[Step, ...]) -> Challenge | None:
    if (content := holder.take("challenge", dict, None)) is None:
        return None
    if document.fault or not document.chosen_truth:
        raise MecvizError('a "challenge" needs a "truth" and a class.')
    with Fields(content) as fields:
        over = fields.take("over", bool, False) or any(not step.is_experiment for step in steps)
        return Challenge(_truth(fields, names, document), names.among(fields, "excluded"), over)


def _question(holder: Fields, names: Names) -> Asked | None:
    if (content := holder.take("question", dict, None)) is None:
        return None
    with Fields(content) as fields:
        question = Asked(
            fields.choice("kind", QUESTION_KINDS), *(names.among(fields, key) for key in ("pair", "given"))
        )
    if len(question.pair) > 2 or len({*question.pair, *question.given}) < len(question.pair + question.given):
        raise MecvizError('a "question" has a pair of nodes, and names no node twice.')
    return question


def _arrows(content: list[Any], names: Names, graph: Numbered) -> tuple[Pair, ...]:
    return tuple(graph.edge(a, b) for a, b in names.pairs(content))


def _step(content: Any, names: Names, graph: Numbered) -> Step:
    with Fields(content) as fields:
        step = Step(
            origin=_ORIGINS[fields.choice("kind", tuple(_ORIGINS))],
            arcs=_arrows(fields.take("arcs", list), names, graph),
            name=fields.take("name", str, ""),
            statements=tuple(_statement(s, names, graph) for s in fields.take("statements", list, [])),
            targets=names.among(fields, "targets"),
        )
        if fields.take("supposed", bool, False):
            step = step._replace(origin=Origin.SUPPOSED)
        elif step.name == "extra arrows" and not step.statements:
            step = step._replace(origin=Origin.DRAWN, name="")
    if step.origin is Origin.ASSUMED and len(step.arcs) != 1:
        raise MecvizError("an assumption must have exactly one arc.")
    if step.is_experiment and not step.targets:
        raise MecvizError("an experiment must have a target.")
    return step


def _statement(content: Any, names: Names, graph: Numbered) -> Statement:
    with Fields(content) as fields:
        text, effect = fields.take("text", str), fields.choice("effect", _EFFECTS)
        return Statement(text, effect, _arrows(fields.take("arcs", list, []), names, graph))


def _part(content: Any, names: Names) -> tuple[Part, Layout]:
    with Fields(content) as fields:
        part = Part(fields.choice("kind", PART_KINDS[1:]), names.among(fields, "nodes"))
        return part, names.positions(fields.take("positions", list))


def _truth(holder: Fields, names: Names, document: Document) -> Truth | None:
    if (content := holder.take("truth", dict, None)) is None:
        return None
    with Fields(content) as fields:
        seed, sealed = fields.take("seed", int, None), fields.take("sealed", str, None)
        from_drawing = fields.take("from_drawing", bool, False)
        if sealed is None:
            arrows, hidden = names.pairs(fields.take("arrows", list)), fields.take("hidden", bool, False)
    if document.fault and sealed is None:
        return Truth(arrows, seed, hidden, from_drawing)
    try:
        cpdag = document.known.cpdag
        if sealed is not None:
            bits = f"{int(f'0x{sealed}', 16) ^ seal(seed, len(cpdag.undirected)):b}".zfill(
                len(cpdag.undirected)
            )
            ways = zip(cpdag.undirected, bits, strict=bool(cpdag.undirected))
            arrows, hidden = (*cpdag.directed, *(e if bit == "1" else e[::-1] for e, bit in ways)), True
        return Truth(as_member(cpdag, arrows), seed, hidden, from_drawing)
    except ValueError:
        raise MecvizError('"truth" is no DAG of the class.') from None
