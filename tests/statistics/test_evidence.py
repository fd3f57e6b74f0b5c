"""The test for a changed regression, against statsmodels' F tests with indicator columns."""

import numpy as np
import pytest
import statsmodels.api as sm

from mecviz.statistics.evidence import chance_of_change
from mecviz.statistics.moments import moments


@pytest.mark.parametrize(("later", "parents"), [(1, 0), (1, 2), (5, 1), (40, 3)])
def test_the_chance_of_a_change(later, parents):
    rows = np.random.default_rng(later).normal(size=(30 + later, parents + 1))
    rows[30:, -1] += 1
    plain = np.column_stack([np.ones(len(rows)), rows[:, :-1]])
    each_row = np.eye(len(rows))[:, 30:]
    restricted = sm.OLS(rows[:, -1], plain).fit()
    chances = [
        sm.OLS(rows[:, -1], np.column_stack([plain, further])).fit().compare_f_test(restricted)[1]
        for further in (each_row, each_row.sum(axis=1))
    ]
    found = chance_of_change(moments(rows[:30].T.tolist()), moments(rows[30:].T.tolist()))
    assert found == pytest.approx(min(1, 2 * min(chances)))
