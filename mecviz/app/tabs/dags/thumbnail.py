"""One DAG, drawn small."""

from collections.abc import Collection, Mapping
from itertools import combinations

from markupsafe import Markup

from mecviz.app.runtime.html import h
from mecviz.figures.drawn_graph import DrawnGraph
from mecviz.figures.sizes import text_width, to_outline
from mecviz.graphs.basics import Arc

WIDTH, HEIGHT, MARGIN, FONT = 132, 80, 4, 9.5
MOST_NAMED = 20


def thumbnail(graph: DrawnGraph, reference: Collection[Arc], asked: Collection[int]) -> Markup:
    """Nodes are their names where those fit, and otherwise dots."""
    sizes = {v: (text_width(node.label, FONT) + 3, FONT + 2) for v, node in graph.nodes.items()}
    at = _fitted(graph, sizes)
    named = len(at) <= MOST_NAMED and all(
        abs((at[u] - at[v]).real) > (sizes[u][0] + sizes[v][0]) / 2 + 3
        or abs((at[u] - at[v]).imag) > FONT + 5
        for u, v in combinations(at, 2)
    )
    radius = max(0.7, min(2.6, 14 / len(at) ** 0.5)) if at else 1
    if not named:
        sizes = dict.fromkeys(sizes, (2 * radius, 2 * radius))
        at = _fitted(graph, sizes)

    def path(arcs: list[Arc], classes: str, weight: float) -> Markup:
        strokes = []
        for u, v in arcs:
            along = (at[v] - at[u]) / abs(at[v] - at[u]) if at[v] != at[u] else 1
            tail, tip = (
                at[u] + along * to_outline(sizes[u], along),
                at[v] - along * (to_outline(sizes[v], along) + 1),
            )
            corners = (tail, tip, *(tip - along * radius * (2.1 + side * 0.8j) for side in (1, -1)), tip)
            strokes.append("M{}L{}M{}L{} {}Z".format(*(f"{z.real:.1f},{z.imag:.1f}" for z in corners)))
        return h("path", d="".join(strokes), classes=classes, stroke_width=f"{weight * radius:.2f}")

    def node(v: int) -> Markup:
        x, y, classes = f"{at[v].real:.1f}", f"{at[v].imag:.1f}", v in asked and "asked"
        if named:
            return h("text", graph.nodes[v].label, x=x, y=y, classes=classes)
        return h("circle", cx=x, cy=y, r=f"{radius:.1f}", classes=classes)

    arrows = [
        (arc, edge.kind == "shown" and arc not in reference) for edge in graph.edges for arc in edge.arrows
    ]
    return h(
        "svg",
        path([arc for arc, differs in arrows if not differs], "settled", 0.33),
        path([arc for arc, differs in arrows if differs], "varying", 0.6),
        map(node, at),
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        font_size=FONT,
        aria_hidden=True,
    )


def _fitted(graph: DrawnGraph, sizes: Mapping[int, tuple[float, float]]) -> dict[int, complex]:
    """Each axis is stretched to the frame on its own, which leaves the most room for names."""
    axes = []
    for axis, room in enumerate((WIDTH, HEIGHT)):
        places = {v: node.centre.imag if axis else node.centre.real for v, node in graph.nodes.items()}
        low, high = min(places.values(), default=0), max(places.values(), default=0)
        edge = MARGIN + min(room / 4, max((size[axis] / 2 for size in sizes.values()), default=0))
        scale = min(0.6, (room - 2 * edge) / (high - low or 1))
        axes.append({v: room / 2 + scale * (place - (low + high) / 2) for v, place in places.items()})
    return {v: complex(axes[0][v], axes[1][v]) for v in graph.nodes}
