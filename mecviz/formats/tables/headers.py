"""Where an edge table's header is, and which of its columns hold the ends and the marks."""

import re
from collections.abc import Sequence
from typing import Any

from mecviz.formats.builder import MARKS, MARKS_AND_WORDS
from mecviz.formats.tables import cells

ADD_A_HEADER = "If it is a list of edges, start it with the header from,to (or source,target)."
ONLY_ENTRIES = "A matrix has a column for each node, and at most one more: the first, for the names."

_ENDS = [("from", "to"), ("source", "target"), ("cause", "effect"), ("parent", "child"), ("tail", "head")]
_ENDS_OF_A_MARK = [("v", "w"), ("u", "v")]  # titles that tell no direction; DAGitty's are v and w
_ROW_NUMBERS = ("", "id", "index", "#", "no", "unnamed: 0")

Rows = Sequence[Sequence[Any]]


def titles(header: Sequence[object]) -> list[str]:
    return [str(title).lstrip("# ").strip("'").lower() for title in header]


def end_columns(header: Sequence[object], rows: Rows = ()) -> tuple[int, int] | None:
    """Which columns hold the two ends, if this is the header of an edge table."""
    names = titles(header)
    if ends := _titled(names, _ENDS):
        return ends
    rows = [row[len(row) > len(names) and row[-1] != "" :] for row in rows]  # without R's row numbers
    rows = [row for row in rows if len(row) >= len(names)]
    in_first = (i for i, cell in enumerate(rows[0][: len(names)] if rows else ()) if _is_mark(cell))
    marked = next((i for i in in_first if all(row[i] == "" or _is_mark(row[i]) for row in rows)), None)
    if marked is None or _is_mark(names[marked]) or not re.search(r"[^\W\d]", names[marked]):
        return None
    others = [i for i, name in enumerate(names) if i != marked and name not in _ROW_NUMBERS]
    is_between = len(others) == 2 and others[0] < marked < others[1]
    if not is_between and all(row[marked] == "-" for row in rows):  # a sign, or an empty cell
        return None
    return _numbered_ends(names) or ((others[0], others[1]) if len(others) == 2 else None)


def find_header(text: str) -> tuple[str, int] | None:
    """The delimiter, and the line of the header."""
    for delimiter in cells.DELIMITERS:
        top = cells.first_rows(text, delimiter)
        for i, (number, header) in enumerate(top):
            below = [row for _, row in top[i + 1 :] if not is_comment(row)]
            # With spaces, any three words above typed edges would pass for titles.
            by_marks = delimiter != " " or bool(_numbered_ends(titles(header)))
            if any(_is_mark(cell) for _, row in top[:i] for cell in row):  # the edges began above
                by_marks = False
            ends = end_columns(header, below if by_marks else ())
            if ends and not _only_seems_one(header, below, delimiter):
                names = {row[end] for row in below for end in ends if end < len(row)}
                above = (row for _, row in top[:i] if len(row) == len(header))
                # An edge above it shows that this is an edge too, between nodes named like titles.
                if not any(end_columns(row) or (row[ends[0]] in names and all(row)) for row in above):
                    return delimiter, number
    return None


def is_comment(row: list[str]) -> bool:
    return len(row) == 1 and row[0].startswith("#")


def _is_mark(cell: object) -> bool:
    return str(cell).lower() in MARKS_AND_WORDS


def _titled(names: list[str], pairs: Sequence[tuple[str, str]]) -> tuple[int, int] | None:
    present = set(names)
    return next(((names.index(a), names.index(b)) for a, b in pairs if {a, b} <= present), None)


def _numbered_ends(names: list[str]) -> tuple[int, int] | None:
    """Titles such as node1 and node2."""
    pairs = [
        (name, name[:-1] + {"1": "2", "a": "b"}[name[-1]]) for name in names if name[1:].endswith(("1", "a"))
    ]
    return _titled(names, pairs + _ENDS_OF_A_MARK)


def _only_seems_one(header: list[str], rows: list[list[str]], delimiter: str) -> bool:
    """Cause and effect may as well be words of a title, or nodes of typed text or of a matrix."""
    below = rows[:2]
    if delimiter == " ":
        lines_up = bool(below) and all(len(row) - len(header) in (0, 1) for row in below)
        if (len(header) > 4 and not lines_up) or header[0] == "#" or any(cell in MARKS for cell in header):
            return True
    if delimiter == " " and below and below[0] != header and end_columns(below[0]):  # from a to b
        return True
    typed = [*header, *(row[0] for row in below if len(row) == 1)]
    named_twice = len(header) > 2 and len(below) == 2 and [row[0] for row in below] == header[1:3]
    if delimiter == " ":  # a printed matrix has no corner
        named_twice |= [row[0] for row in below if len(row) > len(header)] == header[:2]
    return any(re.search("->|<-|--|→", cell) for cell in typed) or (
        named_twice and (not end_columns(header[:2]) or len(below[0]) > len(header))
    )
