"""From any source to the graph that it holds."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats import (
    bif,
    dagitty,
    dot,
    gr,
    graphml,
    matrix,
    modelstring,
    objects,
    table,
    tetrad,
    typed,
)
from mecviz.formats.detect import detect
from mecviz.formats.knowledge import tetrad as tetrad_knowledge
from mecviz.formats.source import Decoded, Upload, read_text, warn_of_encoding

FORMATS = {
    "json": "Saved work (JSON)",
    "text": "Typed text",
    "csv": "Edge table",
    "adjacency": "Matrix, row → column (bnlearn, pgmpy)",
    "pcalg": "Matrix, column → row (pcalg)",
    "causal-learn": "Endpoint matrix (causal-learn)",
    "tetrad": "Tetrad",
    "dagitty": "DAGitty",
    "dot": "DOT (Graphviz)",
    "graphml": "GraphML",
    "bif": "BIF",
    "bnlearn": "Model string (bnlearn)",
    "gr": "Numbered edge list (.gr)",
}
_READERS: dict[str, Callable[[str], MarkedGraph]] = {
    "text": typed.read,
    "csv": table.read,
    "matrix": matrix.read,
    **{convention: partial(matrix.read, convention=convention) for convention in matrix.CONVENTIONS},
    "tetrad": tetrad.read,
    "dagitty": dagitty.read,
    "dot": dot.read,
    "graphml": graphml.read,
    "bif": bif.read,
    "bnlearn": modelstring.read,
    "gr": gr.read,
}


def read_graph(
    source: Any, format: str | None = None, encoding: str | None = None
) -> tuple[MarkedGraph | None, Decoded]:
    """The graph, and the text that it stood in, if any. Saved work is left for the caller to read."""
    if format is not None and format not in FORMATS:
        raise MecvizError(f"Cannot read the format {format!r}. Choose from {', '.join(FORMATS)}.")
    if not isinstance(source, str | os.PathLike | Upload):
        return objects.read(source, format if format in matrix.CONVENTIONS else None), Decoded("", "")
    decoded = read_text(source, encoding)
    warn_of_encoding(decoded)
    subject = decoded.name or "The text"
    if not decoded.text.strip():
        raise MecvizError(f"{subject} is empty.")
    if format is None and tetrad_knowledge.recognises(decoded.text):
        raise MecvizError(f"{subject} is knowledge, not a graph. Load a graph, then add this with given().")
    format = format or detect(decoded)
    graph = None if format == "json" else _READERS[format](decoded.text)
    if graph and not graph.nodes:
        raise MecvizError(f"{subject} is empty: it has no nodes.")
    return graph, decoded
