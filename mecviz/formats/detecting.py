"""Which format a text is in, by its content."""

import re

from mecviz.formats import unread
from mecviz.formats.graph_files import gr, json_graphs, tetrad
from mecviz.formats.source import top_lines
from mecviz.formats.tables import headers, matrix_rows
from mecviz.formats.typed import formulas, modelstring
from mecviz.formats.typed.statements import EDGE_SIGN

_COMMENTS = r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_OPENINGS = {
    "json": r'\s*+\{\s*+(?:"(?:[^"\\]|\\.)*+"\s*+:|\})',
    "graphml": r"\s*+<[?!a-z]",
    "dagitty": r"\s*+(?:p?dag|mag|pag)\s*+[\w.]*+\s*+\{",
    "dot": rf'{_COMMENTS}(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"]*+"|[\w.]*+){_COMMENTS}\{{',
    "bif": rf'{_COMMENTS}(?:network|variable)\b\s*+(?:"[^"]*+"|[^{{\n#";>]*+)\s*+\{{',
    "gml": rf"{_COMMENTS}(?:(?:creator|version)\s.*+\s*+)*+graph\s*+\[\s*+[a-z]++[\s\[]",
}
_MARK_IN_A_CELL = re.compile(r"[,;](?:<?-++>?)[,;]")


def by_opening(text: str) -> str | None:
    """The format of a text that announces it. Raises for one that is known and not read."""
    if tetrad.recognises(text):
        return "tetrad"
    unread.refuse(text)
    found = next((name for name, start in _OPENINGS.items() if re.match(start, text, re.IGNORECASE)), None)
    return json_graphs.kind(text) if found == "json" else found


def detect(text: str, file_name: str = "") -> str:
    """The name of a reader: a key of `FORMATS`, a kind of JSON, or "matrix" for one of any convention."""
    if format := by_opening(text):
        return format
    if modelstring.recognises(text):
        return "bnlearn"
    if headers.find_header(text):
        return "csv"
    if gr.recognises(text):
        return "gr"
    if formulas.recognises(text):
        return "formula"
    # Quoted names may hold anything, and so may the comments and title of a matrix.
    bare = [re.sub(r'"(?:[^"\\]|\\.)*+"?', "x", line) for line in top_lines(text) if not line.startswith("#")]
    if delimiter := matrix_rows.find_delimiter(text):
        last_cells = (cell.strip() for line in bare[-2:] for cell in line.split(delimiter))
        if not any(map(EDGE_SIGN.search, last_cells)):
            return "matrix"
    is_typed = any(map(EDGE_SIGN.search, bare)) and not any(map(_MARK_IN_A_CELL.search, bare))
    return "csv" if not is_typed and _is_bare_table(bare, file_name) else "text"


def _is_bare_table(top: list[str], name: str) -> bool:
    """Rows such as `a,b` without a header. As typed text they would pass for nodes with no edges."""
    if name.lower().endswith((".csv", ".tsv")):
        return True
    rows = [re.split("[,;\t]", line.strip(",;")) for line in top]
    if all(len(row) == 1 for row in rows) and len({len(line.split()) for line in top[1:]}) == 1:
        rows = [line.split() for line in top]
    all_edges = all("-" in cell for row in rows for cell in row)  # a-b, b-c
    return len(rows) > 1 and not all_edges and sum(len(row) > 1 for row in rows) > len(rows) / 2
