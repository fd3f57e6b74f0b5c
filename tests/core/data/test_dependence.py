"""Rows that are not independent get a warning, and rows that are only sorted get none."""

import numpy as np
import pandas as pd
import pytest

from mecviz import load
from mecviz.core.data.dependence import dependence_warnings
from mecviz.formats.measurements.reading import read_data

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def said(frame):
    return " ".join(dependence_warnings(read_data(frame), ["a", "b", "no column"]))


def series(memory):
    rows = np.random.default_rng(1).normal(size=(500, 2))
    for row in range(1, 500):
        rows[row] += memory * rows[row - 1]
    return pd.DataFrame(rows, columns=["a", "b"])


def subjects(likeness=3):
    random, who = np.random.default_rng(0), np.repeat(np.arange(40), 15)
    a, b = likeness * random.normal(size=(2, 40))[:, who] + random.normal(size=(2, 600))
    return pd.DataFrame({"subject": who + 1, "a": a, "b": b})


def test_series_in_time():
    assert "not independent" in said(series(0.95))
    assert "not independent" in said(series(0.95).assign(day=range(500), arm=["x"] * 250 + ["y"] * 250))
    assert "not independent" in said(series(0.95).mask(series(0) > 1.5))
    assert "not independent" in said(series(0.95) > 0)
    assert "not independent" in said(series(0).add(np.arange(500) / 100, axis=0).assign(n=range(500)))
    assert not said(series(0))
    assert not said(series(0).assign(a=series(0.95).a))


@pytest.mark.parametrize("title", ["subject", "mouse"])
@pytest.mark.parametrize("label", [int, "no. {}".format])
def test_repeated_measurements_name_their_column_in_any_order(title, label):
    frame = subjects().sample(frac=1, random_state=0)
    frame[title] = frame.pop("subject").map(label)
    assert f"repeat 40 values of {title}" in said(frame)
    assert not said(subjects(likeness=0))


def test_a_node_is_a_subject_only_if_it_has_many_values():
    def as_node(labels):
        return dependence_warnings(
            read_data(subjects().assign(cage=labels).drop(columns="subject")), ["cage", *"ab"]
        )

    assert "cage" in as_node(subjects().subject)[0]
    assert "cage" in as_node(subjects().subject.map("no. {}".format))[0]
    assert "cage" not in " ".join(as_node(subjects().subject // 4))


@pytest.mark.parametrize("keys", [["a"], ["b"], ["age"], ["site"], ["site", "age"], ["site", "sex", "a"]])
@pytest.mark.parametrize("ascending", [True, False])
def test_sorted_rows_are_still_independent(keys, ascending):
    random = np.random.default_rng(0)
    age, site, sex = random.integers([20, 0, 0], [70, 4, 2], (600, 3)).T
    a = age / 15 + site + sex + random.normal(size=600)
    frame = pd.DataFrame({"age": age, "site": site, "sex": sex, "a": a, "b": a**2 + random.normal(size=600)})
    assert not said(frame.sort_values(keys, ascending=ascending))


def test_a_fit_and_an_effect_give_the_warning_and_show_it():
    mec = load("a -- b")
    for ask in (mec.fit, lambda data: mec.effect("a", "b", data=data)):
        with pytest.warns(UserWarning, match="not independent") as caught:
            result = ask(series(0.95))
        assert [warning.filename for warning in caught] == [__file__]
        assert "not independent" in str(result)


def test_subjects_that_are_too_many_for_a_category():
    frame = pd.concat([series(0), series(0)]).assign(who=[f"S{i}" for i in range(500)] * 2)
    assert "repeat 500 values of who" in said(frame)
