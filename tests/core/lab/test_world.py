"""The world, against NumPy's algebra on its weights."""

from itertools import combinations, pairwise
from random import Random

import networkx as nx
import numpy as np
import oracle
import pytest
from cases import build

from mecviz import MEC, MecvizError, example, load, pausing
from mecviz.core.lab.world import LinearModel
from mecviz.public.mec import document_of


def known(mec):
    return document_of(mec).known


def covariance(world, nodes):
    return np.array([[world.covariance(a, b) for b in nodes] for a in nodes])


def total_effects(world, nodes):
    weights = np.array([[world.weights.get((a, b), 0) for b in nodes] for a in nodes])
    return np.linalg.inv(np.eye(len(nodes)) - weights)


@pytest.mark.parametrize("seed", range(8))
def test_every_dag_of_the_class_gives_the_same_covariance_and_the_same_rows(seed):
    random, nodes = Random(seed), range(5)
    dags = sorted(oracle.equivalent_dags(oracle.random_dag(random, 5)), key=sorted)
    first = LinearModel(known(build(dags, 5)), seed)
    expected = covariance(first, nodes)
    assert np.diag(expected) == pytest.approx(1)
    for dag in random.sample(dags, min(len(dags), 5)):
        graph = nx.DiGraph(sorted(dag))  # its nodes come in an order that follows the truth
        graph.add_nodes_from(nodes)
        world = LinearModel(known(load(graph).given(sorted(dag)[:1])), seed, dag)
        assert set(world.weights) == dag
        assert (covariance(world, nodes) == expected).all()
        assert world.sample(3, seed=1) == first.sample(3, seed=1)
        effects = total_effects(world, nodes)
        noise = np.linalg.inv(effects).T @ expected @ np.linalg.inv(effects)
        assert noise == pytest.approx(
            np.diag(np.diag(noise)), abs=1e-9
        )  # so the weights give that covariance
        for a, b in combinations(nodes, 2):
            assert (world.effect(a, b), world.effect(b, a)) == pytest.approx((effects[a, b], effects[b, a]))
            assert (world.effect(a, b) != 0) == nx.has_path(graph, a, b)


def test_rows_follow_the_model():
    mec = example("coffee")
    world, nodes = LinearModel(known(mec), 1), mec.nodes
    watched = np.array(list(world.sample(4000, seed=0).values()))
    assert np.cov(watched) == pytest.approx(covariance(world, nodes), abs=0.08)
    effects = total_effects(world, nodes)
    noise = np.diag(np.linalg.inv(effects).T @ covariance(world, nodes) @ np.linalg.inv(effects))
    for i, node in enumerate(nodes):
        rows = np.array(list(world.sample(4000, seed=0, do={node: 2}).values()))
        assert set(rows[i]) == {2}
        assert list(world.means({node: 2}).values()) == pytest.approx(2 * effects[i])
        assert rows.mean(axis=1) == pytest.approx(2 * effects[i], abs=0.08)
        cut = effects - np.outer(effects[:, i], effects[i])  # less the paths through the target
        assert np.cov(rows) == pytest.approx(cut.T @ np.diag(noise) @ cut, abs=0.12)


@pytest.mark.parametrize("do", [None, {"sleep": 2}])
def test_more_rows_begin_with_the_fewer(do):
    world = LinearModel(known(example("coffee")))
    assert {node: column[:10] for node, column in world.sample(11, 4, do).items()} == world.sample(10, 4, do)
    assert world.sample(2, 4, do) != world.sample(2, 5, do) != world.sample(2, None, do)


def test_one_seed_gives_other_noise_after_than_before():
    world = LinearModel(known(MEC(nodes=["a", "b"])))
    assert world.sample(3, 0)["b"] != world.sample(3, 0, {"a": 1})["b"]


def test_saved_seeds_keep_their_rows():
    """Saved work holds a seed and a size, so these values are part of the format."""
    world = LinearModel(known(example("sachs")), 0, example("sachs").sample(seed=0)[0].edges)
    found = [
        world.covariance("Erk", "Akt"),
        *world.sample(2, 0)["Akt"],
        *world.sample(2, 0, {"PKA": 2})["Akt"],
    ]
    assert found == pytest.approx(
        [0.8441782959, 0.0318927781, 0.0694408356, -0.7004235332, -1.0177981687], abs=1e-9
    )


def test_the_seed_draws_a_truth_that_the_knowledge_allows():
    mec = example("sachs").given("Akt -> Erk")
    for seed in range(3):
        assert set(LinearModel(known(mec), seed).truth) == set(mec.sample(seed=seed)[0].edges)


def test_every_child_moves_visibly():
    mec = example("sachs")
    for seed, dag in enumerate(mec.sample(6, seed=0)):
        world = LinearModel(known(mec), seed, dag.edges)
        assert min(abs(world.means({a: 2})[b]) for a, b in dag.edges) > 0.05


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda world: world.sample(-1), "number of rows"),
        (lambda world: world.sample(10**9), "Too many rows"),
        (lambda world: world.sample(1, seed=0.5), "seed must be"),
        (lambda world: world.sample(1, do="a"), "Expected do as a dict"),
        (lambda world: world.sample(1, do={"z": 1}), "Unknown node 'z'"),
        (lambda world: world.sample(1, do={"a": float("nan")}), "a must be set to a number"),
        (lambda world: world.sample(1, do={"a": "2"}), "a must be set to a number"),
        (lambda world: world.effect("a", "a"), "both a"),
        (lambda _: LinearModel(known(example("chain")), 0, [("a", "b"), ("c", "b")]), "not in the class"),
        (lambda _: LinearModel(known(MEC(undirected=pairwise(range(1201))))), "1,200 nodes at most"),
        (lambda _: LinearModel(known(MEC(undirected=combinations(range(52), 2)))), "50 parents at most"),
    ],
)
def test_bad_input_is_refused(ask, words):
    with pytest.raises(MecvizError, match=words):
        ask(LinearModel(known(example("chain"))))


def test_a_world_goes_on_after_pauses(monkeypatch):
    clock = iter(range(10**9))
    monkeypatch.setattr(pausing, "monotonic", lambda: next(clock))
    paused, plain = (known(MEC(undirected=combinations("abcd", 2))) for _ in range(2))
    for pauses in range(100):
        try:
            with pausing.time_slice(100):
                world = LinearModel(paused)
        except pausing.Paused:
            continue
        assert pauses
        assert world.weights == LinearModel(plain).weights
        return
    pytest.fail("the world made no progress")
