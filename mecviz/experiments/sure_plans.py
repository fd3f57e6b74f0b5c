"""Plan to find the DAG whichever it is: each undecided edge has just one end in some experiment.

With single targets that is a vertex cover. With m experiments on any targets, give each vertex a code whose
bits are the experiments that hold it. Neighbours need different codes, so that is a colouring in 2^m colours.
"""

from collections import Counter as Multiset
from collections.abc import Collection, Mapping
from itertools import count
from typing import NamedTuple

from mecviz.counting.counter import Counter
from mecviz.experiments.covers import IndependentSets, extended, heaviest_in_chordal
from mecviz.graphs.basics import Adjacency, Arc, Vertices, components
from mecviz.graphs.chordal import NotChordal, clique_trees, some_order
from mecviz.graphs.clique_tree import CliqueTree
from mecviz.pausing import checkpoint

Costs = Mapping[int, int]


class Design(NamedTuple):
    experiments: list[Vertices]
    proven: bool  # no other plan is better


class Undecided:
    """Holds the edges that knowledge and Meek's rules leave undirected. They need not be chordal."""

    def __init__(self, counter: Counter, arcs: tuple[Arc, ...]) -> None:
        self.adjacent: Adjacency = counter.adjacent
        self._trees: list[CliqueTree] = counter.trees  # of the chordal components
        self._others: list[Vertices] = []
        if arcs:
            self.adjacent = [set(near) for near in counter.adjacent]
            for u, v in counter.closure(arcs).arcs:
                self.adjacent[u].discard(v)
                self.adjacent[v].discard(u)
            self._trees = []
            for part in components(self.adjacent, [v for v in counter.component_of if self.adjacent[v]]):
                checkpoint()
                try:
                    self._trees += clique_trees(self.adjacent, part)
                except NotChordal:
                    self._others.append(part)
        self._order = some_order(self._trees)
        self.vertices = frozenset(self._order).union(*self._others)

    def edge_within(self, vertices: Collection[int]) -> Arc | None:
        """Find the first undecided edge with both ends among the vertices."""
        inside = set(vertices)
        return next(((u, min(near)) for u in sorted(inside) if (near := self.adjacent[u] & inside)), None)

    def cheapest(self, costs: Costs, excluded: Vertices, states: int) -> Design:
        """Find the cheapest sure plan of single targets. No undecided edge may join excluded vertices."""
        free = self._free_beside(excluded)
        spared = heaviest_in_chordal(self.adjacent, self._order, {v: costs[v] for v in free})
        search = IndependentSets(self.adjacent, states)
        for part in self._others:
            spared |= search.heaviest({v: costs[v] for v in sorted(part & free)})
        spared = extended(self.adjacent, spared, sorted(v for v in free if not costs[v]))
        targets = sorted(self.vertices - spared - excluded, key=lambda v: (-len(self.adjacent[v]), v))
        return Design([frozenset([v]) for v in targets], search.proven)

    def fewest(self, costs: Costs, excluded: Vertices, states: int) -> Design:
        """Find the fewest sure experiments with any targets. Dear vertices are kept out of them, greedily."""
        widest = max((len(tree.cliques[tree.root]) for tree in self._trees), default=1)
        proven = True
        for size in count((widest - 1).bit_length()):
            search = _Colouring(self.adjacent, 1 << size, excluded, states)
            found = [self._chordal_colours(size, costs, excluded), *map(search.of, self._others)]
            parts = [colours for colours in found if colours is not None]
            if len(parts) == len(found):
                break
            proven = not search.gave_up  # if these are too few, so are fewer
        codes: dict[int, int] = {}
        for colours in parts:
            codes |= _coded(colours, size, costs, excluded)
        experiments = [frozenset(v for v, code in codes.items() if code >> i & 1) for i in range(size)]
        return Design([targets for targets in experiments if targets], proven)

    def packed(self, targets: list[int]) -> list[Vertices]:
        """Pack the targets into few experiments. They tell as much, as none holds both ends of an edge."""
        experiments = []
        while targets:
            experiments.append(frozenset(extended(self.adjacent, set(), targets)))
            targets = [v for v in targets if v not in experiments[-1]]
        return experiments

    def _free_beside(self, excluded: Vertices) -> Vertices:
        """Return the vertices that may be left out of all experiments, along with the excluded."""
        return self.vertices.difference(excluded, *(self.adjacent[v] for v in excluded))

    def _chordal_colours(self, size: int, costs: Costs, excluded: Vertices) -> dict[int, int] | None:
        """Colour the chordal components below 2^size, with 0 for the excluded, or return None.

        The cheap codes, with no bit or one, each go to a heaviest independent set. It must meet every clique
        that needs all the colours still left, and can meet each only once, so a bonus for each sees to that.
        """
        adjacent, order = self.adjacent, self._order
        cliques = [clique for tree in self._trees for clique in tree.cliques]
        colours = dict.fromkeys(excluded.intersection(order), 0)
        free, bonus = self._free_beside(excluded), sum(costs[v] for v in order) + 1
        for colour in range(size + 1):
            checkpoint()
            full = [clique for clique in cliques if len(clique) == (1 << size) - colour]
            meets = Multiset(v for clique in full for v in clique)
            chosen = heaviest_in_chordal(adjacent, order, {v: costs[v] + bonus * meets[v] for v in free})
            colours |= dict.fromkeys(chosen, colour)
            free = self.vertices.difference(colours)
            if any(clique <= free for clique in full):
                return None
            cliques = [clique & free for clique in cliques]
        for v in order:
            if v not in colours:
                checkpoint()
                taken = {colours.get(u) for u in adjacent[v]}
                colours[v] = next(colour for colour in count(size + 1) if colour not in taken)
        return colours


def _coded(colours: dict[int, int], size: int, costs: Costs, excluded: Vertices) -> dict[int, int]:
    """Give each colour a code. The dearer its vertices, the fewer its bits; the excluded get none."""
    totals = Multiset[int]()
    for v, colour in colours.items():
        totals[colour] += costs[v]
    barred = {colours[v] for v in excluded if v in colours}
    dearest_first = sorted(totals, key=lambda colour: (colour not in barred, -totals[colour], colour))
    code = dict(zip(dearest_first, sorted(range(1 << size), key=int.bit_count), strict=False))
    return {v: code[colour] for v, colour in colours.items()}


class _Colouring:
    """Colours any graph by backtracking, always at the vertex that sees the most colours (Brélaz, 1979)."""

    def __init__(self, adjacent: Adjacency, most: int, excluded: Vertices, states: int) -> None:
        self._adjacent, self._most, self._excluded, self._states = adjacent, most, excluded, states
        self.gave_up = False

    def of(self, part: Vertices) -> dict[int, int] | None:
        """Find colours below `most`, with 0 for the excluded, or return None."""
        adjacent = self._adjacent
        colours: dict[int, int] = {}
        seen = {v: Multiset[int]() for v in sorted(part)}  # the colours of each vertex's neighbours

        def paint(v: int, colour: int) -> None:
            colours[v] = colour
            for u in adjacent[v]:
                seen[u][colour] += 1

        def wipe(v: int) -> None:
            colour = colours.pop(v)
            for u in adjacent[v]:
                seen[u][colour] -= 1
                if not seen[u][colour]:
                    del seen[u][colour]

        for v in part & self._excluded:
            paint(v, 0)
        # Each vertex so far is here, with the colours that it has yet to try.
        choices: list[tuple[int, list[int]]] = []
        while len(colours) < len(part):
            checkpoint()
            v = max((u for u in seen if u not in colours), key=lambda u: (len(seen[u]), len(adjacent[u])))
            in_use = max(colours.values(), default=-1) + 1  # one new colour is as good as another
            untried = [colour for colour in range(min(in_use + 1, self._most)) if colour not in seen[v]]
            while not untried:
                if not choices:
                    return None
                self._states -= len(part)
                if self._states < 0:
                    self.gave_up = True
                    return None
                v, untried = choices.pop()
                wipe(v)
            paint(v, untried[0])
            choices.append((v, untried[1:]))
        return colours
