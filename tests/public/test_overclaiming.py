"""Intervals, tests and probabilities on rows that are not plain normal noise."""

import sys

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from mecviz import MecvizError, load

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CHAIN = load("a -- b -- c")
CONFOUNDED = load("x -> y <- z -> x", keep_arrows=True)


@pytest.fixture(params=["with NumPy", "without"])
def alone(request, monkeypatch):
    """Gives a call that turns a frame into text, after which the package may be without NumPy."""

    def as_text(frame):
        text = frame.to_csv(index=False)
        if request.param == "without":
            monkeypatch.setitem(sys.modules, "numpy", None)
        return text

    return as_text


def chain(rows=500, seed=0, change=lambda b, noise: b):
    a, *noise = np.random.default_rng(seed).normal(size=(4, rows))
    b = change(0.8 * a + noise[0], noise[2])
    return pd.DataFrame({"a": a, "b": b, "c": 0.8 * b + noise[1]})


@pytest.mark.parametrize(
    ("outcome", "kind", "words"),
    [
        (lambda x, noise: x + noise, "nonrobust", ""),
        (lambda x, noise: x + noise * (1 + 3 * x), "HC3", "spread of y is unequal"),
        (lambda x, noise: x + noise * (1 - 0.9 * x), "HC3", "spread of y is unequal"),
        (lambda x, noise: 1.0 * (x + noise > 1), "HC3", "y has just two values"),
    ],
)
def test_intervals_equal_statsmodels_and_say_their_kind(outcome, kind, words, alone, monkeypatch):
    random = np.random.default_rng(0)
    x, z = 1.0 * (random.random(800) < 0.2), random.choice(list("pqr"), 800)
    frame = pd.DataFrame({"x": x, "z": z, "y": outcome(x, random.normal(size=800))})
    expected = smf.ols("y ~ x + z", frame).fit(cov_type=kind, use_t=True).conf_int().loc["x"].tolist()
    effect = CONFOUNDED.effect("x", "y", data=alone(frame))
    interval, text = effect.cases[0].interval, str(effect)
    monkeypatch.undo()
    assert interval == pytest.approx(expected)
    assert words in text and ("HC3" in text) == (kind == "HC3")


def test_too_few_rows_for_an_interval_are_named():
    mec = load("x -> y", keep_arrows=True)
    assert "One row alone" in str(mec.effect("x", "y", data={"x": [1] + [0] * 9, "y": [1, 0] * 5}))
    assert "one outcome has 0 rows" in str(mec.effect("x", "y", data={"x": [0, 1] * 20, "y": [1] + [0] * 39}))


@pytest.mark.slow
def test_an_interval_covers_for_a_yes_or_no_outcome():
    random, mec, covered = np.random.default_rng(0), load("pill -> cured", keep_arrows=True), 0
    for _ in range(400):
        pill = random.random(500) < 0.1
        data = {"pill": pill, "cured": random.random(500) < np.where(pill, 0.35, 0.05)}
        low, high = mec.effect("pill", "cured", data=data).cases[0].interval
        covered += low <= 0.3 <= high
    assert covered >= 360


def test_two_categories_depend(alone):
    random = np.random.default_rng(0)
    shop = random.integers(0, 3, 300)
    basket = np.where(random.random(300) < 0.7, shop, random.integers(0, 3, 300))
    frame = pd.DataFrame(
        {"shop": np.array([*"pqr"])[shop], "basket": np.array(["bag", "box", "cart"])[basket]}
    )
    fit = load("shop; basket").fit(alone(frame))
    assert len(fit.rejected) == 1 and "Cramér's V" in str(fit) and "≈" not in str(fit)


def test_two_categories_given_a_number_are_marked(alone):
    rows = chain()
    fit = CHAIN.fit(alone(rows.assign(a=rows.a > 1, c=rows.c > 1)))
    assert not fit.rejected and "≈ marks an approximate test" in str(fit)


@pytest.mark.slow
def test_rare_events_reject_nothing():
    random, mec = np.random.default_rng(0), load("; ".join("abcdefghij"))
    fits = (mec.fit({node: random.random(300) < 0.02 for node in mec.nodes}) for _ in range(100))
    assert sum(bool(fit.rejected) for fit in fits) <= 5


@pytest.mark.parametrize("change", [lambda b, noise: b + noise, lambda b, noise: b + 1])
def test_an_experiment_that_only_shifts(change, alone):
    before = chain(1000).to_csv(index=False)
    assert CHAIN.weigh("b", before, alone(chain(100, 1, change)))[frozenset("a")] > 0.5


@pytest.mark.slow
@pytest.mark.parametrize("noise", [0.02, 1e-4])
def test_a_precise_experiment(noise):
    random, mec = np.random.default_rng(0), load("a -- b -- c -- a")

    def rows(size, b=None):
        a, *draws = random.normal(size=(3, size))
        b = a + noise * draws[0] if b is None else np.full(size, b)
        return {"a": a, "b": b, "c": b - 0.8 * a + noise * draws[1]}

    assert sum(mec.weigh("b", rows(500), rows(5, 1.0))[frozenset("a")] < 0.01 for _ in range(100)) <= 2


def test_few_rows_before_seldom_give_a_sure_wrong_answer():
    def weak(seed, *how):
        rows = chain(*how[:1], seed, *how[1:])
        return rows.assign(a=rows.a + 3 * np.random.default_rng([seed, 1]).normal(size=len(rows)))

    with pytest.warns(UserWarning, match="Only 6 rows"):
        found = [CHAIN.weigh("b", weak(i, 6), weak(i + 50, 100, lambda b, _: 0 * b + 2)) for i in range(30)]
    assert max(chances[frozenset()] for chances in found) < 0.95


@pytest.mark.parametrize(
    "again",
    [
        lambda rows: rows,
        lambda rows: rows[::-1][["c", "a", "b"]],
        lambda rows: rows[:8],
        lambda rows: pd.concat([rows[:40], chain(10, 1)]),
        lambda rows: pd.concat([rows, chain(900, 1)]),
        lambda rows: rows.to_csv(index=False, float_format="%.12g"),
    ],
)
def test_the_same_rows_before_and_after(again):
    with pytest.warns(UserWarning, match="same"):
        CHAIN.weigh("b", chain(), again(chain()))


def test_rows_of_few_levels_recur_by_chance():
    CHAIN.weigh("b", chain() > 0, chain(50, 1) > 0)
    with pytest.warns(UserWarning, match="same"):
        CHAIN.weigh("b", chain() > 0, (chain() > 0)[::-1])


@pytest.mark.parametrize(
    ("levels", "set_to"), [(("no", "yes"), "yes"), (("no", "yes"), "Yes"), ((False, True), True)]
)
def test_a_treatment_that_was_set(levels, set_to):
    random = np.random.default_rng(0)
    taken = random.random(400) < 0.5
    before = {"pill": np.array(levels)[1 * taken], "pain": -2.0 * taken + random.normal(size=400)}
    after = {"pill": [set_to] * 40, "pain": -2 + random.normal(size=40)}
    for rows in (after, pd.DataFrame(after).astype({"pill": "category"})):
        assert load("pill -- pain").weigh("pill", before, rows)[frozenset()] > 0.95


@pytest.mark.parametrize("scale", [1e-300, 1e-162, 1e160, 2e307])
def test_extreme_numbers_give_the_same_answers(scale):
    def answers(unit):
        before, after = chain() * unit, chain(4, 1, lambda b, _: 0 * b + 1) * unit
        case = CHAIN.given("b -> c").effect("b", "c", data=before).cases[0]
        (claim,) = CHAIN.fit(before).claims
        assert "nan" not in str(CHAIN.fit(before))
        return [*CHAIN.weigh("b", before, after).values(), case.estimate, *case.interval, *claim[3:]]

    assert answers(scale) == pytest.approx(answers(1))


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_a_slope_beyond_a_float_is_refused(scale):
    rows = chain()
    with pytest.raises(MecvizError, match="beyond the range"):
        str(load("a -- b").effect("a", "b", data={"a": rows.a * scale, "b": rows.b / scale}))
