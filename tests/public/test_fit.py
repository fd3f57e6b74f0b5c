"""A class against data: its claims, its likelihood, its stability, and the warnings of an effect."""

import io
import sys
from itertools import pairwise
from random import Random

import numpy as np
import oracle
import pandas as pd
import pytest
import statsmodels.api as sm
from cases import CORPUS, build, chordal_dag, needs_corpus
from public import linear_data
from public.linear_data import residuals, simulate

from mecviz import MEC, MecvizError, TooHard, example, learn, load
from mecviz.core.data.columns import Data
from mecviz.core.data.fit import NEAREST, ClassFit
from mecviz.public.mec import document_of

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

COFFEE = example("coffee")
ARCS = [("stress", "coffee"), ("stress", "sleep"), ("coffee", "sleep"), ("sleep", "focus")]


@pytest.fixture
def frame():
    return pd.DataFrame(simulate(COFFEE.nodes, ARCS, 300))


@pytest.fixture
def contrary(frame):
    return frame.assign(focus=frame.focus - 3 * frame.coffee)


@pytest.mark.slow
def test_claims_rejections_and_likelihoods_against_other_libraries():
    random, partly_rejected = Random(0), 0
    for seed in range(25):
        dags = oracle.equivalent_dags(oracle.random_dag(random, 5))
        mec = build(dags, 5)
        truth = [pair for pair in pairwise(mec.nodes) if random.random() < 0.6]
        data = simulate(mec.nodes, truth, 40, seed)
        fit = mec.fit(data)
        assert {claim[:3] for claim in fit.claims} == set(mec.independences())
        for a, b, given, correlation, p in fit.claims:
            assert correlation == pytest.approx(
                np.corrcoef([residuals(data, v, given) for v in (a, b)])[0, 1]
            )
            table = sm.add_constant(np.column_stack([data[v] for v in (a, *given)]))
            assert p == pytest.approx(sm.OLS(data[b], table).fit().pvalues[1])
        ps = [claim.p for claim in fit.claims]
        assert ps == sorted(ps)
        fails = np.maximum.accumulate(np.multiply(ps, range(len(ps), 0, -1))) <= 0.01  # Holm's adjusted p
        assert list(fit.rejected) == [claim for claim, no in zip(fit.claims, fails, strict=True) if no]
        partly_rejected += 0 < len(fit.rejected) < len(ps)
        for dag in sorted(dags, key=sorted)[:3]:
            assert fit.log_likelihood == pytest.approx(linear_data.log_likelihood(data, dag))
    assert partly_rejected > 3


@needs_corpus
def test_the_sachs_data():
    path = CORPUS / "data" / "sachs-2005.csv"
    raw = pd.read_csv(path)
    fit = example("sachs").fit(np.log(raw[raw.condition == "cd3cd28"].drop(columns="condition")))
    assert (round(fit.log_likelihood, 2), len(fit.claims), fit.rejected) == (-9660.98, 38, ())
    with pytest.warns(UserWarning, match="pool 9 groups of condition"):
        fit = example("sachs").fit(path)
    assert (len(fit.rejected), len(fit.claims)) == (32, 38)
    assert "The table leaves out 30 claims" in str(fit)


def test_a_fit_shows_as_a_table(frame, contrary):
    assert str(COFFEE.fit(frame)).startswith("The data do not reject this class. Of the 2 independences")
    fit = COFFEE.fit(contrary)
    assert repr(fit) == "<Fit: 2 of 2 claims rejected>"
    verdict, _, headings, worst, *_ = str(fit).splitlines()
    assert verdict == "The data reject this class. Of the 2 independences that it claims, 2 fail."
    assert headings.split() == ["Independent", "Given", "Correlation", "p", "Rejected"]
    assert worst.startswith("coffee and focus  sleep") and worst.endswith("< 0.001       yes")
    assert "<td" in fit._repr_html_()
    assert str(load("stress -- sleep").fit(frame)).startswith("Nothing to test.")
    assert "flatter" in str(learn(frame).fit(frame))


def test_claims_that_cannot_be_tested_are_counted_and_never_pass(frame):
    fit = COFFEE.fit(frame.drop(columns="stress"))
    assert ([claim.a for claim in fit.claims], fit.log_likelihood) == (["coffee"], None)
    assert "Not tested: 1 claim. The data has no column for stress." in str(fit)
    assert list(fit.stability(1)) == [("coffee", "sleep"), ("sleep", "focus")]
    assert str(fit).startswith("1 of the 2 claims was not tested.") and "equally" not in str(fit)
    assert repr(fit) == "<Fit: 0 of 1 claim rejected, 1 not tested>"
    fit = COFFEE.fit(frame.assign(focus=1))
    assert (fit.claims, fit.log_likelihood) == ((), None)
    assert str(fit).startswith("Nothing was tested.") and "constant" in str(fit)


def test_each_test_has_the_rows_that_are_complete_for_it(frame):
    whole = {claim.a: claim.p for claim in COFFEE.fit(frame).claims}
    fewer = COFFEE.fit(frame[50:])
    frame.loc[:49, "stress"] = np.nan
    fit = COFFEE.fit(frame)
    expected = whole | {claim.a: claim.p for claim in fewer.claims if claim.a == "stress"}
    assert {claim.a: claim.p for claim in fit.claims} == pytest.approx(expected)
    assert fit.log_likelihood == pytest.approx(fewer.log_likelihood)
    assert "at least 250 of 300 rows" in str(fit)


def test_stability_tells_a_strong_edge_from_a_weak_one_and_from_none():
    a, b, c, d = np.random.default_rng(0).normal(size=(4, 400))
    fit = load("a -- b -- c -- d").fit({"a": a, "b": a + b, "c": 0.12 * (a + b) + c, "d": d})
    shares = fit.stability(20, seed=0)
    assert shares["a", "b"] == 1 > shares["b", "c"] > 0.1 >= shares["c", "d"]
    assert shares == fit.stability()
    assert set(fit.stability(3, penalty=1000).values()) == {0}


def test_a_rare_level_may_be_absent_from_a_half(frame):
    shares = COFFEE.fit(frame.assign(focus=[True] + [False] * 299)).stability(6)
    assert shares["sleep", "focus"] < 1 == max(shares.values())


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda frame: example("chain").fit(frame), "no column for any node, such as a, b or c"),
        (lambda frame: COFFEE.fit(frame.assign(sleep=[*frame.sleep[1:], "oops"])), "“oops”"),
        (lambda frame: COFFEE.given("coffee -> sleep <- focus").fit(frame), "No DAG is left"),
        (lambda frame: COFFEE.fit(frame).stability(0), "half-samples must be a whole number from 1"),
        (lambda frame: COFFEE.fit(frame[:11]).stability(), "need 12, and the data has 11"),
    ],
)
def test_bad_fits_are_refused(frame, ask, words):
    with pytest.raises(MecvizError, match=words):
        ask(frame)


def test_too_many_claims_leave_the_likelihood(frame):
    fit = COFFEE.with_budget(5).fit(frame)
    assert fit.log_likelihood == COFFEE.fit(frame).log_likelihood
    with pytest.raises(TooHard, match="too many pairs"):
        str(fit)


def test_an_effect_warns_of_the_worst_claim(contrary):
    words = (
        "The worst is that coffee and focus are independent given sleep: their partial correlation is −0.9"
    )
    with pytest.warns(UserWarning, match=words) as caught:
        effect = COFFEE.effect("coffee", "focus", data=contrary)
    assert [warning.filename for warning in caught] == [__file__]
    assert words in str(effect).splitlines()[1]


def test_an_effect_warns_of_pooled_groups(frame):
    with pytest.warns(UserWarning, match="pool 2 groups of condition"):
        COFFEE.effect("coffee", "focus", data=frame.assign(condition=["old", "new"] * 150))


def test_a_bad_column_that_no_estimate_needs_does_not_stop_an_effect(frame):
    effect = COFFEE.effect("coffee", "focus", data=frame.assign(sleep=[*frame.sleep[1:], "oops"]))
    assert None not in [case.estimate for case in effect.cases]


def test_a_node_with_no_column_is_unmeasured(frame):
    effect = COFFEE.effect("coffee", "focus", data=frame.drop(columns="stress"))
    with pytest.warns(UserWarning, match="no estimate: stress is not measured") as caught:
        none, plain, stuck = effect.cases
    assert [warning.filename for warning in caught] == [__file__]
    assert (stuck.missing, stuck.estimate, stuck.interval) == ({"stress"}, None, None)
    assert (none.estimate, plain.estimate) == (0, pytest.approx(np.polyfit(frame.coffee, frame.focus, 1)[0]))
    assert "stress (not measured)" in str(effect)
    assert effect.figure()._repr_png_()
    with pytest.warns(UserWarning), pytest.raises(MecvizError, match="no estimate to draw"):
        stuck.mec.effect("coffee", "focus", data=frame.drop(columns="stress")).figure()
    with pytest.raises(MecvizError, match="no column focus"):
        COFFEE.effect("coffee", "focus", data=frame.drop(columns="focus"))


def test_an_estimate_does_without_a_node_that_has_no_column():
    mec = load("region -> water -> crop <- vigour <- region", keep_arrows=True)
    data = simulate(mec.nodes, mec.to_networkx().edges, 50)
    del data["vigour"]
    (case,) = mec.effect("water", "crop", data=data).cases
    slope = np.polyfit(*(residuals(data, node, ["region"]) for node in ("water", "crop")), 1)[0]
    assert (case.adjust, case.estimate) == ({"region"}, pytest.approx(slope))


def test_on_a_large_graph_the_check_keeps_near_the_question():
    mec = MEC(undirected=list(pairwise(range(600))))
    data = simulate(mec.nodes, [*mec.undirected, (299, 301)], 200)
    check = ClassFit(document_of(mec).known, Data.of_numbers(data), around=[300, 301])
    assert len({node for claim in check.tests.claims for node in claim[:2]}) == NEAREST
    assert check.tests.rejected[0][:3] == (299, 301, {300})


def test_on_a_dense_graph_the_check_keeps_to_its_work():
    mec = MEC(undirected=chordal_dag(Random(0), 300, keep=0.99))
    data = dict(zip(mec.nodes, np.random.default_rng(0).normal(size=(300, 200)), strict=True))
    claims = ClassFit(document_of(mec).known, Data.of_numbers(data), around=[0, 1]).tests.claims
    assert 0 < sum(len(claim.given) ** 3 for claim in claims) < 2_100_000


@pytest.mark.parametrize("encoding", ["cp1252", "cp1251", "ascii"])
def test_tables_print_aligned_in_any_code_page(contrary, monkeypatch, encoding):
    names = {"coffee": "café", "sleep": "сон", "stress": "לחץ"}
    mec = MEC(undirected=[tuple(names.get(node, node) for node in edge) for edge in COFFEE.undirected])
    data = contrary.rename(columns=names)
    with pytest.warns(UserWarning, match="reject"):
        effect = mec.effect("café", "focus", data=data)
    for result in (mec.effect("café", "focus"), mec.fit(data)):
        monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), encoding, newline=""))
        print(result, effect, effect.cases, repr(effect), sep="\n\n", flush=True)
        table = pipe.buffer.getvalue().decode(encoding).split("\n\n")[1].splitlines()
        assert len(table) > 2 and len(set(map(len, table))) == 1
