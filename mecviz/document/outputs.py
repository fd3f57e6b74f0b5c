"""One door to every output. The formats are in formats/catalogue.py. Only images load matplotlib."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from mecviz.core.knowledge.tiering import tiering
from mecviz.core.questions.question import Question
from mecviz.document.document import IN_TIERS, WHOLE, Document, Layout
from mecviz.document.saved import saving
from mecviz.errors import MecvizError
from mecviz.figures.layout.tiers import MOST_IN_COLUMNS, is_in_columns, place_in_columns
from mecviz.figures.subject import Subject
from mecviz.formats.catalogue import BY_NAME, CATALOGUE, SAVED_WORK
from mecviz.formats.exporting import BY_SUFFIX
from mecviz.text import listed

IMAGES = tuple(format.name for format in CATALOGUE if format.is_image)
PICTURES = (*IMAGES, "tikz")
_AS_TEXT = {format.name: format for format in CATALOGUE if format.suffixes and not format.is_image}


def export(document: Document, format: str) -> str:
    """Write a document as text. Graph formats hold the class with its known and implied arrows directed."""
    chosen = _AS_TEXT.get(format)
    if chosen is SAVED_WORK:  # even of a graph that needs mending
        return saving.write(document)
    known = document.known
    if chosen and chosen.write:
        return chosen.write(replace(known.current(), positions=dict(document.placed)))
    if chosen and chosen.write_class:
        return chosen.write_class(known)
    if chosen and chosen.write_drawing:
        return chosen.write_drawing(subject_of(document).graph())
    raise MecvizError(
        f"Cannot write the format {format!r}. Choose from {listed(_AS_TEXT, len(_AS_TEXT))}; "
        f"a figure can be saved as {listed(IMAGES)}."
    )


def render(document: Document, format: str, figure: str = "graph", on_show: Subject | None = None) -> bytes:
    """Give a file's content. A picture shows what is `on_show`, or else the whole class."""
    chosen = BY_NAME.get(format)
    if not (chosen and (chosen.is_image or chosen.write_drawing)):
        return export(document, format).encode()
    subject = on_show or subject_of(document)
    if chosen.write_drawing and (figure == "knowledge" or (figure == "graph" and not subject.selected)):
        return chosen.write_drawing(subject.graph() if figure == "graph" else subject.knowledge()).encode()
    from mecviz.figures import export as images

    if chosen.write_drawing:
        return images.figure_as_tikz(subject, figure).encode()
    return images.figure_bytes(images.figure(subject, figure), format)


def format_of(path: str | os.PathLike[str], format: str | None) -> str:
    """Give the format, or with None the one that the suffix names. Raises MecvizError if it names none."""
    format = format or BY_SUFFIX.get(Path(path).suffix.lower())
    if format is None:
        raise MecvizError(
            f"The suffix of {path} names no format. Use one of {', '.join(sorted(BY_SUFFIX))}, "
            "or pass format=."
        )
    return format


def subject_of(document: Document) -> Subject:
    return Subject(document.known, _pictured(document), document.roots, _effect_in_question(document))


def _pictured(document: Document) -> Layout:
    """Find where the nodes stand in a figure: as on screen, and otherwise with any tiers in their order."""
    is_on_screen = WHOLE in document.layouts and not document.in_columns
    if is_on_screen or not document.has_tiers or len(document.graph.nodes) > MOST_IN_COLUMNS:
        return document.placed
    known = document.known
    columns, on_screen = tiering(known.steps, known.cpdag).columns, document.layouts.get(IN_TIERS, {})
    if is_in_columns(on_screen, columns):
        return on_screen
    return place_in_columns(columns, (*known.cpdag.directed, *known.cpdag.undirected))


def _effect_in_question(document: Document) -> Question | None:
    """Find the effect by which the reduction plot splits its bars, if one is asked for."""
    asked = document.question
    with suppress(MecvizError):  # no DAG is left, or they are too hard to count
        if asked and asked.kind == "effect" and len(asked.pair) == 2 and document.known.count():
            return Question(document.known, asked.pair[0], asked.pair[1])
    return None
