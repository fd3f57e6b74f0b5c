"""Rows and tables that summarise measurements, and are not measurements themselves."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from mecviz import MecvizError
from mecviz.formats.measurements.reading import read_data


def measured(rows, columns=4):
    table = np.random.default_rng(rows).normal(20, 5, size=(rows, columns)).round(2)
    return pd.DataFrame(table, columns=[*"abcdefgh"][:columns])


@pytest.mark.parametrize(
    "statistics",
    [
        "sum",
        "mean",
        "std",
        "count",
        "var sem",
        "mean std",
        "min max",
        "sum mean median",
        "max mean min",
        "all",
    ],
)
def test_summary_rows_are_left_out(statistics):
    frame = measured(560 if statistics == "mean std" else 12)
    summary = frame.describe() if statistics == "all" else frame.agg(statistics.split())
    whole = pd.concat([frame, summary.set_axis([f"項{i}" for i in range(len(summary))])])
    rounded = whole.round(2).rename_axis("plot")
    for source in (whole, whole.to_numpy("float32"), rounded.to_csv(), rounded.to_csv(sep=";", decimal=",")):
        data = read_data(source, [*"abcd"])
        assert list(data.column("d")) == pytest.approx(list(frame.d))
        assert "summarise the rows above" in data.notes[0]


def test_a_label_may_stand_in_a_column_of_numbers_or_levels():
    rows = "1,m,2.5,10.1\n2,f,3.5,30.2\n4,f,1.5,20.4\n3,m,4.8,50.7\n"
    for last in ("Итого,,12.3,111.4", ",Σ,12.3,111.4", "Σ,,3.075,111.4"):
        data = read_data(f"dose,sex,a,b\n{rows}{last}\n")
        assert (list(data.column("dose")), data.levels("sex")) == ([1, 2, 4, 3], ("f", "m"))
        assert data.notes == ("The last row, line 6, was left out: its numbers summarise the rows above.",)


def test_real_rows_stay():
    random = np.random.default_rng(0)
    design = np.array([*product((-1, 1), repeat=8)])
    answers = random.integers(1, 6, size=(40, 30))
    growth = np.arange(1, 9)[:, None] * [1.5, 2.25, 7.1]
    tables = [design, np.vstack([design, [0] * 8]), growth]
    tables += [np.vstack([answers, [same] * 30]) for same in (1, 3, 5)]
    for rows, columns, decimals, scale in product((5, 14, 40), (1, 2, 6), (0, 1), (1, 10)):
        tables += [(scale * random.normal(3, 1, size=(rows, columns))).round(decimals) for _ in range(5)]
    assert [table for table in tables if read_data(table).rows != len(table)] == []


@pytest.mark.parametrize("size", [2, 3, 8])
@pytest.mark.parametrize("method", ["cov", "corr"])
def test_matrices_are_refused_by_name(size, method):
    matrix = getattr(measured(30, size), method)().round(4)
    lower = matrix.where(np.tri(size, dtype=bool))
    ragged = "\n".join("\t".join(map(str, row[: i + 1])) for i, row in enumerate(matrix.to_numpy()))
    with_counts = pd.concat([matrix, pd.DataFrame(30, ["N"], matrix.columns)])
    sources = [matrix, matrix.to_numpy(), matrix.to_csv(), matrix.reset_index(), lower.to_csv(), lower.T]
    sources += [with_counts.to_csv()] if size > 2 else []
    sources += [matrix.to_csv(sep=";", decimal=",", index=False)]
    sources += ["/covariance\n30\n" + "\t".join(matrix) + f"\n{ragged}\n"]
    for source, nodes in product(sources, ((), list(matrix))):
        with pytest.raises(MecvizError, match="is a covariance or correlation matrix"):
            read_data(source, nodes)


def test_a_square_table_of_measurements_is_read():
    assert read_data(measured(4)).rows == 4
    assert read_data(np.array([[1, 1, 0], [1, 1, 0], [0, 0, 1], [1, 0, 1]])).rows == 4
    assert read_data({"a": [6.4, 2.5, 1], "b": [2.5, 7.5, 3]}).rows == 3


@pytest.mark.parametrize("sign", [1, -1])
def test_the_last_row_of_running_totals_stays(sign):
    steps = np.random.default_rng(0).poisson([20, 9, 5], (60, 3))
    assert read_data(sign * np.r_[steps, [[0, 0, 0]]].cumsum(0)).rows == 61
