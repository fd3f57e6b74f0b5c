"""Where the header of a table of measurements is, and which node each title names."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple
from unicodedata import normalize

from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.source import excerpt
from mecviz.formats.tables import cells
from mecviz.formats.tables.numbers import MISSING, is_number
from mecviz.formats.tables.rules import has_comment_sign, without_comment_sign
from mecviz.text import listed

IN_A_SHEET = ""  # the delimiter of cells that needed no splitting

Splittings = Mapping[str, list[cells.Row]]  # the top of a table, as each delimiter splits it

_BY_PREFERENCE = ";\t|, "  # a comma may be a decimal sign, and a space may be in any cell
_TYPICAL_ROWS = 30
_YEAR = re.compile(r"(19|20)\d\d")
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d+")


class ColumnHeader(NamedTuple):
    """The top of a table."""

    delimiter: str
    line: int  # the measurements start below it
    cells: list[str]
    numeric: Sequence[int] = ()  # the columns whose first rows are mostly numbers
    is_made_up: bool = False  # the table has none, so its columns are X1, X2 and so on


def made_up_titles(count: int) -> list[str]:
    """X1, X2 and so on, as for the nodes of a matrix without names."""
    return [f"X{i + 1}" for i in range(count)]


def matched(titles: Sequence[Node], names: Collection[str]) -> list[Node]:
    """Give titles the names of their nodes.

    A title takes the name of a node that has no column of its own, if it differs from that node alone, and
    only by case, spacing or the way that accents are stored. Other titles stay.
    """
    unmatched = defaultdict(list)
    for name in set(names).difference(map(str, titles)):
        unmatched[_loosely(name)].append(name)
    return [
        alike[0] if str(title) not in names and len(alike := unmatched[_loosely(title)]) == 1 else title
        for title in titles
    ]


def named_by(row: list[str], names: Collection[str]) -> int:
    """Count the nodes that a row names."""
    return len(set(names).intersection(matched([*map(cells.name_in, row)], names)))


def splittings(top: list[str]) -> Splittings:
    """Split the first lines of a text with each delimiter."""
    return {delimiter: cells.first_rows("".join(top), delimiter, len(top)) for delimiter in _BY_PREFERENCE}


def find_header(top: Splittings, names: Collection[str]) -> ColumnHeader | None:
    """Find the row that names the most nodes. With no nodes, the table's shape tells."""
    shapes = (_by_shape(rows, delimiter) for delimiter, rows in top.items())
    shape = max(filter(None, shapes), key=lambda header: _fit(header, top[header.delimiter]), default=None)
    header = _by_names(top, names, shape) if names else shape
    if header:
        return _completed(header, top[header.delimiter], names)
    was_learned_from_it = shape and shape.is_made_up and set(names) <= set(shape.cells)
    return shape if was_learned_from_it else None


def no_header(subject: str, names: Collection[str], first_line: str) -> MecvizError:
    """Make the error for a table in which `find_header` found none."""
    fault = (
        f"has no header that names a node, such as {listed(sorted(names)[:3], last='or')}"
        if names
        else "is no table: it needs a header, and under it rows of two or more cells"
    )
    start = f"It starts with {excerpt(first_line)}." if first_line else "It is empty."
    return MecvizError(f"{subject} {fault}. {start}")


def is_word(cell: str) -> bool:
    """Tell whether a cell is neither a number nor missing."""
    return not is_number(cell) and cell.lower() not in MISSING and cell != "*"


def _completed(header: ColumnHeader, rows: list[cells.Row], names: Collection[str]) -> ColumnHeader:
    """Fill the gaps of a header that takes two rows, as where one title spans the columns under it."""
    titles, by_line = header.cells, dict(rows)
    above, below = (by_line.get(header.line + step, []) for step in (-1, 1))

    def fills_a_gap(row: list[str]) -> bool:
        if len(row) != len(titles) or sum(map(bool, row)) < 2 or any(map(is_number, row)):
            return False
        return any(cell and not title for title, cell in zip(titles[1:], row[1:], strict=True))

    if fills_a_gap(below) and any(is_word(below[i]) for i in header.numeric if i < len(below)):
        spanned = {i + step for i in range(1, len(titles)) if below[i] and not titles[i] for step in (-1, 0)}
        merged = [(below[i] if i in spanned else "") or title for i, title in enumerate(titles)]
        return header._replace(line=header.line + 1, cells=merged)
    nodes_above = set(names).intersection(above).difference(titles) if len(above) == len(titles) else set()
    if fills_a_gap(above) or nodes_above:
        pairs = zip(above, titles, strict=True)
        merged = [
            upper if upper in nodes_above and title not in names else title or upper for upper, title in pairs
        ]
        return header._replace(cells=merged)
    return header


def _fit(header: ColumnHeader, rows: list[cells.Row]) -> tuple[bool, int, bool, int]:
    """Rank a delimiter, above all by how many rows it gives the same width. The header is one of them."""
    widths = Counter(len(row) for number, row in rows if number > header.line)
    even_rows = max(widths.values(), default=0) + (not header.is_made_up)
    is_a_sign = header.delimiter != " "
    titles_numbers = is_a_sign and bool(header.numeric) and not header.is_made_up
    return titles_numbers, even_rows, is_a_sign, len(header.numeric)


def _by_shape(rows: list[cells.Row], delimiter: str) -> ColumnHeader | None:
    lower_half = [row for _, row in rows[len(rows) // 2 :] if len(row) > 1]
    lower_half = [row for row in lower_half if not has_comment_sign(row) or any(map(is_number, row[1:]))]
    if len(lower_half) < len(rows) // 4 or not lower_half or len(rows) < 2:
        return None
    width = Counter(map(len, lower_half)).most_common(1)[0][0]
    return _above(rows, [row for row in lower_half if len(row) == width][:_TYPICAL_ROWS], delimiter)


def _by_names(top: Splittings, names: Collection[str], shape: ColumnHeader | None) -> ColumnHeader | None:
    best, most = None, 0
    # Of delimiters that name as many, the one that fits the rows wins.
    for delimiter in sorted(top, key=lambda each: (each == " ", not shape or each != shape.delimiter)):
        if delimiter == " " and most > 1:  # a title in words may name nodes too
            break
        for position, (number, row) in enumerate(top[delimiter]):
            if position > cells.PREAMBLE and not (shape and number == shape.line):
                continue
            if most > 1 and any(map(is_number, row)):  # measurements may look like numbered nodes
                break
            if row[0] not in names:
                row = _uncommented(row, delimiter)
            if (named := named_by(row, names)) > most:
                best, most = ColumnHeader(delimiter, number, row), named
    if best is None:
        return None
    below = [row for number, row in top[best.delimiter] if number > best.line and len(row) >= len(best.cells)]
    return best._replace(numeric=_numeric_columns(below[:_TYPICAL_ROWS]))


def _numeric_columns(rows: list[list[str]]) -> list[int]:
    columns = (
        [cell for cell in column if cell.lower() not in MISSING] for column in zip(*rows, strict=False)
    )
    return [
        i for i, filled in enumerate(columns) if filled and 2 * sum(map(is_number, filled)) >= len(filled)
    ]


def _above(rows: list[cells.Row], typical: list[list[str]], delimiter: str) -> ColumnHeader | None:
    """Find the row that has words where the `typical` rows have numbers."""
    width, numeric = len(typical[0]), _numeric_columns(typical)
    filled = sum(any(row[i] for row in typical) for i in range(width))
    candidates = []
    too_wide = None  # if nothing else is the header, the rows lack cells, which their reader will say
    for number, written in rows:
        row = _uncommented(written, delimiter)
        if sum(map(bool, row)) < max(2, filled // 2) or not filled - 1 <= len(row) <= width:
            if len(row) > width and delimiter != " " and all(map(is_word, written)) and row == written:
                too_wide = ColumnHeader(delimiter, number, row, numeric)
            continue
        over_numbers = [row[i] for i in numeric if i < len(row)]
        if len(row) == width - 1 or not numeric or any(map(is_word, over_numbers)):
            candidates.append(ColumnHeader(delimiter, number, row, numeric))
        elif candidates:
            break
        elif _numbers_columns(row, typical) or _are_years(over_numbers, typical[-1]):
            return ColumnHeader(delimiter, number, row, numeric)
        elif too_wide and too_wide.line == number - 1:
            return too_wide
        else:
            return ColumnHeader(delimiter, number - 1, made_up_titles(width), numeric, is_made_up=True)
    if delimiter == " ":  # a title in words may have as many as the header, and stands above it
        candidates = candidates[::-1] if numeric else candidates

    taken = {number + i for number, row in rows for i in range(1 + "".join(row).count("\n"))}

    def likeness(header: ColumnHeader) -> tuple[bool, int, bool]:
        """Rank it above lines such as "Exported,2024", names of groups of columns, and units."""
        titles = [cell for cell in header.cells if cell]
        has_a_value = any(map(is_number, titles)) or (len(titles) == 2 and bool(_DATE.match(titles[1])))
        # With no numbers every row is a candidate, and the header may lack a title for the rows' names.
        count = len(set(titles)) if numeric else len(titles) + (not header.cells[0])
        follows_a_gap = header.line > rows[0][0] and header.line - 1 not in taken and header.line + 1 in taken
        return not has_a_value, count, bool(numeric) and follows_a_gap

    return max(candidates, key=likeness, default=None)


def _numbers_columns(row: list[str], typical: list[list[str]]) -> bool:
    """Whether this is 0, 1, 2, …, as pandas writes over columns that have no titles."""
    titles = row if row[0] else row[1:]
    counts = any(titles == [str(start + i) for i in range(len(titles))] for start in (0, 1))
    all_whole = all(cell.isdigit() for other in typical for cell in other)
    return counts and (len(titles) > 3 or not row[0] or not all_whole)


def _are_years(titles: list[str], typical: list[str]) -> bool:
    """Tell whether cells are rising years, over a row that is not."""
    are_years = len(titles) > 1 and all(map(_YEAR.fullmatch, titles)) and titles == sorted(set(titles))
    return are_years and not any(map(_YEAR.fullmatch, typical))


def _uncommented(row: list[str], delimiter: str) -> list[str]:
    """NumPy writes a header as a comment."""
    if has_comment_sign(row) and delimiter == " ":
        return without_comment_sign(row)
    # Among other delimiters a lone sign is the title of a column, and a sign may have no space after it.
    return [row[0].lstrip("# "), *row[1:]]


def _loosely(title: Node) -> str:
    return " ".join(normalize("NFC", str(title)).casefold().split())
