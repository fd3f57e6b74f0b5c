"""Weights, thresholds, and matrices of endpoint marks."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from mecviz import MecvizError, load

ESTIMATE = np.array([[0, 0.7, 3e-4], [2e-5, 0, -1e-5], [4e-5, -0.9, 0]])
ROWS = [(u, v, ESTIMATE[u, v]) for u in range(3) for v in range(3) if u != v]
TABLE = pd.DataFrame(ROWS, columns=["from", "to", "weight"])
BOOTSTRAP = (
    "from,to,strength,direction\na,b,1,0.9\nb,a,1,0.1\nc,b,0.8,1\nb,c,0.8,0\na,c,{0},0.5\nc,a,{0},0.5\n"
)


@pytest.mark.parametrize(
    "source",
    [ESTIMATE, str(ESTIMATE), pd.DataFrame(ESTIMATE).to_csv(), TABLE, TABLE.to_csv(), ROWS, str(TABLE)],
)
def test_an_estimate_asks_for_a_threshold(source):
    format = "adjacency" if source is ESTIMATE or (isinstance(source, str) and "from" not in source) else None
    with pytest.raises(MecvizError, match="threshold="):
        load(source, format=format)
    pruned = load(source, format=format, threshold=0.7)
    assert (len(pruned.nodes), len(pruned.directed), pruned.count()) == (3, 2, 1)
    assert load(source, format=format, threshold=1).directed == ()


def test_a_threshold_prunes_a_networkx_graph():
    graph = nx.from_numpy_array(ESTIMATE, create_using=nx.DiGraph)
    assert (
        load(graph, threshold=0.3).directed == load(graph.edges, threshold=0.3).directed == ((0, 1), (2, 1))
    )


def test_a_row_of_weight_zero_keeps_its_nodes_and_is_no_edge():
    mec = load("from;to;Weight\na;b;0,5\nb;c;0,0\n")
    assert (mec.nodes, mec.undirected) == (("a", "b", "c"), (("a", "b"),))


def test_a_bootstrap_keeps_the_commoner_direction():
    assert load(BOOTSTRAP.format(0)) == load(BOOTSTRAP.format(0.1), threshold=0.5) == load("a -> b <- c")
    with pytest.warns(UserWarning, match="strength of just 0.1"):
        load(BOOTSTRAP.format(0.1) + "a,d,0,0\n")


def test_unequal_opposite_weights_are_remarked_on():
    with pytest.warns(UserWarning, match="X1 – X2 is undirected"):
        load("0 1.4 0\n0.001 0 0\n0 0 0", format="adjacency")


def test_a_threshold_with_no_weights_is_remarked_on():
    with pytest.warns(UserWarning, match="threshold was not used"):
        assert load("a -- b", threshold=2).count() == 2


@pytest.mark.parametrize("threshold", [-1, float("nan"), "0.3", True])
def test_a_threshold_is_a_number(threshold):
    with pytest.raises(MecvizError, match="number from 0 up"):
        load(ESTIMATE, threshold=threshold)


@pytest.mark.parametrize("format", [None, "pcalg", "adjacency"])
def test_endpoint_marks_keep_their_arrows_whatever_the_format(format):
    for marks in ("0 2 0\n3 0 3\n0 2 0", "0 -1 0\n1 0 1\n0 -1 0"):
        assert load(marks, format=format).directed == (("X1", "X2"), ("X3", "X2"))
    with pytest.raises(MecvizError, match="X1 o-> X2"):
        load("0 2\n1 0", format=format)


def test_the_prompt_for_a_direction_names_lingam():
    with pytest.raises(MecvizError, match=r'format="pcalg" \(pcalg, LiNGAM\)'):
        load("0 0.5\n0 0")


NAMED = pd.DataFrame([[0, 1, 0], [0, 0, 0], [0, 1, 0]], index=["1a", "b c", "d"], columns=["1a", "b c", "d"])


@pytest.mark.parametrize("saved", [lambda frame: frame, pd.DataFrame.to_csv])
def test_columns_are_matched_to_rows_by_name(saved):
    from_r = NAMED.set_axis(["X1a", "b.c", "d"], axis="columns").iloc[:, [1, 2, 0]]
    assert set(load(saved(from_r), format="adjacency").directed) == {("1a", "b c"), ("d", "b c")}
    with pytest.raises(MecvizError, match=r"3 rows and 4 columns\. No row matches the column “total”"):
        load(saved(NAMED.assign(total=2)))
    with pytest.raises(MecvizError, match="No column matches the row “d”"):
        load(saved(NAMED.drop(columns="d")))


def test_a_frame_with_its_names_in_the_first_column():
    assert load(NAMED.reset_index(), format="adjacency") == load(NAMED, format="adjacency")


@pytest.mark.parametrize("blank", [np.nan, None, "-"])
def test_a_blank_diagonal_in_a_frame(blank):
    frame = pd.DataFrame([[blank, 1], [1, blank]], index=["a", "b"], columns=["a", "b"])
    assert load(frame) == load(frame.to_csv()) == load("a -- b")
