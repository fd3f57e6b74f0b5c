"""Covariance and correlation matrices, which would otherwise pass for a few rows of measurements."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import isclose, isnan, sqrt

from mecviz.errors import MecvizError
from mecviz.formats.tables import cells
from mecviz.formats.tables.numbers import is_number

EXTRA = 3  # rows or columns of means, spreads and counts that may stand beside a matrix
_FEW = 5
_ROUNDING = 0.02  # relative: the entries may have been printed with few digits


class IsMatrix(MecvizError):
    """The source is a covariance or correlation matrix."""


def refuse_symmetric(subject: str, columns: Sequence[Sequence[float]]) -> None:
    """Raise IsMatrix if these numeric columns are one, whole or with one triangle empty."""
    rows = len(columns[0]) if columns else 0
    if abs(rows - len(columns)) > EXTRA:
        return
    size = min(rows, len(columns))
    if size == 2 < rows:  # one pair of equal cells among a few rows may well be chance
        return
    for left in {0, len(columns) - size}:
        for top in {0, rows - size}:
            if _is_covariance([column[top : top + size] for column in columns[left : left + size]]):
                raise _refusal(subject)


def refuse_triangle(subject: str, splittings: Iterable[list[cells.Row]]) -> None:
    """Raise IsMatrix for a lower triangle under a row of names, as Tetrad writes a covariance matrix."""
    for top in splittings:
        rows = [[cell for cell in row if cell] for _, row in top[: cells.PREAMBLE + 1]]
        counts = [sum(map(is_number, row)) for row in rows]
        if 0 not in counts:
            continue
        names = len(counts) - 1 - counts[::-1].index(0)  # the last row with no number
        below = counts[names + 1 :]
        is_whole = len(below) == len(rows[names]) or len(rows) > cells.PREAMBLE
        if len(below) > 1 and is_whole and below == list(range(1, len(below) + 1)):
            raise _refusal(subject)


def _is_covariance(square: list[Sequence[float]]) -> bool:
    if len(square) < 2 or not all(column[i] > 0 for i, column in enumerate(square)):
        return False
    for i, j in combinations(range(len(square)), 2):
        both = [entry for entry in (square[i][j], square[j][i]) if not isnan(entry)]
        if not both or not isclose(both[0], both[-1], rel_tol=1e-6):
            return False
        if abs(both[0]) > (1 + _ROUNDING) * sqrt(square[i][i] * square[j][j]):
            return False
    # A few small whole numbers may be symmetric by chance.
    entries = {entry for column in square for entry in column if not isnan(entry)}
    return len(entries) > _FEW or any(entry % 1 for entry in entries)


def _refusal(subject: str) -> IsMatrix:
    return IsMatrix(
        f"{subject} is a covariance or correlation matrix. "
        "Give the measurements themselves, with a row for each observation."
    )
