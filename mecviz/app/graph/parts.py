"""Find the parts of a graph that can be on show."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from mecviz.core.cpdag import Numbered
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node
from mecviz.document.document import PART_KINDS, WHOLE, Part
from mecviz.errors import MecvizError
from mecviz.figures.drawn_graph import edges_among
from mecviz.graphs.basics import Arc, Vertices, children_of, components
from mecviz.text import listed

LEGIBLE_NODES = 45
MOST_ELEMENTS = 1000  # nodes and edges drawn at once
MOST_AROUND = 100  # in a neighbourhood, which may be a dense one
FEW_AROUND = 12  # with fewer nodes, a neighbourhood takes in the next ring too
MOST_FOLLOWED = 50  # nodes of one ring whose neighbours make the next


class Subgraph(NamedTuple):
    vertices: Vertices
    edges: list[Arc]


class Parts:
    def __init__(self, graph: Numbered) -> None:
        self.graph = graph

    @cached_property
    def components(self) -> list[Vertices]:
        """List the undirected components, largest first."""
        neighbours = self.graph.neighbours
        return sorted(
            components(neighbours, [v for v, near in enumerate(neighbours) if near]), key=len, reverse=True
        )

    @cached_property
    def _children(self) -> list[set[int]]:
        return children_of(self.graph.parents)

    def fits(self, part: Part) -> bool:
        if part == WHOLE:
            return len(self.graph.nodes) + self.graph.edge_count <= MOST_ELEMENTS
        vertices = self._vertices(part)
        ends = sum(len(self.graph.neighbours[v]) for v in vertices)
        return part.kind == "around" or 0 < len(vertices) + ends // 2 <= MOST_ELEMENTS

    def asked_for(self, kind: str, nodes: Iterable[Node]) -> Part:
        if kind not in PART_KINDS:
            raise MecvizError(f"Cannot draw {kind!r}; choose {listed(map(repr, PART_KINDS), last='or')}.")
        names = tuple(self.graph.nodes[v] for v in self.graph.vertices(nodes))
        part = Part(kind, names if kind in ("component", "around") else ())
        if kind in ("component", "around") and not names:
            raise MecvizError(f"Drawing {kind!r} needs a node.")
        if not self.fits(part):
            raise MecvizError(
                f"That part is empty or has more than {MOST_ELEMENTS:,} nodes and edges to draw."
            )
        return self.component(self._vertices(part)) if kind == "component" else part

    def component(self, vertices: Vertices) -> Part:
        return Part("component", self.graph.names([min(vertices)]))

    def first(self, at_fault: tuple[Node, ...], prefer_whole: bool) -> Part:
        """Choose the undirected part of a graph that is too large to read; otherwise the most that fits."""
        has_more = any(self.graph.parents) or not all(self.graph.neighbours)
        is_illegible = len(self.graph.nodes) > LEGIBLE_NODES
        if is_illegible and has_more and not prefer_whole and self.fits(Part("undecided")):
            return Part("undecided")
        if self.fits(WHOLE):
            return WHOLE
        largest = self.component(self.components[0] if self.components else frozenset({0}))
        smaller = [] if at_fault else [Part("undecided"), largest]
        return next(filter(self.fits, [*smaller, Part("around", at_fault or largest.nodes)]))

    def subgraph(self, part: Part) -> Subgraph:
        vertices = self._vertices(part)
        return Subgraph(
            vertices, edges_among(self.graph, vertices, directed=part.kind in ("whole", "around"))
        )

    def still_open(self, known: KnownClass) -> Subgraph:
        """Keep the undecided edges, and those of the last step so that a tap can be taken back."""
        decided = {frozenset(arc) for arc in known.closure().arcs}
        decided -= {frozenset(arc) for step in known.steps[-1:] for arc in self.graph.arcs(step.arcs)}
        edges = [edge for edge in self.subgraph(Part("undecided")).edges if frozenset(edge) not in decided]
        return Subgraph(frozenset(v for edge in edges for v in edge), edges)

    def _vertices(self, part: Part) -> Vertices:
        centre = self.graph.vertices(part.nodes)
        if part == WHOLE:
            return frozenset(range(len(self.graph.nodes)))
        if part.kind in ("undecided", "open"):
            return frozenset().union(*self.components)
        if part.kind == "component":
            return next((component for component in self.components if centre[0] in component), frozenset())
        chosen: set[int] = set()
        elements = 0
        for v in self._outwards(centre):
            if v not in chosen:
                elements += 1 + sum(len(near & chosen) for near in self._near(v))
                if elements > MOST_AROUND:
                    break
                chosen.add(v)
        return frozenset(chosen)

    def _near(self, v: int) -> tuple[set[int], ...]:
        return self.graph.neighbours[v], self.graph.parents[v], self._children[v]

    def _outwards(self, centre: list[int]) -> Iterator[int]:
        """Yield the centre, its neighbours, and their neighbours while the picture is still small."""
        reached = dict.fromkeys(centre)
        yield from centre
        ring = list(centre)
        while ring and (len(reached) < FEW_AROUND or len(reached) == len(centre)):
            inner = ring[:MOST_FOLLOWED]
            ring = [u for v in inner for near in self._near(v) for u in sorted(near) if u not in reached]
            reached.update(dict.fromkeys(ring))
            yield from ring
