"""The graph as a figure, with a legend of the kinds of edge that it has."""

from mecviz.figures.drawn_graph import DrawnGraph
from mecviz.figures.palette import STROKES
from mecviz.figures.sheets.sheet import Outline, Sheet, box, own_settings, through
from mecviz.figures.sizes import FONT_SIZE, LINE_HEIGHT, text_width, to_outline

_MARGIN = 14
_SAMPLE = 47  # the length of an edge in the legend


@own_settings()
def graph_figure(graph: DrawnGraph, title: str = "") -> Sheet:
    (corner, extent), kinds = graph.box(), graph.by_kind()
    zoom = max(1, extent.real / 900, extent.imag / 600)  # a large drawing will be shown small
    entries = {kind: (_SAMPLE + 24 + text_width(STROKES[kind].legend, 12)) * zoom for kind in kinds}
    width = max(extent.real, 1.1 * text_width(title) * zoom, min(sum(entries.values()), 420), 40)
    rows: list[list[str]] = []
    for kind, room in entries.items():
        if not rows or sum(map(entries.__getitem__, rows[-1])) + room > width + 16:
            rows.append([])
        rows[-1].append(kind)
    top = _MARGIN + (30 * zoom if title else 0)
    below = top + extent.imag + (8 * zoom if rows else 0)
    sheet = Sheet(width + 2 * _MARGIN, below + 22 * zoom * len(rows) + _MARGIN)
    middle = _MARGIN + width / 2
    if title:
        sheet.write(middle, _MARGIN + 6 * zoom, title, FONT_SIZE * zoom, bold=True)

    shift = complex(middle - extent.real / 2, top) - corner

    def rim(v: int, towards: int) -> complex:
        node, along = graph.nodes[v], graph.direction(v, towards)
        return node.centre + shift + along * to_outline(node.size, along)

    for kind, arcs in kinds.items():
        _draw_edges(sheet, kind, [(rim(u, v), rim(v, u)) for u, v in arcs])
    for label, centre, size in graph.nodes.values():
        at, lines = centre + shift, label.split("\n")
        sheet.shape(box(at.real, at.imag, *size, size[1] / 2), "paper", "muted", 1.5)
        for i, line in enumerate(lines):
            sheet.write(at.real, at.imag + LINE_HEIGHT * (i - (len(lines) - 1) / 2), line, FONT_SIZE)

    for i, row in enumerate(rows):
        x, y = middle - sum(map(entries.__getitem__, row)) / 2 + 9 * zoom, below + (22 * i + 17) * zoom
        for kind in row:
            _draw_edges(sheet, kind, [(complex(x, y), complex(x + _SAMPLE * zoom, y))], zoom)
            sheet.write(x + (_SAMPLE + 6) * zoom, y, STROKES[kind].legend, 12 * zoom, "muted", align="left")
            x += entries[kind]
    return sheet


def _draw_edges(sheet: Sheet, kind: str, ends: list[tuple[complex, complex]], zoom: float = 1) -> None:
    """All edges of a kind are one shape, and their heads another, which keeps a large file small."""
    stroke = STROKES[kind]
    head = 0 if kind == "undecided" else stroke.head * zoom
    dot = (stroke.width + 1) * zoom
    lines, marks = Outline(), Outline()
    for tail, tip in ends:
        along = (tip - tail) / abs(tip - tail) if tip != tail else 1
        tip -= along if head else 0
        neck = tip - along * head
        lines += _through([neck + along * (head > 0), tail])  # backwards, so that a dash meets the head
        if head:
            marks += _through([tip, neck + 0.46j * head * along, neck - 0.46j * head * along, tip])
        if stroke.tail_dot:
            centre = tail + along * dot
            marks += box(centre.real, centre.imag, 2 * dot, 2 * dot, dot)
    dashes = [dash * zoom for dash in stroke.dashes]
    sheet.shape(lines, None, stroke.colour, stroke.width * zoom, dashes)
    if marks:
        sheet.shape(marks, stroke.colour)


def _through(points: list[complex]) -> Outline:
    return through([(point.real, point.imag) for point in points])
