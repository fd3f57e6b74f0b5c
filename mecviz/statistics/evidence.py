"""What rows from before and after an experiment say about one vertex and its parents."""

from collections.abc import Sequence
from math import exp, fsum, lgamma, log, pi, sqrt

from mecviz.statistics.linear import Collinear, Matrix, cholesky, regress, solve
from mecviz.statistics.moments import Moments, pooled
from mecviz.statistics.tails import f_upper

# The usual weak prior for columns of variance 1 (Kuipers, Moffa and Heckerman, 2014), but flat in the means.
PRIOR_FREEDOM = 2  # the Wishart's degrees of freedom, less the number of columns
PRIOR_SCATTER = 0.5  # at most
ENOUGH_ROWS = 20  # before an experiment; with fewer, the evidence is discounted in proportion
# What an experiment may have done to a target that varies after it, and the prior chance of each.
CUT_OFF, NEW_SLOPES, SAME_SLOPES = 0.6, 0.2, 0.2
_NOISE_RANGE = 5.0  # the width of the prior on the logarithm of the factor by which its noise changes


def scaled(rows: Moments, by: Moments) -> Moments:
    """In the units in which each column of `by` has mean 0 and variance 1. None of those may be constant."""
    positions = range(len(by.means))
    spreads = [sqrt(by.scatter[i][i] / (by.rows - 1)) for i in positions]
    return Moments(
        rows.rows,
        [(rows.means[i] - by.means[i]) / spreads[i] for i in positions],
        [[rows.scatter[i][j] / spreads[i] / spreads[j] for j in positions] for i in positions],
    )


def prior_scatter(before: Moments) -> float:
    """Choose a prior that expects no more noise than the most precise of these standardised columns has.

    A larger one would drown the noise of precise data, and count as evidence. Raises Collinear.
    """
    size = len(before.means)
    if before.rows <= size + 1:
        return PRIOR_SCATTER
    try:
        precisions = [solve(before.scatter, [float(i == j) for j in range(size)])[i] for i in range(size)]
    except Collinear:
        if before.rows < ENOUGH_ROWS:  # so few rows can line up by chance
            return PRIOR_SCATTER
        raise
    return min(PRIOR_SCATTER, 1 / max(precisions) / (before.rows - size))


class ParentEvidence:
    """The log-likelihood of each parent set of the first column, from rows before and after it was set.

    Every other node follows its parents in all the rows. A whole DAG's score on all the rows is the same
    throughout the class, so only the target's own term differs: its score in two parts, less that in one.
    The moments are `scaled` by those before.
    """

    def __init__(self, before: Moments, after: Moments, prior: float) -> None:
        self._before, self._after, self._both, self._prior = before, after, pooled(before, after), prior

    def of(self, parents: Sequence[int]) -> float:
        """Raises Collinear."""
        before, after, both = (rows.of([*parents, 0]) for rows in (self._before, self._after, self._both))
        apart = self._score(before.scatter, before.rows - 1)
        if after.scatter[-1][-1]:  # a target that varies may only have been nudged, and keep its parents
            apart = _log_sum(
                log(CUT_OFF) + apart + self._score([after.scatter[-1][-1:]], after.rows - 1),
                log(NEW_SLOPES) + apart + self._score(after.scatter, after.rows - 1),
                log(SAME_SLOPES) + self._with_same_slopes(before, after),
            )
        return (apart - self._score(both.scatter, both.rows - 1)) * min(1, before.rows / ENOUGH_ROWS)

    def _with_same_slopes(self, before: Moments, after: Moments) -> float:
        """Score a new mean and a new noise, whose factor is integrated out by Laplace's method."""
        factor = self._noise(after) / self._noise(before)
        scatter = [
            [a + b / factor for a, b in zip(*rows, strict=True)]
            for rows in zip(before.scatter, after.scatter, strict=True)
        ]
        best = self._score(scatter, before.rows + after.rows - 2) - (after.rows - 1) / 2 * log(factor)
        return best + log(sqrt(4 * pi * (1 / before.rows + 1 / after.rows)) / _NOISE_RANGE)

    def _noise(self, rows: Moments) -> float:
        return self._diagonal(rows.scatter)[-1] ** 2 / max(1, rows.rows - len(rows.means))

    def _score(self, scatter: Matrix, rows: int) -> float:
        """Give BGe, the log marginal likelihood of the last column given the rest. A mean takes a row."""
        *above, own = self._diagonal(scatter)
        freedom = PRIOR_FREEDOM + len(scatter)
        return (
            lgamma((rows + freedom) / 2)
            - lgamma(freedom / 2)
            - rows / 2 * log(pi)
            + (freedom + len(above)) / 2 * log(self._prior)
            - (rows + freedom) * log(own)
            - sum(map(log, above))
        )

    def _diagonal(self, scatter: Matrix) -> list[float]:
        """Give that of the Cholesky factor of the posterior's scatter."""
        posterior = [
            [x + self._prior if i == j else x for j, x in enumerate(row)] for i, row in enumerate(scatter)
        ]
        return [row[i] for i, row in enumerate(cholesky(posterior))]


def _log_sum(*logs: float) -> float:
    top = max(logs)
    return top + log(fsum(exp(value - top) for value in logs))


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
