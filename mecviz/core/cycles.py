"""Find which arrows of a graph lie on all of its directed cycles."""

from collections.abc import Sequence

from mecviz.graphs.basics import Arc, directed_cycle, topological_order


def on_every_cycle(arrows: Sequence[Arc]) -> set[Arc] | None:
    """Find the arrows whose removal leaves no directed cycle, or return None if there is no cycle.

    They lie on any one cycle. An arrow of that cycle is not among them if a path off the cycle skips it.
    """
    parents: list[set[int]] = [set() for _ in range(1 + max(map(max, arrows), default=0))]
    for u, v in arrows:
        parents[v].add(u)
    cycle = directed_cycle(parents)
    if not cycle:
        return None
    size = len(cycle)
    cycle_arrows = [(cycle[i], cycle[(i + 1) % size]) for i in range(size)]
    for u, v in cycle_arrows:
        parents[v].remove(u)
    order = topological_order(parents)
    if len(order) < len(parents):  # another cycle shares no arrow with this one
        return set()

    # Sets of places on the cycle are bitmasks. Place i has the vertex cycle[i], and the arrow that leaves it.
    place = {v: i for i, v in enumerate(cycle)}
    reached = [0] * len(parents)  # the places to which a path off the cycle leads from each vertex
    for v in reversed(order):
        onwards = reached[v] | (1 << place[v] if v in place else 0)
        for u in parents[v]:
            reached[u] |= onwards

    skipped = 0
    for start, v in enumerate(cycle):
        behind = reached[v] & _places(0, start)
        if behind:  # the longest skip passes the cycle's last place, and goes on from its first
            skipped |= _places(start, size) | _places(0, behind.bit_length() - 1)
        elif reached[v]:
            skipped |= _places(start, reached[v].bit_length() - 1)
    return {arrow for i, arrow in enumerate(cycle_arrows) if not skipped >> i & 1}


def _places(first: int, end: int) -> int:
    return (1 << end) - (1 << first)
