"""Estimate the scores of vertices with too many outcomes to list.

A uniformly drawn DAG shows an outcome with just that outcome's chance, so means over draws estimate the
DAGs left and the bits gained. But the mean of DAGs left is mostly owed to a few large outcomes that draws
seldom hit: those in which the vertex is as early, or as late, as it can be. These are counted, and the draws
stand for the rest.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from math import fsum, log2, sqrt
from operator import and_, or_
from random import Random
from typing import NamedTuple

from mecviz.counting.segments import Segment
from mecviz.counting.unranking import nth_order
from mecviz.experiments.outcomes import ParentSets, free_orders, sides
from mecviz.experiments.scores import TargetScore, exact_score
from mecviz.graphs.basics import NeighbourMasks, Vertices, mask_of, members
from mecviz.pausing import Resumable, checkpoint, resumed

NEGLIGIBLE_BITS = 40  # a segment with less than 2⁻⁴⁰ of the DAGs is left out
SEGMENTS_SEARCHED = 12  # for large outcomes
MOST_TIERS = 8
MOST_MASKED = 2_000  # vertices; a mask for each of them takes n² bits a draw

# Work is counted with the test of one segment as the unit.
NEIGHBOURS_PER_UNIT = 2  # to read a vertex's parents off a draw
WORK_OF_A_MATCH = 12  # to count the orders of a segment that allows the parents
PARENTS_PER_UNIT = 8  # and to encode them
WORK_OF_A_KNOWN_VERTEX = 8  # and for each vertex that the segment's knowledge touches


class WeightedSegment(NamedTuple):
    segment: Segment
    dags: int  # signed


@dataclass
class VertexSample:
    """Holds what has been found out about one vertex."""

    untried: list[int]  # outcomes that may be large, each a mask of the parents
    large: dict[int, int] = field(default_factory=dict)
    drawn: list[int] = field(default_factory=list)  # the DAGs left; 0 where the outcome is among the large


class Estimator:
    """Makes estimates within one component, from draws that all its vertices share.

    `work` is what each vertex has cost so far.
    """

    def __init__(self, sets: ParentSets, exact_sizes: bool = False) -> None:
        self.sets, self._total = sets, sets.tally.count
        self.work: dict[int, int] = defaultdict(int)
        self._negligible = 0 if exact_sizes else self._total >> NEGLIGIBLE_BITS
        self._draws: list[Callable[[int], int]] = []  # each gives a vertex's parents, as a mask
        self._near = NeighbourMasks(sets.adjacent)
        self._mask = lru_cache(maxsize=4096)(mask_of)
        self._tested: tuple[int, list[tuple[int, int, Segment]]] = -1, []  # of the vertex in hand
        self._samples: dict[int, VertexSample] = {}
        self._unsettled: dict[int, int] = {}
        self._unfinished: dict[str, object] = {}

    @cached_property
    def _holding(self) -> dict[int, list[WeightedSegment]]:
        segments = self.sets.segments
        return resumed(self._unfinished, "holding", lambda: self._weigh(segments))

    def _weigh(self, segments: list[Segment]) -> Resumable[dict[int, list[WeightedSegment]]]:
        holding = defaultdict(list)
        for segment in segments:
            yield
            dags = segment.weight * segment.knowledge.orders(segment.knowledge.encode(segment.vertices))
            if abs(dags) >= self._negligible:
                weighed = WeightedSegment(segment, dags)
                for v in segment.vertices:
                    holding[v].append(weighed)
        return holding

    def _slack(self, v: int) -> int:
        """Bound how far leaving out segments can change the size of an outcome."""
        return self._negligible * (len(self.sets.holding[v]) - len(self._holding[v]))

    def _drawn(self, draws: int) -> list[Callable[[int], int]]:
        while len(self._draws) < draws:
            order = nth_order([self.sets.tally], Random(len(self._draws)).randrange(self._total))
            self._draws.append(self._parents_in(order))
            checkpoint(self)
        return self._draws[:draws]

    def _parents_in(self, order: list[int]) -> Callable[[int], int]:
        adjacent = self.sets.adjacent
        if len(adjacent) > MOST_MASKED:
            places = {u: place for place, u in enumerate(order)}
            return lambda v: mask_of(u for u in adjacent[v] if places[u] < places[v])
        near, earlier, parents = self._near, 0, {}
        for v in order:
            parents[v] = near[v] & earlier
            earlier |= 1 << v
        return parents.__getitem__

    def unsettled(self, v: int, draws: int) -> int:
        """Count the edges at v that point both ways among some draws: a cheap sign of a good experiment."""
        if v not in self._unsettled:
            drawn = [parents(v) for parents in self._drawn(draws)]
            self._unsettled[v] = (reduce(or_, drawn) ^ reduce(and_, drawn)).bit_count()
            checkpoint(self)
        return self._unsettled[v]

    def score(self, v: int, draws: int) -> TargetScore:
        total, sample = self._total, self._sample(v, draws)
        large = exact_score(sample.large.values(), total)
        rest = max(0, total - sum(sample.large.values()))
        met = [size for size in sample.drawn if size]
        sizes = met or [max(rest, 1)]  # if no draw met the rest, it is too rare to matter
        gains = [log2(total) - log2(size) for size in sizes]
        mean = fsum(gains) / len(gains)
        error = sqrt(fsum((gain - mean) ** 2 for gain in gains)) / len(gains)
        return TargetScore(
            None,
            max(1, max([large.worst, *met]) - self._slack(v)),
            large.expected + Fraction(rest * sum(sizes), total * len(sizes)),
            large.bits + rest / total * mean,
            rest / total * error,
        )

    def found(self, v: int, draws: int) -> dict[Vertices, int]:
        """Return the large outcomes and the drawn ones, with their DAGs."""
        sample = self._sample(v, draws)
        drawn = {parents(v): size for parents, size in zip(self._draws, sample.drawn, strict=False) if size}
        return {frozenset(members(mask)): size for mask, size in (sample.large | drawn).items()}

    def _sample(self, v: int, draws: int) -> VertexSample:
        if v not in self._samples:
            self._samples[v] = VertexSample(self._extremes(v))
        sample = self._samples[v]
        while sample.untried:
            if (size := self._dags_left(v, sample.untried[-1])) > self._slack(v):
                sample.large[sample.untried[-1]] = size
            sample.untried.pop()
            checkpoint(self)
        for parents_of in self._drawn(draws)[len(sample.drawn) :]:
            parents = parents_of(v)
            sample.drawn.append(0 if parents in sample.large else max(0, self._dags_left(v, parents)))
            checkpoint(self)
        return sample

    def _extremes(self, v: int) -> list[int]:
        """List v's parents when it comes first or last in a heavy segment, or between two tiers."""
        heaviest = sorted(self._holding[v], key=lambda each: -each.dags // len(each.segment.vertices))
        extremes: dict[int, None] = {}
        for segment, _ in heaviest[:SEGMENTS_SEARCHED]:
            earlier, choices = sides(segment, v)
            tiers = [i for i in range(1, len(choices)) if choices[i - 1][0] != choices[i][0]]
            for taken in (0, *(tiers if len(tiers) < MOST_TIERS else ()), len(choices)):
                extremes[self._mask(segment.base) | mask_of([*earlier, *(u for _, u in choices[:taken])])] = (
                    None
                )
        return list(extremes)

    def dags_left(self, v: int, parents: Vertices) -> int:
        """Count the DAGs with v's edges directed, from the segments that allow these parents."""
        return self._dags_left(v, mask_of(parents))

    def _dags_left(self, v: int, parents: int) -> int:
        if self._tested[0] != v:
            mask, segments = self._mask, (each.segment for each in self._holding[v])
            self._tested = v, [(mask(s.vertices), mask(s.base) | mask(s.vertices), s) for s in segments]
        # A segment allows the parents if, beyond its own vertices, they are just its base.
        tests, size = self._tested[1], parents.bit_count()
        allowing = [segment for own, whole, segment in tests if parents | own == whole]
        work = len(tests) + len(self.sets.adjacent[v]) // NEIGHBOURS_PER_UNIT
        work += len(allowing) * (WORK_OF_A_MATCH + size // PARENTS_PER_UNIT)
        dags, named = 0, None
        for segment in allowing:
            if not segment.knowledge.k:
                dags += free_orders(segment, size)
                continue
            base, vertices, weight, knowledge = segment
            work += WORK_OF_A_KNOWN_VERTEX * knowledge.k
            named = named or frozenset(members(parents))
            start, before, through, end = map(knowledge.encode, (base, named, named | {v}, base | vertices))
            if not (knowledge.enters(before, end) or knowledge.enters(through, end)):
                dags += weight * knowledge.orders(before & ~start) * knowledge.orders(end & ~through)
        self.work[v] += work
        return dags
