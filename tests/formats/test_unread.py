"""A form that is not read gets an honest refusal, and an array's own conventions are not lost."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from mecviz import MecvizError, load
from mecviz.formats.source import Upload
from mecviz.formats.unread import NOT_RECOGNISED

GRAPH = nx.DiGraph(["ab", "bc", "ad", "ac"])
FORMS = {
    "yaml": "nodes:\n  - a\n  - b\nedges:\n  - from: a\n    to: b\n",
    "sif": "a\tpp\tb\nb\tpp\tc\n",
    "tgf": "1 a\n2 b\n3 c\n#\n1 2\n2 3\n",
    "col": "c x\np edge 3 2\ne 1 2\ne 2 3\n",
    "dl": "dl n=3\nformat=edgelist1\ndata:\n1 2\n2 3\n",
    "uai": "BAYES\n3\n2 2 2\n3\n1 0\n2 0 1\n2 1 2\n",
    "gxl": "<?xml version='1.0'?><gxl><graph><node id='a'/></graph></gxl>",
    "adjlist": "\n".join(nx.generate_adjlist(GRAPH)),
    "cyjs": json.dumps(nx.cytoscape_data(GRAPH)),
    "json": json.dumps(nx.adjacency_data(GRAPH)),
}


@pytest.mark.parametrize("suffix", FORMS)
def test_one_refusal_lists_what_is_read(suffix):
    with pytest.raises(MecvizError) as refusal:
        load(Upload(f"graph.{suffix}", FORMS[suffix].encode()))
    assert str(refusal.value).endswith(NOT_RECOGNISED)


@pytest.mark.parametrize("format", [None, "adjacency"])
def test_matrix_market_is_no_matrix_of_weights(format):
    text = "%%MatrixMarket matrix coordinate pattern general\n5 5 3\n1 2\n2 3\n4 5\n"
    with pytest.raises(MecvizError, match="This is Matrix Market, which mecviz does not read"):
        load(text, format=format, threshold=0)


@pytest.mark.parametrize("shape", [(3, 3), (3, 3, 1)])
def test_an_array_of_marks_is_not_recognised(shape):
    with pytest.raises(MecvizError, match="not recognised"):
        load(np.full(shape, "o-o"))


def test_an_array_keeps_the_names_that_it_carries():
    array = np.array([[0, 1, 0], [0, 0, 0], [0, 1, 0]]).view(
        type("Tensor", (np.ndarray,), {})
    )  # as gCastle's
    array.index = array.columns = pd.RangeIndex(3)
    assert load(array, format="adjacency").nodes == (0, 1, 2)
    array.index = array.columns = pd.Index(["rain", "wet", "hose"])
    assert load(array, format="adjacency").directed == (("rain", "wet"), ("hose", "wet"))


def test_a_one_sided_two_may_be_an_undirected_edge():
    with pytest.warns(UserWarning, match="The 2 between 0 and 1 was read as the weight of an arrow"):
        load(np.array([[0, 2, 0], [0, 0, 0], [0, 2, 0]]), format="adjacency")


def test_an_edge_table_may_have_a_wrapped_remark():
    assert (
        load('from,to,note\na,b,"seen twice\nin 2020, and since"\nb,c,"a \\"weak\\", late link"\n').count()
        == 3
    )
