"""Rows of cells, as spreadsheets, R and NumPy write them. Every reader of a table in text shares this."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.names import written_names
from mecviz.formats.source import lines
from mecviz.formats.tables.numbers import is_number

DELIMITERS = ",;\t| "
PREAMBLE = 30  # rows of title and notes that may stand above a header

Row = tuple[int, list[str]]  # the line's number, and its cells
Record = tuple[int, list[str], str]  # the same, with the cells untrimmed, and the line as it was written

_FORMULA = re.compile(r"'*[=+@-]")  # a spreadsheet would run it, so it is written behind an apostrophe


def records(text_lines: Iterable[str], delimiter: str) -> Iterator[Record]:
    """Split lines into cells. A record takes several lines where a quoted cell wraps."""
    taken: list[str] = []  # the lines of the record in hand

    def feed() -> Iterator[str]:
        for line in text_lines:
            if delimiter == " ":
                line = line.replace("\t", " ").replace("\xa0", " ").strip() + "\n"
            if '\\"' in line:
                line = _with_doubled_quotes(line, delimiter)
            taken.append(line)
            yield line

    number = 1
    try:
        for row in csv.reader(feed(), delimiter=delimiter, skipinitialspace=True):
            if len(taken) > 1 and _swallows_rows(taken, row, delimiter):
                raise _open_quote(number)
            yield number, row, taken[0]
            number += len(taken)
            taken.clear()
    except csv.Error as error:
        if len(taken) > 1:
            raise _open_quote(number) from None
        raise MecvizError(f"Line {number}: cannot split it into cells ({error}).") from None


def filled(found: Iterable[Record]) -> Iterator[Row]:
    """Keep the rows that are not blank, with their cells trimmed."""
    for number, row, _ in found:
        if any(cells := [cell.strip() for cell in row]):
            yield number, cells


def rows(text: str, delimiter: str) -> Iterator[Row]:
    """Split a text into the rows that are not blank, with their cells trimmed."""
    return filled(records(lines(text), delimiter))


def first_rows(text: str, delimiter: str, most: int = PREAMBLE + 1) -> list[Row]:
    """Split the top of a text that may not be a table at all, or not with this delimiter."""
    found: list[Row] = []
    with suppress(MecvizError):
        for row in islice(rows(text, delimiter), most):
            found.append(row)
    return found


def name_in(cell: str) -> str:
    """The name in a cell, without the apostrophe that `name_cells` puts before a formula."""
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def name_cells(nodes: Iterable[Node]) -> dict[Node, str]:
    """The cell for each node. Raises MecvizError for a name that CSV cannot hold."""
    names = written_names(nodes, "CSV", refused=r"^\s|\s$")
    return {node: f"'{name}" if _FORMULA.match(name) else name for node, name in names.items()}


def write_rows(table: Iterable[Iterable[object]]) -> str:
    """CSV with all text quoted, so that a spreadsheet set to semicolons splits no name."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(table)
    return out.getvalue()


def _with_doubled_quotes(line: str, delimiter: str) -> str:
    r"""Turn R's \" into CSV's "", unless the backslash merely ends a cell, as in "C:\data\"."""
    doubled = line.replace('\\"', '""')
    return line if _is_valid([line], delimiter) and not _is_valid([doubled], delimiter) else doubled


def _is_valid(record: list[str], delimiter: str) -> bool:
    """Tell whether each quotation mark that opens a cell also closes it, and at its end."""
    try:
        list(csv.reader(record, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return False
    return True


def _swallows_rows(record: list[str], row: list[str], delimiter: str) -> bool:
    """Tell a quote that was left open from a cell that wraps. Two ditto marks even make valid CSV."""
    if not any(delimiter in cell.partition("\n")[2] for cell in row):
        return False
    if not _is_valid(record, delimiter):
        return True
    unquoted = csv.reader(record, delimiter=delimiter, quoting=csv.QUOTE_NONE)
    # Prose has a space after its commas, and no numbers in the table's places.
    first, *others = ([(is_number(cell.strip()), cell[:1] == " ") for cell in line] for line in unquoted)
    return len(first) == len(row) and all(other == first for other in others)


def _open_quote(number: int) -> MecvizError:
    return MecvizError(f"Line {number}: a quotation mark is not closed on its line.")
