"""Directed paths."""

from collections.abc import Collection, Iterable, Sequence

from mecviz.graphs.basics import Adjacency, Arc, children_of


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


def on_causal_paths(parents: Adjacency, x: int, y: int) -> set[int]:
    """The vertices on directed paths from x to y."""
    return reach(parents, [y]) & reach(children_of(parents), [x])


def causal_arcs(parents: Adjacency, x: int, y: int) -> list[Arc]:
    """The arrows on directed paths from x to y."""
    between = on_causal_paths(parents, x, y)
    return sorted((u, v) for v in between for u in parents[v] & between)


def directed_path(children: Adjacency, start: int, ends: Collection[int]) -> list[int]:
    """A shortest one from `start` to any of the ends, or []."""
    previous, queue = {start: start}, [start]
    for v in queue:
        if v in ends:
            path = [v]
            while path[-1] != start:
                path.append(previous[path[-1]])
            return path[::-1]
        for child in sorted(children[v] - previous.keys()):
            previous[child] = v
            queue.append(child)
    return []
