"""Find what one experiment on several targets can show of one piece."""

from fractions import Fraction
from functools import cached_property
from math import log2, sqrt
from statistics import fmean, stdev

from mecviz.experiments.joint import Shape
from mecviz.experiments.scores import TargetScore, exact_score
from mecviz.experiments.sets.draws import Draws
from mecviz.graphs.basics import Arc, Vertices

BUDGETS_FOR_A_LIST = 3  # in the edges of all its outcomes
JUDGING = 1  # the seed of the draws. Those that chose the targets would flatter them.


class PieceOutcomes:
    """Holds the outcomes of experiments on one shape. Where they must be drawn, it may raise TooMuchWork."""

    def __init__(self, shape: Shape) -> None:
        self._shape = shape
        self._listed: dict[Vertices, dict[frozenset[Arc], int] | None] = {}

    @cached_property
    def _draws(self) -> Draws:
        return Draws(self._shape, JUDGING)

    def listed(self, targets: Vertices) -> dict[frozenset[Arc], int] | None:
        """Count the DAGs for each way to direct the edges cut, or return None if the ways are too many."""
        shape = self._shape
        if targets not in self._listed:
            most = BUDGETS_FOR_A_LIST * shape.limit // shape.edges
            # There are at least 2^bits outcomes, so most refusals need no list.
            is_hopeless = shape.count > most and self.estimate(targets).bits > log2(most + 1)
            self._listed[targets] = None if is_hopeless else shape.outcomes(targets, most)
        return self._listed[targets]

    def drawn(self, targets: Vertices) -> dict[frozenset[Arc], int]:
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
