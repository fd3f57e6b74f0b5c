"""The test of independence with categories, against statsmodels' MANOVA and exact tests."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import fisher_exact
from scipy.stats.contingency import association as cramers_v
from statsmodels.multivariate.manova import MANOVA

from mecviz.statistics.categories import Determined, NoFreedom, Variable, association


def category(values):
    return Variable([float(value) for value in values], is_category=True)


def numbers(values):
    return Variable(list(values), is_category=False)


def indicators(values):
    return pd.get_dummies(values, drop_first=True).to_numpy(float)


@pytest.mark.parametrize(("first", "second"), [(3, 2), (3, 3), (5, 4), (4, None)])
def test_wilks_test_is_that_of_a_manova_within_cells(first, second):
    random = np.random.default_rng(first)
    a, c, d = random.integers(0, [first, 2, 3], (900, 3)).T
    z, noise = random.normal(size=(2, 900))
    b = random.integers(0, second, 900) if second else noise + z
    tested = indicators(b) if second else b[:, None]
    design = np.column_stack([tested, np.ones(900), indicators(3 * c + d), z])
    contrast = np.eye(design.shape[1])[: tested.shape[1]]
    table = MANOVA(indicators(a), design).mv_test([("b", contrast)]).results["b"]["stat"]
    found = association(
        category(a), (category if second else numbers)(b), [category(c), numbers(z), category(d)]
    )
    assert found.p == pytest.approx(table.loc["Wilks' lambda", "Pr > F"])


def test_the_strength_of_two_categories_is_cramers_v():
    a, b = np.random.default_rng(0).integers(0, [3, 4], (200, 2)).T
    assert association(category(a), category(b), []).correlation == pytest.approx(
        cramers_v(pd.crosstab(a, b))
    )


@pytest.mark.parametrize(("both", "alone"), [(1, 0), (1, 3), (2, 4), (3, 3)])
def test_a_few_coincidences_count_about_as_in_fishers_test(both, alone):
    rows = [(1, 1)] * both + [(1, 0), (0, 1)] * alone + [(0, 0)] * 290
    exact = fisher_exact([[both, alone], [alone, 290]]).pvalue
    assert exact / 5 < association(*map(category, zip(*rows, strict=True)), []).p < exact * 5


def test_what_cannot_be_tested_is_refused():
    with pytest.raises(Determined):
        association(category([0, 1, 2] * 9), numbers(range(27)), [category([2, 0, 1] * 9)])
    with pytest.raises(NoFreedom):
        association(category([0, 1, 2, 0]), category([0, 1, 2, 1]), [])
