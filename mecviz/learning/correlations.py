"""The correlations of columns in which each category stands as indicators of its levels."""

from collections.abc import Sequence
from math import sqrt
from typing import NamedTuple

from mecviz.learning.problem import LearningProblem, varies
from mecviz.pausing import Resumable
from mecviz.statistics.linear import Collinear, Matrix, regress
from mecviz.statistics.moments import moments, pooled

_LEAST_SQUARES, _MOST_SQUARES = 1e-200, 1e200  # beyond these, a sum of squares may have lost digits
_PRODUCTS_A_STEP = 1_500_000
_MOST_ROWS_A_STEP = 16_384
_SUSPECT = 1e-10  # of a variance; with less left beside the others, `regress` decides on collinearity


class Feature(NamedTuple):
    """A column of numbers over its `unit`, or the indicator of one `level` of a category."""

    node: int
    level: float | None = None
    unit: float = 1.0

    def values(self, cells: Sequence[float]) -> Sequence[float]:
        if self.level is not None:
            return [float(cell == self.level) for cell in cells]
        return cells if self.unit == 1 else [cell / self.unit for cell in cells]


def correlations(problem: LearningProblem) -> Resumable[tuple[list[Feature], Matrix]]:
    """Find the features and their correlations. A constant column has no feature.

    Raises Collinear, with the nodes, if some features determine each other.
    """
    features = []
    for v, column in enumerate(problem.columns):
        yield
        if v in problem.categories:
            features += [Feature(v, level) for level in sorted(set(column))[1:]]
        elif varies(column):
            features.append(Feature(v))
    scatter = yield from _scatter(problem, features)
    if not all(_LEAST_SQUARES < row[i] < _MOST_SQUARES for i, row in enumerate(scatter)):
        for i, feature in enumerate(features):
            yield
            features[i] = feature._replace(unit=max(map(abs, problem.columns[feature.node])))
        scatter = yield from _scatter(problem, features)
    spreads = [sqrt(row[i]) for i, row in enumerate(scatter)]
    if 0 in spreads:
        raise Collinear([features[spreads.index(0)].node])
    matrix = [
        [entry / spreads[i] / spreads[j] for j, entry in enumerate(row)] for i, row in enumerate(scatter)
    ]
    try:
        yield from _check_rank(matrix)
    except Collinear as fault:
        raise Collinear(sorted({features[i].node for i in fault.columns})) from None
    return features, matrix


def _scatter(problem: LearningProblem, features: list[Feature]) -> Resumable[Matrix]:
    if not features:
        return []
    step = min(_PRODUCTS_A_STEP // len(features) ** 2 + 1, _MOST_ROWS_A_STEP)
    total = moments([])
    for start in range(0, problem.rows, step):
        yield
        block = [feature.values(problem.columns[feature.node][start : start + step]) for feature in features]
        total = pooled(total, moments(block))
    return total.scatter


def _check_rank(matrix: Matrix) -> Resumable[None]:
    """Raise Collinear if any column is determined by the others."""
    if (yield from _clearly_of_full_rank(matrix)):
        return
    for i in range(len(matrix)):  # with each column last in turn, none can hide behind a later one
        yield
        regress(matrix, i, [j for j in range(len(matrix)) if j != i])


def _clearly_of_full_rank(matrix: Matrix) -> Resumable[bool]:
    """Invert by Gauss and Jordan. What the others leave of a column is 1 over its diagonal entry then."""
    inverse = [list(row) for row in matrix]
    for k in range(len(matrix)):
        yield
        pivot, inverse[k][k] = inverse[k][k], 1.0
        if pivot < _SUSPECT:
            return False
        inverse[k] = [entry / pivot for entry in inverse[k]]
        for i, row in enumerate(inverse):
            if i != k:
                factor, row[k] = row[k], 0.0
                inverse[i] = [entry - factor * other for entry, other in zip(row, inverse[k], strict=True)]
    return all(row[i] < 1 / _SUSPECT for i, row in enumerate(inverse))
