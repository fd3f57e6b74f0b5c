"""d-separation. It is the same in every DAG of a class, so any one of them will do."""

from collections.abc import Collection, Iterable, Iterator

from mecviz.effects.paths import reach
from mecviz.graphs.basics import Adjacency, Arc, Vertices, children_of, topological_order
from mecviz.pausing import checkpoint


class Separation:
    def __init__(self, parents: Adjacency) -> None:
        self._parents, self._children = parents, children_of(parents)

    def open_path(self, starts: Collection[int], ends: Collection[int], given: Vertices) -> list[int]:
        """A path from one of the starts to one of the ends that `given` leaves open, or [].

        It comes from a shortest walk that turns back at given vertices only (Shachter's Bayes ball, 1998),
        which makes it open in every DAG of the class.
        """
        queue = [(a, False) for a in starts]  # a vertex, and whether the walk came to it from a parent
        previous: dict[tuple[int, bool], tuple[int, bool]] = {}
        unseen = {falling: set(range(len(self._parents))).difference(starts) for falling in (False, True)}
        for state in queue:
            checkpoint()
            v, from_parent = state
            if v in ends:
                walk = [state]
                while walk[-1] in previous:
                    walk.append(previous[walk[-1]])
                return _without_loops([u for u, _ in reversed(walk)])
            ways = [(self._parents[v], False)] if from_parent == (v in given) else []
            if v not in given:
                ways.append((self._children[v], True))
            for near, falling in ways:
                for u in sorted(near & unseen[falling]):
                    unseen[falling].remove(u)
                    previous[u, falling] = state
                    queue.append((u, falling))
        return []

    def minimal(self, a: int, b: int, separator: Vertices) -> Vertices:
        """A part of the separator that separates too, with no vertex to spare (Tian, Paz and Pearl, 1998)."""
        ancestors = reach(self._parents, [a, b])
        return self._met(b, self._met(a, separator, ancestors), ancestors)

    def nearest(self, a: int, b: int, separator: Vertices) -> Vertices:
        """The part of the separator that a meets first, which separates too."""
        return self._met(a, separator, reach(self._parents, [a, b]))

    def independences(self, pairs: Iterable[Arc]) -> Iterator[tuple[int, int, Vertices]]:
        """Each of the pairs that has no edge, and a minimal set that separates it."""
        parents = self._parents
        rank = {v: i for i, v in enumerate(topological_order(parents))}
        for a, b in pairs:
            if a not in parents[b] and b not in parents[a]:
                yield a, b, self.minimal(a, b, frozenset(parents[max(a, b, key=rank.__getitem__)]))

    def _met(self, start: int, separator: Vertices, ancestors: set[int]) -> Vertices:
        """The separator's vertices that border on the start's side, in the moral graph of `ancestors`."""
        seen, queue = {start}, [start]
        unvisited = set(ancestors)  # a vertex and its parents are one clique there, which is entered once
        for v in queue:
            if v not in separator:
                families = unvisited & (self._children[v] | {v})
                unvisited -= families
                fresh = families.union(*(self._parents[child] for child in families)) - seen
                seen |= fresh
                queue += fresh
        return separator & seen


def _without_loops(walk: list[int]) -> list[int]:
    last = {v: i for i, v in enumerate(walk)}
    path = [walk[0]]
    while path[-1] != walk[-1]:
        path.append(walk[last[path[-1]] + 1])
    return path
