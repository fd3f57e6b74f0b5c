"""From any source of knowledge to the steps that it adds."""

import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, MappingView, Sequence
from collections.abc import Set as AbstractSet
from numbers import Real
from typing import Any

from mecviz.core.cpdag import Numbered, as_pairs, in_fixed_order
from mecviz.core.knowledge.deriving import Derivation
from mecviz.core.knowledge.loopholes import loophole_warning
from mecviz.core.knowledge.rules import ANY, TierRule, vertices_of
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.core.steps import Origin, Step
from mecviz.errors import MecvizError
from mecviz.formats.detecting import detect
from mecviz.formats.graph_files.json_graphs import is_bare_saved_work
from mecviz.formats.knowledge import objects, tables, tetrad, typed
from mecviz.formats.knowledge import tiers as tier_forms
from mecviz.formats.knowledge.batch import Batch
from mecviz.formats.loading import read_graph
from mecviz.formats.objects import frame_graphs, frames, networkx_graphs
from mecviz.formats.objects.classes import described, is_of
from mecviz.formats.objects.frames import is_frame
from mecviz.formats.printed.unwrapping import unwrap
from mecviz.formats.source import Decoded, Upload, excerpt, read_and_warn, read_text
from mecviz.formats.tables import table
from mecviz.text import arrow, braces, listed

_FORMS = (
    "These forms are read: typed text such as a -> b, a !-> b or a b < c; a from,to table; "
    "a node,tier table; and a Tetrad knowledge file."
)
_NO_MATRIX = (
    "A matrix is not read as knowledge, since tools differ on whether its rows are the causes. "
    "Give its arrows as pairs (from, to), or as a from,to table."
)
_STAR_BEFORE_AN_ARROW = re.compile(r"^[^\S\n]*+\*(?=[^\S\n]*+(?:!?-+>|!?→|↛|<-|←))", re.MULTILINE)
_OF_TIERS = re.compile(r"(?<![a-z])tiers?\b|temporal.order", re.IGNORECASE)
_OF_FORBIDDING = re.compile(rf"{table.FORBIDDING.pattern}|^bl$|tabu[_-]|exclu[ds]", re.IGNORECASE)


def is_knowledge(upload: Upload) -> bool:
    """Whether this can only be knowledge. Typed arrows and edge tables may as well be graphs."""
    try:
        text = read_text(upload).text
    except MecvizError:
        return False
    return not is_bare_saved_work(text) and (tetrad.recognises(text) or bool(tier_forms.of_text(text)))


def knowledge_steps(known: KnownClass, source: Any = (), tiers: Any = (), forbidden: Any = ()) -> list[Step]:
    """Read knowledge as `MEC.given` takes it, and give the steps that it adds to a class."""
    batch = Batch(known.cpdag)
    steps = stated_steps(batch, source, tiers, forbidden)
    if not steps or steps[0].origin is Origin.ASSUMED:
        return steps
    derivation = Derivation(known, steps[0])
    step = derivation.step()
    cautions = [f"The knowledge ({step.name}) {words}." for words in (*batch.doubts, *derivation.warnings())]
    for caution in filter(None, [*cautions, loophole_warning(known.then([step]), step)]):
        warnings.warn(caution, stacklevel=3)
    return [step]


def stated_steps(batch: Batch, source: Any, tiers: Any, forbidden: Any) -> list[Step]:
    """Give an assumption for each plain required arrow, or else one batch with rules and no arrows yet."""
    source, forbidden = tier_forms.as_list(source), tier_forms.as_list(forbidden)
    ordered = tier_forms.of_object(tiers, batch.graph) if is_frame(tiers) or tier_forms.as_list(tiers) else []
    has_forbidden = is_frame(forbidden) or bool(forbidden)
    is_alone = not ordered and not has_forbidden
    if isinstance(source, str | os.PathLike | Upload):
        decoded = read_and_warn(source)
        kind, text = _kind(decoded)
        forbidding_word = _speaks_of_forbidding(decoded, batch.graph)
        if kind == "text" and is_alone and not decoded.name and not forbidding_word:
            chains = typed.parse(text, batch.graph)
            if typed.only_requires(chains, batch):
                return _assumptions(batch, ((u, v) for chain in chains for u, _, v in typed.arrows(chain)))
        _tell_text(kind, text, batch, by_hand=not decoded.name)
        if forbidding_word and not batch.has_forbidden:
            batch.doubt(
                f"says {excerpt(forbidding_word)}, but its arrows were taken as required. A forbidden one is "
                "written a !-> b, or has the word forbidden in a further column"
            )
        names, is_whitelist = [decoded.name or _name_of_typed(decoded.text)], kind == "csv"
    elif name := _tell_object(source, batch):
        names, is_whitelist = [name], is_frame(source)
    else:
        pairs = _arrows(source, "knowledge")
        if is_alone and all(batch.end(name) != ANY for pair in pairs for name in pair):
            return _assumptions(batch, pairs)
        for u, v in pairs:
            batch.require([batch.end(u)], [batch.end(v)])
        names, is_whitelist = ["required edges"] if pairs else [], False
    whitelist = list(batch.rules) if is_whitelist else []
    batch.strict = True
    if ordered:
        batch.order(ordered)
        names.append("tiers")
    if has_forbidden:
        _tell_forbidden(forbidden, batch)
        names.append("forbidden edges")
        if lifted := batch.lift_prohibitions(whitelist):  # as in bnlearn
            batch.doubt(f"both requires and forbids {listed(map(arrow, lifted))}. The requirement stands")
    return [Step(Origin.BATCH, (), ", ".join(names), rules=tuple(batch.rules))]


def read_tiers(source: str | Upload, nodes: Iterable[Node]) -> list[list[Node]]:
    """Read a text or a file that states tiers and nothing else, and give them as `tiers=` takes them."""
    batch = Batch(Numbered(nodes, (), ()), edges_are_known=False)
    stated_steps(batch, source, (), ())
    if len(batch.rules) != 1 or not isinstance(rule := batch.rules[0], TierRule):
        raise MecvizError(
            "Expected just tiers, such as 'a b < c'. Give any other statement as the knowledge."
        )
    return [list(batch.graph.names(vertices_of(tier.members, batch.graph))) for tier in rule.tiers]


def _arrows(items: Any, what: str) -> list[Pair]:
    if networkx_graphs.is_edge_view(items):
        if not networkx_graphs.is_directed_view(items):
            raise MecvizError("The edges of an undirected graph have no direction. Give pairs (from, to).")
        items = list(items)
    # Being iterable is not enough: a table may give its columns, and a graph its nodes.
    if not isinstance(items, Sequence | AbstractSet | Mapping | MappingView | Iterator):
        raise MecvizError(
            f"Expected {what} as pairs of nodes such as [('a', 'b')], not a {described(items)}."
        )
    items = list(items) if isinstance(items, Iterator) else items
    if isinstance(items, list) and items and all(_is_a_row_of_flags(row, len(items)) for row in items):
        raise MecvizError(_NO_MATRIX)
    pairs = as_pairs(items, what)
    if unordered := next((item for item in items if isinstance(item, set | frozenset)), None):
        raise MecvizError(
            f"The set {braces(in_fixed_order(unordered))} has no direction. Give a pair (from, to)."
        )
    if isinstance(items, dict) and any(isinstance(value, Real) and not value for value in items.values()):
        raise MecvizError("A dict's values are not read, and one here is 0 or False. Give only the pairs.")
    return pairs


def _is_a_row_of_flags(row: object, width: int) -> bool:
    """Two pairs of the nodes 0 and 1 would look the same, so those count as flags only if they are bools."""
    if not isinstance(row, list) or len(row) != width:
        return False
    return all(isinstance(cell, bool) or (width > 2 and cell in (0, 1)) for cell in row)


def _assumptions(batch: Batch, pairs: Iterable[tuple[Any, Any]]) -> list[Step]:
    return [Step(Origin.ASSUMED, (batch.arrow(u, v),)) for u, v in pairs]


def _kind(decoded: Decoded) -> tuple[str, str]:
    """Which reader takes the text, and the text without what a console put round it."""
    subject = decoded.name or "The text"
    if decoded.name and not decoded.text.strip():
        raise MecvizError(f"{subject} is empty.")
    if tetrad.recognises(decoded.text):
        return "tetrad knowledge", decoded.text
    if tier_forms.of_text(decoded.text):
        return "tier numbers", decoded.text
    plain = unwrap(_STAR_BEFORE_AN_ARROW.sub('"*"', decoded.text))  # or it would pass for a bullet
    if (kind := plain.format or detect(plain.text, decoded.name).name) not in ("text", "csv", "pairs"):
        verdict = f"reads as a graph ({kind}), not" if _is_a_graph(plain.text, kind) else "is not recognised"
        raise MecvizError(f"{subject} {verdict} as knowledge. {_FORMS}")
    if kind == "pairs" and _OF_TIERS.search(plain.wrapper):  # tiers of two nodes each would pass for arrows
        raise MecvizError(f"{subject} lists tiers. Type them as a b < c d.")
    return kind, plain.text


def _is_a_graph(text: str, format: str) -> bool:
    """A format is detected by how a text begins, so only reading it tells."""
    try:
        graph = read_graph(Upload("", text.encode()), format, None, None)[0]
    except MecvizError:
        return False
    return graph is not None and bool(graph.directed or graph.undirected)


def _tell_text(kind: str, text: str, batch: Batch, by_hand: bool, forbidding: bool = False) -> None:
    batch.strict = by_hand and kind == "text"
    if kind == "text":
        typed.tell(typed.parse(text, batch.graph), batch, forbidding)
    elif kind not in ("tetrad knowledge", "tier numbers"):
        tables.tell(table.of_text(text), batch, forbidding)
    elif forbidding:
        subject = "A table of tiers" if kind == "tier numbers" else "A Tetrad knowledge file"
        raise MecvizError(f"{subject} says itself what is forbidden. Give it as the knowledge.")
    elif kind == "tier numbers":
        batch.order(tier_forms.of_text(text) or ())
    else:
        tetrad.tell(text, batch)


def _speaks_of_forbidding(decoded: Decoded, graph: Numbered) -> str:
    """A word such as blacklist in the file's name, or in a title, a comment or a command at its top."""
    if tetrad.recognises(decoded.text):
        return ""
    words = re.findall(r"[\w-]++", f"{decoded.name} {decoded.text[:2000]}")
    return next((word for word in words if _OF_FORBIDDING.search(word) and graph.find(word) is None), "")


def _name_of_typed(text: str) -> str:
    text = text.strip()
    return text if len(text) <= 30 and "\n" not in text else "typed knowledge"


def _tell_object(source: Any, batch: Batch) -> str:
    """The step's name, or "" if `source` is no object of another library."""
    if is_frame(source):
        batch.strict = False
        if numbered := tier_forms.of_frame(source):
            batch.order(numbered)
            return "tiers"
        tables.tell(_as_table(source), batch)
        return "table"
    for library, class_name, tell in [
        ("causallearn", "BackgroundKnowledge", objects.tell_causal_learn),
        ("pgmpy", "ExpertKnowledge", objects.tell_pgmpy),
    ]:
        if is_of(source, library, class_name):
            batch.strict = False
            tell(source, batch)
            return type(source).__name__
    return ""


def _as_table(source: Any) -> table.Table:
    frame = frames.collect(source)
    if len(frame.titles) > 1 and frame.labels == frame.titles:
        raise MecvizError(_NO_MATRIX)
    return frame_graphs.as_table(source)


def _tell_forbidden(forbidden: Any, batch: Batch) -> None:
    if isinstance(forbidden, str | os.PathLike | Upload):
        decoded = read_and_warn(forbidden)
        _tell_text(*_kind(decoded), batch, by_hand=not decoded.name, forbidding=True)
    elif is_frame(forbidden):
        tables.tell(_as_table(forbidden), batch, forbidding=True)
    else:
        for u, v in _arrows(forbidden, "forbidden edges"):
            batch.forbid([batch.end(u)], [batch.end(v)])
