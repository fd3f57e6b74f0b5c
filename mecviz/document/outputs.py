"""One door to every output. Only images load matplotlib."""

import os
from dataclasses import replace
from pathlib import Path

from mecviz.core.questions.question import Question
from mecviz.document.document import Asked, Document
from mecviz.document.saved import saving
from mecviz.errors import MecvizError
from mecviz.figures.drawn_graph import DrawnGraph, drawn_whole
from mecviz.figures.tikz import tikz
from mecviz.formats import snippet
from mecviz.formats.exporting import BY_SUFFIX, EXPORTS, GRAPH_WRITERS, write_atomically
from mecviz.text import listed

IMAGES = ("svg", "pdf", "png")
_BY_SUFFIX = BY_SUFFIX | {".tex": "tikz"} | {f".{image}": image for image in IMAGES}


def export(document: Document, format: str) -> str:
    """Graph formats hold the class with its known and implied arrows directed."""
    if format == "json":  # even of a graph that needs mending
        return saving.write(document)
    known = document.known
    if format == "python":
        return snippet.write(known)
    if format == "tikz":
        return tikz(drawn_whole(known, document.placed))
    if format not in GRAPH_WRITERS:
        raise MecvizError(
            f"Cannot write the format {format!r}. Choose from {', '.join(EXPORTS)} and tikz; "
            f"a figure can be saved as {listed(IMAGES)}."
        )
    return GRAPH_WRITERS[format](replace(known.current(), positions=dict(document.placed)))


def render(
    document: Document, format: str, figure: str = "graph", in_view: DrawnGraph | None = None
) -> bytes:
    """`in_view` stands for the whole graph in a picture of it."""
    if in_view and format == "tikz":
        return tikz(in_view).encode()
    if format not in IMAGES:
        return export(document, format).encode()
    from mecviz.figures import export as images

    if in_view:
        return images.figure_bytes(images.graph_figure(in_view), format)
    known, (kind, pair, _) = document.known, document.question or Asked("")
    splits = figure == "reduction" and kind == "effect" and len(pair) == 2 and known.count()
    asked = Question(known, pair[0], pair[1]) if splits else None
    return images.figure_bytes(images.figure(known, document.placed, figure, asked), format)


def save(document: Document, path: str | os.PathLike[str], format: str | None, figure: str) -> None:
    format = format or _BY_SUFFIX.get(Path(path).suffix.lower())
    if format is None:
        raise MecvizError(
            f"The suffix of {path} names no format. Use one of {', '.join(sorted(_BY_SUFFIX))}, "
            "or pass format=."
        )
    write_atomically(path, render(document, format, figure))
