"""Edge tables: a row an edge, under a header such as `from,to`."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from mecviz.core.marked import MarkedGraph, Node
from mecviz.errors import MecvizError
from mecviz.formats import weights
from mecviz.formats.builder import ARC, MARKS_AND_WORDS, Builder
from mecviz.formats.source import excerpt
from mecviz.formats.tables import cells, headers, rules, table_doubts, table_text

FORBIDS = "!->"
TRUTH = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}
OF_EDGES = r"(?:[ _.-]?(?:edge|arc|arrow|direct)s?)?"  # as in forbidden_edges
FORBIDDING = re.compile(
    rf"(?:forbid(?:den)?|prohibit(?:ed)?|black.?list(?:ed)?|banned|(?:dis|not.)allowed){OF_EDGES}", re.I
)

_SAMPLE_ROWS = 10_000  # in which the meaning of a column shows
_MARKS = MARKS_AND_WORDS | {FORBIDS: FORBIDS, "": ARC}
_OF_AN_EDGE = re.compile(r"[\d.,<>-]+")  # a figure or a mark: such a row is a total or a broken edge
_FLAGS = {
    "directed": {"": ARC} | {word: "->" if truth else "--" for word, truth in TRUTH.items()},
    "undirected": {"": ARC} | {word: "--" if truth else ARC for word, truth in TRUTH.items()},
    "bidirected": {"": ARC} | {word: "<->" if truth else ARC for word, truth in TRUTH.items()},
}
_LIKE_A_MARK = re.compile(r"[←-⇿⟰-⟿]|<[=-]++>?|[*o]?[=-]++>")
_WEIGHT = re.compile(r"(?:edge[ _.]?)?(?:weight|strength)s?")
_NOT_OF_MARKS = re.compile(r"(?:sign|polarity|effect|note|comment|remark|ref|reference|citation)s?")


class Column(NamedTuple):
    """A column that holds no end of the edges."""

    title: str
    words: set[str]  # the cells of its first rows; they and the title are in lower case


class Table(NamedTuple):
    """An edge table from any source. Its rows can be gone through once."""

    header: Sequence[object]
    rows: Iterator[tuple[int, list[Any]]]  # numbered; "" is an empty cell
    unit: str  # what the numbers count, for messages: "Line" or "Row"
    ends: tuple[int, int]
    others: dict[int, Column]


class Entry(NamedTuple):
    """A row, with the edge that it gives."""

    u: Node
    mark: str  # "" for a node alone
    v: Node
    number: int
    row: list[Any]


def recognises(text: str) -> bool:
    """Whether a header near the top of the text names the ends of edges."""
    return headers.find_header(text) is not None


def read(text: str, threshold: float | None = None) -> MarkedGraph:
    """The graph of an edge table in text. Raises MecvizError with the line at fault."""
    graph = graph_of(of_text(text), threshold)
    graph.doubts += table_text.doubts(text, graph)
    return graph


def write(graph: MarkedGraph) -> str:
    """CSV with the columns from, to and type, and a row of its own for a node with no edges."""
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
    """The table in a text. Raises MecvizError if no header names the ends."""
    return of_rows(*table_text.header_and_rows(text), "Line")


def of_rows(header: Sequence[object], rows: Iterator[tuple[int, list[Any]]], unit: str) -> Table:
    """The table of numbered rows. Raises MecvizError if the header names no ends."""
    top = list(islice(rows, _SAMPLE_ROWS))
    ends = headers.end_columns(header, [row for _, row in top[: cells.PREAMBLE]])
    if not ends:
        raise MecvizError(
            "The table needs the columns from and to (or source and target, or cause and effect). "
            "A matrix must be square, with its names in the index."
        )
    others = {i: Column(title, set()) for i, title in enumerate(rules.titles(header)) if i not in ends}
    for _, row in top:
        for i, cell in enumerate(row):
            if i in others:
                others[i].words.add(str(cell).lower())
    return Table(header, chain(top, rows), unit, ends, others)


def graph_of(table: Table, threshold: float | None = None) -> MarkedGraph:
    """The graph of a table's rows, but for those whose weight is 0 or below the threshold."""
    _check_forbids_nothing(table)
    weight, share = weight_column(table), _share_column(table)
    builder = Builder()
    kept, least, most = 0, math.inf, 0.0
    for u, mark, v, number, row in entries(table):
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
    graph.doubts += (f"The {doubt}." for doubt in table_doubts.of_unread(unread_columns(table)))
    graph.doubts += table_doubts.of_names(graph.nodes)
    if weight is not None:
        graph.doubts += table_doubts.of_weights(*table.others[weight])
    if threshold is None:
        weights.check_pruned(len(graph.nodes), kept, least, most)
        if share is not None and least < 0.5:
            graph.doubts.append(f"With no threshold, a strength of just {least:.3g} made an edge.")
    return graph


def weight_column(table: Table) -> int | None:
    """The first column titled weight or strength, if there is one."""
    return next((i for i, column in table.others.items() if _WEIGHT.fullmatch(column.title)), None)


def entries(table: Table) -> Iterator[Entry]:
    """Each row's edge. Raises MecvizError for a row that lacks an end, or has an unknown mark."""
    header, rows, unit, ends, _ = table
    column, marks = _mark_column(table)
    for number, row in rows:
        if len(row) != len(header):
            row = _fitted(row, len(header), max(ends), f"{unit} {number}")
        u, v = row[ends[0]], row[ends[1]]
        if u == "":
            raise MecvizError(f"{unit} {number}: the column {excerpt(header[ends[0]])} is empty.")
        if v == "" and any(_OF_AN_EDGE.fullmatch(str(cell)) for cell in row[max(ends) + 1 :]):
            raise MecvizError(f"{unit} {number}: the column {excerpt(header[ends[1]])} is empty.")
        if v == "":
            yield Entry(u, "", v, number, row)
            continue
        written = "" if column is None else row[column]
        mark = marks.get(str(written).lower())
        if mark is None:
            raise MecvizError(f"{unit} {number}: {excerpt(written)} is no edge mark. Use -> or --.")
        yield Entry(u, mark, v, number, row)


def _check_forbids_nothing(table: Table) -> None:
    for column in table.others.values():
        for word in (column.title, *sorted(column.words)):
            if FORBIDDING.fullmatch(word):
                raise MecvizError(f"This table says {excerpt(word)}, so it is knowledge, not a graph.")


def _share_column(table: Table) -> int | None:
    """bnlearn's boot.strength gives both directions one strength, and each its share of that."""
    titled = {column.title: i for i, column in table.others.items()}
    return titled.get("direction") if "strength" in titled else None


def _is_minority(share: object) -> bool:
    value = weights.number(share)
    return value is not None and value < 0.5


def unread_columns(table: Table) -> list[Column]:
    """The columns that give neither ends, marks nor weights."""
    read = (weight_column(table), _share_column(table), _mark_column(table)[0])
    return [column for i, column in table.others.items() if i not in read]


def _fitted(row: list[Any], width: int, last_end: int, where: str) -> list[Any]:
    # A short row is a node alone, unless it reads like a footer or has another delimiter.
    stray = len(row) <= last_end and any(delimiter in row[-1] for delimiter in cells.DELIMITERS)
    if stray or any(row[width:]):
        raise MecvizError(f"{where}: {excerpt(', '.join(row))} does not fit the header's {width} columns.")
    return row + [""] * (width - len(row))


def _mark_column(table: Table) -> tuple[int | None, dict[str, str]]:
    """The column that tells each row's mark, if there is one, and the mark for each of its words."""
    for i, (title, words) in table.others.items():
        if flags := _FLAGS.get(re.sub("^is[ _.]?", "", title)):
            return i, flags
        signs = words - {"-"} if _NOT_OF_MARKS.fullmatch(title) else words  # there a minus, or an empty cell
        if any(_MARKS.get(sign, ARC) != ARC or _LIKE_A_MARK.fullmatch(sign) for sign in signs):
            return i, _MARKS
    return None, _MARKS
