"""A value as text in each format, and that text safely on disk."""

import os
import shutil
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

from mecviz.core.marked import MarkedGraph
from mecviz.core.value import MEC
from mecviz.errors import MecvizError
from mecviz.formats import dagitty, dot, graphml, matrix, objects, saved, snippet, table, tetrad, typed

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
_BY_SUFFIX = {suffix: format for format, (_, suffix) in reversed(EXPORTS.items())} | {".gv": "dot"}
_VALUE_WRITERS = {"json": saved.write, "python": snippet.write}
_GRAPH_WRITERS: dict[str, Callable[[MarkedGraph], str]] = {
    "text": typed.write,
    "csv": table.write,
    "dagitty": dagitty.write,
    "tetrad": tetrad.write,
    "dot": dot.write,
    "graphml": graphml.write,
    "adjacency": lambda graph: matrix.write(graph, "adjacency"),
    "pcalg": lambda graph: matrix.write(graph, "pcalg"),
}


def export(mec: MEC, format: str) -> str:
    """`mec` in one of `EXPORTS`. Graph formats hold the class with its known and implied arrows directed."""
    if format in _VALUE_WRITERS:
        return _VALUE_WRITERS[format](mec)
    if format not in _GRAPH_WRITERS:
        raise MecvizError(f"Cannot write the format {format!r}. Choose from {', '.join(EXPORTS)}.")
    return _GRAPH_WRITERS[format](mec._current())


def save(mec: MEC, path: str | os.PathLike, format: str | None = None) -> None:
    format = format or _BY_SUFFIX.get(Path(path).suffix.lower())
    if format is None:
        raise MecvizError(
            f"The suffix of {path} names no format. Use one of {', '.join(sorted(_BY_SUFFIX))}, "
            "or pass format=."
        )
    write_atomically(path, export(mec, format).encode())


def to_networkx(mec: MEC) -> Any:
    """The current graph as a `networkx.DiGraph`, an undirected edge as two opposite arcs."""
    return objects.to_networkx(mec._current())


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
