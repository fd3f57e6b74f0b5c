"""How x can reach y in a CPDAG, and in how many DAGs it does.

All nodes of a chordal component have the same compelled parents, so beyond x's own component a directed
path can keep to compelled edges. Within it, a path that has left x's neighbours by an arrow is directed all
the way by Meek's first rule. So only the edges at x matter (Fang and He, 2020).
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from mecviz.counting.counter import Counter
from mecviz.effects.paths import reach
from mecviz.graphs.basics import Adjacency, Arc, Vertices


class Sides(NamedTuple):
    """The neighbours of x that bear on its effect. DAGs give one effect exactly when they agree on these."""

    parents: Vertices
    children: Vertices


class Routes:
    """What the graph alone says about the effect of x on y. Methods take knowledge that leaves a DAG."""

    def __init__(self, counter: Counter, compelled: Adjacency, x: int, y: int) -> None:
        self.counter, self.compelled, self.x, self.y = counter, compelled, x, y
        self.around = frozenset(counter.adjacent[x])
        ancestors = reach(compelled, [y])
        self.always = x in ancestors  # a path of compelled edges
        component = counter.component_of.get(x, -1)
        exits = {v for v in ancestors - {x} if counter.component_of.get(v) == component}
        closed = self.around | {x}
        beyond = reach(counter.adjacent.lists, exits - closed, closed)
        # A child of x among these is y or an ancestor of y, and any other route starts through one of them.
        self.gates = self.around & (exits | beyond)

    def causes(self, arcs: Sequence[Arc], count: int) -> int:
        """In how many of the `count` DAGs with these arrows a directed path leads from x to y."""
        if not self.gates or self.always:
            return count if self.always else 0
        adjacent = self.counter.adjacent
        if any(len(self.gates & adjacent[v]) < len(self.gates) - 1 for v in self.gates):
            return count  # they cannot all be parents without a new v-structure
        return count - self.counter.count([*arcs, *self.arrows(Sides(self.gates, frozenset()))])

    def identified(self, arcs: tuple[Arc, ...], count: int, causes: int) -> bool:
        """Whether all the DAGs give one effect: that of a DAG in which x has its fewest parents."""
        if causes < count:
            return not causes
        counter, x = self.counter, self.x
        forced = counter.closure(arcs, frozenset({x})).arcs  # all x's forced parents, and some children
        parents = {u for u, v in forced if v == x}
        children = self.sides(parents).children.difference(v for u, v in forced if u == x)
        doubtful = sorted(v for v in children if parents <= counter.adjacent[v])
        if doubtful and counter.count([*arcs, (doubtful[0], x)]):  # one arrow counts faster than hundreds
            return False
        return counter.count([*arcs, *((x, v) for v in doubtful)]) == count

    def affects(self, order: Sequence[int]) -> bool:
        """In the DAG that `order` directs."""
        return self.always or not self.gates <= self.parents_in(order, self.x)

    def parents_in(self, order: Sequence[int], v: int) -> set[int]:
        neighbours = self.counter.adjacent[v]
        return neighbours.intersection(order[: order.index(v)]) if neighbours else set()

    def sides(self, parents: Collection[int]) -> Sides:
        """For a DAG in which these are x's parents among its undirected neighbours."""
        unseen = set(self.around - self.gates)
        bearing = list(self.gates)
        for v in bearing:
            if unseen and v not in parents:
                fresh = unseen & self.counter.adjacent[v]
                unseen -= fresh
                bearing += fresh
        return Sides(frozenset(bearing).intersection(parents), frozenset(bearing).difference(parents))

    def arrows(self, sides: Sides) -> list[Arc]:
        return [(v, self.x) for v in sorted(sides.parents)] + [(self.x, v) for v in sorted(sides.children)]
