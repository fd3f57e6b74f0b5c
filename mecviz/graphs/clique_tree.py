"""Rooted clique trees and their forbidden prefixes."""

from collections import OrderedDict
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

from mecviz.graphs.basics import Vertices


class CliqueTree:
    """A tree on the maximal cliques of a connected chordal graph, which are known by their index.

    The cliques that hold any one vertex form a subtree. The edge above clique `c` is also called `c`.
    """

    def __init__(
        self,
        cliques: Sequence[Vertices],
        links: Sequence[dict[int, Vertices]],
        home: Mapping[int, int],
        root: int,
        within: Collection[int] | None = None,
    ) -> None:
        """`links[a][b]` is the separator of tree edge a-b, and `home[v]` one clique that holds v.

        `within` keeps only a subtree.
        """
        self.cliques, self.links, self.home, self.root = cliques, links, home, root
        self.order = order = [root]  # breadth first
        self.parent: dict[int, int] = {}
        self.separator: dict[int, Vertices] = {}
        self.children: dict[int, tuple[int, ...]] = {}
        for c in order:
            above, first = self.parent.get(c), len(order)
            for b, separator in links[c].items():
                if b != above and (within is None or b in within):
                    self.parent[b] = c
                    self.separator[b] = separator
                    order.append(b)
            self.children[c] = tuple(order[first:])

    def rerooted(self, root: int, within: Collection[int] | None = None) -> "CliqueTree":
        return CliqueTree(self.cliques, self.links, self.home, root, within)

    def holding(self, v: int) -> list[int]:
        found = [(self.home[v], -1)]
        for a, previous in found:
            found += [(b, a) for b, separator in self.links[a].items() if b != previous and v in separator]
        return [c for c, _ in found]

    def hull(self, kept: Vertices) -> Vertices:
        """`kept` and the vertices on chordless paths between them.

        The others can be taken off one simplicial vertex at a time, and each could be a sink. So they have
        no bearing on how the edges among `kept` can be directed.
        """
        links = {c: dict(near) for c, near in enumerate(self.links)}
        own = {c: kept & clique for c, clique in enumerate(self.cliques)}
        pending = OrderedDict.fromkeys(
            reversed(self.order)
        )  # leaves first, and a hub only once they are done
        while pending:
            a = pending.popitem(last=False)[0]
            if links.get(a):
                b, widest = max(links[a].items(), key=lambda link: len(link[1]))
                if own[a] <= widest and all(separator <= widest for separator in links[a].values()):
                    del links[b][a]  # b has all of a that matters, and takes over its links
                    for c in links.pop(a):
                        if c != b:
                            links[b][c] = links[c][b] = links[c].pop(a)
                    pending[b] = None
        return frozenset().union(*own.values(), *(s for near in links.values() for s in near.values()))

    @cached_property
    def vertices(self) -> Vertices:
        if len(self.order) == len(self.cliques):
            return frozenset(self.home)
        return frozenset().union(*(self.cliques[c] for c in self.order))

    @cached_property
    def prefix_edges(self) -> dict[int, tuple[int, ...]]:
        """For each clique, the lowest tree edge that carries each of its forbidden prefixes."""
        separator, parent = self.separator, self.parent
        edges: dict[int, tuple[int, ...]] = {self.root: ()}
        for c in self.order[1:]:
            # A separator further up lies in c only if it lies in c's own.
            own, above = separator[c], edges[parent[c]]
            while above and not separator[above[-1]] < own:
                above = above[:-1]
            edges[c] = (*above, c)
        return edges

    def forbidden_prefixes(self, c: int) -> list[Vertices]:
        """FP(C, T): the separators on the path from the root that lie in C. Each contains the one before."""
        return [self.separator[e] for e in self.prefix_edges[c]]
