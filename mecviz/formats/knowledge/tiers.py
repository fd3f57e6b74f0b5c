"""Tiers as people hold them: a list of groups, or a tier number for each node."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator, KeysView, Mapping, Sequence, ValuesView
from numbers import Real
from typing import Any

from mecviz.core.cpdag import Numbered, plain
from mecviz.core.knowledge.rules import Tier
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats import weights
from mecviz.formats.objects import frames
from mecviz.formats.objects.classes import described, is_of
from mecviz.formats.source import excerpt

_EXPECTED = "Expected the tiers as a list such as [['a', 'b'], ['c']], or as a number for each node"
_NUMBER_TITLE = re.compile(r"tiers?|(?:tier|temporal|time)[ _.]?(?:number|order)|time|wave|stage|order", re.I)
_NODE_TITLE = re.compile(r"(?:node|variable|var|column|feature)s?(?:[ _.]?name)?|name|", re.I)
_NO_TIER = ("", "na", "nan", "none", "<na>")

Numbering = Iterable[tuple[Node, object]]


def of_object(source: Any, graph: Numbered) -> list[Tier]:
    """Read what was given as `tiers=`."""
    if frames.is_frame(source):
        return _by_number(_of_frame(source))
    if is_of(source, "pandas", "Series") and _numbers_its_nodes(source, graph):
        return _by_number(source.items())
    source = as_list(source)
    if isinstance(source, Mapping):
        return _of_mapping(source, graph)
    if isinstance(source, str | set | frozenset):  # these have no order of groups
        raise MecvizError(f"{_EXPECTED}, not {source!r}.")
    if not isinstance(source, Sequence | ValuesView | KeysView | Iterator):
        raise MecvizError(f"{_EXPECTED}, not a {described(source)}.")
    groups = list(source)
    is_a_number_each = len(groups) == len(graph.nodes) and all(isinstance(each, Real) for each in groups)
    if is_a_number_each and all(
        graph.find(each) is None for each in groups
    ):  # in the nodes' order, as in tpc
        return _by_number(zip(graph.nodes, groups, strict=True))
    return [Tier(number, tuple(graph.one_or_several(group))) for number, group in enumerate(groups, 1)]


def as_list(given: Any) -> Any:
    """Give an array or a single column as a list, None as an empty one, and anything else as it is."""
    if is_of(given, "numpy", "ndarray") or is_of(given, "pandas", "Series", "Index"):
        return given.tolist()
    if is_of(given, "polars", "Series"):
        return given.to_list()
    if is_of(given, "pyarrow", "Array", "ChunkedArray"):
        return given.to_pylist()
    return () if given is None else given


def of_text(text: str) -> list[Tier] | None:
    """Read a table of nodes and their tier numbers, or give None if the text is none."""
    lines = text.strip().splitlines()
    for delimiter in ",;\t":
        rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        try:
            if len(lines) > 1 and (columns := _columns(next(rows))):
                node, number = columns
                filled = (row for row in rows if len(row) > node and row[node].strip())
                return _by_number(
                    (row[node].strip(), row[number] if len(row) > number else "") for row in filled
                )
        except csv.Error:
            return None
    return None


def of_frame(source: Any) -> list[Tier] | None:
    """Read a frame of nodes and their tier numbers, or give None if it is none."""
    return _by_number(_of_frame(source)) if _columns(frames.collect(source).titles) else None


def _columns(titles: Sequence[object]) -> tuple[int, int] | None:
    """Find the column of the nodes and that of their numbers. R puts an unnamed column of its own first."""
    nodes, numbers = (
        [i for i, title in enumerate(titles) if pattern.fullmatch(str(title).strip())]
        for pattern in (_NODE_TITLE, _NUMBER_TITLE)
    )
    if not nodes or len(numbers) != 1 or (not str(titles[nodes[-1]]).strip() and len(titles) > 2):
        return None
    return nodes[-1], numbers[0]


def _of_frame(source: Any) -> Numbering:
    frame = frames.collect(source)
    if columns := _columns(frame.titles):
        return zip(*(frames.values(frame.columns[i]) for i in columns), strict=True)
    if frame.labels is not None and len(frame.titles) == 1 and _NUMBER_TITLE.fullmatch(str(frame.titles[0])):
        return zip(frame.labels, frames.values(frame.columns[0]), strict=True)
    raise MecvizError(f"{_EXPECTED}, not a data frame, unless it has the columns node and tier.")


def _numbers_its_nodes(series: Any, graph: Numbered) -> bool:
    """Tell a number under each node's name from nodes that are listed in their order."""
    return series.dtype.kind in "iuf" and any(graph.find(label) is not None for label in series.index)


def _of_mapping(source: Mapping[Any, Any], graph: Numbered) -> list[Tier]:
    """It gives each node's number, or each number's nodes."""
    groups = source.values()
    if not any(isinstance(each, Collection) and not isinstance(each, str) for each in groups):
        return _by_number(source.items())
    return _by_number(
        (node, number) for number, group in source.items() for node in graph.one_or_several(group)
    )


def _by_number(numbering: Numbering) -> list[Tier]:
    """Group the nodes. One with no number is in no tier."""
    members: dict[float, list[Node]] = {}
    for node, cell in numbering:
        if str(cell).strip().lower() in _NO_TIER:
            continue
        number = None if isinstance(cell, bool) else weights.number(cell)
        if number is None:
            raise MecvizError(f"The tier of {node} must be a number, not {excerpt(str(cell))}.")
        members.setdefault(number, []).append(plain(node))
    numbers = sorted(members)
    are_whole = all(number % 1 == 0 for number in numbers)
    return [
        Tier(int(number) if are_whole else i, tuple(members[number])) for i, number in enumerate(numbers, 1)
    ]
