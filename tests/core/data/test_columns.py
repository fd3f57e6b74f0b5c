"""Kinds of columns, fits with categories, and what is done to data before learning."""

import pickle
from math import isnan, log, nan

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from cases import CORPUS, needs_corpus

from mecviz import MecvizError
from mecviz.core.data import preparing, sample
from mecviz.core.data.columns import Data
from mecviz.formats.measurements import body
from mecviz.formats.measurements.reading import read_data


@pytest.fixture
def frame():
    random = np.random.default_rng(0)
    soil, sick = random.choice(["sand", "clay", "loam"], 60), random.choice(["yes", "no"], 60)
    water = random.uniform(1, 2, 60) + (soil == "clay")
    crop = water + (soil == "loam") - (sick == "yes") + random.uniform(1, 2, 60)
    return pd.DataFrame({"soil": soil, "sick": sick, "water": water, "crop": crop})


def test_kinds(frame):
    data = read_data(
        frame.assign(
            name=[f"p{i}" for i in range(60)],
            running=range(1, 61),
            plotID=np.arange(60) // 2 * 7,
            patient=[0, 1] * 30,
            acid=np.arange(60) * 3,
            typo=[*range(59), "l2"],
            wet=frame.water > 2,
        )
    )
    assert data.of_kind("numeric") == ["water", "crop", "patient", "acid"]
    assert data.of_kind("two-level") == ["sick", "wet"]
    assert data.of_kind("labels") == ["name", "running", "plotID"]
    assert (data.kind("soil"), data.kind("typo")) == ("many-level", "unusable")
    assert data.column("running")[-1] == 60
    assert (data.has("typo"), data.has("rain"), read_data({"1": [2]}).has(1)) == (True, False, True)


@pytest.mark.parametrize(
    ("x", "y", "fixed", "formula", "term"),
    [
        ("water", "crop", ["soil", "sick"], "crop ~ water + soil + sick", "water"),
        ("sick", "crop", ["soil"], "crop ~ sick + soil", "sick[T.yes]"),
        ("water", "sick", [], "I(1 * (sick == 'yes')) ~ water", "water"),
    ],
)
def test_categories_as_in_statsmodels(frame, x, y, fixed, formula, term):
    fit = smf.ols(formula, frame).fit()
    complete = read_data(frame).complete([x, y, *fixed])
    found = complete.slope(x, y, fixed)
    ends = fit.model.fit(cov_type="HC3" if y == "sick" else "nonrobust", use_t=True).conf_int().loc[term]
    expected = fit.params[term], *ends, fit.pvalues[term]
    assert (found.value, *found.interval, found.p) == pytest.approx(expected)
    assert "In sick, “yes” is 1 and “no” is 0." in complete.note
    assert ("3 levels of soil are held fixed by indicators" in complete.note) == bool(fixed)


def test_a_level_with_no_complete_row_gets_no_indicator(frame):
    frame.loc[frame.soil == "clay", "crop"] = frame.loc[:3, "soil"] = nan
    complete = read_data(frame).complete(["soil", "water", "crop"])
    fit = smf.ols("crop ~ water + soil", frame.dropna()).fit()
    assert complete.slope("water", "crop", ["soil"]).interval == pytest.approx(
        tuple(fit.conf_int().loc["water"])
    )
    assert complete.residuals("crop", ["soil", "water"]) == pytest.approx(list(fit.resid))
    assert (complete.rows, complete.gaps) == (fit.nobs, ("soil", "crop"))
    assert list(complete.columns["water"]) == list(frame.dropna().water)


def test_many_levels_are_never_taken_for_numbers(frame):
    complete = read_data(frame.assign(again=frame.soil)).complete(["soil", "again", "water", "crop"])
    for use in (
        complete.moments,
        lambda: complete.slope("soil", "crop", []),
        lambda: complete.residuals("soil", []),
    ):
        with pytest.raises(MecvizError, match="soil is a category with 3 levels: clay, loam and sand"):
            use()
    with pytest.raises(MecvizError, match="soil and again are collinear"):
        complete.slope("water", "crop", ["soil", "again"])


def test_sums_are_made_once_for_the_same_rows(frame, monkeypatch):
    frame.loc[0, "crop"] = nan
    data, passes, moments = read_data(frame), [], sample.moments
    monkeypatch.setattr(sample, "moments", lambda columns: passes.append(len(columns[0])) or moments(columns))
    data.complete(["sick", "water", "crop"]).moments()
    data.complete(["crop", "sick"]).slope("sick", "crop", [])
    sums = data.complete(["crop", "water"]).moments()
    assert passes == [59]
    assert np.array(sums.scatter) == pytest.approx(frame[1:][["crop", "water"]].cov().to_numpy() * 58)
    assert data.complete(["water"]).moments().means == pytest.approx([frame.water.mean()])
    assert pickle.loads(pickle.dumps(data)).complete(["crop", "water"]).moments() == sums
    assert passes == [59, 60]


def test_groups(frame):
    data = read_data(frame.assign(batch=[1, 2] * 30, year=[2020] * 30 + [2021] * 30, score=[1, 2, 3] * 20))
    found = dict(preparing.groupings(data))
    assert list(found) == ["soil", "sick", "batch", "year"]
    assert found["soil"] == frame.soil.value_counts().to_dict()
    assert "pool 2 groups of year (2020 and 2021)." in preparing.pooling_note(data, ["soil", "sick", "batch"])
    assert preparing.pooling_note(data, found) == ""
    clay = preparing.one_group(data, "soil", "clay")
    assert list(clay.column("crop")) == list(frame.crop[frame.soil == "clay"])
    assert not clay.has("soil")
    assert clay.changes == (f"Kept the {clay.rows} rows of 60 in which soil is “clay”.",)
    assert list(preparing.one_group(data, "year", "2021").column("crop")) == list(frame.crop[30:])
    with pytest.raises(MecvizError, match=r"no group “peat”\. It has .*clay"):
        preparing.one_group(data, "soil", "peat")


def test_groups_of_a_long_file_are_found_without_reading_every_column(frame, monkeypatch):
    long = pd.concat([frame] * 20).assign(year=np.repeat([1, 2, 3], 400), score=[1, 2, 3] * 400)
    data, read, column = read_data(long.to_csv(index=False)), [], body._column
    monkeypatch.setattr(body, "_column", lambda texts, mark: read.append(texts[0]) or column(texts, mark))
    assert preparing.groupings(data) == preparing.groupings(read_data(long))
    assert [title for title, _ in preparing.groupings(data)] == ["soil", "sick", "year"]
    assert len(read) <= 3


def test_a_group_has_only_its_own_levels():
    data = read_data({"farm": [*"aaaabbbb"], "soil": ["sand", "loam", None, "sand", *["clay"] * 4]})
    farm = preparing.one_group(data, "farm", "a")
    assert (farm.levels("soil"), str(list(farm.column("soil")))) == (("loam", "sand"), "[1.0, 0.0, nan, 1.0]")


def test_logarithms_and_leaving_out(frame):
    frame.loc[0, "crop"] = nan
    data = read_data(frame.assign(loss=[0, -2.5, *[1] * 58]))
    logs = preparing.logarithms(preparing.without(data, ["loss"]))
    assert logs.changes == ("Left out loss.", "Took logarithms of water and crop.")
    assert list(logs.column("water")) == [log(value) for value in frame.water]
    assert isnan(logs.column("crop")[0])
    assert list(data.column("water")) == list(frame.water)
    for titles, words in [
        (None, "loss is 0 or below in 2 rows, down to -2.5"),
        (["sick"], "sick is a category"),
    ]:
        with pytest.raises(MecvizError, match=words):
            preparing.logarithms(data, titles)
    with pytest.raises(MecvizError, match="no column rain"):
        preparing.without(data, ["rain"])


def test_a_subset_has_sums_of_its_own(frame):
    data = read_data(frame)
    data.complete(["sick", "crop"]).moments()
    half = preparing.subset(data, range(0, 60, 2)).complete(["sick", "crop"]).moments()
    assert half.rows == 30
    assert half.means == pytest.approx([(frame.sick[::2] == "yes").mean(), frame.crop[::2].mean()])


def test_simulated_columns_are_not_copied():
    columns = {"a": [1.0, 2.0, 3.0], "b": [2.0, 4.0, 9.0]}
    data = Data.of_numbers(columns)
    assert data.column("a") is columns["a"]
    assert data.complete(["a", "b"]).slope("a", "b", []).value == pytest.approx(3.5)


@needs_corpus
def test_the_sachs_conditions():
    data = read_data(CORPUS / "data" / "sachs-2005.csv")
    [(title, sizes)] = preparing.groupings(data)
    assert (title, len(sizes), sum(sizes.values())) == ("condition", 9, 7466)
    assert preparing.logarithms(preparing.one_group(data, title, "cd3cd28")).rows == sizes["cd3cd28"] == 853
