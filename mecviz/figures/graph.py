"""Draw the graph as a figure, with a legend of the kinds of edge that it has."""

from mecviz.figures.drawn_graph import DrawnGraph, DrawnNode
from mecviz.figures.palette import HEAD_WIDTH, STROKES
from mecviz.figures.sheets.sheet import Outline, Sheet, box, own_settings, through
from mecviz.figures.sizes import FONT_SIZE, LINE_HEIGHT, text_width, to_outline

_MARGIN = 14
_SHOWN_WIDTH, _SHOWN_HEIGHT = 900, 600  # a larger drawing will be shown small, so its title and legend grow
_NARROWEST = 40
_TITLE_HEIGHT = 30
_BOLD = 1.1  # how much wider bold letters are

_LEGEND_FONT = 12
_LEGEND_GAP = 8  # under the drawing
_LEGEND_ROW = 22
_WIDEST_LEGEND = 420  # past this, it wraps instead of widening the figure
_SAMPLE = 47  # the length of an edge in the legend
_BEFORE_SAMPLE, _BEFORE_WORDS = 9, 6


@own_settings()
def graph_figure(graph: DrawnGraph, title: str = "") -> Sheet:
    corner, extent = graph.box()
    kinds = graph.by_kind()
    zoom = max(1, extent.real / _SHOWN_WIDTH, extent.imag / _SHOWN_HEIGHT)
    entries = {kind: _entry_width(kind) * zoom for kind in kinds}
    legend_width = min(sum(entries.values()), _WIDEST_LEGEND)
    width = max(extent.real, _BOLD * text_width(title) * zoom, legend_width, _NARROWEST)
    rows = _in_rows(entries, width + 16)  # the blank ends of a row may reach into the margins
    top = _MARGIN + (_TITLE_HEIGHT * zoom if title else 0)
    legend_top = top + extent.imag + (_LEGEND_GAP * zoom if rows else 0)
    sheet = Sheet(width + 2 * _MARGIN, legend_top + _LEGEND_ROW * zoom * len(rows) + _MARGIN)
    middle = _MARGIN + width / 2
    if title:
        sheet.write(middle, _MARGIN + 6 * zoom, title, FONT_SIZE * zoom, bold=True)

    shift = complex(middle - extent.real / 2, top) - corner

    def rim(v: int, towards: int) -> complex:
        node, along = graph.nodes[v], graph.direction(v, towards)
        return node.centre + shift + along * to_outline(node.size, along)

    for kind, arcs in kinds.items():
        _draw_edges(sheet, kind, [(rim(u, v), rim(v, u)) for u, v in arcs])
    for node in graph.nodes.values():
        _draw_node(sheet, node, node.centre + shift)
    for i, row in enumerate(rows):
        _draw_legend_row(sheet, row, complex(middle, legend_top + (_LEGEND_ROW * i + 17) * zoom), zoom)
    return sheet


def _entry_width(kind: str) -> float:
    return _SAMPLE + 2 * _BEFORE_SAMPLE + _BEFORE_WORDS + text_width(STROKES[kind].legend, _LEGEND_FONT)


def _in_rows(entries: dict[str, float], width: float) -> list[dict[str, float]]:
    """Arrange the legend's kinds and their widths, as many to a row as fit."""
    rows: list[dict[str, float]] = []
    for kind, room in entries.items():
        if not rows or sum(rows[-1].values()) + room > width:
            rows.append({})
        rows[-1][kind] = room
    return rows


def _draw_legend_row(sheet: Sheet, row: dict[str, float], centre: complex, zoom: float) -> None:
    x, y = centre.real - sum(row.values()) / 2 + _BEFORE_SAMPLE * zoom, centre.imag
    for kind, room in row.items():
        _draw_edges(sheet, kind, [(complex(x, y), complex(x + _SAMPLE * zoom, y))], zoom)
        words_x = x + (_SAMPLE + _BEFORE_WORDS) * zoom
        sheet.write(words_x, y, STROKES[kind].legend, _LEGEND_FONT * zoom, "muted", align="left")
        x += room


def _draw_node(sheet: Sheet, node: DrawnNode, at: complex) -> None:
    width, height = node.size
    sheet.shape(box(at.real, at.imag, width, height, radius=height / 2), "paper", "muted", 1.5)
    lines = node.label.split("\n")
    middle_line = (len(lines) - 1) / 2
    for i, line in enumerate(lines):
        sheet.write(at.real, at.imag + LINE_HEIGHT * (i - middle_line), line, FONT_SIZE)


def _draw_edges(sheet: Sheet, kind: str, ends: list[tuple[complex, complex]], zoom: float = 1) -> None:
    """All edges of a kind are one shape, and their heads another, which keeps a large file small."""
    stroke = STROKES[kind]
    head, dot = stroke.head * zoom, stroke.dot_radius * zoom
    lines, marks = Outline(), Outline()
    for tail, end in ends:
        along = (end - tail) / abs(end - tail) if end != tail else 1  # one pixel long
        if kind == "undecided":
            lines += _through([end, tail])
        else:
            tip = end - along
            neck = tip - along * head
            barb = 1j * (HEAD_WIDTH / 2) * head * along
            lines += _through([neck + along, tail])  # backwards, so that a dash meets the head
            marks += _through([tip, neck + barb, neck - barb, tip])
        if stroke.tail_dot:
            centre = tail + along * dot
            marks += box(centre.real, centre.imag, 2 * dot, 2 * dot, dot)
    dashes = [dash * zoom for dash in stroke.dashes]
    sheet.shape(lines, None, stroke.colour, stroke.width * zoom, dashes)
    if marks:
        sheet.shape(marks, stroke.colour)


def _through(points: list[complex]) -> Outline:
    return through([(point.real, point.imag) for point in points])
