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
    weight = [0] * len(adjacent)
    return [_search(adjacent, start, unvisited, weight) for start in starts if start in unvisited]


def _search(adjacent: Neighbours, start: int, unvisited: set[int], weight: list[int]) -> CliqueTree:
    """`weight` counts the neighbours that each vertex has in finished cliques."""
    cliques: list[Vertices] = []
    links: list[dict[int, Vertices]] = []
    home: dict[int, int] = {}
    stack = [start]  # unvisited neighbours: the latest clique's on top, and of those the heaviest
    latest: dict[int, int] = {}  # the last clique to reach each of them
    while stack:
        v = stack.pop()
        if v not in unvisited:
            continue
        parent = latest.get(v, -1)
        c = len(cliques)
        separator = cliques[parent].intersection(adjacent[v]) if c else frozenset()
        size = len(separator)
        if size != weight[v]:
            raise NotChordal(_chordless_cycle(adjacent, v, set(home)))

        # Grow the clique by vertices that see the same separator, and each other.
        home[v] = c
        unvisited.remove(v)
        reached = unvisited.intersection(adjacent[v])
        rivals = []
        for w in reached:
            if weight[w] == size:
                rivals.append(w)
            weight[w] += 1
        clique = {v, *separator, *rivals}
        for v in rivals:
            if v in clique:
                clique = clique.intersection(adjacent[v])
                if not separator <= clique:
                    raise NotChordal(_chordless_cycle(adjacent, v, set(home)))
                clique.add(v)
                home[v] = c
                unvisited.remove(v)
        cliques.append(frozenset(clique))
        links.append({parent: separator} if c else {})
        if c:
            links[parent][c] = separator

        for v in rivals:
            if v in clique and len(adjacent[v]) >= len(clique):
                beyond = unvisited.intersection(adjacent[v])
                reached |= beyond
                for w in beyond:
                    weight[w] += 1
        if reached:
            stack += sorted(reached, key=weight.__getitem__)
            latest.update(dict.fromkeys(reached, c))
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
