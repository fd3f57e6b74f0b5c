"""The chordal components of one class, with the caches that all knowledge about it shares."""

from collections import defaultdict, deque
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
from mecviz.graphs.conflict import Conflict
from mecviz.graphs.meek import Closure
from mecviz.pausing import checkpoint

KEPT_TALLIES = 6


class ArcsByClique:
    """Arrows sorted into the cliques that hold both their ends. K[C] itself is listed only on demand."""

    def __init__(self, component: "ComponentCounter", arcs: Iterable[Arc]) -> None:
        self._cliques = cliques = component.tree.cliques
        self._heads: dict[int, set[int]] = defaultdict(set)
        for u, v in arcs:
            self._heads[u].add(v)
        self.tails: dict[int, list[int]] = defaultdict(list)  # for each clique that has an arrow
        for u, heads in self._heads.items():
            checkpoint()
            for c in component.holding(u):
                if not heads.isdisjoint(cliques[c]):
                    self.tails[c].append(u)

    def inside(self, c: int) -> list[Arc]:
        return [(u, v) for u in self.tails[c] for v in self._heads[u] & self._cliques[c]]

    def k(self, c: int) -> int:
        ends = set(self.tails[c])
        for u in self.tails[c]:
            ends |= (self._cliques[c] - ends) & self._heads[u]
        return len(ends)


class Recount:
    """The way from one tally to that under other `arcs`, kept so that it goes on after a pause."""

    def __init__(self, component: "ComponentCounter", start: Tally, arcs: frozenset[Arc]) -> None:
        self.arcs, self._component, self._start = arcs, component, start
        self._toggled = ArcsByClique(component, start.arcs ^ arcs)
        self._unread = list(self._toggled.tails)
        self._changed: dict[int, CliqueKnowledge] = {}
        self._tally: Tally | None = None

    def finish(self) -> Tally:
        while self._unread:
            c = self._unread[-1]
            inside = self._start.knowledge_in(c).arcs.symmetric_difference(self._toggled.inside(c))
            self._changed[c] = self._component.knowledge(inside)
            self._unread.pop()
            checkpoint(self)
        self._tally = self._tally or self._start.outdated(self.arcs, self._changed)
        self._tally.catch_up()
        return self._tally


class ComponentCounter:
    def __init__(self, tree: CliqueTree) -> None:
        self.tree = tree
        self._recent: deque[Tally] = deque(maxlen=KEPT_TALLIES)
        self._holding: dict[int, list[int]] = {}
        self._knowledge: WeakValueDictionary[frozenset[Arc], CliqueKnowledge] = WeakValueDictionary()
        self._unfinished: Recount | None = None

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
        if not self._unfinished or self._unfinished.arcs != arcs:
            self._unfinished = Recount(self, min(known, key=lambda tally: len(tally.arcs ^ arcs)), arcs)
        tally, self._unfinished = self._unfinished.finish(), None
        self._recent.append(tally)
        return tally

    def holding(self, v: int) -> list[int]:
        if v not in self._holding:
            self._holding[v] = self.tree.holding(v)
        return self._holding[v]

    def knowledge(self, arcs: frozenset[Arc]) -> CliqueKnowledge:
        """Cliques with the same arrows share Ψ's memo."""
        return self._knowledge.get(arcs) or self._knowledge.setdefault(arcs, CliqueKnowledge(arcs))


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
        self._conflict: tuple[list[Arc], Conflict] | None = None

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
        parts = (ArcsByClique(component, own) for component, own in self._split(arcs) if own)
        return max((part.k(c) for part in parts for c in part.tails), default=0)

    def closure(self, arcs: tuple[Arc, ...], among: Vertices | None = None) -> Closure:
        """Meek's rules run to the end; with `among`, only as far as the edges among those vertices need.

        On a dense graph, one arrow can imply hundreds of thousands.
        """
        closure = next((closure for key, closure in self._closures if key == (arcs, among)), None)
        if closure is None:
            closure = Closure(self.masks if among is None else self.masks_for(arcs, among), arcs)
            self._closures.append(((arcs, among), closure))
        try:
            return closure.closed()
        except KeyboardInterrupt:  # unlike a pause, it can come halfway through directing an edge
            self._closures.clear()
            raise

    def conflict(self, arcs: tuple[Arc, ...]) -> list[Arc]:
        """Some of the arrows that leave no DAG, and would leave one less any of them; [] if a DAG is left."""
        suspects = self.closure(arcs, frozenset()).clash
        if not self._conflict or self._conflict[0] != suspects:
            self._conflict = suspects, Conflict(self.masks_for(suspects), suspects)
        return self._conflict[1].minimal()

    def masks_for(self, arcs: Sequence[Arc], among: Vertices = frozenset()) -> NeighbourMasks:
        """As much of the graph as bears on these arrows and vertices."""
        kept = among.union(*arcs)
        hulls = (self.trees[i].hull(kept) for i in {self.component_of[u] for u, _ in arcs})
        return NeighbourMasks(self.adjacent, among.union(*hulls))
