"""Finds the rows of a matrix in a text: their delimiter, their header, and the numbers in their cells."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mecviz.errors import MecvizError
from mecviz.formats import weights
from mecviz.formats.builder import check_node_count
from mecviz.formats.source import excerpt
from mecviz.formats.tables import cells, rules
from mecviz.formats.tables.cells import Row
from mecviz.formats.tables.matrix import BLANKS, NAN_IN_LINGAM

_DELIMITERS = ";\t,| "  # the comma comes late: it may be a decimal sign
_WORDS = {"true": 1.0, "false": 0.0, ".": 0.0}  # pcalg and R's sparse matrices print a dot for 0
_SMALLEST, _LARGEST = 1e-30, 1e30  # in single precision, these stay apart from 0 and from infinity


class MatrixRows(NamedTuple):
    """A matrix as cells, without the titles and notes above it."""

    header: list[str]  # empty if there is none, or if its names are numbers and so look like a row
    width: int  # the cells of a row, its name included
    rows: Iterator[Row]


class _Cell(NamedTuple):
    line: int
    column: int


def find_delimiter(text: str) -> str | None:
    """The delimiter with which one of the last two rows at the top of the text is a row of a matrix."""
    for delimiter in _DELIMITERS:
        top, _ = _top(text, delimiter)
        if len(top) > 1 and any(_has_entries(row) for _, row in top[-2:]):
            return delimiter
    return None


def split(text: str, delimiter: str) -> MatrixRows:
    """The header and rows, with 0 for a blank diagonal. `delimiter` comes from `find_delimiter`."""
    top, diagonal = _top(text, delimiter)
    width = next(len(row) for _, row in reversed(top) if _has_entries(row))
    check_node_count(width - 1)
    header, first_line = _header_and_first_line(top, width)
    rows = _with_zeros(_without_comments(cells.rows(text, delimiter)), diagonal)
    return MatrixRows(header, width, ((line, row) for line, row in rows if line >= first_line))


def entry(cell: str) -> float | None:
    """The number in a cell, or None if it holds none."""
    value = weights.number(cell)
    if value is None:
        return _WORDS.get(cell.lower())
    if value == 0:
        return value
    return math.copysign(min(max(abs(value), _SMALLEST), _LARGEST), value)


def entries(line: int, row: list[str]) -> list[float]:
    """The numbers in these cells. Raises MecvizError for a cell that holds none."""
    values = {}
    for cell in dict.fromkeys(row):  # a long row has few different cells
        value = entry(cell)
        if _is_nan(cell):
            raise MecvizError(f"Line {line}: {excerpt(cell)} is no number. {NAN_IN_LINGAM}")
        if value is None:
            raise MecvizError(f"Line {line}: {excerpt(cell) if cell else 'an empty cell'} is no number.")
        values[cell] = value
    return [values[cell] for cell in row]


def trimmed(row: list[str]) -> list[str]:
    """A row that is not blank, without the empty cells at its end."""
    end = len(row)
    while not row[end - 1]:
        end -= 1
    return row[:end]


def _header_and_first_line(top: list[Row], width: int) -> tuple[list[str], int]:
    """The last row above the entries that is wide enough for a header, and the line where they begin."""
    header: list[str] = []
    has_plain_header = False
    for line, written in top:
        is_remark = rules.has_comment_sign(written)
        if is_remark and has_plain_header and len(header) == width and not _has_entries(written):
            continue
        row = written if has_plain_header else rules.without_comment_sign(written)
        is_whole_row = len(row) == width and row[0] != "" and _has_entries(row)
        # Under a header, a row with any number in it is a row of the matrix, however damaged.
        is_damaged_row = len(header) == width and any(entry(cell) is not None for cell in row[1:])
        if is_whole_row or is_damaged_row:
            return header, line
        if len(row) in (width - 1, width):
            header, has_plain_header = row, not is_remark
    last_line, _ = top[-1]
    return header, last_line


def _without_comments(rows: Iterable[Row]) -> Iterator[Row]:
    """The rows but for remarks among the entries. One above them may be the header, and so stays."""
    among_entries = False
    for line, row in rows:
        if row[0].startswith("#") and _is_words(row[1:]):
            if among_entries:
                continue
        elif not among_entries:
            among_entries = _begins_entries(trimmed(row))
        yield line, row


def _begins_entries(row: list[str]) -> bool:
    is_title = len(row) == 2 and entry(row[0]) is None  # such as Run 2
    return not _is_words(row[1:]) and not is_title


def _is_words(row: list[str]) -> bool:
    """Whether these cells are empty or have a word among them, and so are no entries."""
    return not any(row) or any(entry(cell) is None and cell.lower() not in BLANKS for cell in set(row))


def _has_entries(row: list[str]) -> bool:
    """Whether a row is numbers after its first cell, which may be a name."""
    cells_after_first = [cell for cell in row[1:] if not _is_nan(cell)]  # a NaN is refused later, by its name
    return len(row) > 1 and _are_numbers(cells_after_first)


def _is_nan(cell: str) -> bool:
    return cell.lower() == "nan"


def _are_numbers(row: list[str]) -> bool:
    return all(entry(cell) is not None for cell in set(row))


def _top(text: str, delimiter: str) -> tuple[list[Row], _Cell | None]:
    """The first rows, with 0 for a blank diagonal, and where that diagonal begins."""
    top = list(_without_comments(cells.first_rows(text, delimiter)))
    diagonal = _find_blank_diagonal(top)
    return [(line, trimmed(row)) for line, row in _with_zeros(top, diagonal)], diagonal


def _find_blank_diagonal(top: list[Row]) -> _Cell | None:
    rows = [row for _, row in top]
    for i, (line, _) in enumerate(top[:-1]):
        for column in (0, 1):  # the second, after a column of names
            if _begins_blank_diagonal(rows[i:], column):
                return _Cell(line, column)
    return None


def _begins_blank_diagonal(rows: list[list[str]], column: int) -> bool:
    """Whether the diagonal from this column of the first row is blank all the way, with numbers beside it."""
    first = rows[0]
    beside = [cell for cell in first[column + 1 :] if cell]
    if not beside or not _are_numbers(beside):
        return False
    are_numeric_names = all(map(str.isdigit, beside)) and len(set(beside)) == len(beside) > 2
    if first[0] == "" and are_numeric_names:  # the blank is the corner of a header
        return False
    return all(_is_blank(row, column + i) for i, row in enumerate(rows))


def _is_blank(row: list[str], column: int) -> bool:
    if column >= len(row):
        return column == len(row)  # the last row may end just before its blank cell
    return row[column].lower() in BLANKS


def _with_zeros(rows: Iterable[Row], diagonal: _Cell | None) -> Iterator[Row]:
    """The rows with 0 in the blank cells of the diagonal that begins there."""
    if diagonal is None:
        yield from rows
        return
    column = diagonal.column
    for line, row in rows:
        if line >= diagonal.line:
            if _is_blank(row, column):
                row = [*row[:column], "0", *row[column + 1 :]]
            column += 1
        yield line, row
