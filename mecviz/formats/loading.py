"""`load`: from any source to a class."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any

from mecviz.core.interpret import interpret
from mecviz.core.marked import MarkedGraph
from mecviz.core.value import MEC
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
    saved,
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


def load(source: Any, *, format: str | None = None, encoding: str | None = None) -> MEC:
    """Read a graph and return its Markov equivalence class.

    `source` is text such as `"a -> b -- c"`, a path, a matrix, a data frame, or a graph of networkx,
    causal-learn, pgmpy, pywhy-graphs or causaldag. An `MEC` is returned as it is.

    A CPDAG gives its class, and a DAG the class that it belongs to. A partly directed graph gives the
    class of its extensions, with the extra arrows as knowledge. Saved work (JSON) is restored whole.

    The format is told from the content. `format` overrides that with one of "json", "text", "csv",
    "adjacency", "pcalg", "causal-learn", "tetrad", "dagitty", "dot", "graphml", "bif", "bnlearn" or
    "gr". An asymmetric 0/1 matrix needs it: "adjacency" reads row → column, "pcalg" column → row.
    `encoding` names the code page of a file that is neither Unicode nor Western European.

    Raises `MecvizError`, naming the line, nodes or limit, for a source that is missing or unreadable,
    and for a graph that no DAG extends.

    >>> load("a -- b; b -- c").count()
    3
    >>> load([[0, 1, 0], [0, 0, 0], [0, 1, 0]], format="adjacency").count()
    1
    """
    if format is not None and format not in FORMATS:
        raise MecvizError(f"Cannot read the format {format!r}. Choose from {', '.join(FORMATS)}.")
    if isinstance(source, MEC):
        return source
    if not isinstance(source, str | os.PathLike | Upload):
        return interpret(objects.read(source, format if format in matrix.CONVENTIONS else None))
    decoded = read_text(source, encoding)
    warn_of_encoding(decoded)
    return _load_text(decoded, format)


def _load_text(decoded: Decoded, format: str | None) -> MEC:
    subject = decoded.name or "The text"
    if not decoded.text.strip():
        raise MecvizError(f"{subject} is empty.")
    if format is None and tetrad_knowledge.recognises(decoded.text):
        raise MecvizError(f"{subject} is knowledge, not a graph. Load a graph, then add this with given().")
    format = format or detect(decoded)
    if format == "json":
        return saved.read(decoded.text)
    graph = _READERS[format](decoded.text)
    if not graph.nodes:
        raise MecvizError(f"{subject} is empty: it has no nodes.")
    mec = interpret(graph)
    note = f"{mec._setting.note} {decoded.note}".strip()
    return mec._replace(setting=replace(mec._setting, title=PurePath(decoded.name).stem, note=note))
