"""Maximum cardinality search: the chordality check and the clique trees in one pass.

Tarjan and Yannakakis (1984); the cliques follow Blair and Peyton (1993). The heaviest vertex need only be
the heaviest of its own unvisited part, so the search goes depth first and a whole clique at a time. That
leaves the work on each edge to set operations.
"""

from collections.abc import Collection, Iterable, Sequence

from mecviz.graphs.basics import Adjacency, Vertices, components
from mecviz.graphs.clique_tree import CliqueTree

Neighbours = Adjacency | Sequence[Collection[int]]


class NotChordal(Exception):
    """`cycle` lists the vertices of a chordless cycle in order."""

    def __init__(self, cycle: list[int]) -> None:
        self.cycle = cycle


def clique_trees(adjacent: Neighbours, vertices: Iterable[int]) -> list[CliqueTree]:
    """One tree for each component of the subgraph on `vertices`, rooted at its first largest clique."""
    starts = sorted(vertices)
    unvisited = set(starts)
    weight, latest = [0] * len(adjacent), [0] * len(adjacent)
    return [_search(adjacent, start, unvisited, weight, latest) for start in starts if start in unvisited]


def _search(
    adjacent: Neighbours, start: int, unvisited: set[int], weight: list[int], latest: list[int]
) -> CliqueTree:
    """`weight` counts each vertex's neighbours in finished cliques; `latest` is the last to add one."""
    cliques: list[Vertices] = []
    links: list[dict[int, Vertices]] = []
    home: dict[int, int] = {}
    stack = [start]  # unvisited neighbours: the latest clique's on top, and of those the heaviest
    heaviness = weight.__getitem__
    while stack:
        v = stack.pop()
        if v not in unvisited:
            continue
        parent = latest[v]
        c = len(cliques)
        separator = cliques[parent].intersection(adjacent[v]) if c else frozenset()
        size = len(separator)
        if size != weight[v]:
            raise NotChordal(_chordless_cycle(adjacent, v, set(home)))
        links.append({parent: separator} if c else {})
        if c:
            links[parent][c] = separator

        home[v] = c
        unvisited.remove(v)
        reached = unvisited.intersection(adjacent[v])
        rivals = []
        for w in reached:
            if weight[w] == size:
                rivals.append(w)
            weight[w] += 1
        clique = separator.union((v, *rivals))

        # Grow the clique by vertices that see the same separator, and each other.
        for v in rivals:
            if v in clique:
                strangers = clique.difference(adjacent[v])  # v is one of them
                if len(strangers) > 1:
                    if not separator.isdisjoint(strangers):
                        raise NotChordal(_chordless_cycle(adjacent, v, set(home)))
                    clique -= strangers - {v}
                home[v] = c
                unvisited.remove(v)
        cliques.append(clique)

        for v in rivals:
            if v in clique and len(adjacent[v]) >= len(clique):
                beyond = unvisited.intersection(adjacent[v])
                reached |= beyond
                for w in beyond:
                    weight[w] += 1
        if reached:
            for w in reached:
                latest[w] = c
            stack += sorted(reached, key=heaviness)
    sizes = list(map(len, cliques))
    return CliqueTree(cliques, links, home, sizes.index(max(sizes)))


def _chordless_cycle(neighbours: Neighbours, v: int, chordal: set[int]) -> list[int]:
    """Adding v spoils the chordal subgraph, so some path round v joins two non-adjacent neighbours."""
    adjacent = [set(near) for near in neighbours]
    rim = adjacent[v] & chordal
    a, b, part = next(
        (a, min(apart), part)
        for part in components(adjacent, chordal - rim)
        for ends in [rim & set().union(*(adjacent[u] for u in part))]
        for a in sorted(ends)
        if (apart := ends - adjacent[a] - {a})
    )
    allowed = part | {b}
    previous = {a: v}
    queue = [a]
    for u in queue:
        fresh = sorted((adjacent[u] & allowed).difference(previous))
        previous.update(dict.fromkeys(fresh, u))
        queue += fresh
    cycle = [b]
    while cycle[-1] != v:
        cycle.append(previous[cycle[-1]])
    return cycle


def some_order(trees: Iterable[CliqueTree]) -> list[int]:
    """An order of the vertices that directs the edges with no cycle and no v-structure."""
    return list(dict.fromkeys(v for tree in trees for c in tree.order for v in sorted(tree.cliques[c])))
