"""Which format a text is in, by its content."""

import re
from itertools import islice

from mecviz.formats import dagitty, gr, matrix, modelstring, table, tetrad
from mecviz.formats.source import Decoded, filled_lines

_COMMENTS = r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_OPENINGS = {
    "json": r'\s*+\{\s*+["}]',
    "graphml": r"\s*+<[?!a-z]",
    "dagitty": rf"\s*+(?:{dagitty.R_CALL}\s*+)?(?:p?dag|mag|pag)\s*+[\w.]*+\s*+\{{",
    "dot": rf'{_COMMENTS}(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"]*+"|[\w.]*+){_COMMENTS}\{{',
    "bif": rf'{_COMMENTS}(?:network|variable)\b\s*+(?:"[^"]*+"|[^{{\n#";>]*+)\s*+\{{',
}
_OPERATOR = re.compile(r"->|<-|--|[→←↔⟶⟵↛<]|\s(?:[-–—−]|o-o)\s")


def detect(decoded: Decoded) -> str:
    """A key of `FORMATS`, or "matrix" for a matrix of whichever convention."""
    text = decoded.text
    if tetrad.recognises(text):
        return "tetrad"
    for format, opening in _OPENINGS.items():
        if re.match(opening, text, re.IGNORECASE):
            return format
    if modelstring.recognises(text):
        return "bnlearn"
    top = [line for _, line in islice(filled_lines(text), 50)]
    if table.find_header(text):
        return "csv"
    if gr.recognises(text):
        return "gr"
    # Quoted names may hold anything, and so may the comments and title of a matrix.
    bare = [re.sub(r'"(?:[^"\\]|\\.)*+"?', "x", line) for line in top if not line.startswith("#")]
    typed = any(_OPERATOR.search(line) for line in bare)
    if not any(_OPERATOR.search(line) for line in bare[-2:]) and matrix.find_delimiter(text):
        return "matrix"
    return "csv" if not typed and _is_bare_table(bare, decoded.name) else "text"


def _is_bare_table(top: list[str], name: str) -> bool:
    """Rows such as `a,b` without a header. As typed text they would pass for nodes with no edges."""
    if name.lower().endswith((".csv", ".tsv")):
        return True
    rows = [re.split("[,;\t]", line.strip(",;")) for line in top]
    all_edges = all("-" in cell for row in rows for cell in row)  # a-b, b-c
    return len(rows) > 1 and not all_edges and sum(len(row) > 1 for row in rows) > len(rows) / 2
