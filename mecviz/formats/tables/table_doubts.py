"""What in an edge table may have been meant otherwise than it was read. Titles and words are lower case."""

import re
from collections.abc import Iterable, Sequence

from mecviz.core.marked import Node
from mecviz.formats import weights
from mecviz.formats.source import excerpt

_NO_PLAIN_ARROW = (  # under any title
    r"both|mutual|back(?:wards?)?|reversed?|(?:un|non|bi).?dir.*|tail|absent|no.edge|must.not|never"
    r"|excluded?|removed?|rejected|deny|denied|tabu"
)
_ZERO = r"-?0(?:\.0++)?|false|no|none"
_NO_PLAIN_ARROW_UNDER = {  # by how a word of the title begins; the first that fits counts
    r"(?:un|non|bi).?dir|both|mutual|revers|exclu|remov|absent": r"1|1\.0|true|yes",
    r"dir|orient": rf"-1|-1\.0|{_ZERO}",
    r"edge|arc|arrow|endpoint|mark|type|adj|present|exist|signif|includ|keep|select|allow": _ZERO,
    r"^value|^0$|freq|count|prob|coef|effect|estimate|beta|score": _ZERO,
    r"list": r"black|bl",
}
_NUMBERING = re.compile(r"(?:.*[ _.])?(?:id|index|no|lag)|unnamed: \d++|")
_OF_A_FLAG = ({"0", "1"}, {"0.0", "1.0"}, {"false", "true"})  # as in a matrix that was melted into rows
_SIGNIFICANCE = 0.05
_TOTAL = re.compile(r"(?:grand )?total:?|sum|count|edges", re.IGNORECASE)
_LIST = re.compile(r"""\[['"].*\]|c\(".*\)""")


def of_unread(columns: Iterable[tuple[str, set[str]]]) -> list[str]:
    """On a column that is not read, yet seems to say that some rows are no plain arrows."""
    for title, words in columns:
        if _NUMBERING.fullmatch(title):
            continue
        pattern = re.compile(_no_plain_arrow(title, words))
        if odd := [word for word in words if pattern.fullmatch(word)]:
            return [f"column {excerpt(title)} is not read, so rows with {excerpt(min(odd))} are arrows too"]
    return []


def _no_plain_arrow(title: str, words: set[str]) -> str:
    """The pattern of the cells that, in this column, would say that a row is no plain arrow."""
    for title_word, cell in _NO_PLAIN_ARROW_UNDER.items():
        if re.search(f"(?<![a-z])(?:{title_word})", title):
            return f"{_NO_PLAIN_ARROW}|{cell}"
    return f"{_NO_PLAIN_ARROW}|{_ZERO}" if words in _OF_A_FLAG else _NO_PLAIN_ARROW


def of_weights(title: str, words: set[str]) -> list[str]:
    """On a column of weights that has a word in it, or may hold p-values."""
    sizes = {word: weights.number(word) for word in words if word}
    if word := min((word for word, size in sizes.items() if size is None), default=""):
        return [f"The {title} {excerpt(word)} is no number, and its row was read as an edge."]
    # bnlearn's arc.strength gives the surest arcs 0, and the rest nearly that.
    like_p_values = all(size is not None and 0 <= size <= _SIGNIFICANCE for size in sizes.values())
    if "strength" in title and 0 in sizes.values() and like_p_values:
        return ["A strength of 0 is no edge. If the strengths are p-values, drop their column."]
    return []


def of_names(nodes: Sequence[Node]) -> list[str]:
    """On a last row that may be a total, or a cell that may list a node's neighbours."""
    names = {node for node in nodes if isinstance(node, str)}
    if len(nodes) > 2 and _TOTAL.fullmatch(str(nodes[-2])) and weights.number(nodes[-1]) is not None:
        return [
            f"The row {excerpt(f'{nodes[-2]}, {nodes[-1]}')} was read as an edge. If it is a total, drop it."
        ]
    for name in sorted(names):
        parts = re.split("[,;]", name)
        if _LIST.fullmatch(name) or (len(parts) > 1 and not names.isdisjoint(map(str.strip, parts))):
            return [f"{excerpt(name)} was read as one node. If it lists several, give each its own row."]
    return []
