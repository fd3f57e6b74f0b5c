"""Rows of cells, as spreadsheets, R and NumPy write them. Edge tables and matrices share this."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.names import written_names
from mecviz.formats.source import lines

DELIMITERS = ",;\t| "
PREAMBLE = 30  # rows of title and notes that may stand above a header

Row = tuple[int, list[str]]  # the line's number, and its cells

_FORMULA = re.compile(r"'*[=+@-]")  # a spreadsheet would run it, so it is written behind an apostrophe


def rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that are not blank, with their cells trimmed."""
    source = lines(text)
    if delimiter == " ":
        source = (line.replace("\t", " ").replace("\xa0", " ").strip() + "\n" for line in source)
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            if reader.line_num > number and any("\n" in cell.strip() for cell in row[:1000]):
                _check_quotes(number, row, delimiter)
            if any(cells := [cell.strip() for cell in row]):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise MecvizError(f"Line {number}: cannot split it into cells ({error}).") from None


def first_rows(text: str, delimiter: str) -> list[Row]:
    """The top of a text that may not be a table at all, or not with this delimiter."""
    found: list[Row] = []
    try:
        for row in rows(text, delimiter):
            found.append(row)
            if len(found) > PREAMBLE:
                break
    except MecvizError:
        pass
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


def _check_quotes(number: int, row: list[str], delimiter: str) -> None:
    """A cell may wrap, but one that swallows whole rows comes from a quote left open."""
    if any(delimiter in cell.partition("\n")[2] for cell in row):
        raise MecvizError(f"Line {number}: a quotation mark is not closed on its line.")
