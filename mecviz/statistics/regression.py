"""Least squares: one column's slope, with the others held fixed."""

from collections.abc import Sequence
from math import fsum, hypot, sqrt
from typing import NamedTuple

from mecviz.pausing import checkpoint
from mecviz.statistics.linear import Collinear, Matrix, back_substitute, cholesky
from mecviz.statistics.moments import Moments, moments, sum_of_products
from mecviz.statistics.tails import t_quantile, t_two_sided

LEVEL = 0.95
_CONSTANT = 1e-14  # of a column's largest value
_COLLINEAR = 1e-9  # of a column's spread: what is left of it beside the others is rounding
_WELL_APART = 1e-3  # of a column's spread: with that much left, the moments give about ten digits
_SAFE_SQUARES = 1e-200, 1e200


class Slope(NamedTuple):
    """A coefficient of a regression, with its 95% interval."""

    value: float
    interval: tuple[float, float]
    correlation: float  # the partial one
    p: float  # two-sided, against a slope of 0


def slope(columns: Sequence[Sequence[float]]) -> Slope:
    """The slope of the last column on the one before it, given the rest and a constant.

    Parameters
    ----------
    columns : sequence of sequences of float
        At least two, with more rows than there are columns.

    Returns
    -------
    Slope

    Raises
    ------
    Collinear
        If a column is constant or follows from others. The last may follow from the one before it.

    Examples
    --------
    >>> round(slope([[1, 2, 3], [2, 4, 9]]).value, 6)
    3.5
    """
    return slope_from_moments(moments(columns)) or _slope_from_rows(columns)


def slope_from_moments(sums: Moments) -> Slope | None:
    """As `slope`, with no pass over the rows.

    Parameters
    ----------
    sums : Moments
        Of the columns that `slope` takes.

    Returns
    -------
    Slope or None
        None where squaring has lost too many digits, so that the rows are needed.
    """
    least, most = _SAFE_SQUARES
    squares = [row[i] for i, row in enumerate(sums.scatter)]
    for square, mean in zip(squares, sums.means, strict=True):
        if not least < square < most or sqrt(square / sums.rows) < _CONSTANT * abs(mean):
            return None
    try:
        lower = cholesky(sums.scatter)
    except Collinear:
        return None
    if any(lower[i][i] < _WELL_APART * sqrt(square) for i, square in enumerate(squares)):
        return None
    return _from_triangle(lower, sums.rows)


def _slope_from_rows(columns: Sequence[Sequence[float]]) -> Slope:
    """The same triangle by modified Gram-Schmidt, which squares nothing and so keeps twice the digits."""
    scaled = [_standardised(column, i) for i, column in enumerate(columns)]
    table, units = [column for column, _ in scaled], [unit for _, unit in scaled]
    lower: Matrix = []
    directions: list[list[float]] = []
    for i, left in enumerate(table):
        row = []
        for direction in directions:
            checkpoint()
            share = sum_of_products(left, direction)
            left = [value - share * part for value, part in zip(left, direction, strict=True)]
            row.append(share)
        row.append(sqrt(sum_of_products(left, left)))
        before = min(i, len(table) - 2)  # the last column may follow exactly from the one before it
        if hypot(*row[before:]) < _COLLINEAR:
            weights = back_substitute(lower, row[:before])
            raise Collinear([*(j for j in range(before) if abs(weights[j]) > sqrt(_COLLINEAR)), i])
        lower.append(row)
        directions.append([value / (row[-1] or 1) for value in left])
    return _from_triangle(lower, len(columns[0]), units[-1] / units[-2])


def _standardised(column: Sequence[float], position: int) -> tuple[list[float], float]:
    """The column with a mean of 0 and a length of 1, and what it was divided by."""
    low, high = min(column), max(column)
    size = max(-low, high) or 1.0
    if high / size - low / size < _CONSTANT:
        raise Collinear([position])
    mean = fsum(value / size for value in column) / len(column)
    centred = [value / size - mean for value in column]
    length = sqrt(sum_of_products(centred, centred))
    return [value / length for value in centred], float(size * length)


def _from_triangle(lower: Matrix, rows: int, unit: float = 1.0) -> Slope:
    """The corner of the Cholesky triangle holds what is left of the last two columns beside the rest."""
    x, y = len(lower) - 2, len(lower) - 1
    own, shared, residual = lower[x][x], lower[y][x], lower[y][y]
    freedom = rows - len(lower)
    value, error = shared / own * unit, residual / own * unit / sqrt(freedom)
    margin = t_quantile((1 + LEVEL) / 2, freedom) * error
    p = t_two_sided(value / error, freedom) if error else 0.0
    return Slope(value, (value - margin, value + margin), shared / hypot(shared, residual), p)
