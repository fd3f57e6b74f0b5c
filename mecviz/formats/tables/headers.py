"""Where an edge table's header is, and which of its columns hold the ends and the marks."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mecviz.formats.builder import MARKS, MARKS_AND_WORDS
from mecviz.formats.tables import cells, rules

BARE_PAIRS = "Pairs are edges only under a header that names the ends, such as from,to."
ONLY_ENTRIES = "A matrix has a column for each node, and at most one more: the first, for the names."

_END_TITLES = [
    ("from", "to"),
    ("source", "target"),
    ("cause", "effect"),
    ("parent", "child"),
    ("tail", "head"),
]
_NEUTRAL_END_TITLES = [("v", "w"), ("u", "v")]  # they tell no direction; DAGitty's are v and w
_SECOND_OF_A_PAIR = {"1": "2", "a": "b"}  # node1 and node2, or node_a and node_b
_LETTER = re.compile(r"[^\W\d]")
_TYPED_EDGE = re.compile("->|<-|--|→")
_MOST_TITLES_IN_PROSE = 4  # a longer line of words is a header only if the rows under it line up

Ends = tuple[int, int]  # the columns of an edge's first and second node
Rows = Sequence[Sequence[object]]


class Header(NamedTuple):
    """Where a text's header is."""

    delimiter: str
    line: int


def end_columns(header: Sequence[object], rows: Rows = ()) -> Ends | None:
    """Which columns hold the two ends, or None if this is no header of an edge table.

    Titles such as from and to tell. Failing those, a column of marks in the first `rows` does.
    """
    titles = rules.titles(header)
    return _columns_titled(titles, _END_TITLES) or _ends_beside_marks(titles, rows)


def find_header(text: str) -> Header | None:
    """The first row at the top of a text that is an edge table's header, trying each delimiter in turn."""
    for delimiter in cells.DELIMITERS:
        top = cells.first_rows(text, delimiter)
        rows = [row for _, row in top]
        edges_began = False
        for i, (line, row) in enumerate(top):
            below = [other for other in rows[i + 1 :] if not rules.is_comment(other, len(row), delimiter)]
            # With spaces, any three words above typed edges would pass for titles over a column of marks.
            marks_can_tell = not edges_began and (delimiter != " " or _paired_ends(rules.titles(row)))
            ends = end_columns(row, below if marks_can_tell else ())
            if ends and not _only_seems_a_header(row, rows[:i], below, ends, delimiter):
                return Header(delimiter, line)
            edges_began = edges_began or any(map(_is_mark, row))
    return None


def _only_seems_a_header(
    row: list[str], above: list[list[str]], below: list[list[str]], ends: Ends, delimiter: str
) -> bool:
    """Words such as cause and effect may as well be words of a title, or names of nodes."""
    return (
        (delimiter == " " and _is_prose(row, below))
        or _is_typed_text(row, below)
        or _heads_a_matrix(row, below, delimiter)
        or _follows_an_edge(row, above, below, ends)
    )


def _is_prose(words: list[str], below: list[list[str]]) -> bool:
    """Whether a line that has `from` and `to` among its words is a sentence, a comment or typed edges."""
    if words[0] == "#" or any(word in MARKS for word in words):
        return True
    lines_up = bool(below) and all(len(row) - len(words) in (0, 1) for row in below[:2])
    if len(words) > _MOST_TITLES_IN_PROSE and not lines_up:
        return True
    # As in "from a to b", with "from b to c" under it.
    return bool(below) and below[0] != words and end_columns(below[0]) is not None


def _is_typed_text(row: list[str], below: list[list[str]]) -> bool:
    """Whether cause and effect are nodes here, as in `cause; effect` above `cause -> effect`."""
    unsplit_lines = [other[0] for other in below[:2] if len(other) == 1]
    return any(_TYPED_EDGE.search(cell) for cell in [*row, *unsplit_lines])


def _heads_a_matrix(row: list[str], below: list[list[str]], delimiter: str) -> bool:
    """Whether the titles are nodes of a matrix, whose first two rows then begin with the same names."""
    first_two = below[:2]
    after_a_corner = len(row) > 2 and [other[0] for other in first_two] == row[1:3]
    # A printed matrix has no corner, so its rows are longer than its header.
    as_printed = delimiter == " " and [other[0] for other in first_two if len(other) > len(row)] == row[:2]
    if not after_a_corner and not as_printed:
        return False
    return end_columns(row[:2]) is None or len(below[0]) > len(row)


def _follows_an_edge(row: list[str], above: list[list[str]], below: list[list[str]], ends: Ends) -> bool:
    """Whether an edge or a header stands above. Then this is an edge too, of nodes named like titles."""
    nodes = {other[end] for other in below for end in ends if end < len(other)}
    for earlier in above:
        if len(earlier) == len(row):
            is_edge = earlier[ends[0]] in nodes and all(earlier)
            if is_edge or end_columns(earlier):
                return True
    return False


def _ends_beside_marks(titles: list[str], rows: Rows) -> Ends | None:
    """The ends under titles that tell no direction, as in `node1,edge,node2`."""
    unlabelled = (rules.without_label(row, titles) for row in rows)
    rows = [row for row in unlabelled if len(row) >= len(titles)]
    marks = _column_of_marks(rows, len(titles))
    if marks is None or _is_mark(titles[marks]) or not _LETTER.search(titles[marks]):
        return None
    others = [i for i, title in enumerate(titles) if i != marks and title not in rules.ROW_LABEL_TITLES]
    only_two = (others[0], others[1]) if len(others) == 2 else None
    is_between = only_two is not None and only_two[0] < marks < only_two[1]
    if not is_between and all(row[marks] == "-" for row in rows):  # a minus sign, or an empty cell
        return None
    return _paired_ends(titles) or only_two


def _column_of_marks(rows: Rows, width: int) -> int | None:
    """The first column that begins with a mark, and holds nothing but marks and empty cells."""
    if not rows:
        return None
    for i in range(width):
        if _is_mark(rows[0][i]) and all(row[i] == "" or _is_mark(row[i]) for row in rows):
            return i
    return None


def _paired_ends(titles: list[str]) -> Ends | None:
    """The columns with titles such as node1 and node2, or u and v."""
    pairs = [
        (title, title[:-1] + _SECOND_OF_A_PAIR[title[-1]])
        for title in titles
        if len(title) > 1 and title[-1] in _SECOND_OF_A_PAIR
    ]
    return _columns_titled(titles, pairs + _NEUTRAL_END_TITLES)


def _columns_titled(titles: list[str], pairs: Sequence[tuple[str, str]]) -> Ends | None:
    present = set(titles)
    for first, second in pairs:
        if first in present and second in present:
            return titles.index(first), titles.index(second)
    return None


def _is_mark(cell: object) -> bool:
    return str(cell).lower() in MARKS_AND_WORDS
