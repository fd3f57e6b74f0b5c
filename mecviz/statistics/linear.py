"""The linear algebra of small scatter and covariance matrices, which are symmetric and positive definite."""

from collections.abc import Sequence
from math import log, sqrt
from operator import mul

Matrix = list[list[float]]

_ROUNDING = 1e-12  # of a column's variance: if no more is left beside the others, they determine it
_NEGLIGIBLE = 1e-5  # a standardised weight that takes no part in a collinearity


class Collinear(Exception):
    """`columns` are the positions of some that determine each other, or of one that is constant."""

    def __init__(self, columns: list[int]) -> None:
        self.columns = columns


def submatrix(matrix: Matrix, positions: Sequence[int]) -> Matrix:
    """The rows and columns at `positions`, in that order."""
    return [[matrix[i][j] for j in positions] for i in positions]


def cholesky(matrix: Matrix) -> Matrix:
    """The lower triangular L for which L Lᵀ is `matrix`.

    The square of `L[i][i]` is what is left of column i's variance beside the columns before it.
    Raises Collinear if the matrix is singular up to rounding, whatever the columns' units.

    Examples
    --------
    >>> cholesky([[4, 2], [2, 10]])
    [[2.0, 0.0], [1.0, 3.0]]
    """
    lower: Matrix = []
    for i, given in enumerate(matrix):
        row = _forward(lower, given[:i])
        left = given[i] - _dot(row, row)
        if not left > _ROUNDING * given[i]:
            weights = back_substitute(lower, row)
            least = _NEGLIGIBLE * sqrt(abs(given[i]))
            raise Collinear([*(j for j in range(i) if abs(weights[j]) * sqrt(matrix[j][j]) > least), i])
        lower.append([*row, sqrt(left), *[0.0] * (len(matrix) - i - 1)])
    return lower


def solve(matrix: Matrix, vector: Sequence[float]) -> list[float]:
    """Find the x for which `matrix` times x is `vector`. Raises Collinear."""
    lower = cholesky(matrix)
    return back_substitute(lower, _forward(lower, vector))


def log_determinant(matrix: Matrix) -> float:
    """Give the natural logarithm of the determinant. Raises Collinear."""
    return 2.0 * sum(log(row[i]) for i, row in enumerate(cholesky(matrix)))


def regress(matrix: Matrix, target: int, on: Sequence[int]) -> tuple[list[float], float]:
    """Regress one column on some others and a constant, and give the weights and what is left.

    What is left is a sum of squares from a scatter, and a variance from a covariance. Raises Collinear,
    with positions in `matrix`.

    Examples
    --------
    >>> regress([[4, 2], [2, 10]], 1, [0])
    ([0.5], 9.0)
    """
    positions = [*on, target]
    try:
        *lower, last = cholesky(submatrix(matrix, positions))
    except Collinear as fault:
        raise Collinear([positions[i] for i in fault.columns]) from None
    return back_substitute(lower, last[:-1]), last[-1] ** 2


def back_substitute(lower: Matrix, vector: Sequence[float]) -> list[float]:
    """Find the x for which Lᵀ x is `vector`. Only as many rows of L are read as `vector` has entries."""
    x = list(vector)
    for i in reversed(range(len(x))):
        x[i] /= lower[i][i]
        for j in range(i):
            x[j] -= lower[i][j] * x[i]
    return x


def _dot(a: Sequence[float], b: Sequence[float]) -> float:
    """Over the length of the shorter."""
    return sum(map(mul, a, b))


def _forward(lower: Matrix, vector: Sequence[float]) -> list[float]:
    """Solve L x = vector."""
    x: list[float] = []
    for i, row in enumerate(lower):
        x.append((vector[i] - _dot(row, x)) / row[i])
    return x
