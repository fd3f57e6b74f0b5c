"""Random graphs as the real NumPy, pandas and networkx print and save them. None may load as another."""

import json
import random
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from mecviz import MecvizError, load
from mecviz.formats.source import Upload

WORDS = ["rain", "NA", "from", "to", "x'", "IL-6", "Sepal.Length", "Größe", "f(x)", "o", "cause", "effect"]
SIZES = [3, 4, 5, 8, 14, 31, 70]  # the last two wrap, and the last is cut short
NAMINGS = [
    lambda i: i,
    lambda i: i + 1,
    lambda i: f"V{i}",
    lambda i: f"a_rather_long_name_{i}",
    lambda i: f"blood pressure {i}",
    lambda i: WORDS[i] if i < len(WORDS) else f"w{i}",
]


def random_class(seed):
    random_ = random.Random(seed)
    size = SIZES[seed % len(SIZES)]
    names = [*map(NAMINGS[seed % len(NAMINGS)], range(size))]
    order = random_.sample(names, size)
    dag = nx.DiGraph()
    dag.add_nodes_from(names)
    for i in range(1, size):  # connected, since a list of edges cannot show a node alone
        dag.add_edges_from(
            (parent, order[i]) for parent in random_.sample(order[:i], min(i, random_.choice([1, 1, 2])))
        )
    return load(dag)


def shape(mec, name=str):
    arrows = {(name(u), name(v)) for u, v in mec.directed}
    return (
        {*map(name, mec.nodes)},
        arrows,
        {frozenset(map(name, edge)) for edge in mec.undirected},
        mec.knowledge,
    )


def prints(mec):
    """The form's name, its text, its format, and whether it shows the names."""
    graph = mec.to_networkx()
    entries = nx.to_numpy_array(graph, dtype=int)
    joined = entries | entries.T
    arrays = {
        "0/1": (entries, "adjacency"),
        "truth": (entries.T > 0, "pcalg"),
        "weights": (entries * -1.25e-5, "adjacency"),
        "int8": (entries.astype(np.int8), "adjacency"),
        "causal-learn": (joined * (1 - 2 * entries), None),
        "endpoints": (joined * (3 - (entries > entries.T)), None),
    }
    frames = {"edges": (nx.to_pandas_edgelist(graph), None)}
    for form, (array, format) in arrays.items():
        for show in (str, repr, lambda array: str(array.tolist())):
            yield f"NumPy {form}", show(array), format, False
        frames[form] = pd.DataFrame(array, index=list(graph), columns=list(graph)), format
    for form in ("edges", "0/1", "causal-learn"):
        frame, format = frames[form]
        yield f"pandas {form}", repr(frame), format, True
        yield f"pandas {form}", frame.to_string(line_width=60), format, True
        if form == "edges" or " " not in str(
            mec.nodes[0]
        ):  # a header with spaces in it is skipped, with a warning
            yield f"pandas {form}", frame.to_string(index=False), format, True
    edges = graph.edges
    for shown in (edges, repr(edges), set(edges), edges(data=True), repr(graph.in_edges), np.array(edges)):
        yield "networkx edges", str(shown), None, True
    yield "edge list", "\n".join(nx.generate_edgelist(graph)), None, True
    yield "dict", str(nx.to_dict_of_lists(graph)), None, True
    yield "GML", "\n".join(nx.generate_gml(graph)), None, True
    yield "node-link", json.dumps(nx.node_link_data(graph)), None, True


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:“NA” was read")
def test_each_print_loads_as_its_class_or_is_refused():
    loaded, refused = Counter(), Counter()
    for seed in range(40):
        mec = random_class(seed)
        numbered = {node: f"X{i}" for i, node in enumerate(mec.nodes, 1)}
        for form, text, format, has_names in prints(mec):
            try:
                read = load(Upload("", text.encode()), format=format)
            except MecvizError as refusal:
                refused[form] += 1
                assert "..." not in text or "cut short" in str(refusal), text
            else:
                loaded[form] += 1
                assert shape(read) == shape(mec, str if has_names else numbered.get), text
    assert refused.keys() - loaded.keys() == {"edge list", "dict"}
    assert loaded.keys() - refused.keys() == {"networkx edges", "GML", "node-link"}


@pytest.mark.parametrize("naming", NAMINGS[:4])
def test_a_wide_print_is_read_whole(naming):
    graph = nx.relabel_nodes(nx.path_graph(30), naming)
    assert load(nx.to_pandas_adjacency(graph).to_string(line_width=80)).count() == 30
    assert load(repr(nx.to_numpy_array(graph))).count() == 30
