"""A graph as text in each format, and that text safely on disk."""

import os
import shutil
import uuid
from collections.abc import Callable
from pathlib import Path

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats.graph_files import dagitty, dot, graphml, tetrad
from mecviz.formats.tables import matrix, table
from mecviz.formats.typed import typed_graph

EXPORTS = {  # where formats share a suffix, the first is the one that the suffix chooses
    "json": ("Everything, to open again (JSON)", ".json"),
    "text": ("Typed text", ".txt"),
    "csv": ("Edge table (CSV)", ".csv"),
    "dagitty": ("DAGitty", ".dagitty"),
    "tetrad": ("Tetrad", ".txt"),
    "dot": ("DOT (Graphviz)", ".dot"),
    "graphml": ("GraphML", ".graphml"),
    "adjacency": ("Matrix, row → column (bnlearn, pgmpy)", ".csv"),
    "pcalg": ("Matrix, column → row (pcalg)", ".csv"),
    "python": ("Python", ".py"),
}
BY_SUFFIX = {suffix: format for format, (_, suffix) in reversed(EXPORTS.items())} | {".gv": "dot"}
GRAPH_WRITERS: dict[str, Callable[[MarkedGraph], str]] = {
    "text": typed_graph.write,
    "csv": table.write,
    "dagitty": dagitty.write,
    "tetrad": tetrad.write,
    "dot": dot.write,
    "graphml": graphml.write,
    "adjacency": lambda graph: matrix.write(graph, "adjacency"),
    "pcalg": lambda graph: matrix.write(graph, "pcalg"),
}


def write_atomically(path: str | os.PathLike, content: bytes) -> None:
    """Leave at `path` either what was there or all of `content`."""
    target = Path(os.path.realpath(os.path.expanduser(path)))  # through a link, not over it
    if target.exists() and not target.is_file():
        raise MecvizError(f"Cannot write {path}: it is a folder or a device, not a file.")
    draft = target.with_name(f".mecviz-{uuid.uuid4().hex}")
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise MecvizError(f"Cannot write {path}: {error.strerror}.") from None
    finally:
        if os.path.exists(draft):
            draft.unlink()
