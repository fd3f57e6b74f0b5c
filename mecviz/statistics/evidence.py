"""What rows from before and after an experiment say about one vertex and its parents."""

from collections.abc import Sequence
from math import lgamma, log, pi, sqrt

from mecviz.statistics.linear import Matrix, cholesky, regress, submatrix
from mecviz.statistics.moments import Moments, pooled
from mecviz.statistics.tails import f_upper

# The usual weak prior for columns of mean 0 and variance 1 (Kuipers, Moffa and Heckerman, 2014).
PRIOR_ROWS = 1  # the weight of the prior mean
PRIOR_FREEDOM = 2  # the Wishart's degrees of freedom, less the number of columns
PRIOR_SCATTER = PRIOR_ROWS * (PRIOR_FREEDOM - 1) / (PRIOR_ROWS + 1)


def scaled(rows: Moments, by: Moments) -> Moments:
    """In the units in which each column of `by` has mean 0 and variance 1. None of those may be constant."""
    positions = range(len(by.means))
    spreads = [sqrt(by.scatter[i][i] / (by.rows - 1)) for i in positions]
    return Moments(
        rows.rows,
        [(rows.means[i] - by.means[i]) / spreads[i] for i in positions],
        [[rows.scatter[i][j] / spreads[i] / spreads[j] for j in positions] for i in positions],
    )


class LocalScores:
    """BGe: the log marginal likelihood of a column given others. Over a DAG, it adds up alike in a class."""

    def __init__(self, rows: Moments) -> None:
        self._rows = rows.rows
        pull = PRIOR_ROWS * rows.rows / (PRIOR_ROWS + rows.rows)
        self._posterior: Matrix = [
            [value + pull * rows.means[i] * rows.means[j] for j, value in enumerate(row)]
            for i, row in enumerate(rows.scatter)
        ]
        for i, row in enumerate(self._posterior):
            row[i] += PRIOR_SCATTER

    def of(self, target: int, parents: Sequence[int]) -> float:
        """Raises Collinear."""
        rows, freedom = self._rows, PRIOR_FREEDOM + len(parents) + 1
        *above, own = (
            row[i] for i, row in enumerate(cholesky(submatrix(self._posterior, [*parents, target])))
        )
        return (
            log(PRIOR_ROWS / (PRIOR_ROWS + rows)) / 2
            - rows / 2 * log(pi)
            + lgamma((rows + freedom) / 2)
            - lgamma(freedom / 2)
            + (freedom + len(parents)) / 2 * log(PRIOR_SCATTER)
            - (rows + freedom) * log(own)
            - sum(map(log, above))
        )


def chance_of_change(before: Moments, after: Moments) -> float:
    """The p-value for: the last column has the same regression on the others, before and after.

    It joins two F tests, which are exact for normal noise from one row after. One looks for a shift. The
    other, Chow's forecast test (1960), looks for anything that makes the rows after hard to predict.
    `before` needs more rows than columns. Raises Collinear.
    """
    target = len(before.means) - 1
    within = [
        [a + b for a, b in zip(*rows, strict=True)]
        for rows in zip(before.scatter, after.scatter, strict=True)
    ]
    alone, shifted, together = (
        regress(scatter, target, range(target))[1]
        for scatter in (before.scatter, within, pooled(before, after).scatter)
    )
    freedom = before.rows - target - 1
    forecast = _f_test(together, alone, after.rows, freedom)
    shift = _f_test(together, shifted, 1, freedom + after.rows - 1)
    return min(1.0, 2 * min(forecast, shift))


def _f_test(restricted: float, free: float, restrictions: int, freedom: int) -> float:
    """From the residual sums of squares of two fits."""
    return f_upper(max(0.0, restricted - free) / restrictions / (free / freedom), restrictions, freedom)
