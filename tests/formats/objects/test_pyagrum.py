"""The real pyAgrum."""

import pyagrum as gum
import pytest

from mecviz import MecvizError, load

CLASS = load("a -- b -> c <- d")
NETWORK = gum.fastBN("a->b->c<-d")
CIRCLE, TAIL, ARROWHEAD = gum.EdgeMark_Circle, gum.EdgeMark_Tail, gum.EdgeMark_Arrowhead


def graph_of(kind, arcs=(), edges=()):
    graph = kind()
    graph.addNodes(4)
    for arc in arcs:
        graph.addArc(*arc)
    for edge in edges:
        graph.addEdge(*edge)
    return graph


def test_a_model_names_its_nodes():
    assert load(NETWORK) == load(gum.EssentialGraph(NETWORK)) == CLASS
    assert load(gum.fastMRF("a--b;b--c")) == load("a -- b -- c")
    assert load(gum.fastID("a->b->c<-d")) == CLASS


@pytest.mark.parametrize("kind", [gum.DiGraph, gum.DAG, type("Mine", (gum.DAG,), {})])
def test_a_bare_graph_is_named_by_its_ids(kind):
    assert load(graph_of(kind, [(0, 1), (1, 2), (3, 2)])).directed == (("1", "2"), ("3", "2"))


def test_other_graphs():
    for kind in (gum.MixedGraph, gum.PDAG):
        mec = load(graph_of(kind, [(1, 2), (3, 2)], [(0, 1)]))
        assert (mec.directed, mec.undirected) == ((("1", "2"), ("3", "2")), (("0", "1"),))
    assert load(graph_of(gum.UndiGraph, edges=[(0, 1), (1, 2), (2, 3)])).count() == 4
    assert load(gum.MarkovBlanket(NETWORK, "c")).directed == ((1, 2), (3, 2))


@pytest.mark.parametrize("kind", [gum.PAG, type("Mine", (gum.PAG,), {})])
def test_a_pag_is_refused_by_its_marks(kind):
    edges = [(0, 1, CIRCLE, ARROWHEAD), (1, 2, ARROWHEAD, ARROWHEAD), (2, 3, ARROWHEAD, CIRCLE)]
    with pytest.raises(MecvizError, match="as in a PAG, lie outside a CPDAG: 0 o-> 1, 1 <-> 2 and 3 o-> 2"):
        load(graph_of(kind, edges=edges))


def test_a_pag_of_plain_arrows_is_warned_of():
    pag = graph_of(gum.PAG, edges=[(0, 1, TAIL, ARROWHEAD), (1, 2, ARROWHEAD, TAIL)])
    with pytest.warns(UserWarning, match="A PAG allows hidden variables"):
        assert load(pag).directed == (("0", "1"), ("2", "1"))


def test_its_other_objects_are_refused_by_name():
    with pytest.raises(MecvizError, match=r"LazyPropagation \(pyagrum\)"):
        load(gum.LazyPropagation(NETWORK))
    with pytest.raises(MecvizError, match=r"BayesNet \(pyagrum\)"):
        CLASS.given(NETWORK)
