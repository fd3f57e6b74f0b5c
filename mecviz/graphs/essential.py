"""From a DAG to its CPDAG, and from a partly directed graph to a DAG."""

from collections import deque
from collections.abc import Collection

from mecviz.graphs.basics import Adjacency, NeighbourMasks, children_of, mask_of, topological_order
from mecviz.pausing import checkpoint


def compelled_parents(parents: Adjacency) -> list[set[int]]:
    """The parents that each vertex of a DAG has in its whole class (Chickering, UAI 1995)."""
    order = topological_order(parents)
    rank = {v: i for i, v in enumerate(order)}
    compelled = list(parents)
    for v in order:
        if parents[v]:
            last = max(parents[v], key=rank.__getitem__)
            # Otherwise `last` meets a parent in a v-structure, or passes on an arrow by Meek's rule 1.
            if len(parents[v] - parents[last]) == 1 and compelled[last] <= parents[v]:
                compelled[v] = compelled[last]
    return compelled


def directed_by(order: list[int], parents: Adjacency, undirected: Adjacency) -> list[set[int]]:
    """The parent sets once each undirected edge points from its earlier to its later end."""
    earlier: set[int] = set()
    result = list(parents)
    for v in order:
        result[v] = parents[v] | (undirected[v] & earlier)
        earlier.add(v)
    return result


class Extender:
    """Looks for a DAG that keeps a graph's arrows and adds no v-structure (Dor and Tarsi, 1992)."""

    def __init__(self, parents: Adjacency, undirected: Adjacency) -> None:
        self._undirected = undirected
        self._children = children_of(parents)
        self._adjacent = [a | b | c for a, b, c in zip(parents, undirected, self._children, strict=True)]
        self._masks = NeighbourMasks(self._adjacent)

    def peel(self, vertices: Collection[int]) -> tuple[list[int], set[int]]:
        """Remove possible sinks while there are any: their order, and the vertices that are stuck."""
        left, left_mask = set(vertices), mask_of(vertices)
        queue, queued = deque(sorted(left)), set(left)
        sinks = []
        while queue:
            v = queue.popleft()
            queued.remove(v)
            if not self._children[v].isdisjoint(left):
                continue
            around = self._masks[v] & left_mask
            if all(around & ~self._masks[u] == 1 << u for u in self._undirected[v] & left):
                sinks.append(v)
                left.remove(v)
                left_mask ^= 1 << v
                woken = (self._adjacent[v] & left) - queued
                queue.extend(sorted(woken))
                queued |= woken
        return sinks, left

    def witness(self, stuck: set[int], attempts: int = 100) -> list[int]:
        """Few of the stuck vertices that have no extension on their own; minimal, if the attempts last."""
        chunk = len(stuck)
        while chunk > 1:
            chunk = (min(chunk, len(stuck)) + 1) // 2
            candidates = sorted(stuck)
            for start in range(0, len(candidates), chunk):
                dropped = stuck.intersection(candidates[start : start + chunk])
                if dropped and attempts:
                    checkpoint()
                    attempts -= 1
                    stuck = self.peel(stuck - dropped)[1] or stuck
        return sorted(stuck)
