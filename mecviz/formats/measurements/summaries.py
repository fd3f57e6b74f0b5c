"""Rows of totals, means and the like under a table, found by their arithmetic.

Labels come in every language, so they are not read. A real last row may equal the mean or the maximum by
chance, above all where columns take few values. So each match is weighed by the chance that one more
measurement would match too, and rows are taken for a summary only where the product of those is small.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import filterfalse
from math import isnan, prod, sqrt

from mecviz.pausing import checkpoint
from mecviz.statistics.moments import Moments, moments, pooled

MOST_ROWS = 12
_LEAST_ABOVE = 3
_BY_CHANCE = 1e-3
_CHOICES = 15  # a row has a chance with each statistic
_COMMON = 0.05  # a value in more of the rows than this is no evidence, since columns may go together
_SINGLE_PRECISION = 1e-6
_MIXED = ("sum", "mean", "count")  # a spreadsheet's total row may take any of these, column by column

Chances = dict[str, float]  # for each statistic that a row's numbers equal, the chance of that


def trailing(columns: Iterable[Sequence[float]], rows: int) -> int:
    """Count the last rows, of the first `rows`, that summarise the rows above them.

    It gives the least number that does, or 0, and more summaries may stand above those. The columns have NaN
    for what is no number, and only as many of them are taken as it needs.

    >>> trailing([[1.2, 3.4, 2.1, 6.7], [10.5, 30.2, 20.9, 61.6]], 4)
    1
    """
    # For each number of last rows that is still possible: their chances, or None before a row's first number.
    blocks: dict[int, list[Chances | None]] = {
        size: [None] * size for size in range(1, min(MOST_ROWS, rows - _LEAST_ABOVE) + 1)
    }
    if not blocks:
        return 0
    numbers: Counter[int] = Counter()  # in each of the last rows
    seen = []
    for column in columns:
        checkpoint()
        seen.append(column)
        numbers.update(row for row in range(rows - max(blocks), rows) if not isnan(column[row]))
        for size, ordered, sums in _heads(column, rows, max(blocks)):
            if size in blocks:
                last = zip(blocks[size], column[rows - size : rows], strict=True)
                blocks[size] = [_narrowed(chances, value, ordered, sums) for chances, value in last]
                if {} in blocks[size]:
                    del blocks[size]
        if not blocks:
            break
    for size, block in blocks.items():
        # A lone number nearly always equals some statistic, and the largest row may well come twice.
        telling = [
            chances
            for row, chances in enumerate(block, rows - size)
            if chances and numbers[row] > 1 and not _repeats_a_row(seen, row, rows - size)
        ]
        if prod(min(1, _CHOICES * min(chances.values())) for chances in telling) < _BY_CHANCE:
            return size
    return 0


def _heads(column: Sequence[float], rows: int, most: int) -> Iterator[tuple[int, list[float], Moments]]:
    """For `most` last rows down to 1: the sorted values above them, and their moments."""
    values = list(filterfalse(isnan, column[: rows - most]))
    sums = moments([values])
    values.sort()
    for size in range(most, 0, -1):
        yield size, values, sums
        if not isnan(value := column[rows - size]):
            values.insert(bisect_left(values, value), value)
            sums = pooled(sums, Moments(1, [value], [[0.0]]))


def _repeats_a_row(columns: list[Sequence[float]], row: int, above: int) -> bool:
    """Tell whether a row equals one of the first rows, as where running totals stand still."""
    alike: Iterable[int] = range(above)
    for column in columns:
        if not isnan(value := column[row]):
            margin = _margin(value)
            alike = [other for other in alike if abs(column[other] - value) <= margin]
    return bool(alike)


def _narrowed(chances: Chances | None, value: float, ordered: list[float], sums: Moments) -> Chances | None:
    """Update a row's chances with one more of its cells."""
    if isnan(value) or len(ordered) < 2:
        return chances
    margin = _margin(value)
    chance = _chance(value, margin, ordered)
    equal = {
        name: chance for name, exact in _statistics(ordered, sums).items() if abs(value - exact) <= margin
    }
    if any(name in equal for name in _MIXED):
        equal["mixed"] = min(1, chance * len(_MIXED))
    if chances is None:
        return equal
    return {name: chances[name] * equal[name] for name in chances if name in equal}


def _statistics(ordered: list[float], sums: Moments) -> dict[str, float]:
    count, (mean,), ((squares,),) = sums
    return {
        "count": count,
        "sum": mean * count,
        "mean": mean,
        "variance": squares / (count - 1),
        "variance of a population": squares / count,
        "standard deviation": sqrt(squares / (count - 1)),
        "standard deviation of a population": sqrt(squares / count),
        "standard error": sqrt(squares / (count - 1) / count),
        "minimum": ordered[0],
        "maximum": ordered[-1],
        "range": ordered[-1] - ordered[0],
        "lower quartile": _quantile(ordered, 0.25),
        "median": _quantile(ordered, 0.5),
        "upper quartile": _quantile(ordered, 0.75),
    }


def _quantile(ordered: list[float], share: float) -> float:
    """As spreadsheets, R and pandas interpolate it."""
    below, fraction = divmod((len(ordered) - 1) * share, 1)
    low, high = ordered[int(below) : int(below) + 2]
    return low + fraction * (high - low)


def _margin(value: float) -> float:
    """How far rounding to the digits that it has may have moved a number."""
    decimals = 0 if value % 1 == 0 else -int(Decimal(repr(value)).as_tuple().exponent)
    return 0.5 * 10.0**-decimals + _SINGLE_PRECISION * abs(value)


def _chance(value: float, margin: float, ordered: list[float]) -> float:
    """Roughly, that one more measurement would lie within `margin` of `value`."""
    alike = bisect_right(ordered, value + margin) - bisect_left(ordered, value - margin)
    if alike > max(1, _COMMON * len(ordered)):
        return 1.0
    low, high = ordered[0], ordered[-1]
    width = min(1.0, 2 * margin / (max(high, value) - min(low, value) or margin))
    if alike or low <= value <= high:
        return max(width, (alike - 1) / len(ordered))  # an extreme always has one row like it
    return width * 2 / (len(ordered) + 1)  # it would also have to be the largest or the least
