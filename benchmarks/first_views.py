"""How readable a large graph's first view is."""

from collections.abc import Mapping
from pathlib import Path

from benchmarks.measure import Row
from mecviz.app.runtime.session import Session
from mecviz.core.marked import Node, Pair, Point
from mecviz.document.reading import read
from mecviz.figures.layout.placing import place
from mecviz.figures.sizes import node_size

NETWORKS = ("pathfinder", "andes", "munin2")
STEPS = 200  # along an edge


def run(corpus: Path | None) -> list[Row]:
    rows = []
    for name in NETWORKS if corpus else ():
        session = Session(read(Path(corpus or "", "networks", f"{name}.csv")))
        nodes = session.graph.names(sorted(session.on_show.vertices))
        edges = [session.graph.pair(edge) for edge in session.on_show.edges]
        centres = place(nodes, edges)
        hidden = sum(runs_under_a_node(edge, centres) for edge in edges)
        rows.append(Row(f"Undecided edges under a third node on {name}", 100 * hidden / len(edges), 5, "%"))
    return rows


def runs_under_a_node(edge: Pair, centres: Mapping[Node, Point]) -> bool:
    """Follow the edge as a straight line, as it is before the page bends it."""
    start, end = (complex(*centres[node]) for node in edge)
    walk = [start + (end - start) * step / STEPS for step in range(STEPS)]
    for node in centres.keys() - set(edge):
        (x, y), (width, height) = centres[node], node_size(str(node))
        if any(abs(at.real - x) < width / 2 and abs(at.imag - y) < height / 2 for at in walk):
            return True
    return False
