"""Algorithm 1 of Sharma (2023): LBFS(G, C, K), the search that finds what a first clique leaves open."""

from collections.abc import Collection, Generator
from typing import NamedTuple

from mecviz.graphs.basics import Adjacency, Arc, Vertices, components


class Visit(NamedTuple):
    """One round of the loop, for whoever watches."""

    vertex: int
    visited: tuple[int, ...]  # τ
    sequence: list[Vertices]  # S, once refined
    split_off: list[Vertices]  # what this round added to Y
    violated: Arc | None  # the assumption that drops the flag
    flag: bool


def lbfs(
    adjacent: Adjacency, vertices: Vertices, clique: Vertices, knowledge: Collection[Arc]
) -> Generator[Visit, None, tuple[bool, list[Vertices]]]:
    """Return whether G^C is K-consistent, and its undirected components C_G(C) outside the clique."""
    sequence = [clique, vertices - clique]
    visited: list[int] = []
    placed = set(clique)  # C and the sets of the paper's list L
    found: list[Vertices] = []
    flag = True
    while sequence:
        first = sequence[0]
        v = min(first)
        split_off = []
        if v not in placed:
            placed |= first
            split_off = components(adjacent, first)
            found += split_off
        visited.append(v)
        # G^C points from v to whatever is not placed yet.
        violated = min(((u, v) for u in adjacent[v] - placed if (u, v) in knowledge), default=None)
        if violated:
            flag = False
        sequence[0] = first - {v}
        sequence = [part for s in sequence for part in (s & adjacent[v], s - adjacent[v]) if part]
        yield Visit(v, tuple(visited), list(sequence), split_off, violated, flag)
    return flag, found
