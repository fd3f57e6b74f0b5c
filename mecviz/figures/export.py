"""Figures of a class, for files and for notebooks."""

import io
import warnings
from collections.abc import Callable

from matplotlib.figure import Figure
from PIL import Image

from mecviz.core.value import MEC
from mecviz.errors import MecvizError, TooHard
from mecviz.figures.charts import reduction_chart
from mecviz.figures.graph import graph_figure
from mecviz.figures.looks import reduction
from mecviz.figures.scene import fits
from mecviz.figures.sheet import PIXELS_PER_INCH, saved
from mecviz.figures.tree import tree_figure
from mecviz.text import counted, short

THUMBNAIL_NODES = 150
THUMBNAIL_EDGES = 600
_THUMBNAIL_SIZE = (900, 640)


def _reduction_figure(mec: MEC) -> Figure:
    bars = reduction(mec)
    width = min(max(300, 120 * len(bars)), 1800)
    return reduction_chart(bars, (width, max(240, width // 4)), "DAGs left after each step")


_KINDS: dict[str, Callable[[MEC], Figure]] = {
    "graph": graph_figure,
    "tree": tree_figure,
    "reduction": _reduction_figure,
}


def figure(mec: MEC, kind: str = "graph") -> Figure:
    """The "graph", the clique "tree" or the "reduction". Raises MecvizError for one too large to draw."""
    if not isinstance(kind, str) or kind not in _KINDS:
        raise MecvizError(f"There is no figure {kind!r}. The figures are graph, tree and reduction.")
    return _KINDS[kind](mec)


def figure_bytes(mec: MEC, kind: str, format: str) -> bytes:
    """A figure as an "svg", "pdf" or "png" file. Names stay text in the first two."""
    if format not in ("svg", "pdf", "png"):
        raise MecvizError(f"A figure cannot be saved as {format!r}. The formats are svg, pdf and png.")
    return saved(figure(mec, kind), format, scale=300 / PIXELS_PER_INCH, as_text=format == "svg")


def thumbnail(mec: MEC) -> bytes | None:
    """A small PNG of the graph under its count, or None for a graph that would not be legible in one."""
    if not mec.nodes or not fits(mec, THUMBNAIL_NODES, THUMBNAIL_EDGES):
        return None
    try:
        sheet = graph_figure(mec, _count_in_words(mec))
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


def _count_in_words(mec: MEC) -> str:
    try:
        left = mec.count()
    except TooHard:
        return ""
    total = counted(mec._replace(steps=()).count(), "DAG")
    return f"{short(left)} of {total}" if mec.knowledge else total
