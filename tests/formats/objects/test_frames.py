"""A data frame means the same in each of the real libraries."""

import narwhals as nw
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from mecviz import MecvizError, load
from mecviz.formats.tables.matrix import AmbiguousMatrix

pytestmark = pytest.mark.filterwarnings("error")

LIBRARIES = {
    "pandas": pd.DataFrame,
    "pandas with NA": lambda columns: pd.DataFrame(columns).convert_dtypes(),
    "pandas of categories": lambda columns: pd.DataFrame(columns).astype("category"),
    "polars": pl.DataFrame,
    "lazy polars": pl.LazyFrame,
    "pyarrow": pa.table,
    "pyarrow's batch": pa.record_batch,
    "narwhals": lambda columns: nw.from_native(pd.DataFrame(columns)),
    "lazy narwhals": lambda columns: nw.from_native(pl.LazyFrame(columns)),
}
COMPLETE = load("a -- b -- c -- d -- a -- c; b -- d")


@pytest.fixture(params=LIBRARIES.values(), ids=LIBRARIES)
def frame(request):
    return request.param


def test_knowledge_is_read_by_rows(frame):
    arrows = frame({"from": ["a", "c"], "to": ["b", "d"]})
    assert COMPLETE.given(arrows).knowledge == (("a", "b"), ("c", "d"))
    assert COMPLETE.given(forbidden=arrows).knowledge == (("b", "a"), ("d", "c"))
    flagged = frame({"to": ["b", "d"], "from": ["a", "c"], "rule": ["required", "forbidden"]})
    assert COMPLETE.given(flagged).knowledge == (("a", "b"), ("d", "c"))


def test_what_is_no_table_of_arrows_is_refused(frame):
    untitled = frame({"x": ["a", "c"], "y": ["b", "d"]})
    with pytest.raises(MecvizError, match="columns from and to"):
        COMPLETE.given(untitled)
    with pytest.raises(MecvizError, match="not a data frame"):
        COMPLETE.given(tiers=untitled)


def test_edge_tables(frame):
    mec = load(frame({"Source": [1, 2, 7], "Target": [3, 3, None]}))
    assert repr((mec.nodes, mec.directed)) == "((1, 3, 2, 7), ((1, 3), (2, 3)))"
    marked = frame({"n1": ["a", "b", "c"], "edge": ["--", "->", "<-"], "n2": ["b", "c", "d"]})
    assert load(marked) == load("a -- b -> c <- d")
    weighted = frame({"from": ["a", "c"], "to": ["b", "b"], "weight": [0.9, 0.1]})
    assert load(weighted, threshold=0.5) == load("a -- b; c")


@pytest.mark.parametrize("names", [{}, {"node": ["a", "b", "c"]}])
@pytest.mark.parametrize("entry", [int, bool, float])
def test_matrices(frame, names, entry):
    columns = {"a": [0, 0, 0], "b": [1, 0, 1], "c": [0, 0, 0]}
    square = frame(names | {title: list(map(entry, column)) for title, column in columns.items()})
    assert load(square, format="adjacency").directed == (("a", "b"), ("c", "b"))
    assert load(square, format="pcalg").count() == 3
    with pytest.raises(AmbiguousMatrix):
        load(square)


def test_a_matrix_with_a_blank_diagonal_and_numbers_for_names(frame):
    assert load(frame({"": [7, 8], "7": [None, 1], "8": [1, None]})) == load("7 -- 8")


def test_titles_may_repeat_in_pandas():
    assert load(pd.DataFrame([["a", "b", "x", "y"]], columns=["from", "to", "note", "note"])).count() == 2
    with pytest.raises(MecvizError, match="more than one row or column named “a”"):
        load(pd.DataFrame([[0, 1], [1, 0]], columns=["a", "a"]))


def test_a_lazy_frame_that_fails_is_named():
    with pytest.raises(MecvizError, match=r"Cannot read the LazyFrame \(polars\)"):
        load(pl.LazyFrame({"from": ["a"]}).select("to"))
