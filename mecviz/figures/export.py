"""Figures of a class, for files and for notebooks."""

import io
import warnings
from collections.abc import Mapping

from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Point
from mecviz.core.questions.question import Question
from mecviz.errors import MecvizError, TooHard
from mecviz.figures.charts.counts import reduction_chart
from mecviz.figures.charts.reduction import reduction
from mecviz.figures.drawn_graph import drawn_whole
from mecviz.figures.graph import graph_figure
from mecviz.figures.sheets.sheet import PIXELS_PER_INCH, Sheet, saved
from mecviz.figures.tree import tree_figure
from mecviz.text import counted, short

THUMBNAIL_NODES = 150
THUMBNAIL_EDGES = 600
_THUMBNAIL_SIZE = (900, 640)


def figure(
    known: KnownClass, positions: Mapping[Node, Point], kind: str, asked: Question | None = None
) -> Sheet:
    """Raises MecvizError for one too large to draw."""
    if kind == "graph":
        return graph_figure(drawn_whole(known, positions))
    if kind == "tree":
        return tree_figure(known.explain())
    if kind != "reduction":
        raise MecvizError(f"There is no figure {kind!r}. The figures are graph, tree and reduction.")
    bars, pair = reduction(known, asked=asked), (asked.x, asked.y) if asked else None
    width = min(max(300, 120 * len(bars)), 1800) + (150 if asked else 0)
    return reduction_chart(bars, (width, max(240, width // 4)), "DAGs left after each step", pair)


def figure_bytes(sheet: Sheet, format: str) -> bytes:
    """As an "svg", "pdf" or "png" file. Names stay text in the first two."""
    return saved(sheet, format, scale=300 / PIXELS_PER_INCH, as_text=format == "svg")


def thumbnail(known: KnownClass, positions: Mapping[Node, Point]) -> bytes | None:
    """A small PNG of the graph under its count, or None for a graph that would not be legible in one."""
    from PIL import Image

    if not 0 < len(known.cpdag.nodes) <= THUMBNAIL_NODES or known.cpdag.edge_count > THUMBNAIL_EDGES:
        return None
    try:
        sheet = graph_figure(drawn_whole(known, positions), _count_in_words(known))
    except MecvizError:  # a name or a given position makes it too wide
        return None
    scale = min(1, *(_THUMBNAIL_SIZE / (sheet.get_size_inches() * PIXELS_PER_INCH)))
    if scale < 0.1:
        return None
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # nobody asked for this picture
        picture = Image.open(io.BytesIO(saved(sheet, "png", scale)))
    file = io.BytesIO()
    picture.convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE).save(file, "png", optimize=True)
    return file.getvalue()


def _count_in_words(known: KnownClass) -> str:
    try:
        left = known.count()
    except TooHard:
        return ""
    total = counted(known.with_steps(()).count(), "DAG")
    return f"{short(left)} of {total}" if known.knowledge else total
