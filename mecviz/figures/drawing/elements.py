"""Draw a graph's edges and nodes, and their keys in the legend."""

from collections.abc import Iterable
from functools import partial

from mecviz.figures.drawing.legend import LegendKey
from mecviz.figures.drawn_graph import DrawnGraph, DrawnNode, unit
from mecviz.figures.palette import HEAD_WIDTH, STROKES, TARGET_LEGEND
from mecviz.figures.sheets.sheet import Outline, Sheet, box, through
from mecviz.figures.sizes import FONT_SIZE, LINE_HEIGHT, to_outline

_SAMPLE = 47  # the length of an edge in the legend
_RING = 3  # between a target's two outlines

Way = tuple[complex, complex | None, complex]  # an edge's tail, its control point if it curves, and its head


def draw_graph(sheet: Sheet, graph: DrawnGraph, shift: complex) -> None:
    def way(u: int, v: int) -> Way:
        tail, head, bend = graph.nodes[u], graph.nodes[v], graph.bend(u, v)
        middle = (tail.centre + head.centre) / 2 if bend is None else bend
        return _rim(tail, middle) + shift, None if bend is None else bend + shift, _rim(head, middle) + shift

    for kind, arcs in graph.by_kind().items():
        _draw_edges(sheet, kind, [way(u, v) for u, v in arcs])
    for v, node in graph.nodes.items():
        _draw_node(sheet, node, node.centre + shift, v in graph.targets)


def keys_of(graphs: Iterable[DrawnGraph]) -> list[LegendKey]:
    """List the keys for the kinds of edge that occur, and for any targets."""
    graphs = list(graphs)
    used = {kind for graph in graphs for kind in graph.by_kind()}
    keys = [
        LegendKey(stroke.legend or "shown", _SAMPLE, partial(_draw_sample, kind))
        for kind, stroke in STROKES.items()
        if kind in used
    ]
    has_targets = any(graph.targets for graph in graphs)
    return [*keys, LegendKey(TARGET_LEGEND, 18, _draw_sample_target)] if has_targets else keys


def _rim(node: DrawnNode, towards: complex) -> complex:
    along = unit(towards - node.centre)
    return node.centre + along * to_outline(node.size, along)


def _draw_sample(kind: str, sheet: Sheet, at: complex, zoom: float) -> None:
    _draw_edges(sheet, kind, [(at, None, at + _SAMPLE * zoom)], zoom)


def _draw_sample_target(sheet: Sheet, at: complex, zoom: float) -> None:
    _draw_node(sheet, DrawnNode("", 0j, (18 * zoom, 18 * zoom)), at + 9 * zoom, True)


def _draw_node(sheet: Sheet, node: DrawnNode, at: complex, is_target: bool) -> None:
    fill, line = ("revealed-wash", "revealed") if is_target else ("paper", "muted")
    for inset in (0, _RING) if is_target else (0,):
        width, height = (side - 2 * inset for side in node.size)
        sheet.shape(box(at.real, at.imag, width, height, radius=height / 2), fill, line, 1.5)
    lines = node.label.split("\n") if node.label else []
    middle_line = (len(lines) - 1) / 2
    for i, text in enumerate(lines):
        sheet.write(at.real, at.imag + LINE_HEIGHT * (i - middle_line), text, FONT_SIZE)


def _draw_edges(sheet: Sheet, kind: str, ways: list[Way], zoom: float = 1) -> None:
    """All edges of a kind are one shape, and their heads another, which keeps a large file small."""
    stroke = STROKES[kind]
    head, lines, heads = stroke.head * zoom, Outline(), Outline()
    for tail, bend, end in ways:
        if stroke.pointed:
            along = unit(end - (tail if bend is None else bend))  # one pixel long
            tip = end - along
            neck = tip - along * head
            barb = 1j * (HEAD_WIDTH / 2) * head * along
            heads += through([(point.real, point.imag) for point in (tip, neck + barb, neck - barb, tip)])
            end = neck + along
        lines += _line(end, bend, tail)  # backwards, so that a dash meets the head
    sheet.shape(lines, None, stroke.colour, stroke.width * zoom, [dash * zoom for dash in stroke.dashes])
    if heads:
        sheet.shape(heads, stroke.colour)


def _line(start: complex, bend: complex | None, end: complex) -> Outline:
    if bend is None:
        return through([(start.real, start.imag), (end.real, end.imag)])
    points = start, (start + 2 * bend) / 3, (end + 2 * bend) / 3, end  # the quadratic curve, as a cubic one
    return Outline((command, (point.real, point.imag)) for command, point in zip("MCCC", points, strict=True))
