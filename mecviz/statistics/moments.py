"""The sums over rows from which every linear Gaussian fit follows."""

import math
from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

from mecviz.pausing import checkpoint
from mecviz.statistics.linear import Matrix, submatrix

_BLOCK = 16_384  # rows at a time, so that no copy of a whole table is made
_SAFE_SIZES = 1e-60, 1e60  # numbers between these can be squared and summed


class Moments(NamedTuple):
    """Of some columns. `scatter[i][j]` sums the products of two columns' deviations from their means."""

    rows: int
    means: list[float]
    scatter: Matrix

    def of(self, positions: Sequence[int]) -> "Moments":
        """Those of the columns at `positions`, in that order."""
        return Moments(self.rows, [self.means[i] for i in positions], submatrix(self.scatter, positions))


def moments(columns: Sequence[Sequence[float]]) -> Moments:
    """Find the means and centred cross-products of columns with no gaps. A constant one gets exactly 0.

    Examples
    --------
    >>> moments([[1, 2, 3], [2, 4, 9]])
    Moments(rows=3, means=[2.0, 5.0], scatter=[[2.0, 7.0], [7.0, 26.0]])
    """
    size, rows = len(columns), len(columns[0]) if len(columns) else 0
    total = Moments(0, [0.0] * size, [[0.0] * size for _ in range(size)])
    if not rows:
        return total
    # Measured from the first row, a large offset costs no digits, and a constant column is all zeros.
    origin = [float(column[0]) for column in columns]
    for start in range(0, rows, _BLOCK):
        checkpoint()
        total = pooled(total, _of_block([column[start : start + _BLOCK] for column in columns], origin))
    return total._replace(means=[mean + first for mean, first in zip(total.means, origin, strict=True)])


def pooled(a: Moments, b: Moments) -> Moments:
    """The moments of two sets of rows together."""
    if not a.rows or not b.rows:
        return a if a.rows else b
    rows, positions = a.rows + b.rows, range(len(a.means))
    gaps = [b.means[i] - a.means[i] for i in positions]
    weight = a.rows * b.rows / rows
    return Moments(
        rows,
        [a.means[i] + gaps[i] * b.rows / rows for i in positions],
        [
            [a.scatter[i][j] + b.scatter[i][j] + gaps[i] * gaps[j] * weight for j in positions]
            for i in positions
        ],
    )


def sum_of_products(a: Sequence[float], b: Sequence[float]) -> float:
    """The dot product."""
    if hasattr(math, "sumprod"):  # from Python 3.12
        return math.sumprod(a, b)
    return sum(map(mul, a, b))


def weighted_sum(
    columns: Sequence[Sequence[float]], means: Sequence[float], weights: Sequence[float]
) -> list[float]:
    """Add up, in each row, the columns' deviations from their means times their weights."""
    terms = list(zip(columns, means, weights, strict=True))
    try:
        import numpy as np
    except ImportError:
        total = [0.0] * len(columns[0])
        for column, mean, weight in terms:
            total = [so_far + weight * (value - mean) for so_far, value in zip(total, column, strict=True)]
        return total
    return list(
        np.sum([weight * (np.asarray(column) - mean) for column, mean, weight in terms], axis=0).tolist()
    )


def has_two_values(column: Sequence[float]) -> bool:
    """Say whether a column with no gaps holds just two different numbers, as one of yes and no does."""
    seen = set()
    for value in column:
        seen.add(value)
        if len(seen) > 2:
            return False
    return len(seen) == 2


def safe_unit(column: Sequence[float]) -> float:
    """Give what to divide a column by so that its squares stay within the range of a float; mostly 1."""
    least, most = _SAFE_SIZES
    size = float(max(map(abs, column), default=0.0))
    return 1.0 if not size or least < size < most else size


def in_unit(column: Sequence[float], unit: float) -> Sequence[float]:
    """Divide a column by a unit. With 1, it is not copied."""
    return column if unit == 1 else [value / unit for value in column]


def _of_block(columns: list[Sequence[float]], origin: list[float]) -> Moments:
    try:
        import numpy as np
    except ImportError:
        return _of_block_without_numpy(columns, origin)
    with np.errstate(all="ignore"):  # squares that leave the range of a float show in the result
        table = np.array(columns, dtype=float) - np.array(origin)[:, None]
        means = table.mean(axis=1)
        table -= means[:, None]
        return Moments(table.shape[1], means.tolist(), (table @ table.T).tolist())


def _of_block_without_numpy(columns: list[Sequence[float]], origin: list[float]) -> Moments:
    rows = len(columns[0])
    means, deviations = [], []
    scatter = [[0.0] * len(columns) for _ in columns]
    for i, (column, first) in enumerate(zip(columns, origin, strict=True)):
        checkpoint()
        shifted = [value - first for value in column]
        mean = sum(shifted) / rows
        means.append(mean)
        deviations.append([value - mean for value in shifted])
        for j in range(i + 1):
            scatter[i][j] = scatter[j][i] = sum_of_products(deviations[i], deviations[j])
    return Moments(rows, means, scatter)
