"""Find the cheapest targets that touch every edge: a vertex cover, which an independent set leaves out.

A simplicial vertex needs no search. Take its weight off each of its neighbours, solve the rest, and add it if
none of them was chosen (Frank, 1975). That alone solves a chordal graph; any other needs some branching.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from mecviz.graphs.basics import Adjacency, components
from mecviz.pausing import checkpoint

DEEPEST = 100  # branchings within one another, well inside the recursion limit
EDGE_ENDS_PER_STATE = 20  # set operations are quick


def heaviest_in_chordal(adjacent: Adjacency, order: Sequence[int], weights: Mapping[int, int]) -> set[int]:
    """Find a heaviest independent set among the keys of `weights`.

    In `order`, the earlier neighbours of each vertex form a clique.
    """
    left, candidates = dict(weights), []
    for v in reversed(order):
        if left.get(v, 0) > 0:
            _take_off(adjacent, v, left)
            candidates.append(v)
    return extended(adjacent, set(), reversed(candidates))


def extended(adjacent: Adjacency, chosen: set[int], candidates: Iterable[int]) -> set[int]:
    """Add to the independent set `chosen` each candidate in turn that has no neighbour in it."""
    chosen = set(chosen)
    for v in candidates:
        if chosen.isdisjoint(adjacent[v]):
            chosen.add(v)
    return chosen


def _take_off(adjacent: Adjacency, v: int, weights: dict[int, int]) -> None:
    """Remove v, and take its weight off its neighbours. Those with none left go too."""
    own = weights.pop(v)
    for u in weights.keys() & adjacent[v]:
        weights[u] -= own
        if weights[u] <= 0:
            del weights[u]


class IndependentSets:
    """Searches any graph. Once its `states` are spent it goes on greedily, and `proven` turns False."""

    def __init__(self, adjacent: Adjacency, states: int) -> None:
        self._adjacent, self._states, self.proven = adjacent, states, True

    def heaviest(self, weights: Mapping[int, int], depth: int = 0) -> set[int]:
        """Find a heaviest independent set among the keys of `weights`."""
        left = {v: weight for v, weight in weights.items() if weight > 0}
        self._states -= len(left)
        candidates = self._peel(left)
        chosen: set[int] = set()
        for part in components(self._adjacent, left):
            chosen |= self._branch({v: left[v] for v in sorted(part)}, depth)
        return extended(self._adjacent, chosen, reversed(candidates))

    def _peel(self, weights: dict[int, int]) -> list[int]:
        """Take off simplicial vertices for as long as there are any, and list them."""
        adjacent, peeled = self._adjacent, list[int]()
        while True:
            before = len(peeled)
            for v in list(weights):
                checkpoint()
                if v in weights:
                    near = weights.keys() & adjacent[v]
                    if all(len(near - adjacent[u]) == 1 for u in near):
                        _take_off(adjacent, v, weights)
                        peeled.append(v)
            if len(peeled) == before:
                return peeled

    def _branch(self, weights: dict[int, int], depth: int) -> set[int]:
        adjacent = self._adjacent
        degree = {v: len(weights.keys() & adjacent[v]) for v in weights}
        self._states -= sum(degree.values()) // EDGE_ENDS_PER_STATE
        if self._states < 0 or depth == DEEPEST:
            self.proven = False
            return extended(
                adjacent, set(), sorted(weights, key=lambda v: Fraction(degree[v] + 1, weights[v]))
            )
        hub = max(weights, key=degree.__getitem__)
        others = {v: weight for v, weight in weights.items() if v != hub}
        apart = {v: weight for v, weight in others.items() if v not in adjacent[hub]}
        choices = self.heaviest(apart, depth + 1) | {hub}, self.heaviest(others, depth + 1)
        return max(choices, key=lambda chosen: sum(weights[v] for v in chosen))
