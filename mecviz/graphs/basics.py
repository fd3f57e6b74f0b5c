"""Vertices are 0..n-1. A graph is a list of neighbour sets; small or dense vertex sets are int bitmasks."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Protocol

Arc = tuple[int, int]
Vertices = frozenset[int]


class Adjacency(Protocol):
    def __getitem__(self, v: int, /) -> set[int]: ...
    def __iter__(self) -> Iterator[set[int]]: ...
    def __len__(self) -> int: ...


class NeighbourSets:
    """Neighbour sets, made from lists on demand: making them all would take longer than the count."""

    def __init__(self, lists: Sequence[Collection[int]]) -> None:
        self.lists = lists  # may repeat a neighbour
        self._sets: list[set[int] | None] = [None] * len(lists)

    def __getitem__(self, v: int) -> set[int]:
        neighbours = self._sets[v]
        if neighbours is None:
            neighbours = self._sets[v] = set(self.lists[v])
        return neighbours

    def __iter__(self) -> Iterator[set[int]]:
        return map(self.__getitem__, range(len(self)))

    def __len__(self) -> int:
        return len(self.lists)


def members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def mask_of(vertices: Iterable[int]) -> int:
    return sum(1 << v for v in vertices)


class NeighbourMasks(dict[int, int]):
    """Neighbour sets as bitmasks, made on demand: all of them would take n² bits."""

    def __init__(self, adjacent: Adjacency, within: Vertices | None = None) -> None:
        self._adjacent, self._within = adjacent, within

    def __missing__(self, v: int) -> int:
        near = self._adjacent[v]
        mask = self[v] = mask_of(near if self._within is None else near & self._within)
        return mask


def components(adjacent: Adjacency, vertices: Collection[int]) -> list[Vertices]:
    """The connected components of the subgraph that `vertices` induce."""
    unseen = set(vertices)
    found = []
    for start in sorted(vertices):
        if start in unseen:
            unseen.remove(start)
            part = [start]
            for v in part:
                fresh = adjacent[v] & unseen
                unseen -= fresh
                part += fresh
            found.append(frozenset(part))
    return found


def mask_components(subset: int, neighbours: Callable[[int], int]) -> Iterator[int]:
    """The same for bitmasks."""
    while subset:
        frontier = subset & -subset
        rest = subset ^ frontier
        while frontier and rest:
            lowest = frontier & -frontier
            reached = neighbours(lowest.bit_length() - 1) & rest
            rest ^= reached
            frontier ^= lowest | reached
        yield subset ^ rest
        subset = rest


def children_of(parents: Adjacency) -> list[set[int]]:
    children: list[set[int]] = [set() for _ in parents]
    for v, tails in enumerate(parents):
        for u in tails:
            children[u].add(v)
    return children


def topological_order(parents: Adjacency) -> list[int]:
    """Parents first. Vertices on or behind a directed cycle are left out."""
    children: list[list[int]] = [[] for _ in parents]
    for v, tails in enumerate(parents):
        for u in tails:
            children[u].append(v)
    waiting = [len(tails) for tails in parents]
    order = [v for v, count in enumerate(waiting) if not count]
    for u in order:
        for v in children[u]:
            waiting[v] -= 1
            if not waiting[v]:
                order.append(v)
    return order


def directed_cycle(parents: Adjacency) -> list[int]:
    """The vertices of a directed cycle in order, or [] if there is none."""
    stuck = set(range(len(parents))).difference(topological_order(parents))
    if not stuck:
        return []
    walk: dict[int, None] = {}
    v = min(stuck)
    while v not in walk:
        walk[v] = None
        v = min(parents[v] & stuck)
    path = list(walk)
    return [v, *reversed(path[path.index(v) + 1 :])]
