"""Draw figures of a class, for files and for notebooks."""

import io
import warnings
from typing import cast

from mecviz.core.known import KnownClass
from mecviz.errors import MecvizError, TooHard
from mecviz.figures.charts.reduction import reduction, reduction_chart
from mecviz.figures.drawing.graph import dags_figure, graph_figure
from mecviz.figures.drawing.tree import tree_figure
from mecviz.figures.drawn_tree import the_sum
from mecviz.figures.sheets.sheet import PIXELS_PER_INCH, TIKZ_PAPER, Sheet, saved
from mecviz.figures.sheets.tikz_sheet import TikzSheet
from mecviz.figures.subject import KINDS, Subject
from mecviz.text import braces, counted, listed, short

THUMBNAIL_NODES = 150
THUMBNAIL_EDGES = 600
_THUMBNAIL_WIDTH, _THUMBNAIL_HEIGHT = 900, 640
_LEAST_LEGIBLE_SCALE = 0.1
_THUMBNAIL_COLOURS = 128
_PRINT_DPI = 300
_BAR_ROOM, _KEY_ROOM = 120, 150
_NARROWEST_PLOT, _WIDEST_PLOT, _LOWEST_PLOT = 300, 1800, 240


def figure(subject: Subject, kind: str, paper: type[Sheet] = Sheet) -> Sheet:
    """Draw a figure of this kind. Raises MecvizError for an unknown kind, or one too large to draw."""
    match kind:
        case "graph" | "cliques":
            return graph_figure(subject.graph(), hulls=subject.hulls(kind == "cliques"), paper=paper)
        case "knowledge":
            return graph_figure(subject.knowledge(), paper=paper)
        case "tree":
            return tree_figure(subject.components, _the_count(subject), subject.selected, paper)
        case "dags":
            dags = subject.dags()
            return dags_figure(dags, _which_dags(subject, len(dags)), paper)
        case "reduction":
            return _reduction_figure(subject, paper)
    raise MecvizError(f"There is no figure {kind!r}. The figures are {listed(KINDS)}.")


def figure_as_tikz(subject: Subject, kind: str) -> str:
    return cast(TikzSheet, figure(subject, kind, TIKZ_PAPER)).picture()


def _the_count(subject: Subject) -> str:
    known, part = subject.known, subject.subproblem
    if known.against_class:
        return known.why_no_dag
    if not subject.components:
        return "1 DAG: there is no undirected edge, and so no clique tree"
    count = part.count if part else known.count()
    words = "".join(phrase.words for phrase in the_sum(subject.components, count))
    if part:
        return f"The subproblem {braces(part.nodes, 5)}: {words}"
    return f"{words} {'DAG' if count == 1 else 'DAGs'}"


def _which_dags(subject: Subject, drawn: int) -> str:
    count = subject.known.count()
    if drawn == count:
        return "The one DAG" if count == 1 else f"All {count} DAGs"
    return f"{drawn if subject.dag_numbers else f'A random sample of {drawn}'} of the {short(count)} DAGs"


def _reduction_figure(subject: Subject, paper: type[Sheet]) -> Sheet:
    bars, asked = reduction(subject.known, asked=subject.asked), subject.asked
    width = min(max(_NARROWEST_PLOT, _BAR_ROOM * len(bars)), _WIDEST_PLOT)
    pair = None
    if asked:
        pair = asked.x, asked.y
        width += _KEY_ROOM
    size = width, max(_LOWEST_PLOT, width // 4)
    return reduction_chart(bars, size, "DAGs left after each step", pair, paper)


def figure_bytes(sheet: Sheet, format: str) -> bytes:
    """Save the sheet as an "svg", "pdf" or "png" file. Names stay text in the first two."""
    return saved(sheet, format, scale=_PRINT_DPI / PIXELS_PER_INCH, as_text=format == "svg")


def thumbnail(subject: Subject) -> bytes | None:
    """Draw a small PNG of the graph under its count, or return None if it would not be legible."""
    from PIL import Image

    known = subject.known
    if not 0 < len(known.cpdag.nodes) <= THUMBNAIL_NODES or known.cpdag.edge_count > THUMBNAIL_EDGES:
        return None
    try:
        sheet = graph_figure(subject.graph(), _count_in_words(known))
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
