"""Every subproblem of Algorithm 3, read off the clique tree with no search.

Crossing a tree edge with separator S opens a flower: the cliques reached from there over separators that
strictly contain S. Their vertices less S are one subproblem, and all of S points into it (Wienöbst,
Bannach and Liśkiewicz, JMLR 2023). The whole component is the flower of the empty separator.
"""

from collections.abc import Iterator

from mecviz.counting.algorithm2_valid_perm import phi_by_size
from mecviz.graphs.basics import Vertices
from mecviz.graphs.clique_tree import CliqueTree


class Flower:
    """A subtree of the clique tree, rooted where the whole tree roots it."""

    __slots__ = ("below", "doors", "opened", "phi", "separator", "top")

    def __init__(self, separator: Vertices, top: int) -> None:
        self.separator = separator
        self.top = top
        self.below: list[int] = []  # the other cliques, parents first
        self.phi: dict[int, int] = {}  # of every clique, with no knowledge
        self.opened: list[int] = []  # the edges that open the top clique's subproblems
        self.doors: list[int] = []  # the edges whose crossing, one way or the other, opens this flower


class Flowers:
    """What the count of one chordal component needs, whatever the knowledge."""

    def __init__(self, tree: CliqueTree) -> None:
        self.tree = tree
        self.holding: list[list[Flower]] = [[] for _ in tree.cliques]
        self.whole = self._grow(frozenset(), tree.root)
        self.down: dict[int, Flower] = {}  # what crossing edge c opens, away from the root
        self.up: dict[int, Flower] = {}  # and towards it
        known: dict[tuple[Vertices, int], Flower] = {}
        for c in reversed(tree.order[1:]):
            separator = tree.separator[c]
            top = tree.parent[c]
            while top != tree.root and separator < tree.separator[top]:
                top = tree.parent[top]
            for side, start in ((self.down, c), (self.up, top)):
                flower = known.get((separator, start))
                if flower is None:
                    flower = known[separator, start] = self._grow(separator, start)
                flower.doors.append(c)
                side[c] = flower
        self.innermost_first = sorted([self.whole, *known.values()], key=nesting)

    def _grow(self, separator: Vertices, top: int) -> Flower:
        tree, size = self.tree, len(separator)
        flower = Flower(separator, top)
        phi, separators = flower.phi, tree.separator
        phi[top] = phi_by_size(len(tree.cliques[top]) - size)
        self.holding[top].append(flower)
        queue = [top]
        for above in queue:
            for c in tree.children[above]:
                if separator < separators[c]:
                    queue.append(c)
                    self.holding[c].append(flower)
                    sizes = [
                        len(separators[e]) - size for e in tree.prefix_edges[c][:-1] if e in phi and e != top
                    ]
                    if not sizes:
                        flower.opened.append(c)
                    phi[c] = phi_by_size(len(tree.cliques[c]) - size, *sizes, len(separators[c]) - size)
        flower.below = queue[1:]
        return flower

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
