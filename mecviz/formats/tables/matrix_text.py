"""A matrix in text: which cells are its names, and which its entries.

Names may stand in a header, in the first column, in both or in neither. Only the number of rows tells
whether the first column holds names or entries, so that column is kept as text until all are read.
"""

from typing import TYPE_CHECKING, NamedTuple

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats.source import masked_top_lines
from mecviz.formats.tables import cells, matrix, matrix_rows, rules
from mecviz.formats.tables.headers import BARE_PAIRS, ONLY_ENTRIES
from mecviz.formats.tables.matrix_rows import MatrixRows, entries, entry
from mecviz.formats.typed.statements import EDGE_SIGN
from mecviz.formats.unread import NOT_RECOGNISED
from mecviz.text import counted

if TYPE_CHECKING:
    from numpy.typing import NDArray

_WIDEST_EDGE_LIST = 3  # two ends and a weight


class _Row(NamedTuple):
    line: int
    first: str  # a name or an entry
    rest: "NDArray"  # the entries after it


def recognises(text: str) -> bool:
    """Whether the text has rows of numbers at its top, and those are no typed edges such as `1 - 2`."""
    delimiter = matrix_rows.find_delimiter(text)
    if delimiter is None:
        return False
    last_cells = (cell.strip() for line in masked_top_lines(text)[-2:] for cell in line.split(delimiter))
    return not any(map(EDGE_SIGN.search, last_cells))


def is_other_notation(text: str) -> bool:
    """Tell whether narrow rows of numbers stand among other lines, as in many formats that list edges."""
    delimiter = matrix_rows.find_delimiter(text)
    top = [row for _, row in cells.first_rows(text, delimiter or ",")]
    widths = [len(matrix_rows.trimmed(row)) for row in top if row == ["#"] or not row[0].startswith("#")]
    if not widths or widths[-1] > _WIDEST_EDGE_LIST:
        return False
    # A header may lack its corner, and one title may stand above it.
    odd_lines = sum(width == 1 or widths[-1] - width not in (0, 1) for width in widths[1:])
    return odd_lines > 0 or widths[0] > widths[-1] + 1


def read(text: str, convention: str | None = None, threshold: float | None = None) -> MarkedGraph:
    """Read a matrix in text. `convention` and `threshold` are those of `matrix.from_array`.

    Raises MecvizError if the text is no square of numbers, or its names do not fit.
    """
    import numpy as np

    delimiter = matrix_rows.find_delimiter(text)
    if delimiter is None:
        raise MecvizError(
            f"This is no matrix: it needs rows of numbers, or of TRUE and FALSE. {ONLY_ENTRIES}"
        )
    found = matrix_rows.split(text, delimiter)
    header, width = found.header, found.width
    first_cells, rows = _read_rows(found)
    if not header and width == 2 and _is_list_of_pairs(text, delimiter):
        raise MecvizError(f"This is no matrix: its rows are pairs of numbers. {BARE_PAIRS}")
    if not header and _first_row_is_header(rows, width):
        header, rows = first_cells, rows[1:]

    columns = [cells.name_in(cell) for cell in header]
    first_column = [row.first for row in rows]
    names = [cells.name_in(cell) for cell in first_column]
    rest = np.array([row.rest for row in rows])
    names_would_fit = len(rows) == width - 1
    if header and not names_would_fit and _are_words(first_column):  # refused by the names with no partner
        return matrix.from_labelled(rest, names, columns[-(width - 1) :], convention, threshold)

    if len(rows) == width and not _has_row_numbers(header, first_column, width):
        first = np.array([entries(row.line, [row.first]) for row in rows], dtype=np.float32)
        node_names = columns if len(columns) == width else None
        graph = matrix.from_array(np.hstack([first, rest]), node_names, convention, threshold)
        if not header and _has_unsplit_header(text, delimiter, rows[0].line, width):
            graph.doubts.append(
                f"The line above the matrix does not split into {width} names, so X1, X2… stand in."
            )
        return graph

    has_blank_corner = bool(header) and (len(header) < width or header[0] == "")
    if names_would_fit and (has_blank_corner or _are_names(first_column)):
        return matrix.from_labelled(rest, names, columns[-len(names) :] or names, convention, threshold)
    raise MecvizError(
        f"This is no square matrix: it has {counted(len(rows), 'row')} of {width} cells. {_advice(width)}"
    )


def _read_rows(found: MatrixRows) -> tuple[list[str], list[_Row]]:
    """The first row as it is written, which may turn out to be a header, and all rows as numbers."""
    import numpy as np

    width = found.width
    first_cells: list[str] = []
    rows: list[_Row] = []
    for line, row in found.rows:
        if len(row) < width or any(row[width:]):
            raise MecvizError(f"Line {line} has {counted(len(row), 'cell')}; the matrix has {width} a row.")
        if len(rows) > width:
            raise MecvizError(
                f"This is no square matrix: it has more rows than its {width} columns. {_advice(width)}"
            )
        if not rows:
            first_cells = row[:width]
        rows.append(_Row(line, row[0], np.array(entries(line, row[1:width]), dtype=np.float32)))
    return first_cells, rows


def _advice(width: int) -> str:
    return NOT_RECOGNISED if width <= _WIDEST_EDGE_LIST else ONLY_ENTRIES


def _first_row_is_header(rows: list[_Row], width: int) -> bool:
    """Whether what looked like a row holds names that are numbers, as in `0,1,2` or `id,7,8,9`."""
    if len(rows) == width + 1:
        return True
    if len(rows) != width:
        return False
    corner, *first_column = (row.first for row in rows)
    return entry(corner) is None and _are_names(first_column)


def _has_row_numbers(header: list[str], first_column: list[str], width: int) -> bool:
    """Whether the first column counts the rows, under a header that has no cell for it."""
    return len(header) == width - 1 and len(header) > 2 and rules.is_numbering(first_column)


def _has_unsplit_header(text: str, delimiter: str, first_line: int, width: int) -> bool:
    """Whether the line above the entries has too many cells, as names with spaces in them give it."""
    above = [row for line, row in cells.first_rows(text, delimiter) if line < first_line]
    return bool(above) and len(above[-1]) > width and not above[-1][0].startswith("#")


def _is_list_of_pairs(text: str, delimiter: str) -> bool:
    """Three pairs of numbers could pass for a matrix of two nodes under their names."""
    rows = [matrix_rows.trimmed(row) for _, row in cells.first_rows(text, delimiter)]
    if not all(cell.isdigit() for row in rows for cell in row):
        return False
    if all(cell in ("0", "1") for row in rows[1:] for cell in row):
        return False
    is_weighted_matrix = len(rows) == 2 and rows[1][-1] == "0"  # its diagonal ends in 0
    return not is_weighted_matrix


def _are_words(column: list[str]) -> bool:
    return all(entry(cell) is None for cell in column)


def _are_names(column: list[str]) -> bool:
    """Whether a first column can be told from entries: by words, or by many different numbers."""
    return _are_words(column) or len(set(column)) == len(column) > 2
