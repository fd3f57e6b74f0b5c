"""A graph ready to be drawn in a file: names, places and kinds of edge."""

from mecviz.core.marked import Pair
from mecviz.core.value import MEC
from mecviz.errors import MecvizError
from mecviz.figures.layout import place
from mecviz.figures.looks import edge_looks
from mecviz.figures.palette import STROKES
from mecviz.figures.sizes import node_size

MOST_NODES = 2_000
MOST_EDGES = 20_000


def fits(mec: MEC, nodes: int, edges: int) -> bool:
    return len(mec.nodes) <= nodes and len(mec.directed) + len(mec.undirected) <= edges


class Scene:
    """Centres are complex numbers, in a box from 0 to (`width`, `height`) that just holds the nodes."""

    def __init__(self, mec: MEC) -> None:
        if not fits(mec, MOST_NODES, MOST_EDGES):
            raise MecvizError(
                f"The graph is too large to draw: the limit is {MOST_NODES:,} nodes and {MOST_EDGES:,} edges."
            )
        self.sizes = sizes = {node: node_size(str(node)) for node in mec.nodes}
        places = place(mec.nodes, mec.undirected + mec.directed, mec.positions)
        left = min((x - sizes[node][0] / 2 for node, (x, _) in places.items()), default=0)
        top = min((y - sizes[node][1] / 2 for node, (_, y) in places.items()), default=0)
        self.centres = {node: complex(x - left, y - top) for node, (x, y) in places.items()}
        self.width = max((at.real + sizes[node][0] / 2 for node, at in self.centres.items()), default=0)
        self.height = max((at.imag + sizes[node][1] / 2 for node, at in self.centres.items()), default=0)
        edges: dict[str, list[Pair]] = {kind: [] for kind in STROKES}
        for u, v, kind in edge_looks(mec):
            edges[kind].append((u, v))
        self.edges = {kind: pairs for kind, pairs in edges.items() if pairs}

    def direction(self, edge: Pair) -> complex:
        span = self.centres[edge[1]] - self.centres[edge[0]]
        return span / abs(span) if span else 1


def head_length(stroke_width: float) -> float:
    """Of an arrowhead, which is about as wide."""
    return 8 + 1.6 * stroke_width
