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
    """The rows and columns at `positions`, in that order.

    Parameters
    ----------
    matrix : Matrix
    positions : sequence of int

    Returns
    -------
    Matrix
    """
    return [[matrix[i][j] for j in positions] for i in positions]


def cholesky(matrix: Matrix) -> Matrix:
    """The lower triangular L for which L Lᵀ is `matrix`.

    The square of `L[i][i]` is what is left of column i's variance beside the columns before it.

    Parameters
    ----------
    matrix : Matrix

    Returns
    -------
    Matrix
        Square, with zeros above the diagonal.

    Raises
    ------
    Collinear
        If the matrix is singular, up to rounding. The columns' units have no bearing on that.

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
    """The x for which `matrix` times x is `vector`.

    Parameters
    ----------
    matrix : Matrix
        The matrix itself, not its Cholesky factor.
    vector : sequence of float

    Returns
    -------
    list of float

    Raises
    ------
    Collinear
        If the matrix is singular.
    """
    lower = cholesky(matrix)
    return back_substitute(lower, _forward(lower, vector))


def log_determinant(matrix: Matrix) -> float:
    """The natural logarithm of the determinant.

    Parameters
    ----------
    matrix : Matrix

    Returns
    -------
    float
        0 for a matrix with no rows.

    Raises
    ------
    Collinear
        If the matrix is singular.
    """
    return 2.0 * sum(log(row[i]) for i, row in enumerate(cholesky(matrix)))


def regress(matrix: Matrix, target: int, on: Sequence[int]) -> tuple[list[float], float]:
    """Least squares of one column on some others and a constant.

    Parameters
    ----------
    matrix : Matrix
        The scatter or the covariance of all the columns.
    target : int
        The position of the column to explain.
    on : sequence of int
        The positions of the columns that explain it.

    Returns
    -------
    weights : list of float
        One for each of `on`.
    residual : float
        The residual sum of squares from a scatter, or variance from a covariance. It is above 0.

    Raises
    ------
    Collinear
        If the columns of `on` determine each other or the target. Its positions are those of `matrix`.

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
    """The x for which Lᵀ x is `vector`.

    Parameters
    ----------
    lower : Matrix
        The triangle L. Only as many rows are read as `vector` has entries.
    vector : sequence of float

    Returns
    -------
    list of float
    """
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
