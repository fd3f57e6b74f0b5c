"""Where the header of a table of measurements is, and which node each title names."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple
from unicodedata import normalize

from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.source import excerpt
from mecviz.formats.tables import cells
from mecviz.formats.tables.numbers import MISSING, is_number
from mecviz.formats.tables.rules import has_comment_sign, without_comment_sign
from mecviz.text import listed


class Header(NamedTuple):
    """The top of a table."""

    delimiter: str
    line: int  # the measurements start below it
    cells: list[str]
    is_made_up: bool = False  # the table has none, so its columns are X1, X2 and so on


def made_up_titles(count: int) -> list[str]:
    """X1, X2 and so on, as for the nodes of a matrix without names."""
    return [f"X{i + 1}" for i in range(count)]


def matched(titles: Sequence[Node], names: Collection[str]) -> list[Node]:
    """Give titles the names of their nodes.

    Parameters
    ----------
    titles : sequence
        Of a table's columns.
    names : collection of str
        Of the nodes.

    Returns
    -------
    list
        A title takes the name of a node that has no column of its own, if it differs from that node alone,
        and only by case, spacing or the way that accents are stored. Other titles stay.
    """
    unmatched = defaultdict(list)
    for name in set(names).difference(map(str, titles)):
        unmatched[_loosely(name)].append(name)
    return [
        alike[0] if str(title) not in names and len(alike := unmatched[_loosely(title)]) == 1 else title
        for title in titles
    ]


def find_header(subject: str, top: str, names: Collection[str]) -> Header:
    """Find the header among the first lines of a text.

    Parameters
    ----------
    subject : str
        What to call the text in an error.
    top : str
        Its first lines.
    names : collection of str
        The nodes. The header is the row that names the most; with no nodes, the table's shape tells.

    Returns
    -------
    Header

    Raises
    ------
    MecvizError
        If there is none.
    """
    if header := _by_names(top, names) if names else by_shape(top):
        return header
    first = top.strip().partition("\n")[0]
    fault = (
        f"has no header that names a node, such as {listed(sorted(names)[:3], last='or')}"
        if names
        else "is no table: it needs a header, and under it rows of two or more cells"
    )
    raise MecvizError(
        f"{subject} {fault}. " + (f"It starts with {excerpt(first)}." if first else "It is empty.")
    )


def by_shape(top: str) -> Header | None:
    """The header of a table whose titles are not known.

    Parameters
    ----------
    top : str
        The first lines of a text.

    Returns
    -------
    Header or None
        None if no delimiter makes a table of them.
    """
    for delimiter in ";\t|, ":  # a comma may be a decimal sign, and a space may be in any cell
        rows = cells.first_rows(top, delimiter)
        lower_half = [row for _, row in rows[len(rows) // 2 :] if len(row) > 1 and not has_comment_sign(row)]
        if len(lower_half) < len(rows) // 4 or not lower_half or len(rows) < 2:
            continue
        width = Counter(map(len, lower_half)).most_common(1)[0][0]
        if header := _above(rows, [row for row in lower_half if len(row) == width], delimiter):
            return header
    return None


def _by_names(top: str, names: Collection[str]) -> Header | None:
    best, most = None, 0
    for delimiter in cells.DELIMITERS:
        if delimiter == " " and most > 1:  # a title in words may name nodes too
            break
        for number, row in cells.first_rows(top, delimiter):
            if most > 1 and any(map(is_number, row)):  # measurements may look like numbered nodes
                break
            if row[0] not in names:
                row = _uncommented(row, delimiter)
            named = len(set(names).intersection(matched([*map(cells.name_in, row)], names)))
            if named > most:
                best, most = Header(delimiter, number, row), named
    if best is None and (shape := by_shape(top)) and shape.is_made_up and set(names) <= set(shape.cells):
        return shape  # the nodes were learned from this very table
    return best


def _above(rows: list[cells.Row], typical: list[list[str]], delimiter: str) -> Header | None:
    """The row that has words where the `typical` rows have numbers."""
    width = len(typical[0])
    numeric = [i for i in range(width) if 2 * sum(is_number(row[i]) for row in typical) >= len(typical)]
    filled = sum(any(row[i] for row in typical) for i in range(width))
    candidates = []
    for number, written in rows:
        row = _uncommented(written, delimiter)
        if sum(map(bool, row)) < max(2, filled // 2) or not filled - 1 <= len(row) <= width:
            continue
        over_numbers = [row[i] for i in numeric if i < len(row)]
        if len(row) == width - 1 or not numeric or any(map(_is_word, over_numbers)):
            candidates.append(Header(delimiter, number, row))
        elif candidates:
            break
        elif _numbers_columns(row, typical):
            return Header(delimiter, number, row)
        else:
            return Header(delimiter, number - 1, made_up_titles(width), is_made_up=True)
    if delimiter == " ":  # a title in words may have as many as the header, and stands above it
        candidates = candidates[::-1] if numeric else candidates
    # Lines such as "Exported,2024" may stand above the header, and a row of units under it.
    return max(
        candidates,
        key=lambda header: (not any(map(is_number, header.cells)), sum(map(bool, header.cells))),
        default=None,
    )


def _numbers_columns(row: list[str], typical: list[list[str]]) -> bool:
    """Whether this is 0, 1, 2, …, as pandas writes over columns that have no titles."""
    titles = row if row[0] else row[1:]
    counts = any(titles == [str(start + i) for i in range(len(titles))] for start in (0, 1))
    all_whole = all(cell.isdigit() for other in typical for cell in other)
    return counts and (len(titles) > 3 or not row[0] or not all_whole)


def _uncommented(row: list[str], delimiter: str) -> list[str]:
    """NumPy writes a header as a comment."""
    if has_comment_sign(row) and delimiter == " ":
        return without_comment_sign(row)
    # Among other delimiters a lone sign is the title of a column, and a sign may have no space after it.
    return [row[0].lstrip("# "), *row[1:]]


def _is_word(cell: str) -> bool:
    return not is_number(cell) and cell.lower() not in MISSING and cell != "*"


def _loosely(title: Node) -> str:
    return " ".join(normalize("NFC", str(title)).casefold().split())
