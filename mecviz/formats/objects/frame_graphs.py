"""A data frame as an edge table, or as a matrix."""

from collections.abc import Sequence
from typing import Any

from mecviz.core.marked import MarkedGraph, Node
from mecviz.formats.builder import check_edge_count, check_node_count
from mecviz.formats.objects import frames
from mecviz.formats.objects.frames import Frame
from mecviz.formats.tables import headers, matrix, rules, table

_SAMPLE_ROWS = 5  # in which a column of marks shows


def read(source: Any, convention: str | None, threshold: float | None) -> MarkedGraph:
    """The graph of a frame. `convention` and `threshold` are those of `matrix.from_array`."""
    frame = frames.collect(source)
    titles = frame.titles
    labels: Sequence[Node] = range(_height(frame)) if frame.labels is None else frame.labels
    top = _rows([column.head(_SAMPLE_ROWS) for column in frame.columns])
    is_table = headers.end_columns(titles, top) is not None and labels != titles
    if not is_table and (names := _names_in_first_column(frame, labels)):
        return matrix.from_labelled(_entries(frame.columns[1:]), names, titles[1:], convention, threshold)
    is_matrix = len(labels) == len(titles) or any(isinstance(row, str) and row in titles for row in labels)
    if convention is None and (is_table or not is_matrix):
        return table.graph_of(_table(frame), threshold)
    return matrix.from_labelled(_entries(frame.columns), labels, titles, convention, threshold)


def as_table(source: Any) -> table.Table:
    """A frame as an edge table. Raises MecvizError if its titles name no ends."""
    return _table(frames.collect(source))


def _table(frame: Frame) -> table.Table:
    check_edge_count(_height(frame))
    return table.of_rows(frame.titles, enumerate(_rows(frame.columns), 1), "Row")


def _height(frame: Frame) -> int:
    return len(frame.columns[0]) if frame.columns else 0


def _names_in_first_column(frame: Frame, labels: Sequence[Node]) -> list[Node]:
    """A matrix's names stand there if its library has no index, or it was read without `index_col=0`."""
    if len(frame.titles) <= len(labels) or not rules.is_numbering(labels):
        return []
    firsts = frames.values(frame.columns[0])
    if all(isinstance(name, str) and name in frame.titles for name in firsts):
        return firsts
    # A file's header is read as text, and its first column as numbers.
    written = [str(name) for name in firsts]
    return list(written) if written == frame.titles[1:] else []


def _rows(columns: list[Any]) -> list[list[Node]]:
    cells = [[_cell(value) for value in frames.values(column)] for column in columns]
    return [list(row) for row in zip(*cells, strict=True)]


def _cell(value: Any) -> Node:
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer():  # one missing value turns a column to floats
        return int(value)
    return str(value) if isinstance(value, list | dict | set) else value


def _entries(columns: list[Any]) -> Any:
    import numpy as np

    check_node_count(len(columns))
    arrays = [column.to_numpy() for column in columns]
    if all(array.dtype.kind in "biuf" for array in arrays):
        return np.array(arrays).T
    return np.array([frames.values(column) for column in columns], dtype=object).T
