"""From any source of knowledge to the steps that it adds."""

import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, MappingView, Sequence
from collections.abc import Set as AbstractSet
from numbers import Real
from typing import Any

from mecviz.core.cpdag import as_pairs, in_fixed_order
from mecviz.core.known import KnownClass
from mecviz.core.marked import Pair
from mecviz.core.steps import Origin, Step
from mecviz.errors import MecvizError
from mecviz.formats.detecting import detect
from mecviz.formats.graph_files.json_graphs import is_bare_saved_work
from mecviz.formats.knowledge import objects, tables, tetrad, typed
from mecviz.formats.knowledge.batch import Batch, Tier
from mecviz.formats.objects import frame_graphs, networkx_graphs
from mecviz.formats.objects.classes import described, is_of
from mecviz.formats.objects.frames import is_frame
from mecviz.formats.printed.unwrapping import unwrap
from mecviz.formats.source import Decoded, Upload, excerpt, read_and_warn, read_text
from mecviz.formats.tables import table
from mecviz.text import braces

_TIERS_AS = "a list such as [['a', 'b'], ['c']]"
_OF_TIERS = re.compile(r"(?<![a-z])tiers?\b|temporal.order", re.IGNORECASE)
_OF_FORBIDDING = re.compile(rf"{table.FORBIDDING.pattern}|^bl$|tabu[_-]|exclu[ds]", re.IGNORECASE)


def is_knowledge(upload: Upload) -> bool:
    """Whether this can only be knowledge. Typed arrows and edge tables may as well be graphs."""
    try:
        text = read_text(upload).text
    except MecvizError:
        return False
    return not is_bare_saved_work(text) and tetrad.recognises(text)


def knowledge_steps(known: KnownClass, source: Any = (), tiers: Any = (), forbidden: Any = ()) -> list[Step]:
    """The steps that knowledge adds to a class.

    Parameters
    ----------
    known
        The class, with the knowledge that it has so far.
    source
        Pairs, text, a path, an `Upload`, a data frame, or the knowledge of causal-learn or pgmpy.
    tiers
        Groups of nodes, the earliest first.
    forbidden
        Arrows that do not hold, as pairs, text, a file or a data frame.

    Returns
    -------
    list of Step
        An assumption for each plain required arrow, typed or as a pair. All else gives one batch.

    Raises
    ------
    MecvizError
        If a source is unreadable or of an unknown class, or what was typed does not fit the graph.
    """
    source, tiers, forbidden = map(_without_arrays, (source, tiers, forbidden))
    if is_frame(tiers):
        raise MecvizError(f"Expected the tiers as {_TIERS_AS}, not a data frame.")
    has_forbidden = is_frame(forbidden) or bool(forbidden)
    is_alone = not tiers and not has_forbidden
    batch = Batch(known)
    if isinstance(source, str | os.PathLike | Upload):
        decoded = read_and_warn(source)
        kind, text = _kind(decoded)
        forbidding_word = _speaks_of_forbidding(decoded, known)
        if kind == "text" and is_alone and not decoded.name and not forbidding_word:
            chains = typed.parse(text, known)
            if typed.only_requires(chains):
                return _assumptions(known, ((u, v) for chain in chains for u, _, v in typed.arrows(chain)))
        _tell_text(kind, text, batch, by_hand=not decoded.name)
        if forbidding_word and not batch.has_forbidden:
            batch.doubt(
                f"says {excerpt(forbidding_word)}, but its arrows were taken as required. A forbidden one is "
                "written a !-> b, or has the word forbidden in a further column"
            )
        names = [decoded.name or _name_of_typed(decoded.text)]
    elif name := _tell_object(source, batch):
        names = [name]
    else:
        pairs = _arrows(source, "knowledge")
        if is_alone:
            return _assumptions(known, pairs)
        for u, v in pairs:
            batch.require([u], [v])
        names = ["required edges"] if pairs else []
    batch.strict = True
    if tiers:
        _tell_tiers(tiers, batch)
        names.append("tiers")
    if has_forbidden:
        _tell_forbidden(forbidden, batch)
        names.append("forbidden edges")
    step = batch.step(", ".join(names))
    for warning in batch.warnings():
        warnings.warn(f"The knowledge ({step.name}) {warning}.", stacklevel=3)
    return [step]


def _without_arrays(given: Any) -> Any:
    """An array or a single column as a list, and None as an empty one."""
    if is_of(given, "numpy", "ndarray") or is_of(given, "pandas", "Series", "Index"):
        return given.tolist()
    if is_of(given, "polars", "Series"):
        return given.to_list()
    if is_of(given, "pyarrow", "Array", "ChunkedArray"):
        return given.to_pylist()
    return () if given is None else given


def _check_is_a_collection(items: object, what: str, example: str) -> None:
    """Being iterable is not enough: a table may give its columns, and a graph its nodes."""
    if not isinstance(items, Sequence | AbstractSet | Mapping | MappingView | Iterator):
        raise MecvizError(f"Expected {what} as {example}, not a {described(items)}.")


def _arrows(items: Any, what: str) -> list[Pair]:
    if networkx_graphs.is_edge_view(items):
        if not networkx_graphs.is_directed_view(items):
            raise MecvizError("The edges of an undirected graph have no direction. Give pairs (from, to).")
        items = list(items)
    _check_is_a_collection(items, what, "pairs of nodes such as [('a', 'b')]")
    items = list(items) if isinstance(items, Iterator) else items
    pairs = as_pairs(items, what)
    if unordered := next((item for item in items if isinstance(item, set | frozenset)), None):
        raise MecvizError(
            f"The set {braces(in_fixed_order(unordered))} has no direction. Give a pair (from, to)."
        )
    if isinstance(items, dict) and any(isinstance(value, Real) and not value for value in items.values()):
        raise MecvizError("A dict's values are not read, and one here is 0 or False. Give only the pairs.")
    return pairs


def _assumptions(known: KnownClass, pairs: Iterable[tuple[Any, Any]]) -> list[Step]:
    return [Step(Origin.ASSUMED, (known.cpdag.edge(u, v),)) for u, v in pairs]


def _kind(decoded: Decoded) -> tuple[str, str]:
    """Which reader takes the text, and the text without what a console put round it."""
    subject = decoded.name or "The text"
    if decoded.name and not decoded.text.strip():
        raise MecvizError(f"{subject} is empty.")
    if tetrad.recognises(decoded.text):
        return "tetrad knowledge", decoded.text
    plain = unwrap(decoded.text)
    if (kind := plain.format or detect(plain.text, decoded.name).name) not in ("text", "csv", "pairs"):
        raise MecvizError(
            f"{subject} reads as a graph ({kind}), not as knowledge. Knowledge is typed text such as "
            "a -> b, a from,to table or a Tetrad knowledge file."
        )
    if kind == "pairs" and _OF_TIERS.search(plain.wrapper):  # tiers of two nodes each would pass for arrows
        raise MecvizError(f"{subject} lists tiers. Type them as a b < c d.")
    return kind, plain.text


def _tell_text(kind: str, text: str, batch: Batch, by_hand: bool, forbidding: bool = False) -> None:
    batch.strict = by_hand and kind == "text"
    if kind == "text":
        typed.tell(typed.parse(text, batch.known), batch, forbidding)
    elif kind != "tetrad knowledge":
        tables.tell(table.of_text(text), batch, forbidding)
    elif forbidding:
        raise MecvizError("A Tetrad knowledge file says itself what is forbidden. Give it as the knowledge.")
    else:
        tetrad.tell(text, batch)


def _speaks_of_forbidding(decoded: Decoded, known: KnownClass) -> str:
    """A word such as blacklist in the file's name, or in a title, a comment or a command at its top."""
    if tetrad.recognises(decoded.text):
        return ""
    words = re.findall(r"[\w-]++", f"{decoded.name} {decoded.text[:2000]}")
    return next(
        (word for word in words if _OF_FORBIDDING.search(word) and known.cpdag.find(word) is None), ""
    )


def _name_of_typed(text: str) -> str:
    text = text.strip()
    return text if len(text) <= 30 and "\n" not in text else "typed knowledge"


def _tell_object(source: Any, batch: Batch) -> str:
    """The step's name, or "" if `source` is no object of another library."""
    if is_frame(source):
        tables.tell(frame_graphs.as_table(source), batch)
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


def _tell_tiers(tiers: Any, batch: Batch) -> None:
    _check_is_a_collection(tiers, "the tiers", _TIERS_AS)
    if isinstance(tiers, str | set | frozenset | dict):  # these have no order of groups
        raise MecvizError(f"Expected the tiers as {_TIERS_AS}, not {tiers!r}.")
    members = batch.known.cpdag.one_or_several
    batch.order([Tier(number, members(tier)) for number, tier in enumerate(tiers, 1)])


def _tell_forbidden(forbidden: Any, batch: Batch) -> None:
    if isinstance(forbidden, str | os.PathLike | Upload):
        decoded = read_and_warn(forbidden)
        _tell_text(*_kind(decoded), batch, by_hand=not decoded.name, forbidding=True)
    elif is_frame(forbidden):
        tables.tell(frame_graphs.as_table(forbidden), batch, forbidding=True)
    else:
        for u, v in _arrows(forbidden, "forbidden edges"):
            batch.forbid([u], [v])
