"""Maximum cardinality search: the chordality check and the clique trees in one pass.

Tarjan and Yannakakis (1984); the cliques follow Blair and Peyton (1993).
"""

from collections.abc import Iterable

from mecviz.graphs.basics import Adjacency, Vertices, components
from mecviz.graphs.clique_tree import CliqueTree


class NotChordal(Exception):
    """`cycle` lists the vertices of a chordless cycle in order."""

    def __init__(self, cycle: list[int]) -> None:
        self.cycle = cycle


def clique_trees(adjacent: Adjacency, vertices: Iterable[int]) -> list[CliqueTree]:
    """One tree for each component of the subgraph on `vertices`, rooted at its first largest clique."""
    starts = sorted(vertices)
    unvisited = set(starts)
    weight = [0] * len(adjacent)
    return [_search(adjacent, start, unvisited, weight) for start in starts if start in unvisited]


def _search(adjacent: Adjacency, v: int, unvisited: set[int], weight: list[int]) -> CliqueTree:
    cliques: list[Vertices] = []
    links: list[dict[int, Vertices]] = [{}]
    home: dict[int, int] = {}  # the first clique of each visited vertex
    visited: set[int] = set()
    buckets: list[list[int]] = [[]]  # by weight; outdated entries are skipped when they come up
    growing: list[int] = []
    while True:
        neighbours = adjacent[v]
        heaviest = weight[v]
        if heaviest < len(growing):
            cliques.append(frozenset(growing))
            separator = frozenset(neighbours & visited)
            parent = max(map(home.__getitem__, separator))
            chordal = separator <= cliques[parent]
            links[parent][len(cliques)] = separator
            links.append({parent: separator})
            growing = list(separator)
        else:
            chordal = neighbours.issuperset(growing)
        if not chordal:
            raise NotChordal(_chordless_cycle(adjacent, v, visited))
        growing.append(v)
        home[v] = len(cliques)
        visited.add(v)
        unvisited.remove(v)

        heaviest += 1
        if heaviest == len(buckets):
            buckets.append([])
        for w in sorted(neighbours & unvisited, reverse=True):
            gained = weight[w] = weight[w] + 1
            buckets[gained].append(w)
        while heaviest and v in visited:
            if buckets[heaviest]:
                v = buckets[heaviest].pop()
            else:
                heaviest -= 1
            if not unvisited:
                break
        if v in visited:
            cliques.append(frozenset(growing))
            sizes = list(map(len, cliques))
            return CliqueTree(cliques, links, home, sizes.index(max(sizes)))


def _chordless_cycle(adjacent: Adjacency, v: int, chordal: set[int]) -> list[int]:
    """Adding v spoils the chordal subgraph, so some path round v joins two non-adjacent neighbours."""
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
