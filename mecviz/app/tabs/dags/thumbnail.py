"""Fit the graph into a box of any size, to be drawn once for each DAG."""

from collections.abc import Collection, Iterable, Mapping
from itertools import combinations
from typing import NamedTuple

from markupsafe import Markup

from mecviz.app.runtime.html import h
from mecviz.figures.drawn_graph import DrawnGraph, control_point, unit
from mecviz.figures.sizes import FONT_SIZE, Size, text_width, to_outline
from mecviz.graphs.basics import Arc

MARGIN = 4
MOST_NAMED = 20
MOST_STRETCH = 1.35  # of the distances, against the size of the names
WEIGHTS = {"settled": 1.0, "varying": 1.7, "causal": 1.9}  # of each kind of arrow
SMALLEST_DOT, LARGEST_DOT = 1.4, 7
DOT_SHARE = 0.28  # of the side of the square that each node has to itself
HEAD_LENGTH = 0.6  # in ems
HEAD_GROWTH = 0.4  # a head grows as this power of its arrow's weight
BARB, LINE_WIDTH = 0.45, 0.17  # in lengths of a head


class Lettering(NamedTuple):
    """Says how nodes are drawn. A font of 0 makes them dots."""

    font: float
    boxed: bool = False

    def size(self, label: str) -> Size:
        """Return the width and height of a node with this name."""
        if self.boxed:
            return max(1.8 * self.font, text_width(label, self.font) + 0.9 * self.font), 1.8 * self.font
        return max(self.font + 2, text_width(label, self.font) + 3), self.font + 2


BEST_FIRST = (*(Lettering(font, True) for font in (16, 14, 12, 10.5, 9.5)), Lettering(9.5), Lettering(8.5))


class Thumbnails:
    """Nodes are names in boxes where those fit, else bare names, and else dots."""

    def __init__(self, graph: DrawnGraph, box: Size) -> None:
        self.graph, self.box = graph, box
        for lettering in BEST_FIRST if len(graph.nodes) <= MOST_NAMED else ():
            self._place(lettering, {v: lettering.size(node.label) for v, node in graph.nodes.items()})
            if self._is_clear():
                return
        side = (box[0] * box[1] / max(1, len(graph.nodes))) ** 0.5
        dot = max(SMALLEST_DOT, min(LARGEST_DOT, DOT_SHARE * side))
        self._place(Lettering(0), dict.fromkeys(graph.nodes, (dot, dot)))
        self.head = dot

    def _place(self, lettering: Lettering, sizes: dict[int, Size]) -> None:
        """Each axis is stretched to the box on its own, which leaves the most room for names."""
        self.lettering, self.sizes, self.head = lettering, sizes, HEAD_LENGTH * lettering.font
        most = MOST_STRETCH * (lettering.font or FONT_SIZE) / FONT_SIZE
        nodes, (width, height) = self.graph.nodes, self.box
        xs = _spread([(nodes[v].centre.real, sizes[v][0]) for v in nodes], width, most)
        ys = _spread([(nodes[v].centre.imag, sizes[v][1]) for v in nodes], height, most)
        self.at = {v: complex(x, y) for v, x, y in zip(nodes, xs, ys, strict=True)}

    def _is_clear(self) -> bool:
        """Say whether the names are in the box and apart, with room for each arrow."""
        joined = {frozenset(edge.ends) for edge in self.graph.edges}
        for u, v in combinations(self.at, 2):
            apart, reach = self.at[v] - self.at[u], (complex(*self.sizes[u]) + complex(*self.sizes[v])) / 2
            gap = complex(max(0, abs(apart.real) - reach.real), max(0, abs(apart.imag) - reach.imag))
            for_an_arrow = self.head * (2 if self.lettering.boxed else 1)
            if abs(gap) < (for_an_arrow if {u, v} in joined else 2):
                return False
        return all(width <= self.box[0] - MARGIN for width, _ in self.sizes.values())

    def drawing(self, arrows: Mapping[Arc, str], asked: Collection[int]) -> Markup:
        """Draw one DAG, given the kind of each of its arrows: a key of `WEIGHTS`."""
        return h(
            "svg",
            (self._arrows([arc for arc in arrows if arrows[arc] == kind], kind) for kind in WEIGHTS),
            (self._node(v, v in asked) for v in self.at),
            viewBox="0 0 {:.0f} {:.0f}".format(*self.box),
            font_size=self.lettering.font,
            aria_hidden=True,
        )

    def _arrows(self, arcs: Iterable[Arc], kind: str) -> Markup:
        lines, heads, head = [], [], self.head * WEIGHTS[kind] ** HEAD_GROWTH
        for u, v in arcs:
            bend = self._control_point(u, v)
            leaving, arriving = unit(bend - self.at[u]), unit(self.at[v] - bend)
            tail = self.at[u] + leaving * self._to_outline(u, leaving)
            tip = self.at[v] - arriving * (self._to_outline(v, arriving) + 0.5)
            neck = tip - arriving * head
            barbs = (neck + side * 1j * BARB * head * arriving for side in (1, -1))
            if abs(leaving - arriving) < 1e-6:  # straight
                bend = (tail + neck) / 2
            lines.append("M{}Q{} {}".format(*map(_point, (tail, bend, neck))))
            heads.append("M{}L{} {}Z".format(*map(_point, (tip, *barbs))))
        return h(
            "g",
            h(
                "path",
                d="".join(lines),
                fill="none",
                stroke_width=f"{LINE_WIDTH * self.head * WEIGHTS[kind]:.2f}",
            ),
            h("path", d="".join(heads), stroke="none"),
            classes=kind,
        )

    def _to_outline(self, v: int, along: complex) -> float:
        if not self.lettering.boxed:
            return to_outline(self.sizes[v], along)
        width, height = self.sizes[v]
        return 0.5 / max(abs(along.real) / width, abs(along.imag) / height)

    def _control_point(self, u: int, v: int) -> complex:
        """Return the edge's middle, or beside it if the edge has to curve round a node."""
        others = ((self.at[w], self.sizes[w]) for w in self.at if w not in (u, v))
        bend = control_point(self.at[u], self.at[v], others if len(self.at) <= MOST_NAMED else (), self.head)
        return (self.at[u] + self.at[v]) / 2 if bend is None else bend

    def _node(self, v: int, asked: bool) -> Markup:
        at, (width, height), classes = self.at[v], self.sizes[v], asked and "asked"
        x, y = f"{at.real:.1f}", f"{at.imag:.1f}"
        if not self.lettering.font:
            return h("circle", cx=x, cy=y, r=f"{width / 2:.1f}", classes=classes)
        corner = {"x": f"{at.real - width / 2:.1f}", "y": f"{at.imag - height / 2:.1f}"}
        box = self.lettering.boxed and h(
            "rect", **corner, width=f"{width:.1f}", height=f"{height:.1f}", rx=f"{height / 4:.1f}"
        )
        return h("g", box, h("text", self.graph.nodes[v].label, x=x, y=y), classes=classes)


def _spread(nodes: list[tuple[float, float]], room: float, most: float) -> list[float]:
    """Spread nodes of a (place, size) along one axis, as far apart as the room allows."""
    if len(nodes) > MOST_NAMED:  # which are dots of one size, so the outermost decide
        pairs: Iterable[tuple[tuple[float, float], ...]] = [(min(nodes), max(nodes))]
    else:
        pairs = combinations(nodes, 2)
    limits = [(room - 2 * MARGIN - (a + b) / 2) / abs(x - y) for (x, a), (y, b) in pairs if x != y]
    scale = max(0, min([most, *limits]))
    low = min((scale * place - size / 2 for place, size in nodes), default=0)
    high = max((scale * place + size / 2 for place, size in nodes), default=0)
    return [scale * place + (room - low - high) / 2 for place, _ in nodes]


def _point(at: complex) -> str:
    return f"{at.real:.1f},{at.imag:.1f}"
