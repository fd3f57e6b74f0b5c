"""Graphs and knowledge of other libraries: the real ones, and stand-ins for those that are not installed."""

import os
import subprocess
import sys
from collections import deque
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from mecviz import MecvizError, load
from mecviz.formats.tables.matrix import AmbiguousMatrix

CLASS = load("a -- b -> c <- d")
ARROWS = [("b", "c"), ("d", "c")]
COLLIDER = np.array([[0, 1, 0], [0, 0, 0], [0, 1, 0]])


def test_networkx():
    assert load(nx.DiGraph([("a", "b"), ("b", "a"), *ARROWS])) == CLASS
    assert load(nx.path_graph(4)).count() == 4
    assert load(nx.MultiGraph([(1, 2), (2, 1)])).undirected == ((1, 2),)
    assert [type(node) for node in load(nx.Graph([(np.int64(1), np.str_("x"))])).nodes] == [int, str]


def test_networkx_keeps_positions_both_ways():
    graph = nx.Graph([("a", "b"), ("b", "c")])
    graph.nodes["a"]["pos"] = np.array([1.0, 2.0])
    mec = load(graph).given("b -> c")
    assert mec.positions == {"a": (1, -2)}
    assert mec.to_networkx().nodes["a"]["pos"] == (1, 2)
    assert set(mec.to_networkx().edges) == {("a", "b"), ("b", "a"), ("b", "c")}


@pytest.mark.parametrize(
    "array",
    [COLLIDER, COLLIDER > 0, COLLIDER.tolist(), sparse.csr_array(COLLIDER), sparse.dok_array(COLLIDER)],
)
def test_arrays(array):
    with pytest.raises(AmbiguousMatrix):
        load(array)
    assert load(array, format="adjacency").directed == ((0, 1), (2, 1))
    assert load(array, format="pcalg").count() == 3


def test_frames():
    table = pd.DataFrame({"Source": [1, 2, 7], "Target": [3, 3, None]})
    assert repr((load(table).nodes, load(table).directed)) == "((1, 3, 2, 7), ((1, 3), (2, 3)))"
    names = ["cause", "effect", "other"]
    square = pd.DataFrame(COLLIDER, index=names, columns=names)
    assert load(square, format="adjacency").directed == (("cause", "effect"), ("other", "effect"))
    assert CLASS.given(pd.DataFrame({"from": ["b"], "to": ["a"]})).knowledge == (("b", "a"),)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (np.zeros((2, 3)), "no square matrix"),
        (np.array([[0, np.nan], [1, 0]]), "Row 1, column 2"),
        (np.array([["a", "b"], ["c", "d"]]), "must hold numbers"),
        (pd.DataFrame({"x": [1, 2, 3], "y": [1, 2, 3]}), "columns from and to"),
        (nx.Graph(), "no nodes"),
        (None, "from a NoneType"),
    ],
)
def test_errors_name_their_cause(source, cause):
    with pytest.raises(MecvizError, match=cause):
        load(source)


def stand_in(module, name, **attributes):
    """An object of a class of a library that is not installed, with the attributes that the real one has."""
    return type(name, (SimpleNamespace,), {"__module__": module})(**attributes)


def test_causaldag_and_pywhy_graphs():
    pdag = partial(stand_in, "graphical_models.classes.dags.pdag", "PDAG")
    assert load(pdag(nodes=set("abcd"), arcs=set(ARROWS), edges={frozenset("ab")})) == CLASS
    mixed = stand_in(
        "pywhy_graphs.classes.admg",
        "ADMG",
        nodes="abcd",
        directed_edges=ARROWS,
        undirected_edges=[("a", "b")],
    )
    assert load(mixed) == CLASS
    mixed.circle_edges = [("c", "d")]
    with pytest.raises(MecvizError, match="d o-> c"):
        load(mixed)


def run_python(code, **environment):
    root = Path(__file__).parents[3]
    command = [sys.executable, "-c", f"from mecviz import load\n{code}"]
    return subprocess.run(
        command, cwd=root, env=os.environ | environment, check=True, capture_output=True
    ).stdout


@pytest.mark.slow
def test_sets_are_read_in_the_same_order_in_every_process():
    code = (
        "import types\n"
        "edges = {frozenset(pair) for pair in zip('abcdef', 'bcdefg')}\n"
        "PDAG = type('PDAG', (types.SimpleNamespace,), {'__module__': 'causaldag'})\n"
        "mec = load(PDAG(nodes=set('abcdefg'), arcs=set(), edges=edges))\n"
        "print(mec.nodes, mec.given(tiers=[set('bdf'), set('aceg')]).steps)"
    )
    assert run_python(code, PYTHONHASHSEED="1") == run_python(code, PYTHONHASHSEED="2")


def test_text_and_tables_import_nothing_heavy():
    code = (
        "import sys\n"
        "load('a -- b').given('a < b').count(), load('from,to\\na,b')\n"
        "load('[(0, 1), (2, 1), (3, 1)]'), load([(0, 1)]), load('y ~ x'), load('|from|to|\\n|-|-|\\n|a|b|')\n"
        "print(*{'ipywidgets', 'lark', 'matplotlib', 'narwhals', 'networkx', 'numpy', 'pandas'}"
        " & set(sys.modules))"
    )
    assert run_python(code).strip() == b""


def test_lists_and_edge_views():
    arcs = [("a", "b"), ("b", "a"), *ARROWS]
    graph = nx.DiGraph(arcs)
    lists = [
        arcs,
        set(arcs),
        iter(arcs),
        [*map(list, arcs)],
        [{"a", "b"}, *ARROWS],
        ["a -- b", "b -> c <- d"],
    ]
    views = [graph.edges, graph.in_edges, graph.edges(data=True), nx.MultiDiGraph(graph).edges]
    assert [load(source) for source in lists + views] == [CLASS] * 10
    assert load(nx.Graph(ARROWS).edges).count() == 3
    assert load([(0, 1), (2, 1)]).directed == load([[0, 1], [2, 1]]).directed == ((0, 1), (2, 1))


def test_lingam_points_from_column_to_row():
    model = partial(stand_in, "lingam.direct_lingam", "DirectLiNGAM")
    fitted = model(adjacency_matrix_=COLLIDER.T * [0.01, 1, 0.8], causal_order_=[0, 2, 1])
    assert load(fitted).directed == ((0, 1), (2, 1))
    assert load(fitted, threshold=0.1).undirected == ((1, 2),)
    with pytest.raises(MecvizError, match="Fit it first"):
        load(model(adjacency_matrix_=None, causal_order_=None))


CONFOUNDED = np.array([[0, 0, 0], [0.5, 0, np.nan], [0, np.nan, 0]])


@pytest.mark.parametrize("format", [None, "pcalg"])
@pytest.mark.parametrize(
    "source",
    [
        stand_in("lingam.rcd", "RCD", adjacency_matrix_=CONFOUNDED),
        CONFOUNDED,
        CONFOUNDED.tolist(),
        repr(CONFOUNDED),
        pd.DataFrame(CONFOUNDED),
        str(pd.DataFrame(CONFOUNDED, index=list("abc"), columns=list("abc"))),
        "0,nan\nnan,0",
    ],
)
def test_nan_is_named_as_a_hidden_confounder(source, format):
    with pytest.raises(MecvizError, match=r"(between 1 and 2|Line \d).* hidden confounder"):
        load(source, format=format)


class Columns:
    """A table that gives its columns when it is iterated, as pairs would give arrows."""

    def __iter__(self):
        return iter([("a", "b"), ("b", "c")])


LOOK_ALIKES = [
    SimpleNamespace(nodes=set("abcd"), arcs=set(ARROWS), edges={frozenset("ab")}),
    SimpleNamespace(nodes="abcd", directed_edges=ARROWS, undirected_edges=[("a", "b")]),
    SimpleNamespace(nodes=lambda: {0, 1}, edges=lambda: {(0, 1)}),
    SimpleNamespace(adjacency_matrix_=COLLIDER),
    SimpleNamespace(adjacency_matrix_=COLLIDER, causal_order_=[0, 2, 1]),
    SimpleNamespace(G=nx.Graph(ARROWS)),
    SimpleNamespace(tolist=lambda: ARROWS, toarray=lambda: COLLIDER, shape=(3, 3)),
    SimpleNamespace(temporal_order=[], forbidden_edges=[], required_edges=ARROWS),
    type("Labelled", (), {"__array__": lambda self, *_, **__: COLLIDER})(),
    type("OutEdgeView", (Columns,), {})(),
    stand_in("pyagrum", "NewKindOfGraph", nodes=lambda: {0, 1}, edges=lambda: {(0, 1)}),
    Columns(),
]


@pytest.mark.parametrize("source", LOOK_ALIKES)
def test_an_object_is_never_read_by_what_it_happens_to_have(source):
    for use in [
        partial(load, format="adjacency"),
        CLASS.given,
        lambda source: CLASS.given(forbidden=source),
        lambda source: CLASS.given(tiers=source),
    ]:
        with pytest.raises(MecvizError, match=type(source).__name__):
            use(source)


def test_subclasses_load_as_their_bases_do():
    def mine(base):
        return type("Mine", (base,), {})

    assert load(mine(nx.DiGraph)(ARROWS)) == load(mine(list)(ARROWS)) == load("b -> c <- d")
    assert load(mine(pd.DataFrame)(ARROWS, columns=["from", "to"])) == load("b -> c <- d")
    assert load(COLLIDER.view(mine(np.ndarray)), format="adjacency").count() == 1


def test_pairs_as_knowledge_come_in_any_collection():
    pairs = [("a", "b")]
    graph = nx.DiGraph(pairs)
    for source in [
        *(kind(pairs) for kind in (set, iter, deque, np.array, pd.Series, dict.fromkeys)),
        *(dict(pairs).items(), graph.edges, graph.edges(), graph.in_edges, pd.MultiIndex.from_tuples(pairs)),
    ]:
        assert CLASS.given(source).knowledge == (("a", "b"),)


@pytest.mark.parametrize(
    "source", [3, b"a -> b", {"a": ["b"]}, object(), SimpleNamespace(nodes=1, arcs=2), range(3)]
)
def test_any_other_object_is_named(source):
    with pytest.raises(MecvizError, match=f"from a {type(source).__name__}"):
        load(source)
