"""What an intervention on one vertex can show: each of its possible parent sets, with its number of DAGs."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from fractions import Fraction
from math import fsum, log2, prod
from typing import NamedTuple

from mecviz.counting.budget import OverBudget
from mecviz.counting.counter import Counter
from mecviz.counting.segments import Segment, segments
from mecviz.graphs.basics import Adjacency, Arc, members
from mecviz.pausing import checkpoint


class Score(NamedTuple):
    outcomes: int
    worst: int
    expected: Fraction
    bits: float

    def key(self, by: str) -> int | Fraction | float:
        """Lower is better. Rounding keeps equal entropies equal."""
        return -round(self.bits, 12) if by == "entropy" else self.worst if by == "worst" else self.expected


class TooManyOutcomes(Exception):
    """`segment` is where the list passed the limit."""

    def __init__(self, segment: Segment) -> None:
        self.segment = segment


class Outcomes:
    """The outcomes of all vertices under knowledge that leaves a DAG. Each may try `limit` parent sets."""

    def __init__(self, counter: Counter, arcs: Iterable[Arc], limit: int) -> None:
        self._counter, self._limit = counter, limit
        self._tallies = counter.tallies(arcs)
        self._total = prod(tally.count for tally in self._tallies)
        self._segments: dict[int, list[Segment]] = {}
        self._scores: dict[int, Score | None] = {}

    def of(self, v: int) -> dict[frozenset[int], int]:
        """By v's parents among its undirected neighbours."""
        neighbours = sorted(self._counter.adjacent[v])
        return {
            frozenset(neighbours[i] for i in members(key)): dags for key, dags in self._by_mask(v).items()
        }

    def score(self, v: int) -> Score | None:
        """None where the outcomes are out of reach."""
        if v not in self._scores:
            try:
                sizes, total = self._by_mask(v).values(), self._total
                bits = fsum(size / total * (log2(total) - log2(size)) for size in sizes)
                self._scores[v] = Score(
                    len(sizes), max(sizes), Fraction(sum(s * s for s in sizes), total), bits
                )
            except (TooManyOutcomes, OverBudget):
                self._scores[v] = None
        return self._scores[v]

    def _by_mask(self, v: int) -> dict[int, int]:
        if v not in self._counter.component_of:
            return {0: self._total}
        tally = self._tallies[self._counter.component_of[v]]
        if v not in self._segments:
            for segment in segments(tally):
                for u in segment.vertices:
                    self._segments.setdefault(u, []).append(segment)
        bit = {u: 1 << i for i, u in enumerate(sorted(self._counter.adjacent[v]))}
        found: dict[int, int] = defaultdict(int)
        allowance = self._limit
        for segment in sorted(self._segments[v], key=lambda segment: -len(segment.vertices)):
            checkpoint()
            splits = _splits(segment, v, bit, allowance)
            allowance -= len(splits)
            orders = segment.knowledge.orders
            for key, earlier, later in splits:
                found[key] += segment.weight * orders(earlier) * orders(later)
        elsewhere = self._total // tally.count
        return {key: dags * elsewhere for key, dags in sorted(found.items()) if dags}


def _splits(segment: Segment, v: int, bit: dict[int, int], allowance: int) -> list[tuple[int, int, int]]:
    """Each way to put the segment's other vertices before or after v: v's parents, and the two sides."""
    knowledge = segment.knowledge
    others = segment.vertices - {v}
    subset = knowledge.encode(others)
    if (subset >> knowledge.k).bit_count() >= allowance.bit_length():
        raise TooManyOutcomes(segment)
    earlier, later = knowledge.relations(v, subset)
    key = sum(bit[u] for u in segment.base)
    free = members(subset >> knowledge.k << knowledge.k)
    choices = []
    for u in others:
        own = knowledge.bit.get(u) or 1 << next(free)
        if own & earlier:
            key += bit[u]
        elif not own & later:
            choices.append((knowledge.relations(u, subset)[0] & ~earlier, own, bit[u]))
    if sum(not needs for needs, _, _ in choices) >= allowance.bit_length():
        raise TooManyOutcomes(segment)
    splits = [(key, earlier)]
    for needs, own, mark in sorted(choices, key=lambda choice: choice[0].bit_count()):
        splits += [(key | mark, side | own) for key, side in splits if side & needs == needs]
        if len(splits) > allowance:
            raise TooManyOutcomes(segment)
    return [(key, side, subset ^ side) for key, side in splits]


def cut(adjacent: Adjacency, targets: Collection[int], truth: Collection[Arc]) -> list[Arc]:
    """The edges with exactly one end among the targets, as the truth directs them."""
    return [
        (t, u) if (t, u) in truth else (u, t)
        for t in sorted(targets)
        for u in sorted(adjacent[t].difference(targets))
    ]
