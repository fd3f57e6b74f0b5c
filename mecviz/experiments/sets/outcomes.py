"""Find what one experiment on several targets can show of one piece."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from math import log2, sqrt
from statistics import fmean, stdev

from mecviz.experiments.joint import DEEPEST, Shape
from mecviz.experiments.outcomes import TooManyOutcomes
from mecviz.experiments.scores import TargetScore, exact_score
from mecviz.experiments.sets.draws import Draws
from mecviz.graphs.basics import Arc, Vertices
from mecviz.pausing import checkpoint

STATES_FOR_AN_OUTCOME = 10
JUDGING = 1  # the seed of the draws. Those that chose the targets would flatter them.

Sizes = dict[frozenset[Arc], int]  # the DAGs for each way to direct the edges cut


class _TooLong(Exception):
    """The list would pass its limit."""


class _Listing:
    """Lists outcomes by setting the targets in turn, and forgetting the edges between them."""

    def __init__(self, limit: int) -> None:
        self.most, self._limit = limit // STATES_FOR_AN_OUTCOME, limit
        self._work = 0  # in edges directed and outcomes made

    def of(self, shape: Shape, targets: Vertices, depth: int = 0) -> Sizes:
        if len(targets) == len(shape.adjacent):
            return {frozenset(): shape.count}
        v = min(targets, key=lambda v: (len(shape.adjacent[v]), v))
        parent_sets, near = shape.parent_sets(v, self._limit), shape.adjacent[v]
        self._spend(len(parent_sets) * (shape.edges if len(targets) > 1 else 1), depth)
        if len(targets) == 1:
            return {
                frozenset([(u, v) if u in parents else (v, u) for u in near]): dags
                for parents, dags in parent_sets.items()
            }
        found: Sizes = defaultdict(int)
        for parents in parent_sets:
            arcs, pieces = shape.after(v, parents)
            ways = [(cut_by(targets, arcs), 1)]
            for piece in pieces:
                own = piece.places(targets)
                inner = self.of(piece.shape, own, depth + 1) if own else {frozenset(): piece.shape.count}
                self._spend(len(ways) * len(inner), depth)
                outer = [(piece.arcs(shown), dags) for shown, dags in inner.items()]
                ways = [(shown | more, dags * times) for shown, dags in ways for more, times in outer]
            for shown, dags in ways:
                found[shown] += dags
            if len(found) > self.most:
                raise _TooLong
        return dict(found)

    def _spend(self, work: int, depth: int) -> None:
        self._work += work
        if self._work > self._limit or depth > DEEPEST:
            raise _TooLong


class PieceOutcomes:
    """Holds the outcomes of experiments on one shape. Where they must be drawn, it may raise TooMuchWork."""

    def __init__(self, shape: Shape) -> None:
        self._shape = shape
        self._listed: dict[Vertices, Sizes | None] = {}

    @cached_property
    def _draws(self) -> Draws:
        return Draws(self._shape, JUDGING)

    def listed(self, targets: Vertices) -> Sizes | None:
        """Count the DAGs for each way to direct the edges cut, or return None if the ways are too many."""
        shape = self._shape
        if targets not in self._listed:
            listing = _Listing(shape.limit)
            # Outcomes are seldom fewer than twice 2^bits, so most refusals need no list.
            ways = min(shape.count, 2 ** sum(len(shape.adjacent[v]) for v in targets))
            is_hopeless = ways > listing.most and self.estimate(targets).bits > log2(listing.most / 2)
            try:
                self._listed[targets] = None if is_hopeless else listing.of(shape, targets)
            except (_TooLong, TooManyOutcomes):
                self._listed[targets] = None
            checkpoint(self)
        return self._listed[targets]

    def drawn(self, targets: Vertices) -> Sizes:
        """Count the DAGs of the outcomes that the draws show."""
        shown = (dag.shown(targets) for dag in self._draws.dags)
        return dict(zip(shown, self._draws.sizes(targets), strict=True))

    def estimate(self, targets: Vertices) -> TargetScore:
        """Score by draws. A draw meets an outcome with just its chance, so plain means will do."""
        sizes = self._draws.sizes(targets)
        gains = [log2(self._shape.count) - log2(size) for size in sizes]
        error = stdev(gains) / sqrt(len(gains))
        return TargetScore(None, max(sizes), Fraction(sum(sizes), len(sizes)), fmean(gains), error)

    def score(self, targets: Vertices) -> TargetScore:
        listed = self.listed(targets)
        return self.estimate(targets) if listed is None else exact_score(listed.values(), self._shape.count)


def cut_by(targets: Vertices, arcs: Iterable[Arc]) -> frozenset[Arc]:
    """Keep the arrows that have exactly one end among the targets."""
    return frozenset([(u, v) for u, v in arcs if (u in targets) != (v in targets)])
