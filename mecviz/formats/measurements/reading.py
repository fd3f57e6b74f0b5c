"""Measurements from a data frame, a dict of columns, or a CSV file as people save it."""

import os
import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from math import isinf, nan
from typing import Any

from mecviz.core.data.columns import Data
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.source import Upload, excerpt, read_text
from mecviz.formats.tables import cells
from mecviz.formats.tables.numbers import MISSING, Unreadable, decimal_mark, is_number, numbers
from mecviz.pausing import checkpoint
from mecviz.text import counted, listed

Column = Sequence[float] | str  # or why it cannot be used

_SUMMARY = re.compile(r"(grand |sub)?totals?:?|sum|mean|average", re.IGNORECASE)


def read_data(source: Any, nodes: Collection[Node]) -> Data:
    """All the columns of a frame, dict, path or `Upload`. A file's header is the row that names `nodes`."""
    if isinstance(source, Data):
        return source
    if isinstance(source, str | os.PathLike | Upload):
        return _from_text(source, set(map(str, nodes)))
    if hasattr(source, "items"):
        return _from_columns(list(source.items()))
    if hasattr(source, "columns"):  # frames other than those of pandas
        return _from_columns([(title, source[title]) for title in source.columns])
    raise MecvizError(
        f"The data must be a data frame, a dict of columns or a CSV file, not {type(source).__name__}."
    )


def _from_columns(given: list[tuple[Node, Any]]) -> Data:
    lists = []
    for title, column in given:
        if isinstance(column, str | bytes | Mapping | AbstractSet) or not isinstance(column, Iterable):
            raise MecvizError(f"The column {title} must be a list of numbers, not {type(column).__name__}.")
        lists.append((title, column.tolist() if hasattr(column, "tolist") else list(column)))
    rows = len(lists[0][1]) if lists else 0
    for title, values in lists:
        if len(values) != rows:
            raise MecvizError(
                f"The column {title} has {counted(len(values), 'row')}, but {lists[0][0]} has {rows:,}."
            )
    indexed = [(title, column.index) for title, column in given if hasattr(column, "iloc")]
    for title, index in indexed[1:]:  # pandas would pair the rows by label, and a list by place
        if not index.equals(indexed[0][1]):
            raise MecvizError(
                f"The columns {indexed[0][0]} and {title} have different indexes, so their rows may not "
                "belong together. Join them in one data frame."
            )
    return Data("", rows, _by_title([(title, _from_values(title, values)) for title, values in lists]))


def _from_values(title: Node, values: list[Any]) -> Column:
    column = array("d")
    for row, value in enumerate(values, 1):
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            if str(value).strip().lower() not in MISSING:
                return f"The column {title} is not numeric: row {row} has {excerpt(value)}."
            number = nan
        if isinf(number):
            return f"The column {title} has an infinite value in row {row}."
        column.append(number)
    return column


def _from_text(source: str | os.PathLike | Upload, names: set[str]) -> Data:
    try:
        name, text, note = read_text(source)
    except MecvizError:
        if not all(map(str.isascii, names)):
            raise
        name, text, note = read_text(source, "latin-1")  # the code page then bears on no name or number
    delimiter, start, header = _find_header(name or "The data", text, names)
    body, notes = _body(header, (row for row in cells.rows(text, delimiter) if row[0] > start))
    table = {i: [row[i] for _, row in body] for i, title in enumerate(header) if title}
    usual = decimal_mark(cell for column in table.values() for cell in column)
    titles = _titles(header, names)
    columns: list[tuple[Node, Column]] = []
    for i, written in table.items():
        checkpoint()
        title = titles[i]
        # Spreadsheets that write 1.250 for a thousand also write semicolons.
        is_plain = delimiter != ";" and not any("," in cell for cell in written)
        try:
            columns.append((title, numbers(written, usual or ("." if is_plain else ""))))
        except Unreadable as fault:
            where = f"line {body[fault.index][0]} has {excerpt(written[fault.index])}"
            columns.append((title, f"The column {title} is not numeric: {where}{fault.reason}."))
    return Data(name, len(body), _by_title(columns), tuple(filter(None, [note, *notes])))


def _find_header(subject: str, text: str, names: set[str]) -> tuple[str, int, list[str]]:
    """The delimiter, the header's line, and its cells: those of the row that names the most nodes."""
    best, most = None, 0
    for delimiter in cells.DELIMITERS:
        if delimiter == " " and most > 1:  # a title in words may name nodes too
            break
        for number, row in cells.first_rows(text, delimiter):
            if most > 1 and any(map(is_number, row)):  # measurements may look like numbered nodes
                break
            if row[0].startswith("#") and row[0] not in names:  # as NumPy writes a header
                row = row[1:] if row[0] == "#" and delimiter == " " else [row[0].lstrip("# "), *row[1:]]
            named = len(names.intersection(_titles(row, names)))
            if named > most:
                best, most = (delimiter, number, row), named
    if best is None:
        top = text.strip().partition("\n")[0]
        raise MecvizError(
            f"{subject} has no header that names a node, such as {listed(sorted(names)[:3], last='or')}. "
            + (f"It starts with {excerpt(top)}." if top else "It is empty.")
        )
    return best


def _titles(header: list[str], names: set[str]) -> list[str]:
    """A title that differs by case alone from one node, which has no column of its own, takes its name."""
    titles = list(map(cells.name_in, header))
    unmatched = defaultdict(list)
    for name in names.difference(titles):
        unmatched[name.casefold()].append(name)
    return [
        alike[0] if title not in names and len(alike := unmatched[title.casefold()]) == 1 else title
        for title in titles
    ]


def _body(header: list[str], rows: Iterable[cells.Row]) -> tuple[list[cells.Row], list[str]]:
    """The rows of measurements, each as wide as the header, and notes on any others."""
    width = len(header)
    body = [(n, row) for n, row in rows if row != header and not _is_comment(row)]
    notes = []
    firsts = Counter(row[0] for _, row in body)  # one that recurs, such as “average”, is a category
    while body and firsts[body[-1][1][0]] == 1 and _is_footer(body[-1][1], width):
        number, row = body.pop()
        notes.append(f"Line {number}, {excerpt(row[0])}, was left out: it is no row of measurements.")
    # R's write.table gives the row names no title.
    labels = {row[0] for _, row in body if len(row) == width + 1 and row[-1]}
    if body and len(labels) == len(body) and all(label.isdigit() or not is_number(label) for label in labels):
        if labels != set(map(str, range(1, len(body) + 1))):
            notes.append("Each row has one cell more than the header, so the first was read as its name.")
        body = [(number, row[1:]) for number, row in body]
    filled = max(i for i, title in enumerate(header) if title) + 1
    for number, row in body:
        if len(row) < filled or any(row[width:]):
            raise MecvizError(f"Line {number} has {counted(len(row), 'cell')}, but the header has {filled}.")
    return body, notes


def _is_comment(row: list[str]) -> bool:
    return row[0] == "#" or row[0].startswith("# ")


def _is_footer(row: list[str], width: int) -> bool:
    is_remark = width > 1 and not any(row[1:]) and not is_number(row[0]) and row[0].lower() not in MISSING
    return is_remark or bool(_SUMMARY.fullmatch(row[0]))


def _by_title(columns: list[tuple[Node, Column]]) -> dict[Node, Column]:
    times = Counter(title for title, _ in columns)
    return {
        title: column if times[title] == 1 else f"The data has several columns named {title}."
        for title, column in columns
    }
