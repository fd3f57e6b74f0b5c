"""Edge tables: a row an edge, under a header such as `from,to`."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from mecviz.core.marked import MarkedGraph, Node
from mecviz.errors import MecvizError
from mecviz.formats import cells, headers, table_text, weights
from mecviz.formats.builder import ARC, MARK_WORDS, MARKS, Builder
from mecviz.formats.source import excerpt

FORBIDS = "!->"
TRUTH = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}
FORBIDDING = re.compile(
    r"forbid(?:den)?|prohibit(?:ed)?|black.?list(?:ed)?|banned|(?:dis|not.)allowed", re.IGNORECASE
)

_MARKS = MARKS | MARK_WORDS | {FORBIDS: FORBIDS, "": ARC}
_OF_AN_EDGE = re.compile(r"[\d.,<>-]+")  # a figure or a mark: such a row is a total or a broken edge
_FLAGS = {
    "directed": {"": ARC} | {word: "->" if truth else "--" for word, truth in TRUTH.items()},
    "undirected": {"": ARC} | {word: "--" if truth else ARC for word, truth in TRUTH.items()},
}


class Table(NamedTuple):
    header: Sequence[object]
    rows: Iterator[tuple[int, list[Any]]]  # numbered; "" is an empty cell
    unit: str  # what the numbers count, for messages: "Line" or "Row"


class Entry(NamedTuple):
    u: Node
    mark: str  # "" for a node alone
    v: Node
    number: int
    row: list[Any]


def read(text: str, threshold: float | None = None) -> MarkedGraph:
    graph = graph_of(of_text(text), threshold)
    graph.doubts += table_text.doubts(text, graph)
    return graph


def write(graph: MarkedGraph) -> str:
    name = cells.name_cells(graph.nodes)
    joined = {node for pair in chain(graph.directed, graph.undirected) for node in pair}
    return cells.write_rows(  # words for marks: a spreadsheet takes -> for a formula
        chain(
            [("from", "to", "type")],
            ((name[u], name[v], "directed") for u, v in graph.directed),
            ((name[u], name[v], "undirected") for u, v in graph.undirected),
            ((name[node], "", "") for node in graph.nodes if node not in joined),
        )
    )


def of_text(text: str) -> Table:
    return Table(*table_text.header_and_rows(text), "Line")


def graph_of(table: Table, threshold: float | None = None) -> MarkedGraph:
    titles = headers.titles(table.header)
    weight = weight_column(table.header)
    # bnlearn's boot.strength gives both directions one strength, and each its share of it.
    share = titles.index("direction") if {"strength", "direction"} <= set(titles) else None
    builder = Builder()
    kept, least, most = 0, math.inf, 0.0
    for u, mark, v, number, row in entries(_not_knowledge(table)):
        builder.node(u)
        if not mark:
            continue
        if mark == FORBIDS:
            raise MecvizError(
                f"{table.unit} {number}: a forbidden arrow is knowledge, not an edge of a graph."
            )
        builder.node(v)
        size = None if weight is None else weights.number(row[weight])
        if size is None and weight is not None and threshold is not None:
            raise MecvizError(f"{table.unit} {number}: the weight {excerpt(row[weight])} is no number.")
        if size is not None:
            if not weights.is_edge(size, threshold):
                continue
            kept, least, most = kept + 1, min(least, abs(size)), max(most, abs(size))
        if share is None or not _is_minority(row[share]):
            builder.edge(u, mark, v)
    graph = builder.finish(weighted=weight is not None)
    if threshold is None:
        weights.check_pruned(len(graph.nodes), kept, least, most)
        if share is not None and least < 0.5:
            graph.doubts.append(f"With no threshold, a strength of just {least:.3g} made an edge.")
    return graph


def weight_column(header: Sequence[object]) -> int | None:
    return next(
        (i for i, title in enumerate(headers.titles(header)) if title in ("weight", "strength")), None
    )


def entries(table: Table) -> Iterator[Entry]:
    header, unit = table.header, table.unit
    top = list(islice(table.rows, 10_000))
    sample = [row for _, row in top]
    ends = headers.end_columns(header, sample[: cells.PREAMBLE])
    if not ends:
        raise MecvizError(
            "The table needs the columns from and to (or source and target, or cause and effect). "
            "A matrix must be square, with its names in the index."
        )
    column, marks = _mark_column(header, ends, sample)
    for number, row in chain(top, table.rows):
        if len(row) != len(header):
            row = _fitted(row, len(header), max(ends), f"{unit} {number}")
        u, v = row[ends[0]], row[ends[1]]
        mark = ARC if column is None else marks.get(str(row[column]).lower())
        if u == "":
            raise MecvizError(f"{unit} {number}: the column {excerpt(header[ends[0]])} is empty.")
        if v == "" and any(_OF_AN_EDGE.fullmatch(str(cell)) for cell in row[max(ends) + 1 :]):
            raise MecvizError(f"{unit} {number}: the column {excerpt(header[ends[1]])} is empty.")
        if v != "" and not mark:
            raise MecvizError(f"{unit} {number}: {excerpt(row[column or 0])} is no edge mark. Use -> or --.")
        yield Entry(u, mark if mark and v != "" else "", v, number, row)


def _is_minority(share: object) -> bool:
    value = weights.number(share)
    return value is not None and value < 0.5


def _not_knowledge(table: Table) -> Table:
    """Refuse a table that forbids arrows: as a graph it would have them."""
    top = list(islice(table.rows, 10_000))
    ends = headers.end_columns(table.header, [row for _, row in top[: cells.PREAMBLE]]) or ()
    others = {
        str(cell)
        for row in [table.header, *(row for _, row in top)]
        for i, cell in enumerate(row)
        if i not in ends
    }
    if ends and (word := min(filter(FORBIDDING.fullmatch, others), default="")):
        raise MecvizError(f"This table says {excerpt(word)}, so it is knowledge, not a graph.")
    return table._replace(rows=chain(top, table.rows))


def _fitted(row: list[Any], width: int, last_end: int, where: str) -> list[Any]:
    # A short row is a node alone, unless it reads like a footer or has another delimiter.
    stray = len(row) <= last_end and any(delimiter in row[-1] for delimiter in cells.DELIMITERS)
    if stray or any(row[width:]):
        raise MecvizError(f"{where}: {excerpt(', '.join(row))} does not fit the header's {width} columns.")
    return row + [""] * (width - len(row))


def _mark_column(
    header: Sequence[object], ends: tuple[int, int], rows: list[list[Any]]
) -> tuple[int | None, dict[str, str]]:
    for column, title in enumerate(headers.titles(header)):
        if column in ends or title == "sign":
            continue
        if title in _FLAGS:
            return column, _FLAGS[title]
        if any(_MARKS.get(str(row[column]).lower(), ARC) != ARC for row in rows if column < len(row)):
            return column, _MARKS
    return None, {}
