"""Every subproblem of Algorithm 3, read off the clique tree with no search.

Crossing a tree edge with separator S opens a flower: the cliques reached from there over separators that
strictly contain S. Their vertices less S are one subproblem, and all of S points into it (Wienöbst,
Bannach and Liśkiewicz, JMLR 2023). The whole component is the flower of the empty separator.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

from mecviz.counting.algorithm2_valid_perm import phi_by_size
from mecviz.graphs.basics import Vertices
from mecviz.graphs.clique_tree import CliqueTree


class Flower:
    """A subtree of the clique tree, rooted where the whole tree roots it."""

    # Most flowers are one clique, and keep these defaults.
    below: Sequence[int] = ()  # the other cliques, parents first
    opened: Sequence[int] = ()  # the edges that open the top clique's subproblems

    def __init__(self, separator: Vertices, top: int, top_phi: int) -> None:
        self.separator = separator
        self.top = top
        self.top_phi = top_phi
        self.last_door: int | None = None

    @cached_property
    def phi(self) -> dict[int, int]:
        """Φ of each of its cliques, with no knowledge."""
        return {self.top: self.top_phi}


class Flowers:
    """What the count of one chordal component needs, whatever the knowledge."""

    def __init__(self, tree: CliqueTree) -> None:
        self.tree = tree
        self.holding: list[list[Flower]] = [[] for _ in tree.cliques]
        self.whole = self._grow(frozenset(), tree.root)
        self.down: dict[int, Flower] = {}  # what crossing edge c opens, away from the root
        self.up: dict[int, Flower] = {}  # and towards it
        self.all = [self.whole]
        self._previous_door: dict[int, int | None] = {}  # linked, since a list each would slow the collector
        known: dict[tuple[Vertices, int], Flower] = {}
        separators, parent, root = tree.separator, tree.parent, tree.root
        for c in tree.order[1:]:
            separator, top = separators[c], parent[c]
            while top != root and separator < separators[top]:
                top = parent[top]
            self.down[c] = self._grow(separator, c)
            self.all.append(self.down[c])
            flower = self.down[top] if separators.get(top) == separator else known.get((separator, top))
            if flower is None:
                flower = known[separator, top] = self._grow(separator, top)
                self.all.append(flower)
            self.up[c] = flower
            self._previous_door[c], flower.last_door = flower.last_door, c

    def _grow(self, separator: Vertices, top: int) -> Flower:
        tree, size = self.tree, len(separator)
        flower = Flower(separator, top, phi_by_size(len(tree.cliques[top]) - size))
        self.holding[top].append(flower)
        if not tree.children[top]:
            return flower
        cliques, separators, children = tree.cliques, tree.separator, tree.children
        queue = [top]
        for above in queue:
            for c in children[above]:
                if separator < separators[c]:
                    queue.append(c)
        if len(queue) == 1:
            return flower
        phi, prefix_edges = flower.phi, tree.prefix_edges
        flower.below, flower.opened = queue[1:], (opened := [])
        for c in flower.below:
            self.holding[c].append(flower)
            edges = prefix_edges[c]
            if len(edges) == 1 or edges[-2] == top or edges[-2] not in phi:
                opened.append(c)
                phi[c] = phi_by_size(len(cliques[c]) - size, len(separators[c]) - size)
            else:
                sizes = [len(separators[e]) - size for e in edges if e == c or (e in phi and e != top)]
                phi[c] = phi_by_size(len(cliques[c]) - size, *sizes)
        return flower

    def doors(self, flower: Flower) -> Iterator[int]:
        """The edges whose crossing, one way or the other, may open the flower."""
        yield flower.top
        c = flower.last_door
        while c is not None:
            yield c
            c = self._previous_door[c]

    def prefixes(self, flower: Flower, c: int) -> list[Vertices]:
        """The forbidden prefixes of clique c within the flower, its separator included in each."""
        edges = self.tree.prefix_edges[c]
        return [self.tree.separator[e] for e in edges if e in flower.phi and e != flower.top]

    def subproblems(self, flower: Flower, start: int) -> Iterator[Flower]:
        """C_G(C) for clique `start` of the flower; arrows between them run from earlier to later."""
        tree = self.tree
        queue: list[tuple[int, int, Vertices | None]] = [(start, start, None)]
        for a, previous, cover in queue:
            for b, separator in tree.links[a].items():
                if b == previous or b not in flower.phi:
                    continue
                if cover is not None and cover < separator:  # still inside the last flower opened
                    queue.append((b, a, cover))
                else:
                    yield self.down[b] if tree.parent.get(b) == a else self.up[a]
                    queue.append((b, a, separator))


def nesting(flower: Flower) -> int:
    """Sorts a flower after all those inside it."""
    return -len(flower.separator)
