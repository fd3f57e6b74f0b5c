"""Describe a drawn graph once, for the canvas, the thumbnails, the figures and TikZ."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import NamedTuple, assert_never

from mecviz.core.cpdag import Numbered
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Point
from mecviz.core.steps import Origin
from mecviz.errors import MecvizError
from mecviz.figures.layout.packing import bounding_box
from mecviz.figures.layout.placing import place
from mecviz.figures.palette import STROKES
from mecviz.figures.sizes import Size, node_size
from mecviz.graphs.basics import Arc, Vertices

MOST_NODES = 2_000
MOST_EDGES = 20_000
_MOST_BENDING_WORK = 300_000  # nodes × edges; a denser drawing keeps its edges straight
_CLEARANCE = 14


class DrawnNode(NamedTuple):
    label: str
    centre: complex
    size: tuple[float, float]


class DrawnEdge(NamedTuple):
    ends: Arc  # as the graph has it; an undirected edge runs from its lower to its higher vertex
    kind: str  # a key of STROKES
    arrows: tuple[Arc, ...]  # none, one, or both where the knowledge has both


class DrawnGraph:
    def __init__(
        self, graph: Numbered, centres: Mapping[int, Point], edges: Iterable[Arc], *layers: Mapping[Arc, str]
    ) -> None:
        """Each of the `layers` gives some arrows a kind, over those before it."""
        self.nodes = {v: _node(str(graph.nodes[v]), at) for v, at in centres.items()}
        self.edges = [_edge(graph, ends, layers) for ends in edges]
        self.targets: set[int] = set()  # the nodes that experiments have set

    def box(self) -> tuple[complex, complex]:
        """Return the top left corner and the size of the box that just holds the nodes."""
        if not self.nodes:
            return 0j, 0j
        return bounding_box(
            node.centre + side * complex(*node.size) / 2 for node in self.nodes.values() for side in (-1, 1)
        )

    def by_kind(self) -> dict[str, list[Arc]]:
        """List the arrows of each kind that occurs, in the legend's order."""
        found: dict[str, list[Arc]] = {kind: [] for kind in STROKES}
        for edge in self.edges:
            found[edge.kind] += edge.arrows or [edge.ends]
        return {kind: arcs for kind, arcs in found.items() if arcs}

    def bend(self, u: int, v: int) -> complex | None:
        """Find the control point of an edge that has to curve round a node, as the canvas does."""
        if len(self.nodes) * len(self.edges) > _MOST_BENDING_WORK:
            return None
        start, end = (self.nodes[w].centre for w in ((u, v) if (u, v) in self._ends else (v, u)))
        others = ((node.centre, node.size) for w, node in self.nodes.items() if w not in (u, v))
        return control_point(start, end, others, _CLEARANCE)

    @cached_property
    def _ends(self) -> set[Arc]:
        return {edge.ends for edge in self.edges}

    def with_targets(self, known: KnownClass) -> "DrawnGraph":
        vertices = (known.cpdag.index[node] for step in known.steps for node in step.targets)
        self.targets = {v for v in vertices if v in self.nodes}
        return self


def control_point(
    start: complex, end: complex, others: Iterable[tuple[complex, Size]], clearance: float
) -> complex | None:
    """Bend an edge round any node that it would run under, or the picture would show another graph."""
    along, bends = unit(end - start), [0.0]
    for centre, (width, height) in others if start != end else ():
        offset = (centre - start) / along
        share = offset.real / abs(end - start)
        depth = (abs(along.imag) * (width - height) + height) / 2 - abs(offset.imag)
        if 0 < share < 1 and depth > 0:
            side = -1 if offset.imag > 0 else 1
            # At this share of its way, a quadratic curve has moved by 2·share·(1 − share) of its bend.
            bends.append(side * (depth + clearance) / max(0.25, 2 * share * (1 - share)))
    bend = max(bends, key=abs)
    return (start + end) / 2 + 1j * along * bend if bend else None


def unit(span: complex) -> complex:
    return span / abs(span) if span else 1


def _node(label: str, centre: Point) -> DrawnNode:
    return DrawnNode(label, complex(*centre), node_size(label))


def _edge(graph: Numbered, ends: Arc, layers: tuple[Mapping[Arc, str], ...]) -> DrawnEdge:
    for kinds in reversed(layers):
        if arrows := [arc for arc in (ends, ends[::-1]) if arc in kinds]:
            arrows = [arc for arc in arrows if kinds[arc] == "conflict"] or arrows
            return DrawnEdge(ends, kinds[arrows[0]], tuple(arrows))
    tail, head = ends
    if tail in graph.parents[head]:
        return DrawnEdge(ends, "compelled", (ends,))
    return DrawnEdge(ends, "undecided", ())


def arrow_kinds(known: KnownClass, among: Vertices | None = None) -> dict[Arc, str]:
    """Find the kind of each known or implied arrow, or at least of those `among` some vertices."""
    implied = {} if known.conflict else dict.fromkeys(known.closure(among).firings, "implied")
    return implied | stated_kinds(known) | dict.fromkeys(known.cpdag.arcs(known.conflict), "conflict")


def stated_kinds(known: KnownClass) -> dict[Arc, str]:
    """Find the kind of each arrow that a step gave. Of several steps with one arrow, the firmest names it."""
    steps = sorted(known.steps, key=lambda step: (step.origin is Origin.RECORDED, step.is_experiment))
    return {arc: _kind_of(step.origin) for step in steps for arc in known.cpdag.arcs(step.arcs)}


def _kind_of(origin: Origin) -> str:
    match origin:
        case Origin.ASSUMED | Origin.BATCH | Origin.DRAWN:
            return "assumed"
        case Origin.SIMULATED:
            return "revealed"
        case Origin.SUPPOSED:
            return "supposed"
        case Origin.RECORDED:
            return "recorded"
        case _:
            assert_never(origin)


def edges_among(graph: Numbered, vertices: Collection[int], directed: bool = True) -> list[Arc]:
    inside, order = set(vertices), sorted(vertices)
    edges = [(u, v) for u in order for v in sorted(graph.neighbours[u] & inside) if u <= v]
    if directed:
        edges += [(u, v) for v in order for u in sorted(graph.parents[v] & inside)]
    return list(dict.fromkeys(edges))


def laid_out(
    graph: Numbered, vertices: Iterable[int], edges: Iterable[Arc], given: Mapping[Node, Point]
) -> dict[Node, Point]:
    return place(graph.names(vertices), map(graph.pair, edges), given)


def whole_layout(graph: Numbered, positions: Mapping[Node, Point]) -> dict[int, Point]:
    """Place all the nodes. Raises MecvizError if there are too many to draw."""
    vertices = range(len(graph.nodes))
    if len(vertices) > MOST_NODES or graph.edge_count > MOST_EDGES:
        raise MecvizError(
            f"The graph is too large to draw: the limit is {MOST_NODES:,} nodes and {MOST_EDGES:,} edges."
        )
    return dict(enumerate(laid_out(graph, vertices, edges_among(graph, vertices), positions).values()))
