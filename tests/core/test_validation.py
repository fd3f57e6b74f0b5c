import os
import pickle
import subprocess
import sys
from itertools import combinations, pairwise, product
from random import Random

import numpy as np
import oracle
import pytest
from cases import classes

import mecviz
from mecviz import MEC, MecvizError, load
from mecviz.core.diagnosis import InvalidGraph
from mecviz.core.marked import MAX_NODES, MarkedGraph
from mecviz.core.reasons import why_compelled
from mecviz.graphs.basics import NeighbourMasks
from mecviz.graphs.meek import Closure
from mecviz.public.mec import document_of


def partly_directed_graphs():
    """All on 4 nodes, and seeded ones on 6."""
    random = Random(3)
    choices = [(4, ways) for ways in product(range(4), repeat=6)]
    choices += [(6, random.choices(range(4), (6, 2, 0.5, 4), k=15)) for _ in range(300)]
    for n, ways in choices:
        marked = list(zip(combinations(range(n), 2), ways, strict=True))
        directed = [pair if way == 1 else pair[::-1] for pair, way in marked if way in (1, 2)]
        yield MarkedGraph(list(range(n)), directed, [pair for pair, way in marked if way == 3])


def test_a_dag_gives_its_cpdag():
    for mec, dags in classes():
        loaded = load(MarkedGraph(list(mec.nodes), sorted(min(dags, key=sorted))))
        assert loaded == mec


def test_meeks_rules_complete_the_pattern():
    rules = set()
    for mec, dags in classes():
        dag = min(dags, key=sorted)
        adjacent = [{a + b - v for a, b in dag if v in (a, b)} for v in mec.nodes]
        pattern = {(a, b) for ends, b in oracle.v_structures(dag) for a in ends}
        closure = Closure(NeighbourMasks(adjacent), sorted(pattern), moral=False).closed()
        assert set(closure.arcs) == set(mec.directed)
        rules |= {firing.rule for firing in closure.firings.values()}
        assert all(why_compelled(document_of(mec).known.cpdag, a, b) for a, b in mec.directed)
    assert rules >= {1, 2, 3}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:The graph is not a CPDAG as given")
def test_any_graph_counts_its_extensions_or_has_a_witness():
    for graph in partly_directed_graphs():
        extensions = oracle.extensions(graph.directed, graph.undirected)
        try:
            mec = load(graph)
        except InvalidGraph as invalid:
            witness = {frozenset(edge) for edge in invalid.edges}
            kept = [
                [e for e in edges if frozenset(e) in witness] for edges in (graph.directed, graph.undirected)
            ]
            assert not extensions and not oracle.extensions(*kept)
        else:
            assert extensions and (not graph.undirected or mec.count() == len(extensions))


def test_the_constructor_takes_cpdags_alone():
    cpdags = {(mec.directed, mec.undirected) for mec, _ in classes() if len(mec.nodes) == 4}
    assert len(cpdags) == 185
    for graph in partly_directed_graphs():
        if len(graph.nodes) == 4:
            try:
                MEC(nodes=graph.nodes, directed=graph.directed, undirected=graph.undirected)
                accepted = True
            except MecvizError:
                accepted = False
            assert accepted == ((tuple(sorted(graph.directed)), tuple(graph.undirected)) in cpdags)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"undirected": list(pairwise("abcda"))}, "not chordal: . — . — . — . — . is a chordless cycle"),
        ({"undirected": [("a", "a")]}, "a has a self-loop"),
        ({"directed": list(pairwise("abca"))}, "directed cycle.*a → b → c → a"),
        ({"directed": [("a", "b")]}, "a → b is not compelled"),
        ({"directed": [("a", "c"), ("b", "c")], "undirected": [("c", "d")]}, "c → d is compelled"),
        (
            {"directed": [("a", "b")], "undirected": [("b", "a")]},
            "between a and b.*directed and as undirected",
        ),
        ({"undirected": ["ab"]}, "one is 'ab'"),
        ({"undirected": [("a", "b", "c")]}, "pairs of nodes"),
        ({"undirected": [("a", [])]}, "hashable"),
        ({"nodes": "abc"}, "as a list"),
        ({"nodes": range(MAX_NODES + 1)}, "the limit is 20,000"),
    ],
)
def test_bad_graphs_name_their_cause(arguments, message):
    with pytest.raises(MecvizError, match=message):
        MEC(**arguments)


@pytest.mark.parametrize(
    ("pair", "message"),
    [((1, 9), "Unknown node '9'"), ((1, 7), "no edge between 1 and 7"), ((1, 1), "self-loop")],
)
def test_bad_knowledge_names_its_cause(pair, message):
    with pytest.raises(MecvizError, match=message):
        mecviz.example("paper-2").given([pair])


def test_values_do_not_change():
    mec = mecviz.example("paper-2")
    known = mec.given([(3, 6), (1, 2), (3, 6)])
    assert (mec.knowledge, known.knowledge) == ((), (("3", "6"), ("1", "2")))
    assert known.without("3 -> 6").without([(1, 2)]) == mec
    assert pickle.loads(pickle.dumps(known)).count() == 32
    with pytest.raises(MecvizError, match="2 → 1 is not part of the knowledge"):
        known.without([(2, 1)])


def test_numpy_numbers_and_arrays_are_taken():
    mec = mecviz.example("paper-2")
    assert len(mec.sample(np.int64(2), seed=np.int64(2))) == 2
    assert mec.given(np.array([[1, 2], [3, 6]])).count() == 32
    assert mec.given(tiers=np.array([[1, 2], [3, 4]])) == mec.given(tiers=[[1, 2], [3, 4]])
    with pytest.raises(MecvizError, match="sample size must be a whole number from 0 up, not 1"):
        mec.sample(1.5)


def test_any_hashable_is_a_node():
    mec = MEC(undirected=[(1, "1"), ("1", (2, 3)), ((2, 3), 4.5)])
    assert mec.given([(1, "1")]).count() == 1
    assert mec.given([("(2, 3)", "4.5")]).knowledge == (((2, 3), 4.5),)
    assert MEC().count() == 1


def run(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, capture_output=True, check=True, env=os.environ | environment).stdout


@pytest.mark.slow
def test_results_do_not_depend_on_hash_order():
    code = """
import mecviz
mec = mecviz.MEC(undirected={frozenset(edge) for edge in mecviz.example("sachs").undirected})
print(ascii((mec.nodes, mec.explain(), list(mec.sample(1, seed=4)[0].edges), mec.rank_interventions())))
"""
    assert run(code, PYTHONHASHSEED="1") == run(code, PYTHONHASHSEED="2")


def test_counting_imports_no_front_end():
    code = """
import sys, mecviz
mecviz.example("sachs").given("PKC -> Raf").count(), mecviz.load("a -- b").count()
print([name for name in ("ipywidgets", "matplotlib") if name in sys.modules], end="")
"""
    assert run(code) == b"[]"
