"""Telling a table of measurements from a graph or knowledge, wherever it was dropped."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from mecviz.core.data.columns import Data, Unusable
from mecviz.errors import MecvizError
from mecviz.formats import detecting
from mecviz.formats.catalogue import BY_NAME, EDGE_TABLE
from mecviz.formats.measurements.files.lines import open_text
from mecviz.formats.measurements.files.opening import DataFile, FileSource, open_file
from mecviz.formats.measurements.files.workbooks import read_workbook
from mecviz.formats.measurements.header import find_header, made_up_titles, splittings
from mecviz.formats.measurements.objects import read_object
from mecviz.formats.measurements.table import RawColumn, to_data
from mecviz.formats.measurements.values import Written, is_missing
from mecviz.formats.objects import frames
from mecviz.formats.objects.classes import is_of
from mecviz.formats.printed.unwrapping import unwrap
from mecviz.formats.source import Upload, lines
from mecviz.formats.tables import cells, headers
from mecviz.formats.tables.numbers import is_number
from mecviz.formats.typed.statements import EDGE_SIGN

_TOP_LINES = 2_500
_SHAPE_LINES = 60
_ROWS_FOR_A_LEVEL = 4
_MANY_ROWS = 900  # nearly all that is read of a sheet to tell what it is
_SPARE_ROWS = 2  # more rows than columns, which no matrix has even with its names


def looks_like_measurements(source: Any) -> bool:
    r"""Tell whether a source is a table of measurements, and not a graph or knowledge.

    It is if it has more rows than columns, at least two columns of numbers or categories, and no header
    of an edge table. Whatever is read as a graph is not. Only the top of a text is looked at.

    >>> looks_like_measurements("soil,crop\n1,7.1\n2,8.2\n3,15.3\n1,8.8\n")
    True
    >>> looks_like_measurements("from,to\n1,2\n2,3\n3,4\n4,5\n")
    False
    """
    if isinstance(source, FileSource):
        return _file_holds_measurements(source)
    try:
        return isinstance(source, Data) or _object_holds_measurements(source)
    except MecvizError:
        return False


def _file_holds_measurements(source: FileSource) -> bool:
    try:
        file = open_file(source)
        if isinstance(file, DataFile) and file.kind != "text":
            return file.kind != "workbook" or _workbook_holds_measurements(file)
    except MecvizError:
        # A packed file that does not open: no graph is packed, and the reader of data will say what is wrong.
        return isinstance(source, Upload)
    try:
        text = open_text(file, None, any_code_page=True)
        top = "".join([*text.top, *islice(text.rest, _TOP_LINES)])
        return not _is_typed(top) and _is_long_table(top) and _is_no_graph(top, text.name)
    except MecvizError:
        return False


def _workbook_holds_measurements(file: DataFile) -> bool:
    """Count categories too, since no graph is read from a workbook that they could be taken from."""
    table = read_workbook(file, (), top_only=True)
    if headers.end_columns(table.titles) or table.rows < min(len(table.titles) + _SPARE_ROWS, _MANY_ROWS):
        return False
    return len(to_data(table, ()).of_kind("numeric", "two-level", "many-level")) >= 2


def _is_typed(text: str) -> bool:
    """Lines such as `1 -> 2` have two columns of numbers, and a reader would take longer to say no."""
    return all(map(EDGE_SIGN.search, text.splitlines()[: _SPARE_ROWS + 1]))


def _is_long_table(text: str) -> bool:
    header = find_header(splittings(list(islice(lines(text), _SHAPE_LINES))), ())
    if header is None:
        return False
    width = len(header.cells)
    below = (row for line, row in cells.rows(text, header.delimiter) if line > header.line)
    rows = list(islice((row for row in below if len(row) >= width), width + 30))
    if len(rows) < width + _SPARE_ROWS:
        return False
    if header.is_made_up and _may_be_edges(rows):
        return False
    columns = list(zip(*rows, strict=False))
    # Categories repeat whole rows or fill many columns, and a list of edges does neither.
    may_be_categories = not header.is_made_up and (width > 3 or 2 * len(set(map(tuple, rows))) <= len(rows))
    categories = sum(
        may_be_categories and _ROWS_FOR_A_LEVEL * len(set(each)) <= len(rows) for each in columns
    )
    return max(sum(map(_mostly_numbers, columns)), categories) >= 2


def _mostly_numbers(column: tuple[str, ...]) -> bool:
    filled = [cell for cell in column if not is_missing(cell)]
    numbers = [cell for cell in filled if is_number(cell) or cell.lower() in ("yes", "no", "true", "false")]
    return 2 * len(numbers) > len(filled)


def _is_no_graph(text: str, file_name: str) -> bool:
    """The readers of tables are the ones that refuse measurements; any other would find a graph."""
    plain = unwrap(text)
    if plain.format or headers.find_header(plain.text):
        return False
    # A wide matrix is printed in parts, one under the other, which `unwrap` joins.
    return detecting.detect(plain.text, file_name) in (BY_NAME["matrix"], EDGE_TABLE) and _is_long_table(
        plain.text
    )


def _object_holds_measurements(source: Any) -> bool:
    if not (isinstance(source, dict) or frames.is_frame(source) or is_of(source, "numpy", "ndarray")):
        return False
    table = read_object(source, [])
    titles = table.titles
    if not titles or table.rows < len(titles) + _SPARE_ROWS:
        return False
    top = list(zip(*(_top_cells(table.raw(i)) for i in range(len(titles))), strict=False))
    if headers.end_columns(titles, top) or (titles == made_up_titles(len(titles)) and _may_be_edges(top)):
        return False
    return len(to_data(table, ()).of_kind("numeric", "two-level")) >= 2


def _top_cells(column: RawColumn) -> list[str]:
    if isinstance(column, Unusable):
        return [""] * cells.PREAMBLE
    if isinstance(column, Written):
        different = column.cells
        return [str(different[code]) for code in column.codes[: cells.PREAMBLE]]
    return [f"{value:.15g}" for value in column[: cells.PREAMBLE]]


def _may_be_edges(rows: Sequence[Sequence[str]]) -> bool:
    """Whether rows under no header may be pairs of nodes, perhaps with a weight."""
    ends = [cell for row in rows for cell in row[:2]]
    return len(rows[0]) <= 3 and (all(map(str.isdigit, ends)) or not any(map(is_number, ends)))
