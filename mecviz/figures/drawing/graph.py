"""Draw the graph as a figure, with any cliques behind it and a legend of what it has."""

from collections.abc import Sequence

from mecviz.figures.drawing import cliques, elements
from mecviz.figures.drawing.legend import Legend, LegendKey
from mecviz.figures.drawn_graph import DrawnGraph
from mecviz.figures.hulls import DrawnHull
from mecviz.figures.layout.packing import bounding_box
from mecviz.figures.sheets.sheet import Sheet, own_settings
from mecviz.figures.sizes import FONT_SIZE, text_width

_MARGIN = 14
_SHOWN_WIDTH, _SHOWN_HEIGHT = 900, 600  # a larger drawing will be shown small, so its title and legend grow
_NARROWEST = 40
_TITLE_HEIGHT = 30
_BOLD = 1.1  # how much wider bold letters are
_BETWEEN_DAGS = 56
_SLIDE = 16 / 9


@own_settings()
def graph_figure(
    graph: DrawnGraph, title: str = "", hulls: Sequence[DrawnHull] = (), paper: type[Sheet] = Sheet
) -> Sheet:
    corner, extent = _box(graph, cliques.extremes(graph, hulls))
    keys = [*elements.keys_of([graph]), *cliques.keys_of(hulls)]
    sheet, origin = _framed(paper, extent, title, keys)
    cliques.draw_cliques(sheet, graph, hulls, origin - corner)
    elements.draw_graph(sheet, graph, origin - corner)
    cliques.draw_tags(sheet, hulls, origin - corner)
    return sheet


@own_settings()
def dags_figure(dags: Sequence[DrawnGraph], title: str, paper: type[Sheet] = Sheet) -> Sheet:
    """Draw them side by side, in as many columns as make the best shape for a slide."""
    corner, extent = _box(dags[0], [])
    gap = complex(_BETWEEN_DAGS, _BETWEEN_DAGS)

    def size(columns: int) -> complex:
        return complex((extent + gap).real * columns, (extent + gap).imag * -(-len(dags) // columns)) - gap

    columns = min(range(1, len(dags) + 1), key=lambda n: max(size(n).real, _SLIDE * size(n).imag))
    sheet, origin = _framed(paper, size(columns), title, elements.keys_of(dags))
    for i, dag in enumerate(dags):
        row, column = divmod(i, columns)
        place = complex((extent + gap).real * column, (extent + gap).imag * row)
        elements.draw_graph(sheet, dag, origin + place - corner)
    return sheet


def _box(graph: DrawnGraph, points: list[complex]) -> tuple[complex, complex]:
    """Find the box round the nodes, the edges that curve out beyond them, and some more points."""
    corner, extent = graph.box()
    for u, v in (edge.ends for edge in graph.edges):
        if (bend := graph.bend(u, v)) is not None:
            points = [*points, (graph.nodes[u].centre + 2 * bend + graph.nodes[v].centre) / 4]
    return bounding_box([corner, corner + extent, *points])


def _framed(paper: type[Sheet], extent: complex, title: str, keys: list[LegendKey]) -> tuple[Sheet, complex]:
    """Make a sheet with its title and legend. Give it, and where the drawing's top left corner goes."""
    zoom = max(1, extent.real / _SHOWN_WIDTH, extent.imag / _SHOWN_HEIGHT)
    legend = Legend(keys, max(extent.real, _BOLD * text_width(title) * zoom, _NARROWEST), zoom)
    top, middle = _MARGIN + (_TITLE_HEIGHT * zoom if title else 0), _MARGIN + legend.width / 2
    sheet = paper(2 * middle, top + extent.imag + legend.height + _MARGIN)
    if title:
        sheet.write(middle, _MARGIN + 6 * zoom, title, FONT_SIZE * zoom, bold=True)
    legend.draw(sheet, middle, top + extent.imag)
    return sheet, complex(middle - extent.real / 2, top)
