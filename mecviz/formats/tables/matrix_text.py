"""A matrix in text: which cells are its names, and which its entries."""

import math
from collections.abc import Iterable, Iterator

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats import weights
from mecviz.formats.builder import check_node_count
from mecviz.formats.source import excerpt
from mecviz.formats.tables import cells
from mecviz.formats.tables.headers import ADD_A_HEADER, ONLY_ENTRIES
from mecviz.formats.tables.matrix import BLANKS, from_array, from_labelled, is_numbering
from mecviz.text import counted

Corner = tuple[int, int]  # a line's number, and a column

_WORDS = {"true": 1.0, "false": 0.0, ".": 0.0}  # pcalg and R's sparse matrices print a dot for 0


def read(text: str, convention: str | None = None, threshold: float | None = None) -> MarkedGraph:
    """Names may stand in a header, in the first column, in both or in neither: the shape tells which."""
    import numpy as np

    delimiter = find_delimiter(text)
    if delimiter is None:
        raise MecvizError("This is no matrix: it needs rows of numbers, or of TRUE and FALSE.")
    header, width, rows = _split_top(text, delimiter)
    advice = f" {ADD_A_HEADER}" if width <= 3 else f" {ONLY_ENTRIES}"
    firsts: list[tuple[int, str]] = []  # names or entries, which is not known until the rows are counted
    rests = []
    for number, row in rows:
        if len(row) < width or any(row[width:]):
            raise MecvizError(f"Line {number} has {counted(len(row), 'cell')}; the matrix has {width} a row.")
        if len(firsts) > width:
            raise MecvizError(f"This is no square matrix: it has more rows than its {width} columns.{advice}")
        if not firsts:
            top = row[:width]
        firsts.append((number, row[0]))
        rests.append(np.array(_numbers(number, row[1:width]), dtype=np.float32))
    titled = len(firsts) == width and _number(top[0]) is None and _are_names(firsts[1:])
    if not header and _is_edge_list(text, delimiter, width):
        raise MecvizError(f"This is no matrix: its rows are pairs of numbers.{advice}")
    if not header and (len(firsts) == width + 1 or titled):  # the names are numbers
        header, firsts, rests = top, firsts[1:], rests[1:]
    columns = [cells.name_in(cell) for cell in header]
    numbered = len(header) == width - 1 > 2 and is_numbering([cell for _, cell in firsts], "")
    if header and len(firsts) != width - 1 and all(_number(name) is None for _, name in firsts):
        names = [cells.name_in(cell) for _, cell in firsts]
        return from_labelled(np.array(rests), names, columns[1 - width :], convention, threshold)
    if len(firsts) == width and not numbered:
        column = np.array([_numbers(number, [cell]) for number, cell in firsts], dtype=np.float32)
        values = np.hstack([column, np.array(rests)])
        graph = from_array(values, columns if len(columns) == width else None, convention, threshold)
        above = [row for number, row in cells.first_rows(text, delimiter) if number < firsts[0][0]]
        if not columns and above and len(above[-1]) > width and not above[-1][0].startswith("#"):
            graph.doubts.append(
                f"The line above the matrix does not split into {width} names, so X1, X2… stand in."
            )
        return graph
    blank_corner = header and (len(header) < width or not header[0])
    if len(firsts) != width - 1 or not (blank_corner or _are_names(firsts)):
        raise MecvizError(
            f"This is no square matrix: it has {counted(len(firsts), 'row')} of {width} cells.{advice}"
        )
    names = [cells.name_in(cell) for _, cell in firsts]
    return from_labelled(np.array(rests), names, columns[-len(names) :] or names, convention, threshold)


def find_delimiter(text: str) -> str | None:
    """The delimiter with which the last row at the top of the text is numbers after its first cell."""
    for delimiter in ";\t,| ":  # the comma comes late: it may be a decimal sign
        top = [row for _, row in _first_rows(text, delimiter)[0]]
        if len(top) > 1 and any(len(row) > 1 and _all_numbers(row[1:]) for row in top[-2:]):
            return delimiter
    return None


def _split_top(text: str, delimiter: str) -> tuple[list[str], int, Iterator[cells.Row]]:
    """The header if there is one, the number of cells a row, and the rows under any title and header."""
    top, diagonal = _first_rows(text, delimiter)
    width = next(len(row) for _, row in reversed(top) if len(row) > 1 and _all_numbers(row[1:]))
    check_node_count(width - 1)
    header: list[str] = []
    for number, row in top:
        start = number
        if row[0].startswith("#") and not header:  # numpy.savetxt writes its header as a comment
            row = row[1:] if row[0] == "#" else [row[0].removeprefix("# "), *row[1:]]
        # Under a header, a row with numbers in it is a row of the matrix, however damaged.
        if header and any(_number(cell) is not None for cell in row[1:]) and len(header) == width:
            break
        if len(row) == width and row[0] and _all_numbers(row[1:]):
            break
        if width - 1 <= len(row) <= width:
            header = row
    return header, width, (row for row in _filled(cells.rows(text, delimiter), diagonal) if row[0] >= start)


def _first_rows(text: str, delimiter: str) -> tuple[list[cells.Row], Corner | None]:
    """The top of the text, with 0 for a blank diagonal, and where that diagonal begins."""
    top = cells.first_rows(text, delimiter)
    corners = ((i, column) for i in range(len(top) - 1) for column in (0, 1))
    found = next(((top[i][0], column) for i, column in corners if _is_blank_from(top[i:], column)), None)
    return [(number, _trimmed(row)) for number, row in _filled(top, found)], found


def _is_blank_from(rows: list[cells.Row], column: int) -> bool:
    """Whether the diagonal that begins in this column of the first row is blank all the way."""
    first = rows[0][1]
    entries = [cell for cell in first[column + 1 :] if cell]
    if not entries or not _all_numbers(entries):
        return False
    if not first[0] and all(map(str.isdigit, entries)) and 2 < len(set(entries)) == len(entries):
        return False  # a blank corner, and names that are numbers
    return all(_is_blank(row, at) for at, (_, row) in enumerate(rows, column))


def _is_blank(row: list[str], at: int) -> bool:
    """A row may end just before its blank cell."""
    return at <= len(row) and "".join(row[at : at + 1]).lower() in BLANKS


def _filled(rows: Iterable[cells.Row], diagonal: Corner | None) -> Iterator[cells.Row]:
    line, at = diagonal or (math.inf, 0)
    for number, row in rows:
        if number >= line:
            if _is_blank(row, at):
                row = [*row[:at], "0", *row[at + 1 :]]
            at += 1
        yield number, row


def _is_edge_list(text: str, delimiter: str, width: int) -> bool:
    """Three pairs could pass for a matrix of two nodes under their names."""
    rows = [_trimmed(row) for _, row in cells.first_rows(text, delimiter)]
    if width != 2 or not all(cell.isdigit() for row in rows for cell in row):
        return False
    return any(cell not in "01" for row in rows[1:] for cell in row) and (len(rows) > 2 or rows[1][-1] != "0")


def _are_names(column: list[tuple[int, str]]) -> bool:
    """Whether a first column can be told from entries: by words, or by many different numbers."""
    names = {cell for _, cell in column}
    return all(_number(name) is None for name in names) or 2 < len(names) == len(column)


def _trimmed(row: list[str]) -> list[str]:
    while not row[-1]:
        row.pop()
    return row


def _number(cell: str) -> float | None:
    value = weights.number(cell)
    if value is None:
        return _WORDS.get(cell.lower())
    # A weight that is not 0 must stay so in single precision.
    return value and math.copysign(min(max(abs(value), 1e-30), 1e30), value)


def _all_numbers(row: list[str]) -> bool:
    return all(_number(cell) is not None for cell in set(row))


def _numbers(line: int, row: list[str]) -> list[float]:
    values = {}
    for cell in dict.fromkeys(row):
        value = _number(cell)
        if value is None:
            raise MecvizError(f"Line {line}: {excerpt(cell) if cell else 'an empty cell'} is no number.")
        values[cell] = value
    return [values[cell] for cell in row]
