"""Tail probabilities of Student's t, χ² and F.

They come from the incomplete beta and gamma functions, by the series and continued fractions of the
NIST Digital Library of Mathematical Functions (8.7.1, 8.9.2 and 8.17.22).
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from math import exp, inf, isnan, lgamma, log, log1p, nan

_CONVERGED = 1e-15
_NEAR_ZERO = 1e-300  # stands in for a denominator of 0


def t_two_sided(t: float, df: float) -> float:
    """The probability that Student's t is at least this far from 0.

    Examples
    --------
    >>> round(t_two_sided(2.228, 10), 3)
    0.05
    """
    return f_upper(t * t, 1, df)


@lru_cache(maxsize=256)
def t_quantile(p: float, df: float) -> float:
    """The value that Student's t stays below with probability `p`.

    Examples
    --------
    >>> round(t_quantile(0.975, 10), 3)
    2.228
    """
    if not 0 < p < 1:
        raise ValueError(f"A quantile needs a probability between 0 and 1, not {p}.")
    if p == 0.5:
        return 0.0
    both_tails = 2 * min(p, 1 - p)
    low, high = 0.0, 1.0
    while t_two_sided(high, df) > both_tails:
        low, high = high, 2 * high
    while high - low > _CONVERGED * high:
        middle = (low + high) / 2
        if t_two_sided(middle, df) > both_tails:
            low = middle
        else:
            high = middle
    return high if p > 0.5 else -high


def f_upper(f: float, df1: float, df2: float) -> float:
    """The probability that an F statistic is at least `f`."""
    ratio = f * df1 / df2
    if isnan(ratio):
        return nan
    if ratio <= 0:
        return 1.0
    if ratio == inf:
        return 0.0
    a, b, x = df2 / 2, df1 / 2, 1 / (1 + ratio)
    # The logarithms come from the ratio, since 1 - x would lose the digits of a small one.
    front = exp(lgamma(a + b) - lgamma(a) - lgamma(b) + b * log(ratio) - (a + b) * log1p(ratio))
    if x < (a + 1) / (a + b + 2):  # the side on which the fraction converges quickly
        return front / a / _continued_fraction(1.0, _beta_terms(a, b, x))
    return 1 - front / b / _continued_fraction(1.0, _beta_terms(b, a, ratio * x))


def chi2_upper(x: float, df: float) -> float:
    """The probability that a χ² statistic is at least `x`."""
    a, z = df / 2, x / 2
    if isnan(z):
        return nan
    if z <= 0:
        return 1.0
    if z == inf:
        return 0.0
    front = exp(a * log(z) - z - lgamma(a))
    if z > a + 1:
        terms = ((n * (a - n), z - a + 2 * n + 1) for n in count(1))
        return front / _continued_fraction(z - a + 1, terms)
    term = total = 1 / a
    while term > _CONVERGED * total:
        a += 1
        term *= z / a
        total += term
    return 1 - front * total


def _beta_terms(a: float, b: float, x: float) -> Iterator[tuple[float, float]]:
    for m in count():
        if m:
            yield m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m)), 1.0
        yield -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1)), 1.0


def _continued_fraction(start: float, terms: Iterator[tuple[float, float]]) -> float:
    """start + a₁ / (b₁ + a₂ / (b₂ + …)) for the terms (a, b), by Lentz's method."""
    value, above, below = start, start, 0.0
    for a, b in terms:
        above = b + a / above or _NEAR_ZERO
        below = 1 / (b + a * below or _NEAR_ZERO)
        value *= above * below
        if abs(above * below - 1) < _CONVERGED:
            break
    return value
