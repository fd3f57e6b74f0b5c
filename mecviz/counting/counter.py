"""The chordal components of one class, with the caches that all knowledge about it shares."""

from collections import deque
from collections.abc import Iterable, Sequence
from functools import cached_property
from math import prod
from weakref import WeakValueDictionary

from mecviz.counting.flowers import Flowers
from mecviz.counting.linear_extensions import CliqueKnowledge
from mecviz.counting.tally import Tally
from mecviz.graphs.basics import Arc, NeighbourMasks, NeighbourSets, Vertices
from mecviz.graphs.chordal import clique_trees
from mecviz.graphs.clique_tree import CliqueTree
from mecviz.graphs.meek import Closure
from mecviz.pausing import checkpoint

KEPT_TALLIES = 6


class ComponentCounter:
    def __init__(self, tree: CliqueTree) -> None:
        self.tree = tree
        self._recent: deque[Tally] = deque(maxlen=KEPT_TALLIES)
        self._holding: dict[int, list[int]] = {}
        self._knowledge: WeakValueDictionary[frozenset[Arc], CliqueKnowledge] = WeakValueDictionary()
        self._unfinished: dict[int, CliqueKnowledge] = {}

    @cached_property
    def _plain(self) -> Tally:
        return Tally(Flowers(self.tree))

    def tally(self, arcs: frozenset[Arc]) -> Tally:
        """Derived from whichever known tally differs least."""
        if not arcs:
            return self._plain
        known = [self._plain, *self._recent]
        for tally in known:
            if tally.arcs == arcs:
                return tally
        nearest = min(known, key=lambda tally: len(tally.arcs ^ arcs))
        changed = {}
        for c, toggled in self.by_clique(nearest.arcs ^ arcs).items():
            inside = nearest.knowledge_in(c).arcs.symmetric_difference(toggled)
            changed[c] = self._knowledge.get(inside) or self._knowledge.setdefault(
                inside, CliqueKnowledge(inside)
            )
        self._unfinished = changed  # keeps Ψ's memo alive through a pause
        tally = nearest.updated(arcs, changed)
        self._recent.append(tally)
        return tally

    def by_clique(self, arcs: Iterable[Arc]) -> dict[int, list[Arc]]:
        """K[C] for each clique that has any."""
        cliques = self.tree.cliques
        inside: dict[int, list[Arc]] = {}
        for arc in arcs:
            u, v = arc
            if u not in self._holding:
                self._holding[u] = self.tree.holding(u)
            for c in self._holding[u]:
                if v in cliques[c]:
                    inside.setdefault(c, []).append(arc)
        return inside


class Counter:
    """Counts the orientations of a chordal graph that have no cycle and no v-structure."""

    def __init__(self, adjacent: NeighbourSets) -> None:
        """Raises NotChordal."""
        self.adjacent = adjacent
        self.masks = NeighbourMasks(adjacent)
        self.trees = clique_trees(
            adjacent.lists, (v for v, neighbours in enumerate(adjacent.lists) if neighbours)
        )
        self.components = [ComponentCounter(tree) for tree in self.trees]
        self.component_of = {v: i for i, tree in enumerate(self.trees) for v in tree.home}
        self._closures: deque[tuple[object, Closure]] = deque(maxlen=3)

    def _split(self, arcs: Iterable[Arc]) -> list[tuple[ComponentCounter, list[Arc]]]:
        parts: list[list[Arc]] = [[] for _ in self.components]
        for arc in arcs:
            parts[self.component_of[arc[0]]].append(arc)
        return list(zip(self.components, parts, strict=True))

    def tallies(self, arcs: Iterable[Arc]) -> list[Tally]:
        return [component.tally(frozenset(own)) for component, own in self._split(arcs)]

    def count(self, arcs: Iterable[Arc]) -> int:
        return prod(tally.count for tally in self.tallies(arcs))

    def max_clique_knowledge(self, arcs: Iterable[Arc]) -> int:
        return max(
            (
                len({v for arc in inside for v in arc})
                for component, own in self._split(arcs)
                for inside in component.by_clique(own).values()
            ),
            default=0,
        )

    def closure(self, arcs: tuple[Arc, ...], among: Vertices | None = None) -> Closure:
        """Meek's rules run to the end; with `among`, only as far as the edges among those vertices need.

        On a dense graph, one arrow can imply hundreds of thousands.
        """
        for key, closure in list(self._closures):
            if key == (arcs, among):
                return closure
        closure = Closure(self.masks if among is None else self.masks_for(arcs, among), arcs)
        for _ in closure.fire():
            checkpoint()
        self._closures.append(((arcs, among), closure))
        return closure

    def masks_for(self, arcs: Sequence[Arc], among: Vertices = frozenset()) -> NeighbourMasks:
        """As much of the graph as bears on these arrows and vertices."""
        kept = among.union(*arcs)
        hulls = (self.trees[i].hull(kept) for i in {self.component_of[u] for u, _ in arcs})
        return NeighbourMasks(self.adjacent, among.union(*hulls))
