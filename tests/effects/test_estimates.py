"""Data on its way in, estimates against statsmodels, and the table and plot that show them."""

import io
import sys

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from cases import CORPUS, needs_corpus

from mecviz import MEC, MecvizError, example
from mecviz.cli import main
from mecviz.core.questions import answers
from mecviz.core.questions.independence import relation
from mecviz.core.questions.question import Estimate
from mecviz.formats.measurements.reading import read_data
from mecviz.formats.source import Upload
from mecviz.public.mec import document_of

COFFEE = example("coffee")


@pytest.fixture
def frame():
    stress, *noise = np.random.default_rng(0).normal(size=(4, 200))
    coffee = 0.8 * stress + noise[0]
    sleep = 7 - 0.6 * coffee - 0.7 * stress + noise[1]
    return pd.DataFrame({"stress": stress, "coffee": coffee, "sleep": sleep, "focus": sleep + noise[2]})


def estimates(data):
    return [case.estimate for case in COFFEE.effect("coffee", "focus", data=data).cases]


def fitted(frame, y, columns):
    return sm.OLS(frame[y], sm.add_constant(frame[list(columns)])).fit()


def assert_as_statsmodels(cases, frame, x, y, kinds=("nonrobust",)):
    for case in cases:
        if case.adjust is None:
            assert (case.estimate, case.interval) == (0.0, (0.0, 0.0))
        else:
            model = fitted(frame, y, [x, *case.adjust]).model
            fits = [model.fit(cov_type=kind, use_t=True) for kind in kinds]
            expected = [pytest.approx((fit.params[x], *fit.conf_int().loc[x])) for fit in fits]
            assert (case.estimate, *case.interval) in expected


@pytest.mark.parametrize("rows", [5, 200])
def test_estimates_equal_statsmodels(frame, rows):
    for x, y in [("coffee", "focus"), ("sleep", "coffee"), ("focus", "stress")]:
        assert_as_statsmodels(COFFEE.effect(x, y, data=frame[:rows]).cases, frame[:rows], x, y)


@needs_corpus
def test_the_sachs_data():
    path = CORPUS / "data" / "sachs-2005.csv"
    raw = pd.read_csv(path)
    logs = np.log(raw[raw.condition == "cd3cd28"].drop(columns="condition"))
    cases = example("sachs").effect("Erk", "Akt", data=logs).cases
    assert [round(case.estimate, 4) for case in cases] == [0.6346, 0.6727, 0, 0.6733]
    assert_as_statsmodels(cases, logs, "Erk", "Akt", ["HC3"])  # the spread of Akt is far from equal
    with pytest.warns(UserWarning, match="reject this class|pool 9 groups of condition"):
        assert_as_statsmodels(
            example("sachs").effect("Raf", "Akt", data=path).cases, raw, "Raf", "Akt", ["nonrobust", "HC3"]
        )


@pytest.mark.parametrize("given", [[], ["sleep"], ["sleep", "stress"]])
def test_partial_correlations(frame, given):
    found = relation(document_of(COFFEE).known, "coffee", "focus", given).correlation(read_data(frame, ()))
    residuals = [fitted(frame, node, given).resid for node in ("coffee", "focus")]
    assert found.value == pytest.approx(np.corrcoef(residuals)[0, 1])
    assert found.p == pytest.approx(fitted(frame, "focus", ["coffee", *given]).pvalues["coffee"])


def test_units_and_offsets_do_not_matter(frame):
    rescaled = frame.assign(coffee=frame.coffee * 1e-200, stress=frame.stress + 1e6)
    assert estimates(rescaled) == pytest.approx([1e200 * value for value in estimates(frame)])


def test_an_array_is_in_node_order(frame):
    assert estimates(frame[list(COFFEE.nodes)].to_numpy()) == estimates(frame)


def test_a_case_that_needs_an_absent_column_has_no_estimate(frame):
    with pytest.warns(UserWarning, match="stress is not measured"):
        assert estimates(frame.drop(columns="stress")) == pytest.approx([*estimates(frame)[:2], None])


def test_an_exact_fit_is_no_fault():
    effect = MEC(undirected=[(1, 2)]).given([(1, 2)]).effect(1, 2, data={"1": [1, 2, 4], "2": [2, 4, 8]})
    assert effect.cases[0].interval == pytest.approx((2, 2))


def test_incomplete_rows_are_dropped_from_every_case_and_counted(frame):
    frame.loc[:2, "stress"] = frame.loc[2:4, "focus"] = frame.loc[50:, "sleep"] = np.nan
    for data in (frame, frame.convert_dtypes(), frame.to_dict("list"), frame.to_csv(na_rep="NA")):
        effect = COFFEE.effect("coffee", "focus", data=data)
        with pytest.warns(UserWarning, match="Dropped 5 of 200 rows for a missing value in focus or stress"):
            cases = effect.cases
        assert_as_statsmodels(cases, frame[5:], "coffee", "focus")
        assert "195 rows. Dropped 5" in str(effect)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda frame: frame.drop(columns="focus"), "no column focus. It has stress, coffee and sleep"),
        (lambda frame: frame.assign(focus="high"), "focus is not numeric: row 1 has “high”"),
        (lambda frame: frame.assign(focus=-np.inf), "focus has an infinite value in row 1"),
        (lambda frame: frame[:3], "Too few rows: a fit to the columns stress, coffee and focus needs 4"),
        (lambda frame: frame.assign(stress=3 * frame.coffee + 1), "stress and coffee are collinear"),
        (lambda frame: frame.assign(coffee=0.1), "coffee is constant"),
        (lambda frame: frame.rename(columns={"sleep": "coffee"}), "several columns named coffee"),
        (lambda frame: {"coffee": [1, 2], "focus": [1]}, "focus has 1 row, but coffee has 2"),
        (lambda frame: {"coffee": 1}, "coffee must be a list of numbers"),
        (lambda frame: frame.to_numpy().tolist(), "dict of columns, a NumPy array or a CSV file, not list"),
        (lambda frame: frame.to_numpy()[:, 1:], "3 columns, but it needs one for each of the 4 nodes"),
        (lambda frame: frame.to_numpy().T, "Transpose it"),
        (lambda frame: frame.coffee.to_numpy(), "needs rows and columns"),
        (lambda frame: "absent.csv", "no file absent.csv"),
        (lambda frame: frame.to_csv(header=False), "no header that names a node"),
        (lambda frame: "coffee,focus\n1,2\n3,4,5\n", "Line 3 has 3 cells, but the header has 2"),
        (lambda frame: "coffee,focus\n1,2\n3,low\n", "focus is not numeric: line 3 has “low”"),
        (lambda frame: "coffee;focus\n1;1,250\n3;4\n", "“1,250”, which may be a decimal or thousands"),
        (lambda frame: "coffee\tfocus\n1\t1,250\n3\t4\n", "may be a decimal or thousands"),
        (lambda frame: "coffee;focus\n1;1,5\n3;2.5\n", "line 3 has “2.5”, unlike the decimal mark"),
    ],
)
def test_bad_data_is_refused(frame, spoil, words):
    with pytest.raises(MecvizError, match=words):
        estimates(spoil(frame))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("café,b,remark\n1.5,-1200,good\n2,3,\n", "utf-8-sig"),
        ("café;b\r\n1,5;-1.200\r\n2;3\r\n", "cp1252"),
        ("café\tb\n1,5\t−1 200\n2\t3\n", "utf-16"),
        ('café,b\n"1,5","-1.200,0"\n2,3\n', "utf-8"),
        ('sep=,\nOn café and b,\n\nb,café\n"-1,200",1.5e0\n,\nb,café\n3,2\n', "utf-8"),
        ('"café" "b"\n"1" 1.5 -1200\n"2" 2 3\n', "utf-8"),
        ("CAFÉ,B,b\n1.5,0,-1200\n2,0,3\n", "utf-8"),
        ("rating,café,b\naverage,1.5,-1200\naverage,2,3\n", "utf-8"),
        ("# café b\n1.5 -1200\n2 3\n", "utf-8"),
        ("who,café,b\nAda,1.5,-1200\nBo,2,3\nTotal,3.5,-1197\nSource: ours\n", "utf-8"),
    ],
)
def test_files_as_people_save_them(text, encoding):
    data = read_data(Upload("data.csv", text.encode(encoding)), ["café", "b"])
    assert [list(data.column(node)) for node in ("café", "b")] == [[1.5, 2], [-1200, 3]]


def test_the_code_page_of_ignored_columns_does_not_matter():
    assert list(read_data(Upload("data.csv", "имя,a\nЖанна,1\n".encode("cp1251")), ["a"]).column("a")) == [1]


def test_measurements_are_not_taken_for_a_header_of_numbered_nodes():
    assert list(read_data("1,2,other\n3,2,1\n4,5,6\n", range(7)).column(1)) == [3, 4]


@pytest.mark.parametrize(
    ("value", "margin", "written"),
    [
        (0.63456, 0.0234, ("0.635", "0.611 to 0.658")),
        (-12345.6, 250, ("−12,346", "−12,596 to −12,096")),
        (2.5e-12, 1e-13, ("2.50e−12", "2.40e−12 to 2.60e−12")),
        (0.0, 0, ("0", "")),
    ],
)
def test_figures_keep_the_digits_that_matter(value, margin, written):
    assert answers.figures(Estimate(value, (value - margin, value + margin))) == written


def test_the_command(frame, tmp_path, capsys):
    frame.to_csv(tmp_path / "data.csv", sep=";", decimal=",")
    words = ["effect", "coffee", "coffee", "focus", "-k", "sleep -> focus"]
    assert main([*words, "--data", str(tmp_path / "data.csv")]) == 0
    printed = capsys.readouterr().out
    assert printed == f"{COFFEE.given('sleep -> focus').effect('coffee', 'focus', data=frame)}\n"
    assert "3 of the 6 DAGs" in printed
    assert answers.CAVEAT in printed
    assert main(["effect", "coffee", "coffee", "tea"]) == 1
    assert "Unknown node 'tea'" in capsys.readouterr().err


def test_the_command_prints_where_the_code_page_has_no_arrow(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main(["effect", "coffee", "coffee", "focus"]) == 0
    sys.stdout.flush()
    assert "sleep -> coffee" in sys.stdout.buffer.getvalue().decode("cp1252")


def test_names_stay_text(frame):
    x, y = "<b>$x^$</b>", "y\x1b[2J"
    effect = MEC(undirected=[(x, y)]).effect(x, y, data={x: frame.coffee, y: frame.focus})
    assert "<b>" not in effect._repr_html_()
    assert "&lt;b&gt;$x^$" in effect._repr_html_()
    assert "\x1b" not in str(effect)
    assert effect.figure()._repr_png_()


def test_the_plot_has_a_row_for_each_case_and_the_caveat(frame):
    effect = COFFEE.effect("coffee", "focus", data=frame)
    written = " ".join(artist.get_text() for artist in effect.figure().artists if hasattr(artist, "get_text"))
    for case in effect.cases:
        assert " ".join(answers.figures(Estimate(case.estimate, case.interval))) in written
    assert all(words in written for words in ("no effect", "adjust for stress", "25%", answers.CAVEAT))


def test_series_in_different_orders_are_not_paired_by_place():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(9, 3)), columns=["stress", "coffee", "focus"])
    with pytest.raises(MecvizError, match="stress and focus have different indexes"):
        example("coffee").effect("coffee", "focus", data={**frame, "focus": frame["focus"][::-1]})
