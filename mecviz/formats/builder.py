"""Collects what a reader finds into a marked graph, within the limits."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from mecviz.core.marked import MAX_NODES, MarkedGraph, Node, Pair
from mecviz.errors import MecvizError
from mecviz.formats.limits import MAX_EDGES
from mecviz.pausing import checkpoint

ARC = "arc"  # an arrow, unless its opposite is listed too: then the two are one undirected edge

_SPELLINGS = {  # Word's arrows come out of its symbol fonts as characters from U+F000 up
    "->": ["-->", "–>", "—>", "−>", *"→⟶⇒⟹⇨➔➜➝➞⭢🡒🡪\uf0e0\uf0ae"],
    "<-": ["<--", "<–", "<—", "<−", *"←⟵⇐⟸⇦⭠🡐🡨\uf0df\uf0ac"],
    "--": ["-", "---", "–", "—", "−"],
    "<->": ["<-->", *"↔⟷⇔⟺\uf0ab"],
    "o->": [],
    "<-o": [],
    "o-o": [],
    "o--": [],
    "--o": [],
}
MARKS = {spelling: mark for mark, others in _SPELLINGS.items() for spelling in [mark, *others]}
MARKS_AND_WORDS = MARKS | {"directed": "->", "undirected": "--", "bidirected": "<->"}
_MIRRORED = {"<-": "->", "<-o": "o->", "--o": "o--"}


def mark_between(left: str, right: str) -> str:
    """The mark of an edge with these ends, each `-` (tail), `>` (arrowhead) or `o` (circle)."""
    return MARKS[f"{left.replace('>', '<')}-{right}"]


def check_node_count(count: int) -> None:
    """Raise MecvizError for more nodes than the limit."""
    if count > MAX_NODES:
        raise MecvizError(f"The graph has more than {MAX_NODES:,} nodes, which is the limit.")


def check_edge_count(count: int) -> None:
    """Raise MecvizError for more listed edges than the limit."""
    if count > MAX_EDGES:
        raise MecvizError(f"The graph lists more than {MAX_EDGES:,} edges, which is the limit.")


class Builder:
    """Takes nodes, edges and positions as a reader meets them. `finish` gives the graph."""

    def __init__(self, nodes: Iterable[Node] = ()) -> None:
        self._graph = MarkedGraph()
        self._nodes: dict[Node, Node] = {}  # so that millions of edges share one object a name
        self._arcs: dict[Pair, None] = {}
        self._edges = 0
        for node in nodes:
            self.node(node)

    def __contains__(self, name: Node) -> bool:
        return name in self._nodes

    def node(self, name: Node) -> Node:
        """Add a node unless it is there, and return the one object that stands for it."""
        if name not in self._nodes:
            check_node_count(len(self._nodes) + 1)
            self._nodes[name] = name
        return self._nodes[name]

    def edge(self, u: Node, mark: str, v: Node) -> None:
        """Add an edge and its ends. `mark` is `ARC` or a value of `MARKS`."""
        self._edges += 1
        check_edge_count(self._edges)
        if not self._edges % 4096:
            checkpoint()
        u, v = self.node(u), self.node(v)
        if mark in _MIRRORED:
            u, mark, v = v, _MIRRORED[mark], u
        if mark == ARC:
            self._arcs[u, v] = None
        elif mark == "->":
            self._graph.directed.append((u, v))
        elif mark == "--":
            self._graph.undirected.append((u, v))
        else:
            self._graph.foreign.append((u, mark, v))

    def place(self, node: Node, x: object, y: object, upwards: bool = False) -> None:
        """Keep a position. One that is no pair of finite numbers is left out: it changes no count."""
        try:
            across, height = float(str(x)), float(str(y))
        except ValueError:
            return
        point = across, (-height if upwards else height) + 0.0  # the sum turns -0.0 into 0.0
        if all(map(math.isfinite, point)):
            self._graph.positions[self.node(node)] = point

    def finish(self, **about: Any) -> MarkedGraph:
        """The graph, with whatever else the source tells of it as further fields."""
        graph = replace(self._graph, **about)
        graph.nodes = list(self._nodes)
        order = {node: i for i, node in enumerate(graph.nodes)}
        for arc in self._arcs:
            u, v = arc
            if (v, u) not in self._arcs:
                graph.directed.append(arc)
            elif order[u] <= order[v]:
                graph.undirected.append(arc)
        return graph
