"""Where the tables of a sheet are. They may stand under or beside each other, with empty cells between."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from mecviz.formats.measurements.header import is_word
from mecviz.formats.tables.cells import PREAMBLE, Row
from mecviz.formats.tables.numbers import is_number

_HEADING_ROWS = 3  # a title, group names and a header
_UNEVEN = 5  # rows by which one part may end before another, if its last values are missing


class Block(NamedTuple):
    """A rectangle of cells that may be a table."""

    columns: list[int]  # of the sheet, from 0
    rows: list[Row]  # all of one width, and none blank


def blocks(rows: list[Row]) -> list[Block]:
    """Split the filled rows of a sheet, from top to bottom and then from left to right."""
    return [block for band in _bands(rows) for block in _side_by_side(band)]


def _bands(rows: list[Row]) -> Iterator[list[Row]]:
    """Start a new band where an empty row is followed by another header."""
    start, has_table = 0, False
    for i in range(1, len(rows)):
        follows_a_gap = rows[i][0] > rows[i - 1][0] + 1
        if has_table and follows_a_gap and _starts_with_a_header(rows[i : i + _HEADING_ROWS + 1]):
            yield rows[start:i]
            start, has_table = i, False
        elif not has_table:
            has_table = _heads(rows[i - 1][1], rows[i][1])
    if rows:
        yield rows[start:]


def _starts_with_a_header(rows: list[Row]) -> bool:
    for (_, row), (_, below) in pairwise(rows):
        if any(map(is_number, row)):
            return False
        if _heads(row, below):
            return True
    return False


def _heads(row: list[str], below: list[str]) -> bool:
    """Tell whether a row has only words, and two of them stand over numbers."""
    over_numbers = sum(is_word(title) and is_number(cell) for title, cell in zip(row, below, strict=False))
    return over_numbers >= 2 and not any(map(is_number, row))


def _side_by_side(rows: list[Row]) -> Iterator[Block]:
    """Split at an empty column, unless it is only a spacer between two parts of one table."""
    last_rows = {}  # of each filled column
    for number, row in rows:
        last_rows.update({i: number for i, cell in enumerate(row) if cell})
    runs = groupby(range(max(last_rows) + 1), last_rows.__contains__)
    table, *parts = (list(columns) for is_filled, columns in runs if is_filled)
    for part in parts:
        unevenness = abs(max(last_rows[i] for i in table) - max(last_rows[i] for i in part))
        is_wide = len(table) > 1 and len(part) > 1
        if is_wide and (unevenness > _UNEVEN or _share_titles(rows, table, part)):
            yield _block(rows, table)
            table = part
        else:
            table += part
    yield _block(rows, table)


def _share_titles(rows: list[Row], left: list[int], right: list[int]) -> bool:
    for _, row in rows[:PREAMBLE]:
        if any(map(is_number, row)):
            break
        titles = [{row[i] for i in part if i < len(row) and row[i]} for part in (left, right)]
        if len(titles[0] & titles[1]) > 1:
            return True
    return False


def _block(rows: list[Row], columns: list[int]) -> Block:
    picked = ((number, [row[i] if i < len(row) else "" for i in columns]) for number, row in rows)
    return Block(columns, [(number, row) for number, row in picked if any(row)])
