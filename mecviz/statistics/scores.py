"""How well a linear Gaussian model on a DAG fits: its likelihood."""

from collections.abc import Collection, Iterable, Sequence
from math import fsum, log, pi, sqrt
from typing import NamedTuple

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
