"""The distinct effects of x on y, largest first, by directing one edge at x at a time.

This is the recursion of Guo and Perković (2021) with no search for paths: the next edge leads to a
gate, or to a neighbour of a child that is already chosen. Whether it can point either way is a local matter.
A set of neighbours can be x's parents exactly when it is a clique that no arrow enters from x's children
(Fang and He, 2020). So both halves of a split hold a DAG, and n cases take n - 1 counts.
"""

from collections.abc import Collection
from heapq import heappop, heappush
from typing import NamedTuple

from mecviz.effects.routes import Routes, Sides
from mecviz.graphs.basics import Arc, mask_of, members
from mecviz.pausing import checkpoint


class Case(NamedTuple):
    dags: int
    arcs: tuple[Arc, ...]  # none follows from the knowledge and the others
    affects: bool


class _Branch(NamedTuple):
    """Sets of x's neighbours, as masks. In a heap, the most DAGs come first."""

    minus_dags: int
    parents: int
    children: int
    pending: int  # those that bear on the effect and could still be either


class CaseSearch:
    """Finds cases on request, and keeps its place through a pause.

    A split spends one of the `states` for each edge at x that can bear on the effect.
    """

    def __init__(self, routes: Routes, arcs: tuple[Arc, ...], count: int, states: int) -> None:
        self._routes, self._arcs = routes, arcs
        counter, x = routes.counter, routes.x
        bearing = routes.sides(()).children
        decided = counter.closure(arcs, routes.around | {x}).arcs if arcs and bearing else []
        self._vertices = sorted(routes.around) if bearing else []
        index = {v: i for i, v in enumerate(self._vertices)}
        self._near = [mask_of(index[u] for u in counter.adjacent[v] & routes.around) for v in self._vertices]
        self._brings = [1 << i for i in index.values()]  # the parents that x has if it has this one
        self._known_parents = self._known_children = 0
        for u, v in decided:
            if u in index and v in index:
                self._brings[index[v]] |= 1 << index[u]
            elif u in index and v == x:
                self._known_parents |= 1 << index[u]
            elif u == x and v in index:
                self._known_children |= 1 << index[v]
        self._splits_left = states // max(1, len(bearing))
        self._heap = [self._settled(count, 0, 0, mask_of(index[v] for v in routes.gates))]
        self._found: list[Case] = []

    def largest(self, most: int | None) -> list[Case]:
        """The `most` largest cases, or as many of them as the states are enough for."""
        heap, found = self._heap, self._found
        while heap and (most is None or len(found) < most):
            top = heap[0]
            if not top.pending:
                affects = self._routes.always or bool(top.children)
                found.append(Case(-top.minus_dags, self._fewest(top.parents, top.children), affects))
                heappop(heap)
            elif not self._splits_left:
                break
            else:
                halves = self._split(top)  # may pause, so the heap changes only afterwards
                heappop(heap)
                for half in halves:
                    heappush(heap, half)
                self._splits_left -= 1
            checkpoint(self)
        return found[:most]

    def holding(self, parents: Collection[int]) -> Case:
        """The case of a DAG in which these are x's parents among its undirected neighbours."""
        sides = self._routes.sides(parents)
        above, below = (mask_of(i for i, v in enumerate(self._vertices) if v in side) for side in sides)
        arcs = self._fewest(above, below)
        dags = self._routes.counter.count([*self._arcs, *arcs])
        return Case(dags, arcs, self._routes.always or bool(below))

    def _split(self, branch: _Branch) -> tuple[_Branch, _Branch]:
        minus_dags, parents, children, pending = branch
        i = next(members(pending))
        bit = 1 << i
        dags = self._routes.counter.count([*self._arcs, *self._fewest(parents | bit, children)])
        return (
            self._settled(dags, parents | bit, children, pending),
            self._settled(-minus_dags - dags, parents, children | bit, pending | self._near[i]),
        )

    def _settled(self, dags: int, parents: int, children: int, pending: int) -> _Branch:
        """With each pending neighbour that has no choice put on its side."""
        forced, allowed = self._room(parents)
        allowed &= ~children
        free = 0
        while unseen := pending & ~(parents | children | free):
            for i in members(unseen):
                if forced >> i & 1:
                    parents |= 1 << i
                elif self._brings[i] & ~allowed:
                    children |= 1 << i
                    pending |= self._near[i]
                else:
                    free |= 1 << i
        return _Branch(-dags, parents, children, free)

    def _room(self, parents: int) -> tuple[int, int]:
        """Given some parents of x: the neighbours that must be parents, and those that may be."""
        forced = self._known_parents
        for i in members(parents):
            forced |= self._brings[i]
        allowed = ~self._known_children
        for i in members(forced):
            allowed &= self._near[i] | 1 << i
        return forced, allowed

    def _fewest(self, parents: int, children: int) -> tuple[Arc, ...]:
        implied = self._known_parents
        for i in members(parents):
            implied |= self._brings[i] ^ 1 << i
        allowed = self._room(parents)[1]
        needed = (i for i in members(children & allowed) if self._brings[i] & (children | ~allowed) == 1 << i)
        sides = (frozenset(self._vertices[i] for i in side) for side in (members(parents & ~implied), needed))
        return tuple(self._routes.arrows(Sides(*sides)))
