"""Which format a text is in, by its content."""

import re

from mecviz.formats import unread
from mecviz.formats.catalogue import CATALOGUE, EDGE_TABLE, TYPED_TEXT, Evidence, Format
from mecviz.formats.source import masked_top_lines
from mecviz.formats.typed.statements import EDGE_SIGN

_MARK_IN_A_CELL = re.compile(r"[,;](?:<?-++>?)[,;]")


def announced(text: str) -> Format | None:
    """Find the format of a text that tells it by a heading or its first words.

    Raises MecvizError if the format is known, and not read.
    """
    if format := _recognised(text, Evidence.HEADING):
        return format
    unread.refuse(text)
    return _recognised(text, Evidence.OPENING)


def detect(text: str, file_name: str = "") -> Format:
    """The format of any text. One that fits none gets the reader that will best tell what is wrong."""
    if format := announced(text) or _recognised(text, Evidence.SHAPE):
        return format
    top = masked_top_lines(text)
    is_typed = any(map(EDGE_SIGN.search, top)) and not any(map(_MARK_IN_A_CELL.search, top))
    if not is_typed and (file_name.lower().endswith((".csv", ".tsv")) or _is_bare_table(top)):
        return EDGE_TABLE
    return TYPED_TEXT


def _recognised(text: str, evidence: Evidence) -> Format | None:
    for format in CATALOGUE:
        if format.evidence is evidence and format.recognises and format.recognises(text):
            return format
    return None


def _is_bare_table(top: list[str]) -> bool:
    """Rows such as `a,b` without a header. As typed text they would pass for nodes with no edges."""
    rows = [re.split("[,;\t]", line.strip(",;")) for line in top]
    has_even_words = len({len(line.split()) for line in top[1:]}) == 1
    if has_even_words and all(len(row) == 1 for row in rows):  # spaces part the cells
        rows = [line.split() for line in top]
    if all("-" in cell for row in rows for cell in row):  # edges such as a-b, b-c
        return False
    with_several_cells = [row for row in rows if len(row) > 1]
    return len(rows) > 1 and len(with_several_cells) > len(rows) / 2
