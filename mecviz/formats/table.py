"""Edge tables: a row an edge, under a header such as `from,to`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from mecviz.core.marked import MarkedGraph, Node
from mecviz.errors import MecvizError
from mecviz.formats import cells
from mecviz.formats.builder import ARC, MARKS, Builder
from mecviz.formats.source import excerpt

Entry = tuple[Node, str, Node]  # the mark is "" for a node alone

_HEADERS = [("from", "to"), ("source", "target"), ("cause", "effect"), ("parent", "child"), ("tail", "head")]
_MARKS = MARKS | {"directed": "->", "undirected": "--", "bidirected": "<->", "": ARC}
_OF_AN_EDGE = re.compile(r"[\d.,<>-]+")  # a figure or a mark: such a row is a total or a broken edge
_IS_DIRECTED = {"true": "->", "1": "->", "yes": "->", "false": "--", "0": "--", "no": "--", "": ARC}


def read(text: str) -> MarkedGraph:
    return graph_of(entries(text))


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


def graph_of(found: Iterable[Entry]) -> MarkedGraph:
    builder = Builder()
    for u, mark, v in found:
        if mark:
            builder.edge(u, mark, v)
        else:
            builder.node(u)
    return builder.finish()


def end_columns(header: Sequence[object]) -> tuple[int, int] | None:
    """Which columns hold the two ends, if this is the header of an edge table."""
    titles = [str(title).lstrip("# ").strip("'").lower() for title in header]
    return next(((titles.index(a), titles.index(b)) for a, b in _HEADERS if {a, b} <= set(titles)), None)


def find_header(text: str) -> tuple[str, int] | None:
    """The delimiter, and the line of the header."""
    for delimiter in cells.DELIMITERS:
        top = cells.first_rows(text, delimiter)
        for i, (number, row) in enumerate(top):
            if end_columns(row) and not _only_seems_a_header([row for _, row in top[i:]], delimiter):
                return delimiter, number
    return None


def entries(text: str) -> Iterator[Entry]:
    found = find_header(text)
    if not found:
        raise MecvizError(
            "This looks like a table, but no header names the ends of its edges. "
            "Start it with from,to (or source,target or cause,effect)."
        )
    delimiter, start = found
    rows = (row for row in cells.rows(text, delimiter) if row[0] >= start)
    header = next(rows)[1]
    top = list(islice(rows, 100))
    if top and all(len(row) == len(header) + 1 and row[0].isdigit() and row[-1] for _, row in top):
        header = ["", *header]  # R's write.table gives the row numbers no title
    body = ((n, row) for n, row in chain(top, rows) if row != header and not _is_comment(row))
    for u, mark, v in entries_of(header, body, "Line"):
        yield cells.name_in(str(u)), mark, cells.name_in(str(v))


def entries_of(header: Sequence[object], rows: Iterator[tuple[int, list[Any]]], unit: str) -> Iterator[Entry]:
    """The entries of numbered rows, in which `""` is an empty cell."""
    ends = end_columns(header)
    assert ends
    top = list(islice(rows, 10_000))
    column, marks = _mark_column(header, ends, [row for _, row in top])
    for number, row in chain(top, rows):
        if len(row) != len(header):
            row = _fitted(row, len(header), max(ends), f"{unit} {number}")
        u, v = row[ends[0]], row[ends[1]]
        mark = ARC if column is None else marks.get(str(row[column]).lower())
        if u == "":
            raise MecvizError(f"{unit} {number}: the column {excerpt(header[ends[0]])} is empty.")
        if v == "" and any(_OF_AN_EDGE.fullmatch(str(cell)) for cell in row[max(ends) + 1 :]):
            raise MecvizError(f"{unit} {number}: the column {excerpt(header[ends[1]])} is empty.")
        if v == "":
            yield u, "", v
        elif mark:
            yield u, mark, v
        else:
            raise MecvizError(f"{unit} {number}: {excerpt(row[column or 0])} is no edge mark. Use -> or --.")


def _only_seems_a_header(rows: list[list[str]], delimiter: str) -> bool:
    """Cause and effect may as well be words of a title, or nodes of typed text or of a matrix."""
    header, below = rows[0], [row for row in rows[1:] if not _is_comment(row)][:2]
    if delimiter == " " and (len(header) > 4 or header[0] == "#" or any(cell in MARKS for cell in header)):
        return True
    typed = [*header, *(row[0] for row in below if len(row) == 1)]
    named_twice = len(header) > 2 and len(below) == 2 and [row[0] for row in below] == header[1:3]
    return any(re.search("->|<-|--|→", cell) for cell in typed) or (
        named_twice and not end_columns(header[:2])
    )


def _is_comment(row: list[str]) -> bool:
    return len(row) == 1 and row[0].startswith("#")


def _fitted(row: list[Any], width: int, last_end: int, where: str) -> list[Any]:
    # A short row is a node alone, unless it reads like a footer or has another delimiter.
    stray = len(row) <= last_end and any(delimiter in row[-1] for delimiter in cells.DELIMITERS)
    if stray or any(row[width:]):
        raise MecvizError(f"{where}: {excerpt(', '.join(row))} does not fit the header's {width} columns.")
    return row + [""] * (width - len(row))


def _mark_column(
    header: Sequence[object], ends: tuple[int, int], rows: list[list[Any]]
) -> tuple[int | None, dict[str, str]]:
    for column, title in enumerate(str(title).lower() for title in header):
        if column in ends or title == "sign":
            continue
        if title == "directed":
            return column, _IS_DIRECTED
        if any(_MARKS.get(str(row[column]).lower(), ARC) != ARC for row in rows if column < len(row)):
            return column, _MARKS
    return None, {}
