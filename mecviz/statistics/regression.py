"""Least squares: one column's slope, with the others held fixed."""

from collections.abc import Sequence
from math import copysign, hypot, sqrt
from typing import NamedTuple

LEVEL = 0.95
_CONSTANT = 1e-14  # of a column's largest value
_COLLINEAR = 1e-9  # of a column's spread: what is left of it beside the others is rounding


class Slope(NamedTuple):
    value: float
    interval: tuple[float, float]
    correlation: float  # the partial one
    p: float  # two-sided, against a slope of 0


class Collinear(Exception):
    """`columns` are the positions of some that determine each other, or of one that is constant."""

    def __init__(self, columns: list[int]) -> None:
        self.columns = columns


def slope(columns: Sequence[Sequence[float]]) -> Slope:
    """Of the last column on the one before it, given the rest and a constant. Rows outnumber columns."""
    import numpy as np
    from scipy.special import stdtr, stdtrit

    table = np.array(columns, dtype=float).T
    sizes = np.abs(table).max(axis=0)
    sizes[sizes == 0] = 1
    table /= sizes  # squares of very large or small numbers would leave the range of a float
    table -= table.mean(axis=0)
    spreads = np.linalg.norm(table, axis=0)
    if constant := np.flatnonzero(np.ptp(table, axis=0) < _CONSTANT).tolist():
        raise Collinear(constant[:1])
    triangle = np.asarray(np.linalg.qr(table / spreads, mode="r"))
    for i in range(1, len(columns)):
        k = min(i, len(columns) - 2)  # the last column may follow exactly from the one before it
        if np.linalg.norm(triangle[k:, i]) < _COLLINEAR:
            weights = np.linalg.solve(triangle[:k, :k], triangle[:k, i])
            raise Collinear([*np.flatnonzero(np.abs(weights) > sqrt(_COLLINEAR)).tolist(), i])

    # The corner of the triangle holds what is left of the last two columns beside the rest.
    (own, shared), (_, residual) = triangle[-2:, -2:].tolist()
    shared *= copysign(1, own)
    freedom = len(table) - len(columns)
    unit = float(sizes[-1] / sizes[-2] * spreads[-1] / spreads[-2]) / abs(own)
    value, error = shared * unit, abs(residual) * unit / sqrt(freedom)
    margin = float(stdtrit(freedom, (1 + LEVEL) / 2)) * error
    p = 2 * float(stdtr(freedom, -abs(value) / error)) if error else 0.0
    return Slope(value, (value - margin, value + margin), shared / hypot(shared, residual), p)
