"""Directed paths, and the optimal adjustment set that they give."""

from collections.abc import Collection, Iterable, Sequence

from mecviz.graphs.basics import Adjacency, Arc, Vertices, children_of


def reach(
    steps: Adjacency | Sequence[Collection[int]], starts: Iterable[int], stops: Collection[int] = ()
) -> set[int]:
    """The starts and all that `steps` lead to from them. A stop is reached, and leads no further."""
    found = list(starts)
    unseen = set(range(len(steps))).difference(found)
    for v in found:
        if v not in stops:
            fresh = unseen.intersection(steps[v])
            unseen -= fresh
            found += fresh
    return set(found)


def _between(parents: Adjacency, x: int, y: int) -> set[int]:
    """The vertices on directed paths from x to y."""
    return reach(parents, [y]) & reach(children_of(parents), [x])


def causal_arcs(parents: Adjacency, x: int, y: int) -> list[Arc]:
    """The arrows on directed paths from x to y."""
    between = _between(parents, x, y)
    return sorted((u, v) for v in between for u in parents[v] & between)


def optimal_adjustment(parents: Adjacency, x: int, y: int) -> Vertices:
    """The valid set of least variance in a DAG where x affects y (Henckel, Perković and Maathuis, 2022).

    It is the parents of the causal paths, less their descendants; a parent that is one lies on a path itself.
    """
    between = _between(parents, x, y)
    return frozenset().union(*(parents[v] for v in between - {x})) - between
