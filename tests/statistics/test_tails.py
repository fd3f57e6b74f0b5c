"""The tails against SciPy."""

from math import inf, isnan, nan

import pytest
from scipy import special

from mecviz.statistics.tails import chi2_upper, f_upper, t_quantile, t_two_sided

FREEDOMS = [1, 2, 3, 4.5, 9, 30, 200, 7_000, 1_000_000]


def close(expected):
    return pytest.approx(expected, rel=1e-7, abs=1e-300)


@pytest.mark.parametrize("df", FREEDOMS)
def test_t(df):
    for t in [0, 1e-4, 0.3, -1, 1.7, 1.75, 2.5, -6, 30, 1e4]:
        assert t_two_sided(t, df) == close(2 * special.stdtr(df, -abs(t)))
    for p in [1e-12, 0.001, 0.3, 0.6, 0.975, 0.999_999]:
        assert t_quantile(p, df) == close(special.stdtrit(df, p))


@pytest.mark.parametrize("df", FREEDOMS)
def test_chi_squared(df):
    for x in [1e-9, 0.5, df / 2, df, df + 1.9, df + 2.1, df + 5 * df**0.5, 3 * df, 900]:
        assert chi2_upper(x, df) == close(special.chdtrc(df, x))


@pytest.mark.parametrize("df1", [1, 2, 5, 40, 1_000])
def test_f(df1):
    for df2 in FREEDOMS:
        for f in [1e-6, 0.4, 1, 1.1, 3, 25]:
            assert f_upper(f, df1, df2) == close(special.fdtrc(df1, df2, f))


def test_the_ends():
    assert [t_two_sided(t, 5) for t in (0, inf, -1e200)] == [1, 0, 0]
    assert [chi2_upper(x, 5) for x in (-1e-12, 0, inf)] == [1, 1, 0]
    assert all(map(isnan, [t_two_sided(nan, 5), chi2_upper(nan, 5), f_upper(nan, 2, 5)]))
    assert t_quantile(0.5, 5) == 0
    with pytest.raises(ValueError, match="between 0 and 1"):
        t_quantile(1, 5)
