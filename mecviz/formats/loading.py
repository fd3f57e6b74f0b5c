"""From any source to the graph that it holds."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats.detecting import by_opening, detect
from mecviz.formats.graph_files import bif, dagitty, dot, gml, gr, graphml, json_graphs, tetrad
from mecviz.formats.knowledge import tetrad as tetrad_knowledge
from mecviz.formats.names import look_alikes
from mecviz.formats.objects import libraries
from mecviz.formats.printed.unwrapping import Unwrapped, unwrap
from mecviz.formats.source import Decoded, Upload, read_and_warn
from mecviz.formats.tables import matrix, matrix_text, table
from mecviz.formats.typed import formulas, modelstring, typed_graph
from mecviz.formats.weights import check_threshold

FORMATS = {
    "json": "saved work",
    "text": "typed text",
    "csv": "an edge table",
    "adjacency": "a matrix, row → column",
    "pcalg": "a matrix, column → row",
    "causal-learn": "an endpoint matrix",
    "formula": "formulas",
    "tetrad": "Tetrad's text",
    "dagitty": "DAGitty",
    "dot": "DOT",
    "graphml": "GraphML",
    "gml": "GML",
    "bif": "BIF",
    "bnlearn": "a model string",
    "gr": "a .gr file",
}
_DESCRIPTIONS = FORMATS | {  # of those too that only their content tells
    "pairs": "a list of pairs",
    "matrix": "a matrix",
    "node-link": "node-link JSON",
    "tetrad-json": "Tetrad's JSON",
}
_WEIGHTED_READERS: dict[str, Callable[..., MarkedGraph]] = {
    "csv": table.read,
    "pairs": table.read,
    "matrix": matrix_text.read,
    **{convention: partial(matrix_text.read, convention=convention) for convention in matrix.CONVENTIONS},
    "graphml": graphml.read,
    "gml": gml.read,
    "node-link": json_graphs.read_node_link,
}
_READERS: dict[str, Callable[[str], MarkedGraph]] = {
    "text": typed_graph.read,
    "formula": formulas.read,
    "tetrad": tetrad.read,
    "tetrad-json": json_graphs.read_tetrad,
    "dagitty": dagitty.read,
    "dot": dot.read,
    "bif": bif.read,
    "bnlearn": modelstring.read,
    "gr": gr.read,
}
_KINDS = {"pairs": ("csv",), "matrix": matrix.CONVENTIONS, "pcalg": matrix.CONVENTIONS}  # and what they are


class Source(NamedTuple):
    graph: MarkedGraph | None  # None for saved work, which the caller reads from the text
    decoded: Decoded
    kind: str  # what it was read as, in words


def read_graph(
    source: Any, format: str | None = None, encoding: str | None = None, threshold: float | None = None
) -> Source:
    if format not in (None, *FORMATS):
        raise MecvizError(f"Cannot read the format {format!r}. Choose from {', '.join(FORMATS)}.")
    check_threshold(threshold)
    if not isinstance(source, str | os.PathLike | Upload):
        graph = libraries.read(source, format if format in matrix.CONVENTIONS else None, threshold)
        kind = (
            "the search's result"
            if isinstance(source, dict) and "G" in source
            else f"the {type(source).__name__}"
        )
        return Source(graph, Decoded("", ""), kind)
    decoded = read_and_warn(source, encoding)
    subject = decoded.name or "The text"
    if not decoded.text.strip():
        raise MecvizError(f"{subject} is empty.")
    if format is None and tetrad_knowledge.recognises(decoded.text):
        raise MecvizError(f"{subject} is knowledge, not a graph. Open a graph, then add this to it.")
    plain = unwrap(decoded.text)
    reader = _reader(plain, format, decoded.name)
    if reader == "json":
        return Source(None, decoded._replace(text=plain.text), _DESCRIPTIONS[reader])
    if reader in _WEIGHTED_READERS:
        graph = _WEIGHTED_READERS[reader](plain.text, threshold=threshold)
    else:
        graph = _READERS[reader](plain.text)
    if not graph.nodes:
        raise MecvizError(f"{subject} is empty: it has no nodes.")
    if reader in ("text", "csv", "formula"):  # these are written by hand, and declare no nodes
        graph.doubts += look_alikes(graph)
    graph.claims_class |= "pdag" in plain.wrapper.lower()
    return Source(graph, decoded, _DESCRIPTIONS[reader])


def _reader(plain: Unwrapped, format: str | None, file_name: str) -> str:
    if format is None:
        return plain.format or detect(plain.text, file_name)
    if plain.format and format not in (plain.format, *_KINDS.get(plain.format, ())):
        raise MecvizError(
            f"The text holds {_DESCRIPTIONS[plain.format]}, which is not the format {format!r}."
        )
    if format in ("json", "tetrad") and by_opening(plain.text) in ("tetrad-json", "node-link"):
        return detect(plain.text)
    return format
