"""Which part of a graph is drawn, and where its nodes are."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mecviz.core.cpdag import Numbered
from mecviz.core.marked import Node, Point
from mecviz.errors import MecvizError
from mecviz.figures.layout import place
from mecviz.graphs.basics import Arc, Vertices, children_of, components

MOST_ELEMENTS = 1000  # nodes and edges drawn at once
MOST_AROUND = 100  # in a neighbourhood, which may be a dense one
KEPT_PICTURES = 20


class Scope(NamedTuple):
    kind: str  # "whole", "undecided", "component" or "around"
    vertices: tuple[int, ...] = ()  # one of the component's, or those to look around


@dataclass
class Picture:
    edges: list[Arc]  # an undirected edge runs from its lower to its higher vertex
    positions: dict[int, Point]
    moves: int = 0

    def move(self, v: int, point: Point) -> None:
        if v in self.positions:
            self.positions[v] = point
            self.moves += 1


class Drawing:
    """The pictures of one graph. Dragging a node changes the picture that it is in."""

    def __init__(self, graph: Numbered, given: Mapping[Node, Point], interest: Iterable[int] = ()) -> None:
        self.graph = graph
        self._given = {graph.index[node]: point for node, point in given.items() if node in graph.index}
        self._interest = tuple(interest)
        self._pictures: dict[Scope, Picture] = {}
        self._undirected = sum(map(len, graph.neighbours)) // 2
        self.edge_count = self._undirected + sum(map(len, graph.parents))

    @cached_property
    def components(self) -> list[Vertices]:
        """Largest first."""
        neighbours = self.graph.neighbours
        return sorted(
            components(neighbours, [v for v, near in enumerate(neighbours) if near]), key=len, reverse=True
        )

    @cached_property
    def _children(self) -> list[set[int]]:
        return children_of(self.graph.parents)

    def fits(self, scope: Scope) -> bool:
        if scope.kind == "whole":
            return len(self.graph.nodes) + self.edge_count <= MOST_ELEMENTS
        vertices = self._vertices(scope)
        ends = sum(len(self.graph.neighbours[v]) for v in vertices)
        return scope.kind == "around" or 0 < len(vertices) + ends // 2 <= MOST_ELEMENTS

    def scope(self, kind: str, nodes: Iterable[Node]) -> Scope:
        """The part that a user asks for, if it can be drawn."""
        vertices = tuple(map(self.graph.vertex, nodes))
        if kind not in ("whole", "undecided", "component", "around"):
            raise MecvizError(f"Cannot draw {kind!r}; choose 'whole', 'undecided', 'component' or 'around'.")
        if kind in ("component", "around") and not vertices:
            raise MecvizError(f"Drawing {kind!r} needs a node.")
        if not self.fits(Scope(kind, vertices)):
            raise MecvizError(
                f"That part is empty or has more than {MOST_ELEMENTS:,} nodes and edges to draw."
            )
        return Scope(kind, vertices)

    def first_scope(self) -> Scope:
        """The most that fits."""
        largest = (min(self.components[0]),) if self.components else (0,)
        scopes = [Scope("undecided"), Scope("component", largest), Scope("around", largest)]
        if self._interest:
            scopes = [Scope("around", self._interest)]
        return next(filter(self.fits, [Scope("whole"), *scopes]))

    def picture(self, scope: Scope) -> Picture:
        if scope not in self._pictures:
            vertices = sorted(self._vertices(scope))
            inside, graph = set(vertices), self.graph
            edges = [(u, v) for u in vertices for v in sorted(graph.neighbours[u] & inside) if u <= v]
            if scope.kind in ("whole", "around"):
                edges += [(u, v) for v in vertices for u in sorted(graph.parents[v] & inside)]
            # A part of a graph that can be drawn whole is clearer with a layout of its own.
            keep = scope.kind == "whole" or (inside <= self._given.keys() and not self.fits(Scope("whole")))
            points = place(
                graph.names(vertices),
                [graph.pair(edge) for edge in edges if edge[0] != edge[1]],
                {graph.nodes[v]: self._given[v] for v in vertices if keep and v in self._given},
            )
            if len(self._pictures) > KEPT_PICTURES:
                del self._pictures[
                    next(old for old in self._pictures if old.kind == "around" or old.vertices)
                ]
            self._pictures[scope] = Picture(
                list(dict.fromkeys(edges)), {v: points[graph.nodes[v]] for v in vertices}
            )
        return self._pictures[scope]

    def positions(self, scope: Scope) -> dict[Node, Point]:
        """What to save: the whole drawing where there is one."""
        shown = self.picture(Scope("whole") if self.fits(Scope("whole")) else scope).positions
        return {self.graph.nodes[v]: point for v, point in {**self._given, **shown}.items()}

    def _vertices(self, scope: Scope) -> Vertices:
        if scope.kind == "whole":
            return frozenset(range(len(self.graph.nodes)))
        if scope.kind == "undecided":
            return frozenset().union(*self.components)
        if scope.kind == "component":
            return next((part for part in self.components if scope.vertices[0] in part), frozenset())
        chosen: set[int] = set()
        elements = 0
        for v in self._outwards(scope.vertices):
            if v not in chosen:
                elements += 1 + sum(len(near & chosen) for near in self._near(v))
                if elements > MOST_AROUND:
                    break
                chosen.add(v)
        return frozenset(chosen)

    def _near(self, v: int) -> tuple[set[int], ...]:
        return self.graph.neighbours[v], self.graph.parents[v], self._children[v]

    def _outwards(self, centre: tuple[int, ...]) -> Iterator[int]:
        """The centre, its neighbours, and their neighbours while the picture is still small."""
        reached = dict.fromkeys(centre)
        yield from centre
        ring = list(centre)
        while ring and (len(reached) < 12 or len(reached) == len(centre)):
            ring = [u for v in ring[:50] for near in self._near(v) for u in sorted(near) if u not in reached]
            reached.update(dict.fromkeys(ring))
            yield from ring
