"""Measurements as people have them: files, frames and arrays."""

import io
import json
import pickle
import subprocess
import sys
import warnings
from math import nan
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import mecviz
from mecviz import MecvizError
from mecviz.formats.measurements import objects, sizes
from mecviz.formats.measurements.files import lines, opening
from mecviz.formats.measurements.reading import read_data
from mecviz.formats.source import Upload

REPORTED = (Path(__file__).parents[1] / "reported.jsonl").read_text(encoding="utf-8").splitlines()
WITH_DATA = [case for case in map(json.loads, REPORTED) if "data" in case]
WARNINGS = {
    "mean_and_sd.txt": [
        "The last 2 rows, from line 11, were left out: their numbers summarise the rows above."
    ],
    "total_in_german.txt": ["The last row, line 11, was left out: its numbers summarise the rows above."],
    "star_missing.txt": ["Dropped 1 of 9 rows for a missing value in soil."],
}


def values(data, title):
    return [None if np.isnan(value) else value for value in data.column(title)]


def words(data, title):
    return [None if code is None else data.levels(title)[int(code)] for code in values(data, title)]


@pytest.mark.parametrize("case", WITH_DATA, ids=lambda case: case["name"])
def test_reported(case):
    mec = mecviz.load(case["text"], keep_arrows=case["keep_arrows"])
    data = pd.read_csv(io.StringIO(case["data"]), dtype=case["frame"]) if "frame" in case else case["data"]
    if "refuses" in case:
        with pytest.raises(MecvizError, match=".*".join(case["refuses"])):
            mec.effect(*case["ask"], data=data)
        return
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        [only] = mec.effect(*case["ask"], data=data).cases
    assert only.estimate == pytest.approx(case["estimate"], abs=1e-4)
    assert [str(warning.message) for warning in caught] == WARNINGS.get(case["name"], [])


@pytest.mark.parametrize("nodes", [(), ("a", "b c")], ids=["by shape", "by names"])
@pytest.mark.parametrize(
    "text",
    [
        "a,b c\n1.5,-1200\n2,3\n",
        "a;b c\n1,5;-1.200\n2;3\n",
        "a\tb c\n1,5\t-1200\n2\t3\n",
        "a | b c\n1.5 | -1200\n2 | 3\n",
        '"a" "b c"\n"1" 1.5 -1200\n"2" 2 3\n',
        '"","a","b c"\n"1",1.5,-1200\n"2",2,3\n',
        "# a,b c\n1.5,-1200\n2,3\n",
        "Our trial,\nExported,2024\n\na,b c\n1.5,-1200\n2,3\n",
        "sep=;\na;b c;;\n1,5;-1200;;\n;;;\n2;3;;\nSource: ours\n",
        "a,b c\n1.5,-1200\na,b c\n# a remark\n2,3\n\x1a",
    ],
)
def test_the_header_is_found_with_or_without_nodes(text, nodes):
    data = read_data(Upload("data.csv", text.encode()), nodes)
    assert {title: values(data, title) for title in data.columns} == {"a": [1.5, 2], "b c": [-1200, 3]}


@pytest.mark.parametrize(
    ("text", "titles", "rows"),
    [
        ("z,y,x\n1,2,3\n4,5,7\n", ["z", "y", "x"], 2),
        ("The first trial\nz y x\n1 2 3\n4 5 7\n", ["z", "y", "x"], 2),
        ("dose,2019,2020\n1,2,3\n4,5,7\n", ["dose", "2019", "2020"], 2),
        (",0,1\n0,0.5,1.5\n1,2.5,3\n", ["0", "1"], 2),
        ("0,1,2\n0.5,1.5,4\n2.5,3,1\n", ["0", "1", "2"], 2),
        ("smokes,sick\nyes,no\nno,no\nno,yes\n", ["smokes", "sick"], 3),
        ("1.5e0 2.5e0 3\n4 5 7\n", ["X1", "X2", "X3"], 2),
        ("m,1.5,2\nf,4,5\nf,NA,6\n", ["X1", "X2", "X3"], 3),
    ],
)
def test_titles_with_no_nodes(text, titles, rows):
    for nodes in ((), titles):
        data = read_data(Upload("", text.encode()), nodes)
        assert (list(data.columns), data.rows) == (titles, rows)
        assert any("has no header" in note for note in data.notes) == ("X1" in titles)


@pytest.mark.parametrize("text", ["\n", "a -> b\n", "a\n1\n2\n"])
def test_what_is_no_table(text):
    with pytest.raises(MecvizError, match="is no table"):
        read_data(text)


@pytest.mark.parametrize(
    ("cells", "levels"),
    [
        ("yes No NO YES - ?", ("no", "yes")),
        ("TRUE FALSE NA true", ("false", "true")),
        ("treated control * control", ("control", "treated")),
        ("none some some none", ("none", "some")),
        ("+ - - +", ("+", "-")),
        ("day10 day2 day2 day10", ("day2", "day10")),
        ("AA Aa aa AA Aa aa", ("AA", "Aa", "aa")),
        ("A B 0 A B 0", ("0", "A", "B")),
    ],
)
def test_levels(cells, levels):
    column = cells.split()
    for source in ("x,y\n" + "".join(f"{cell},1\n" for cell in column), {"x": column}):
        assert read_data(source, ["x"]).levels("x") == levels


@pytest.mark.parametrize(
    ("cells", "error"),
    [
        ("1 2 low 1 2 1", "line 4 has “low”"),
        ("0 0 0 x 0 0", "line 5 has “x”"),
        ("<LOD <LOD <LOD 0.7 <LOD 0.9", "line 2 has “<LOD”"),
        ("1 2 1_0 3", "line 4 has “1_0”"),
        ("1 2 inf 3", "line 4 has “inf”"),
        ("5x 6x 7x 8x 9x 5x", "5 different values in 6 rows, such as “5x”, are too many for a category"),
    ],
)
def test_stray_words_make_no_category(cells, error):
    data = read_data("x,y\n" + "".join(f"{cell},1\n" for cell in cells.split()), ["x"])
    with pytest.raises(MecvizError, match=error):
        data.column("x")


COLUMNS = {
    "Dose": [1.5, None, 3.0, 4.0],
    "n": [1, 2, None, 7],
    "sick": [True, False, None, True],
    "soil": ["sand", None, "clay", "sand"],
}


@pytest.mark.parametrize(
    "make",
    [
        dict,
        pd.DataFrame,
        lambda columns: pd.DataFrame(columns).convert_dtypes(),
        lambda columns: pd.DataFrame(columns).convert_dtypes(dtype_backend="pyarrow"),
        lambda columns: pd.DataFrame(columns).astype({"soil": "category"}),
        pl.DataFrame,
        lambda columns: pl.LazyFrame(columns).cast({"soil": pl.Categorical}),
        pa.table,
        pa.record_batch,
        lambda columns: {title: pa.array(column) for title, column in columns.items()},
        lambda columns: {title: iter(column) for title, column in columns.items()},
        lambda columns: {**columns, "n": np.ma.masked_equal([1, 2, -9, 7], -9)},
        lambda columns: read_data(columns),
    ],
)
def test_every_kind_of_frame(make):
    data = read_data(make(COLUMNS), ["soil", "dose"])
    assert list(data.columns) == ["dose", "n", "sick", "soil"]
    assert (values(data, "dose"), values(data, "n")) == (COLUMNS["Dose"], COLUMNS["n"])
    assert (words(data, "sick"), words(data, "soil")) == (["true", "false", None, "true"], COLUMNS["soil"])


@pytest.mark.parametrize(
    ("column", "levels"),
    [
        (pd.Series([10, 2, nan, 2], dtype="category"), ("2", "10")),
        (pd.Categorical([10, 2, 10, 2]), ("2", "10")),
        (
            pd.Series(pd.Categorical(["low", "high"] * 2, ["low", "mid", "high"], ordered=True)),
            ("low", "high"),
        ),
        (pl.Series(["yes", "no"] * 2, dtype=pl.Enum(["yes", "no"])), ("no", "yes")),
        (pa.chunked_array([pa.array([3, 1, 3, 1]).dictionary_encode()]), ("1", "3")),
    ],
)
def test_declared_categories(column, levels):
    assert read_data({"x": column}).levels("x") == levels


def test_dates_are_neither_numbers_nor_levels():
    with pytest.raises(MecvizError, match="day is not numeric: row 1 has “2024-01-01"):
        read_data(pd.DataFrame({"day": pd.to_datetime(["2024-01-01", "2024-01-02"] * 3)})).column("day")


def test_a_column_that_is_not_needed_may_hold_anything():
    assert values(read_data({"a": [1, 2, 3], "odd": [(1, [2]), {}, None]}), "a") == [1, 2, 3]


def test_arrays_are_in_node_order_and_are_copied():
    table = np.array([[1.0, 2], [3, 5], [4, 9]])
    named, unnamed = read_data(table, [7, "a"]), read_data(table.astype(int))
    records = read_data(np.rec.fromarrays(table.T, names="p,q"))
    table[:] = 0
    assert values(named, "a") == values(unnamed, "X2") == values(records, "q") == [2, 5, 9]
    assert list(named.columns) == [7, "a"]


def test_an_encoding_can_be_named():
    upload = Upload("data.csv", "доза,вес\n1,2\n3,5\n".encode("cp1251"))
    assert values(read_data(upload, encoding="cp1251"), "вес") == [2, 5]
    with pytest.raises(MecvizError, match=r"is not UTF-8.*Save it as UTF-8"):
        read_data(upload)


@pytest.mark.parametrize(
    ("encoding", "options"),
    [
        ("utf-8-sig", {"lineterminator": "\r\n"}),
        ("cp1252", {"sep": ";", "decimal": ",", "na_rep": "NA"}),
        ("utf-16", {"sep": "\t", "quoting": 1}),
        ("utf-8", {"sep": " ", "na_rep": "*"}),
    ],
)
def test_a_long_file_is_read_in_batches(tmp_path, monkeypatch, encoding, options):
    monkeypatch.setattr(lines, "_LARGE", 1_000)
    random = np.random.default_rng(0)
    frame = pd.DataFrame({"é": random.normal(size=1_700), "late": None, "typo": random.normal(size=1_700)})
    frame.loc[::97, "é"] = nan
    frame.loc[1_200:, "late"] = random.choice(["wet", "dry"], 500)
    path = tmp_path / "long.csv"
    text = frame.to_csv(index=False, **options)
    path.write_bytes(text.replace(str(frame.typo[1_500])[-12:], "x").encode(encoding))
    data = read_data(path)
    assert values(data, "é") == [None if np.isnan(value) else value for value in frame["é"]]
    assert words(data, "late") == list(frame.late)
    with pytest.raises(MecvizError, match="line 1502 has"):
        data.column("typo")


def test_a_row_of_units_is_left_out():
    data = read_data("who,a,b\n,kg,[mm]\nAda,1,2\nBo,3,5\n")
    assert (values(data, "b"), data.notes) == (
        [2, 5],
        ("Line 2 has no number, so it was left out as a row of units or labels.",),
    )
    assert read_data("a,b\n<LOD,<LOD\n1,2\n<LOD,5\n").rows == 3


def test_spellings_of_a_level():
    soil = ["red löss", "red\xa0lo\u0308ss", "clay", "Clay."] * 2
    assert read_data({"soil": soil}).levels("soil") == ("clay", "Clay.", "red löss")
    assert "“clay” and “Clay.” count as different levels" in read_data({"soil": soil}).complete(["soil"]).note


def test_data_from_a_file_can_be_pickled():
    data = read_data("a,b\n1,x\n3,y\n")
    data.complete(["a"]).moments()
    assert words(pickle.loads(pickle.dumps(data)), "b") == ["x", "y"]


def test_a_thousands_separator_far_down():
    data = read_data("a;b\n" + "0,5;7\n" * 1_200 + "1.250,5;1.250\n", ["a", "b"])
    assert values(data, "a") == [0.5] * 1_200 + [1250.5]
    assert values(data, "b") == [7] * 1_200 + [1250]


def test_a_cell_may_wrap_but_a_quote_must_close():
    with pytest.raises(MecvizError, match="line 4 has “x”"):
        read_data('a,remark\n1,"two\nlines"\nx,\n2,\n', ["a"]).column("a")
    with pytest.raises(MecvizError, match="Line 2: a quotation mark is not closed"):
        read_data('a,remark\n1,"open\n2,b\n', ["a"])


def test_too_much_data_is_refused(tmp_path, monkeypatch):
    with pytest.raises(MecvizError, match="more than 100,000,000 values"):
        read_data(np.broadcast_to(0.0, (10**8, 2)))
    for module in (sizes, objects):
        monkeypatch.setattr(module, "MAX_VALUES", 10)
    monkeypatch.setattr(opening, "MAX_FILE_BYTES", 10**6)
    for source in ("a,b\n" + "1,2\n" * 6, pl.LazyFrame({"a": range(99), "b": range(99)})):
        with pytest.raises(MecvizError, match="more than 10 values"):
            read_data(source)
    (tmp_path / "big.csv").write_bytes(bytes(10**6 + 1))
    with pytest.raises(MecvizError, match=r"big\.csv is larger than 1 MB"):
        read_data(tmp_path / "big.csv")


@pytest.mark.slow
def test_no_library_is_needed():
    code = """
import sys
sys.modules.update(dict.fromkeys(["numpy", "scipy", "narwhals", "pandas"]))
from mecviz.formats.measurements.reading import read_data
from mecviz.formats.measurements.recognising import looks_like_measurements
for source in ("x,y\\n1,2\\n2,4\\n3,9\\n2,5\\n", {"x": [1, 2, 3, 2], "y": (2, 4, 9, 5)}):
    slope = read_data(source).complete("xy").slope("x", "y", [])
    print(looks_like_measurements(source), round(slope.value, 9))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["True", "3.5"] * 2
