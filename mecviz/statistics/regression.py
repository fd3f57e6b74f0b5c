"""Least squares: one column's slope, with the others held fixed."""

from collections.abc import Sequence
from enum import Enum, auto
from math import fsum, hypot, sqrt
from operator import mul
from typing import NamedTuple

from mecviz.pausing import checkpoint
from mecviz.statistics.linear import Collinear, Matrix, back_substitute, cholesky
from mecviz.statistics.moments import Moments, has_two_values, moments, sum_of_products, weighted_sum
from mecviz.statistics.tails import t_quantile, t_two_sided

LEVEL = 0.95
_CONSTANT = 1e-14  # of a column's largest value
_COLLINEAR = 1e-9  # of a column's spread: what is left of it beside the others is rounding
_WELL_APART = 1e-3  # of a column's spread: with that much left, the moments give about ten digits
_SAFE_SQUARES = 1e-200, 1e200
_FULL_LEVERAGE = 1 - 1e-8  # the fit passes through such a row, whatever its outcome
# In standard errors of White's test. An interval that is much too narrow misleads, so it takes less.
_CLEAR_EVIDENCE, _SOME_EVIDENCE = 3.5, 2.0
_MUCH_WIDER = 1.25

Columns = Sequence[Sequence[float]]


class Spread(Enum):
    """What the rows show of the noise. The interval is HC3 for a yes/no outcome and for unequal spread."""

    EQUAL = auto()
    UNEQUAL = auto()
    YES_OR_NO = auto()
    UNKNOWN = auto()  # one row decides the slope, so the classical interval stands unchecked


class Interval(NamedTuple):
    ends: tuple[float, float]
    spread: Spread


class Slope(NamedTuple):
    """A coefficient of a regression, with its classical 95% interval."""

    value: float
    interval: tuple[float, float]
    correlation: float  # the partial one
    p: float  # two-sided, against a slope of 0


def slope(columns: Columns) -> Slope:
    """Find the slope of the last column on the one before it, given the rest and a constant.

    It needs more rows than columns. It raises Collinear if a column is constant or follows from others,
    though the last may follow from the one before it.

    >>> round(slope([[1, 2, 3], [2, 4, 9]]).value, 6)
    3.5
    """
    if quick := slope_from_moments(moments(columns)):
        return quick
    table, unit = _standardised_table(columns)
    return _from_triangle(_triangle_from_rows(table), len(table[0]), unit)


def slope_from_moments(sums: Moments) -> Slope | None:
    """Do as `slope` does with no pass over the rows, or give None where squaring has lost too many digits."""
    lower = _triangle_from_moments(sums)
    return None if lower is None else _from_triangle(lower, sums.rows)


def checked_interval(columns: Columns, sums: Moments) -> Interval:
    """Give the 95% interval of `slope`: the classical one where the rows allow it, and otherwise HC3.

    HC3 (MacKinnon and White, 1985) lets each row have a variance of its own. `sums` are the columns' moments.
    """
    is_yes_or_no, unit, means = has_two_values(columns[-1]), 1.0, sums.means
    lower = _triangle_from_moments(sums)
    if lower is None:
        (columns, unit), means = _standardised_table(columns), [0.0] * len(columns)
        lower = _triangle_from_rows(columns)
    rows, x, y = sums.rows, len(columns) - 2, len(columns) - 1
    classical = _from_triangle(lower, rows, unit)
    if lower[y][y] < _COLLINEAR * hypot(*lower[y]):  # no noise at all
        return Interval(classical.interval, Spread.EQUAL)

    def squared_direction(i: int) -> list[float]:
        """Square what is left of a column beside those before it, scaled so that the squares add up to 1."""
        checkpoint()
        left = weighted_sum(columns[: i + 1], means[: i + 1], back_substitute(lower, [0.0] * i + [1.0]))
        return list(map(mul, left, left))

    influences, errors = squared_direction(x), squared_direction(y)
    evidence = _whites_test(influences, errors)
    if not is_yes_or_no and -_CLEAR_EVIDENCE < evidence < _SOME_EVIDENCE:
        return Interval(classical.interval, Spread.EQUAL)
    variance = 0.0
    for error, influence, *others in zip(errors, influences, *map(squared_direction, range(x)), strict=True):
        leverage = 1 / rows + influence + sum(others)
        if leverage < _FULL_LEVERAGE:
            variance += influence * error / (1 - leverage) ** 2
        elif influence > 1 - _FULL_LEVERAGE:  # a row that only fits its own level has no influence
            return Interval(classical.interval, Spread.UNKNOWN)
    freedom = rows - len(lower)
    widening = sqrt(variance * freedom)
    if not is_yes_or_no and abs(evidence) < _CLEAR_EVIDENCE and widening < _MUCH_WIDER:
        return Interval(classical.interval, Spread.EQUAL)
    margin = _margin(lower[y][y] / lower[x][x] * sqrt(variance), freedom) * unit
    ends = classical.value - margin, classical.value + margin
    return Interval(ends, Spread.YES_OR_NO if is_yes_or_no else Spread.UNEQUAL)


def _whites_test(influences: Sequence[float], errors: Sequence[float]) -> float:
    """Say by how many standard errors the rows that most influence the slope have the larger errors.

    This is the one term of White's test (1980) that bears on the classical interval of this slope.
    """
    rows, _, ((first, shared), (_, second)) = moments([influences, errors])
    if min(first, second) * rows < _COLLINEAR:  # as in two arms of one size, where spread cannot mislead
        return 0.0
    return shared / sqrt(first * second) * sqrt(rows)


def _triangle_from_moments(sums: Moments) -> Matrix | None:
    least, most = _SAFE_SQUARES
    squares = [row[i] for i, row in enumerate(sums.scatter)]
    for square, mean in zip(squares, sums.means, strict=True):
        if not least < square < most or sqrt(square / sums.rows) < _CONSTANT * abs(mean):
            return None
    try:
        lower = cholesky(sums.scatter)
    except Collinear:
        return None
    is_accurate = all(lower[i][i] >= _WELL_APART * sqrt(square) for i, square in enumerate(squares))
    return lower if is_accurate else None


def _triangle_from_rows(table: Columns) -> Matrix:
    """Find the same triangle by modified Gram-Schmidt, which squares nothing and keeps twice the digits."""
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
    return lower


def _standardised_table(columns: Columns) -> tuple[Columns, float]:
    """Give each column a mean of 0 and a length of 1. The number takes the slope back to its own unit."""
    table, sizes, lengths = [], [], []
    for position, column in enumerate(columns):
        low, high = float(min(column)), float(max(column))
        size = max(-low, high) or 1.0
        if high / size - low / size < _CONSTANT:
            raise Collinear([position])
        mean = fsum(value / size for value in column) / len(column)
        centred = [value / size - mean for value in column]
        length = sqrt(sum_of_products(centred, centred))
        table.append([value / length for value in centred])
        sizes.append(size)
        lengths.append(length)
    # A size times a length can pass the range of a float where their ratios do not.
    return table, (sizes[-1] / sizes[-2]) * float(lengths[-1] / lengths[-2])


def _from_triangle(lower: Matrix, rows: int, unit: float = 1.0) -> Slope:
    """The corner of the Cholesky triangle holds what is left of the last two columns beside the rest."""
    x, y = len(lower) - 2, len(lower) - 1
    own, shared, residual = lower[x][x], lower[y][x], lower[y][y]
    freedom = rows - len(lower)
    value, margin = shared / own * unit, _margin(residual / own / sqrt(freedom), freedom) * unit
    p = t_two_sided(shared / residual * sqrt(freedom), freedom) if residual else 0.0
    return Slope(value, (value - margin, value + margin), shared / hypot(shared, residual), p)


def _margin(standard_error: float, freedom: int) -> float:
    return t_quantile((1 + LEVEL) / 2, freedom) * standard_error
