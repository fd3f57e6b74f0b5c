"""A test of independence for columns that may be categories, however rare their levels are."""

from collections import Counter
from collections.abc import Hashable, Sequence
from heapq import nlargest
from itertools import product
from math import exp, log1p, sqrt
from operator import mul
from typing import NamedTuple

from mecviz.pausing import checkpoint
from mecviz.statistics.linear import Collinear, log_determinant
from mecviz.statistics.moments import sum_of_products
from mecviz.statistics.tails import chi2_upper, f_upper

DOUBTFUL = 0.05  # a p-value below this is checked against the counts
_ROUNDING = 1e-7  # of a column's length: with no more left beside the others, they determine it
_PAIRS_CHECKED = 8  # of levels, those that deviate most
_OVERSTATED = 1.1  # Wilks' test stands unless it puts a deviation this far above what the counts bear out
_NEWTON_STEPS = 30
_SETTLED = 1e-6  # a change in a probability, or a relative one in a tilt, that ends Newton's method
_LONGEST_STEP = 2.0  # in the log odds of any row; Newton's method overshoots where a level is rare
_MOST_LOG_ODDS = 25.0
_CERTAIN = 1e-10  # a chance this near to 0 or 1 leaves a row nothing to tell

Vector = Sequence[float]


class Variable(NamedTuple):
    values: Vector
    is_category: bool


class Association(NamedTuple):
    correlation: float  # the partial one; with more than two levels Cramér's V, which has no sign
    p: float


class Determined(Exception):
    """What is given leaves no variation in the first (0) or the second (1) of the two columns."""

    def __init__(self, side: int) -> None:
        self.side = side


class NoFreedom(Exception):
    """The rows are too few for the levels of the columns."""


class _Given:
    """Takes out of weighted rows the mean of each cell, and a slope on each column of numbers."""

    def __init__(self, cells: Sequence[Hashable], numbers: Sequence[Vector], weights: Vector) -> None:
        self.cells, self.numbers, self.weights = cells, numbers, weights
        self.sizes = self._sums(weights)
        self.slopes: list[Vector] = []
        self.slopes = self.directions(numbers)

    def residual(self, column: Vector, also: Sequence[Vector] = ()) -> Vector:
        """Give what is left of a column, with some further `directions` taken out too."""
        checkpoint()
        sums = self._sums(list(map(mul, self.weights, column)))
        means = {cell: total / self.sizes[cell] for cell, total in sums.items()}
        left = [value - means[cell] for value, cell in zip(column, self.cells, strict=True)]
        for direction in (*self.slopes, *also):
            share = self.dot(left, direction)
            left = [value - share * part for value, part in zip(left, direction, strict=True)]
        return left

    def directions(self, columns: Sequence[Vector]) -> list[Vector]:
        """Give an orthonormal basis of what is left of some columns."""
        found: list[Vector] = []
        for column in columns:
            shifted = [value - column[0] for value in column]  # a large offset is not variation
            left = self.residual(shifted, found)
            length = sqrt(self.dot(left, left))
            if length > _ROUNDING * sqrt(self.dot(shifted, shifted)):
                found.append([value / length for value in left])
        return found

    def dot(self, a: Vector, b: Vector) -> float:
        return sum_of_products(list(map(mul, self.weights, a)), b)

    def _sums(self, values: Vector) -> dict[Hashable, float]:
        sums = dict.fromkeys(self.cells, 0.0)
        for cell, value in zip(self.cells, values, strict=True):
            sums[cell] += value
        return sums


def association(a: Variable, b: Variable, given: Sequence[Variable]) -> Association:
    """Test that a and b are independent, by Wilks' Λ on indicators, within the cells of the given categories.

    Two columns of one number each get the t test of their partial correlation. Where levels are rare, a few
    coincidences look like overwhelming evidence to both tests, so a low p-value is checked against the
    counts. Raises Determined or NoFreedom.
    """
    counts = Counter(zip(*(variable.values for variable in (a, b, *given)), strict=True))
    first, second, *rest = zip(*counts, strict=True)  # each different row once
    categories = [column for column, variable in zip(rest, given, strict=True) if variable.is_category]
    numbers = [column for column, variable in zip(rest, given, strict=True) if not variable.is_category]
    cells = list(zip(*categories, strict=True)) if categories else [()] * len(counts)
    held = _Given(cells, numbers, list(counts.values()))
    freedom = len(a.values) - len(held.sizes) - len(held.slopes)
    sides: list[list[Vector]] = [
        _indicators(first) if a.is_category else [first],
        _indicators(second) if b.is_category else [second],
    ]
    bases = [held.directions(side) for side in sides]
    if freedom < max(2, sum(map(len, bases))):
        raise NoFreedom
    if [] in bases:
        raise Determined(bases.index([]))
    found = _wilks([[held.dot(u, v) for v in bases[1]] for u in bases[0]], freedom)
    if found.p < DOUBTFUL and (a.is_category or b.is_category):
        levels, others = sides if a.is_category else reversed(sides)
        return found._replace(p=max(found.p, _p_from_counts(levels, others, held, freedom)))
    return found


def _indicators(column: Vector) -> list[Vector]:
    """Give one for each level. Of two levels, the second says it all."""
    levels = sorted(set(column))
    return [
        [float(value == level) for value in column] for level in (levels[1:] if len(levels) == 2 else levels)
    ]


def _wilks(correlations: list[list[float]], freedom: int) -> Association:
    """Test the correlations of two orthonormal bases by Rao's F, exact if one has up to two columns."""
    height, width = len(correlations), len(correlations[0])
    shared = [[sum_of_products(u, v) for v in correlations] for u in correlations]
    strength = sqrt(min(1.0, sum(shared[i][i] for i in range(height)) / min(height, width)))
    if height == width == 1 and correlations[0][0] < 0:
        strength = -strength
    try:
        log_lambda = log_determinant(
            [[(i == j) - x for j, x in enumerate(row)] for i, row in enumerate(shared)]
        )
    except Collinear:  # some mix of one side's columns follows exactly from the other's
        return Association(strength, 0.0)
    tested = height * width
    root = sqrt((tested**2 - 4) / (height**2 + width**2 - 5)) if tested > 2 else 1.0
    left = (freedom - (height + width + 1) / 2) * root - tested / 2 + 1
    return Association(strength, f_upper((exp(-log_lambda / root) - 1) * left / tested, tested, left))


def _p_from_counts(levels: list[Vector], others: list[Vector], held: _Given, freedom: int) -> float:
    """Give the p-value of the clearest pair of a level and another column, times the number of pairs.

    It is 0 where the counts bear out the normal approximation for the pairs that deviate most.
    """
    first, second = ([held.directions([column]) for column in side] for side in (levels, others))
    normal = {
        (i, j): freedom * held.dot(u[0], v[0]) ** 2
        for (i, u), (j, v) in product(enumerate(first), enumerate(second))
        if u and v
    }
    worst = nlargest(_PAIRS_CHECKED, normal, key=normal.__getitem__)
    chances = {i: _chances(levels[i], held) for i in {i for i, _ in worst}}
    counted = {(i, j): _deviance(levels[i], chances[i], second[j][0], held) for i, j in worst}
    if all(normal[pair] < max(_OVERSTATED * counted[pair], counted[pair] + 1) for pair in worst):
        return 0.0
    return min(1.0, len(normal) * chi2_upper(max(counted.values()), 1))


def _chances(level: Vector, held: _Given) -> Vector:
    """Fit the level's chance in each row, by logistic regression on what is given."""
    if not held.slopes:
        return [value - left for value, left in zip(level, held.residual(level), strict=True)]
    log_odds, chances = [0.0] * len(level), [0.5] * len(level)
    for _ in range(_NEWTON_STEPS):
        rows = zip(log_odds, level, chances, strict=True)
        working = [odds + (seen - chance) / (chance * (1 - chance)) for odds, seen, chance in rows]
        fitted = zip(working, _weighted_by_variance(held, chances).residual(working), strict=True)
        log_odds = [max(-_MOST_LOG_ODDS, min(_MOST_LOG_ODDS, value - left)) for value, left in fitted]
        before, chances = chances, [1 / (1 + exp(-odds)) for odds in log_odds]
        if max(abs(new - old) for new, old in zip(chances, before, strict=True)) < _SETTLED:
            break
    return chances


def _deviance(level: Vector, chances: Vector, other: Vector, held: _Given) -> float:
    """Measure as a χ² of one degree how far the other column's sum over the level's rows is from chance.

    It is twice the exponent of Chernoff's bound, where each row takes the level by its own chance.
    """
    if held.slopes:
        other = _weighted_by_variance(held, chances).residual(other)
    seen = held.dot([value - chance for value, chance in zip(level, chances, strict=True)], other)
    rows = []
    for count, chance, value, cell in zip(held.weights, chances, other, held.cells, strict=True):
        size = held.sizes[cell]
        if size > 1 and value and _CERTAIN < chance < 1 - _CERTAIN:
            # A chance that was fitted to a small cell understates the variance, as a sample's mean does.
            rows.append((count, chance, value * sqrt(size / (size - 1))))
    tilt = best = 0.0
    reach = _LONGEST_STEP / max((abs(value) for _, _, value in rows), default=1.0)
    for _ in range(_NEWTON_STEPS):
        checkpoint()
        cumulant = mean = variance = 0.0
        for count, chance, value in rows:
            growth = exp(tilt * value)
            tilted = chance * growth / (1 - chance + chance * growth)
            cumulant += count * (log1p(chance * (growth - 1)) - tilt * value * chance)
            mean += count * (tilted - chance) * value
            variance += count * tilted * (1 - tilted) * value * value
        best = max(best, tilt * seen - cumulant)  # every tilt gives a bound, so stopping early is safe
        if not variance or (seen - mean) ** 2 < _SETTLED * variance:
            break
        tilt += max(-reach, min(reach, (seen - mean) / variance))
    return 2 * best


def _weighted_by_variance(held: _Given, chances: Vector) -> _Given:
    weights = [count * chance * (1 - chance) for count, chance in zip(held.weights, chances, strict=True)]
    return _Given(held.cells, held.slopes, weights)
