"""Moments, linear algebra and slopes against NumPy, statsmodels and exact fractions."""

import sys
from fractions import Fraction

import numpy as np
import pytest
import statsmodels.api as sm

from mecviz.statistics.linear import Collinear, cholesky, log_determinant, regress, solve, submatrix
from mecviz.statistics.moments import moments, pooled
from mecviz.statistics.regression import slope, slope_from_moments


def table(rows=60, columns=5):
    random = np.random.default_rng(0)
    return (random.normal(size=(rows, columns)) @ random.normal(size=(columns, columns)) + 50).T


@pytest.fixture(params=["with NumPy", "without"])
def sums(request, monkeypatch):
    def without_numpy(columns):
        with monkeypatch.context() as patch:
            patch.setitem(sys.modules, "numpy", None)
            return moments(columns)

    return without_numpy if request.param == "without" else moments


@pytest.mark.parametrize("rows", [2, 60, 40_000])
def test_moments(sums, rows):
    columns = table(rows, 3)
    found = sums(columns.tolist())
    assert found.rows == rows
    assert found.means == pytest.approx(columns.mean(axis=1), rel=1e-12)
    assert np.array(found.scatter) == pytest.approx(np.cov(columns) * (rows - 1), rel=1e-11)


def test_an_offset_costs_no_digits_and_a_constant_has_no_scatter(sums):
    assert sums([[1e15 + 1, 1e15 + 2, 1e15 + 6], [0.1] * 3]).scatter == [[14, 0], [0, 0]]
    assert sums([[], []]) == (0, [0, 0], [[0, 0], [0, 0]])


def test_pooling_and_picking():
    columns = table()
    together = pooled(moments(columns[:, :7]), moments(columns[:, 7:])).of([3, 1])
    assert together.means == pytest.approx(columns[[3, 1]].mean(axis=1))
    assert np.array(together.scatter) == pytest.approx(np.cov(columns[[3, 1]]) * 59)


def test_linear_algebra():
    matrix = np.cov(table())
    assert np.array(cholesky(matrix.tolist())) == pytest.approx(np.linalg.cholesky(matrix))
    assert solve(matrix.tolist(), [1, 2, 3, 4, 5]) == pytest.approx(np.linalg.solve(matrix, [1, 2, 3, 4, 5]))
    assert log_determinant(matrix.tolist()) == pytest.approx(np.linalg.slogdet(matrix)[1])
    assert log_determinant(submatrix(matrix.tolist(), [])) == 0


@pytest.mark.parametrize("on", [[], [4], [3, 0, 2]])
def test_regress(on):
    columns = table()
    fit = sm.OLS(columns[1], np.column_stack([np.ones(60), *columns[on]])).fit()
    weights, residual = regress(moments(columns).scatter, 1, on)
    assert [*weights, residual] == pytest.approx([*fit.params[1:], fit.ssr])


def test_collinear_columns_are_named_whatever_their_units():
    a, b, c, *_ = table()
    scatter = moments([a * 1e9, b, c * 1e-9, a - 2 * c, np.full(60, 0.1)]).scatter
    for target, on, columns in [(3, [2, 1, 0], [2, 0, 3]), (0, [1, 4], [4])]:
        with pytest.raises(Collinear) as fault:
            regress(scatter, target, on)
        assert fault.value.columns == columns


def test_longley(sums):
    longley = sm.datasets.longley.load_pandas()
    fit = sm.OLS(longley.endog, sm.add_constant(longley.exog)).fit()
    titles = list(longley.exog)
    scatter = sums([*(longley.exog[title].tolist() for title in titles), longley.endog.tolist()]).scatter
    weights, residual = regress(scatter, 6, range(6))
    assert [*weights, residual] == pytest.approx([*fit.params[titles], fit.ssr], rel=1e-8)
    for x in titles:
        found = slope(
            [*(longley.exog[t].tolist() for t in titles if t != x), [*longley.exog[x]], [*longley.endog]]
        )
        expected = fit.params[x], *fit.conf_int().loc[x], fit.pvalues[x]
        assert (found.value, *found.interval, found.p) == pytest.approx(expected, rel=1e-7)


def exact_slope(z, x, y):
    def left(column, other):
        weight = sum(a * b for a, b in zip(column, other, strict=True)) / sum(b * b for b in other)
        return [a - weight * b for a, b in zip(column, other, strict=True)], weight

    z, x, y = (left([*map(Fraction, column)], [1] * len(column))[0] for column in (z, x, y))
    return float(left(y, left(x, z)[0])[1])


@pytest.mark.parametrize("apart", [1e-2, 1e-5, 1e-8])
def test_nearly_collinear_columns_keep_their_digits(apart):
    z, own, noise = np.random.default_rng(1).normal(size=(3, 30))
    columns = [z.tolist(), (z + apart * own).tolist(), (z + own + noise).tolist()]
    assert (slope_from_moments(moments(columns)) is None) == (apart < 1e-3)
    assert slope(columns).value == pytest.approx(exact_slope(*columns), rel=1e-6)


@pytest.mark.parametrize("unit", [1e-170, 1e170])
def test_squares_past_the_range_of_a_float(unit):
    z, x, y, *_ = table()
    plain, scaled = slope([z, x, y]), slope([z * unit, x, y * unit])
    assert (scaled.value / unit, scaled.correlation, scaled.p) == pytest.approx((plain.value, *plain[2:]))
