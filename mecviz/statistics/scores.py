"""How well a linear Gaussian model on a DAG fits: its likelihood, and the parts of its BIC."""

from collections.abc import Collection, Iterable, Sequence
from math import fsum, log, pi, sqrt
from operator import mul, sub, truediv
from typing import NamedTuple

from mecviz.pausing import Resumable
from mecviz.statistics.linear import Collinear, Matrix, regress
from mecviz.statistics.moments import moments

_SAFE_SQUARES = 1e-200, 1e200


class Standardised(NamedTuple):
    """Columns less their units, which have no bearing on which class fits best."""

    rows: int
    correlations: Matrix
    log_variances: list[float]


def standardised(columns: Sequence[Sequence[float]]) -> Standardised:
    """Of columns with no missing value. Raises Collinear if one is constant."""
    rows, _, scatter = moments(columns)
    positions, units = range(len(columns)), [1.0] * len(columns)
    least, most = _SAFE_SQUARES
    if not all(least < scatter[i][i] < most for i in positions):
        units = [max(map(abs, column), default=0) or 1.0 for column in columns]
        scatter = moments([[value / units[i] for value in columns[i]] for i in positions]).scatter
    spreads = [sqrt(scatter[i][i]) for i in positions]
    if 0 in spreads:
        raise Collinear([spreads.index(0)])
    return Standardised(
        rows,
        [[scatter[i][j] / spreads[i] / spreads[j] for j in positions] for i in positions],
        [log(scatter[i][i] / rows) + 2 * log(units[i]) for i in positions],
    )


def log_likelihood(table: Standardised, parents: Iterable[Collection[int]]) -> float:
    """At its maximum, which equivalent DAGs share. Raises Collinear where it has none."""
    left = [regress(table.correlations, v, sorted(tails))[1] for v, tails in enumerate(parents)]
    log_variances = fsum(table.log_variances) + fsum(map(log, left))
    return -table.rows / 2 * (len(left) * (1 + log(2 * pi)) + log_variances)


def edge_cost(rows: int, penalty: float) -> float:
    """How far an edge must lower the logarithm of a residual variance to raise the BIC."""
    return penalty * log(rows) / rows


def subset_log_determinants(matrix: Matrix) -> Resumable[list[float]]:
    """Of a positive definite matrix, for each subset of its columns as a bitmask.

    The logarithm of v's residual variance given the set P is that of P with v, less that of P.
    """
    size, found = len(matrix), [0.0]
    # Of each two columns still to come, their covariance given each subset of the columns so far.
    covariances = {(i, j): [matrix[i][j]] for i in range(size) for j in range(i, size)}
    for k in range(size):
        variances = covariances[k, k]
        found += [value + log(variance) for value, variance in zip(found, variances, strict=True)]
        for i in range(k + 1, size):
            weights = list(map(truediv, covariances[k, i], variances))
            for j in range(i, size):
                explained = map(mul, weights, covariances[k, j])
                covariances[i, j] += list(map(sub, covariances[i, j], explained))
        yield
    return found
