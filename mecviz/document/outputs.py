"""One door to every output. The formats are in formats/catalogue.py. Only images load matplotlib."""

import os
from dataclasses import replace
from pathlib import Path

from mecviz.core.knowledge.tiering import tiering
from mecviz.core.questions.question import Question
from mecviz.document.document import IN_TIERS, WHOLE, Document, Layout
from mecviz.document.saved import saving
from mecviz.errors import MecvizError
from mecviz.figures.drawn_graph import DrawnGraph, drawn_whole
from mecviz.figures.layout.tiers import MOST_IN_COLUMNS, is_in_columns, place_in_columns
from mecviz.formats.catalogue import BY_NAME, CATALOGUE, SAVED_WORK
from mecviz.formats.exporting import BY_SUFFIX, write_atomically
from mecviz.text import listed

IMAGES = tuple(format.name for format in CATALOGUE if format.is_image)
_AS_TEXT = {format.name: format for format in CATALOGUE if format.suffixes and not format.is_image}


def export(document: Document, format: str) -> str:
    """A document as text. Graph formats hold the class with its known and implied arrows directed.

    Raises
    ------
    MecvizError
        If no text format has that name, or it cannot hold this graph.
    """
    chosen = _AS_TEXT.get(format)
    if chosen is SAVED_WORK:  # even of a graph that needs mending
        return saving.write(document)
    known = document.known
    if chosen and chosen.write:
        return chosen.write(replace(known.current(), positions=dict(document.placed)))
    if chosen and chosen.write_class:
        return chosen.write_class(known)
    if chosen and chosen.write_drawing:
        return chosen.write_drawing(drawn_whole(known, pictured(document)))
    raise MecvizError(
        f"Cannot write the format {format!r}. Choose from {listed(_AS_TEXT, len(_AS_TEXT))}; "
        f"a figure can be saved as {listed(IMAGES)}."
    )


def render(
    document: Document, format: str, figure: str = "graph", in_view: DrawnGraph | None = None
) -> bytes:
    """The content of a file in any format that is written.

    Parameters
    ----------
    document
        What to write.
    format
        The name of a format.
    figure
        For an image: "graph", "tree" or "reduction".
    in_view
        A part of the graph, which stands for the whole in a picture.

    Raises
    ------
    MecvizError
        As `export` does, and for a figure that is unknown or too large.
    """
    chosen = BY_NAME.get(format)
    if chosen and chosen.is_image:
        return _image(document, format, figure, in_view)
    if chosen and chosen.write_drawing and in_view:
        return chosen.write_drawing(in_view).encode()
    return export(document, format).encode()


def save(document: Document, path: str | os.PathLike[str], format: str | None, figure: str) -> None:
    """Write what `render` gives to a file, whole or not at all. With no format, the suffix tells it.

    Raises
    ------
    MecvizError
        As `render` does, and if the suffix names no format or the file cannot be written.
    """
    format = format or BY_SUFFIX.get(Path(path).suffix.lower())
    if format is None:
        raise MecvizError(
            f"The suffix of {path} names no format. Use one of {', '.join(sorted(BY_SUFFIX))}, "
            "or pass format=."
        )
    write_atomically(path, render(document, format, figure))


def pictured(document: Document) -> Layout:
    """Find where the nodes stand in a figure: as on screen, and otherwise with any tiers in their order."""
    is_on_screen = WHOLE in document.layouts and not document.in_columns
    if is_on_screen or not document.has_tiers or len(document.graph.nodes) > MOST_IN_COLUMNS:
        return document.placed
    known = document.known
    columns, on_screen = tiering(known.steps, known.cpdag).columns, document.layouts.get(IN_TIERS, {})
    if is_in_columns(on_screen, columns):
        return on_screen
    return place_in_columns(columns, (*known.cpdag.directed, *known.cpdag.undirected))


def _image(document: Document, format: str, figure: str, in_view: DrawnGraph | None) -> bytes:
    from mecviz.figures import export as images

    if in_view:
        return images.figure_bytes(images.graph_figure(in_view), format)
    question = _effect_in_question(document) if figure == "reduction" else None
    return images.figure_bytes(images.figure(document.known, pictured(document), figure, question), format)


def _effect_in_question(document: Document) -> Question | None:
    """The effect by which the reduction plot splits its bars, if one is asked for and a DAG is left."""
    asked = document.question
    if asked and asked.kind == "effect" and len(asked.pair) == 2 and document.known.count():
        return Question(document.known, asked.pair[0], asked.pair[1])
    return None
