"""Draw figures of a class, for files and for notebooks."""

import io
import warnings
from collections.abc import Mapping

from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Point
from mecviz.core.questions.question import Question
from mecviz.errors import MecvizError, TooHard
from mecviz.figures.charts.reduction import reduction, reduction_chart
from mecviz.figures.drawn_graph import drawn_whole
from mecviz.figures.graph import graph_figure
from mecviz.figures.sheets.sheet import PIXELS_PER_INCH, Sheet, saved
from mecviz.figures.tree import tree_figure
from mecviz.text import counted, short

THUMBNAIL_NODES = 150
THUMBNAIL_EDGES = 600
_THUMBNAIL_WIDTH, _THUMBNAIL_HEIGHT = 900, 640
_LEAST_LEGIBLE_SCALE = 0.1
_THUMBNAIL_COLOURS = 128
_PRINT_DPI = 300
_BAR_ROOM, _KEY_ROOM = 120, 150
_NARROWEST_PLOT, _WIDEST_PLOT, _LOWEST_PLOT = 300, 1800, 240


def figure(
    known: KnownClass, positions: Mapping[Node, Point], kind: str, asked: Question | None = None
) -> Sheet:
    """Draw a figure of this kind. Raises MecvizError for one too large to draw."""
    if kind == "graph":
        return graph_figure(drawn_whole(known, positions))
    if kind == "tree":
        return tree_figure(known.explain())
    if kind == "reduction":
        return _reduction_figure(known, asked)
    raise MecvizError(f"There is no figure {kind!r}. The figures are graph, tree and reduction.")


def _reduction_figure(known: KnownClass, asked: Question | None) -> Sheet:
    bars = reduction(known, asked=asked)
    width = min(max(_NARROWEST_PLOT, _BAR_ROOM * len(bars)), _WIDEST_PLOT)
    pair = None
    if asked:
        pair = asked.x, asked.y
        width += _KEY_ROOM
    return reduction_chart(bars, (width, max(_LOWEST_PLOT, width // 4)), "DAGs left after each step", pair)


def figure_bytes(sheet: Sheet, format: str) -> bytes:
    """Save the sheet as an "svg", "pdf" or "png" file. Names stay text in the first two."""
    return saved(sheet, format, scale=_PRINT_DPI / PIXELS_PER_INCH, as_text=format == "svg")


def thumbnail(known: KnownClass, positions: Mapping[Node, Point]) -> bytes | None:
    """Draw a small PNG of the graph under its count, or return None if it would not be legible."""
    from PIL import Image

    if not 0 < len(known.cpdag.nodes) <= THUMBNAIL_NODES or known.cpdag.edge_count > THUMBNAIL_EDGES:
        return None
    try:
        sheet = graph_figure(drawn_whole(known, positions), _count_in_words(known))
    except MecvizError:  # a name or a given position makes it too wide
        return None
    width, height = sheet.get_size_inches() * PIXELS_PER_INCH
    scale = min(1, _THUMBNAIL_WIDTH / width, _THUMBNAIL_HEIGHT / height)
    if scale < _LEAST_LEGIBLE_SCALE:
        return None
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # nobody asked for this picture
        picture = Image.open(io.BytesIO(saved(sheet, "png", scale)))
    file = io.BytesIO()
    in_few_colours = picture.convert("RGB").quantize(_THUMBNAIL_COLOURS, Image.Quantize.MAXCOVERAGE)
    in_few_colours.save(file, "png", optimize=True)
    return file.getvalue()


def _count_in_words(known: KnownClass) -> str:
    try:
        left = known.count()
    except TooHard:
        return ""
    total = counted(known.with_steps(()).count(), "DAG")
    return f"{short(left)} of {total}" if known.knowledge else total
