"""Random classes are what their kinds say, and carry a truth that their names do not give away."""

from collections import Counter
from itertools import combinations
from random import Random

import networkx as nx
import pytest

import mecviz
from mecviz.examples import generators

KINDS = "chordal", "tree", "dag", "paper"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n", [1, 2, 3, 7, 20])
def test_the_class_is_that_of_its_truth(kind, n):
    for seed in range(4):
        mec = mecviz.random_class(n, kind, 0.3, seed)
        assert mec.nodes == tuple(range(n)) and nx.is_directed_acyclic_graph(mec.truth)
        assert mecviz.load(mec.truth) == mec
        assert kind == "dag" or (not mec.directed and nx.is_connected(mec.truth.to_undirected()))
        assert kind != "tree" or mec.count() == n


def test_joining_parents_adds_what_the_definition_does():
    for seed in range(20):
        dag = nx.DiGraph(generators.any_dag(12, 0.5, Random(seed)))
        if all(v in dag and dag.in_degree(v) for v in range(1, 12)):
            for v in reversed(range(12)):
                dag.add_edges_from(combinations(sorted(dag.pred[v]), 2))
            assert set(generators.chordal_dag(12, 0.5, Random(seed))) == set(dag.edges)
            assert set(generators.paper_dag(12, 0.5, Random(seed))) == set(dag.edges)


def test_a_seed_keeps_its_draw_and_outlasts_saving():
    mec = mecviz.random_class(6, density=0.3, seed=0)
    assert sorted(mec.truth.edges) == [(0, 1), (0, 2), (0, 5), (2, 3), (2, 4)]
    assert set(mecviz.load(mec.export("json")).truth.edges) == set(mec.truth.edges)
    assert len({mecviz.random_class(12).undirected for _ in range(3)}) > 1


def test_every_rooted_tree_is_as_likely():
    drawn = Counter(frozenset(mecviz.random_class(3, "tree", seed=seed).truth.edges) for seed in range(450))
    assert len(drawn) == 9 and all(30 < times < 70 for times in drawn.values())


@pytest.mark.parametrize("kind", KINDS)
def test_knowledge_is_true_and_reaches_k(kind):
    for k in (2, 3, 5):
        mec = mecviz.random_class(25, kind, 0.2, seed=k, k=k)
        largest = max(map(len, nx.find_cliques(nx.Graph(mec.undirected))), default=0)
        assert set(mec.knowledge) <= set(mec.truth.edges)
        assert mec.max_clique_knowledge == min(k, largest)


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ({"n": 0}, "number of nodes"),
        ({"n": 2001}, "up to 2,000"),
        ({"n": 10**9, "kind": "tree"}, "up to 20,000"),
        ({"kind": "ring"}, "'chordal', 'tree', 'dag' or 'paper'"),
        ({"density": float("nan")}, "from 0 to 1"),
        ({"density": "0.1"}, "from 0 to 1"),
        ({"seed": 0.5}, "seed"),
        ({"k": 1}, "two nodes"),
        ({"kind": "paper", "density": 0}, "No connected graph"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(mecviz.MecvizError, match=cause):
        mecviz.random_class(**{"n": 3} | arguments)
