"""Estimates against exact figures, the advice that follows from them, and the strategies that take it."""

import re
from itertools import combinations
from math import log2
from random import Random
from statistics import fmean, median

import networkx as nx
import oracle
import pytest
from cases import chordal_dag, with_knowledge
from page import html, send, text

import mecviz
from mecviz import MEC
from mecviz.experiments import ranking
from mecviz.experiments.estimates import Estimator
from mecviz.experiments.outcomes import ParentSets
from mecviz.experiments.pieces import Pieces
from mecviz.experiments.strategies import DEGREE, INFORMATION, MINIMAX, Game
from mecviz.public.mec import document_of


def wide(seed):
    """Overlapping cliques of 18 to 25 nodes, with sparse branches."""
    random, cliques = Random(seed), [range(24)]
    for first in range(24, 54, 10):
        cliques.append([*random.sample(cliques[-1], random.randint(8, 15)), *range(first, first + 10)])
    edges = {edge for clique in cliques for edge in combinations(sorted(clique), 2)}
    return MEC(undirected=[*sorted(edges), *((random.randrange(v), v) for v in range(54, 64))])


def test_the_size_of_any_set_of_parents_equals_brute_force():
    for mec, left, _ in with_knowledge()[::5]:
        known = document_of(mec).known
        counter = known.cpdag.counter
        for tally in counter.tallies(known.arcs) if left else ():
            estimator = Estimator(ParentSets(tally, counter.adjacent))
            for v in tally.flowers.tree.vertices:
                sizes, near = oracle.outcomes(left, v), counter.adjacent[v]
                for parents in (frozenset(s) for r in range(len(near) + 1) for s in combinations(near, r)):
                    dags = estimator.dags_left(v, parents) * len(left) // tally.count
                    assert dags == sizes[parents | known.cpdag.parents[v]]


def test_estimates_agree_with_the_exact_figures():
    bits, expected, worst = [], [], []
    for seed in range(8):
        random = Random(seed)
        dag = chordal_dag(random, 24, keep=0.93)
        mec = MEC(undirected=dag).given(random.sample(dag, seed % 2 * 6))
        exact = {row.node: row for row in mec.rank_interventions()}
        for row in mec.with_budget(1).rank_interventions():
            truth = exact[row.node]
            assert truth.outcomes and row.worst <= truth.worst
            if row.outcomes is None and truth.bits > 1:
                bits.append(abs(row.bits / truth.bits - 1))
                expected.append(abs(row.expected / truth.expected - 1))
                worst.append(row.worst == truth.worst)
    assert len(bits) > 80
    assert median(bits) < 0.02 and max(bits) < 0.1
    assert median(expected) < 0.01 and max(expected) < 0.1
    assert fmean(worst) > 0.95


@pytest.mark.parametrize("seed", range(3))
def test_the_recommended_node_is_nearly_the_best(seed):
    mec = wide(seed)
    rows, graph = mec.rank_interventions(), nx.Graph(mec.undirected)
    truths = mec.sample(60, seed=100 + seed)

    def bits(node):
        cuts = ([*truth.in_edges(node), *truth.out_edges(node)] for truth in truths)
        return log2(mec.count()) - fmean(log2(mec.given(cut).count()) for cut in cuts)

    assert rows[0].outcomes is None and all(row.bits is not None for row in rows)
    hubs = sorted(graph, key=graph.degree, reverse=True)[:12]
    assert bits(rows[0].node) >= 0.9 * max(map(bits, hubs))


def test_a_ranking_does_not_depend_on_what_was_asked_before():
    used = wide(0)
    used.rank_interventions(exclude=[0, 1])
    used.given([(0, 1)]).rank_interventions()
    assert used.rank_interventions("entropy") == wide(0).rank_interventions("entropy")


def test_knowledge_in_one_component_leaves_the_scores_of_another(monkeypatch):
    mec = MEC(undirected=[*combinations(range(20), 2), ("a", "b"), ("b", "c")])
    before = mec.rank_interventions("entropy")[0]
    monkeypatch.setattr(Estimator, "score", None)
    after = mec.given([("b", "c")]).rank_interventions("entropy")[0]
    assert (after.bits, after.expected) == (before.bits, before.expected * 2 / 3)


def test_nodes_left_unscored_are_the_least_promising_and_are_owned_up_to(monkeypatch):
    best = wide(1).rank_interventions("entropy")[0]
    monkeypatch.setattr(ranking, "DEFAULT_BUDGET", 300)
    mec = wide(1).with_budget(300)
    with pytest.warns(UserWarning, match=r"\d+ of 64 nodes left unscored") as caught:
        rows = mec.rank_interventions("entropy")
    unscored = [row for row in rows if row.bits is None]
    assert rows[-len(unscored) :] == unscored and rows[0].bits > 0.85 * best.bits
    explorer = mecviz.explore(mec, panels=["experiments"])
    assert f"{len(unscored)} of 64 nodes" in str(caught[0].message)
    assert f"{len(unscored)} of 64 nodes" in text(explorer, "panel") and "()" not in text(explorer)


def test_an_estimated_node_is_marked_and_can_be_previewed_supposed_and_run():
    mec = wide(2)
    explorer, best = mecviz.explore(mec, panels=["experiments"]), mec.rank_interventions()[0]
    assert re.search(f"Bits{best.node}many≥ .*?≈ .*?≈ {best.bits:.1f}", text(explorer, "panel"))
    explorer.preview(best.node)
    assert "likeliest found" in text(explorer, "panel") and "<svg" in html(explorer, "panel")
    send(explorer, "pick_outcome", 0)
    send(explorer, "suppose_outcome")
    assert explorer.mec.count() == pytest.approx(best.worst, rel=1e-6)
    explorer.undo()
    explorer.intervene(best.node)
    assert 0 < explorer.mec.count() < mec.count()


def test_games_equal_brute_force():
    def worth(strategy, left, v):
        sizes = oracle.outcomes(left, v).values()
        if strategy == DEGREE:
            return -len({a for dag in left for a, b in dag if b == v and not all((a, b) in d for d in left)})
        return max(sizes) if strategy == MINIMAX else round(sum(size * log2(size) for size in sizes), 6)

    random = Random(3)
    for mec, dags, _ in with_knowledge()[::7]:
        known, excluded = document_of(mec).known, random.sample(mec.nodes, random.randint(0, 1))
        for strategy in (DEGREE, MINIMAX, INFORMATION) if 0 < len(dags) < 200 else ():
            left, truth, curve = dags, random.choice(sorted(dags, key=sorted)), [len(dags)]
            while allowed := [
                v for v in mec.nodes if v not in excluded and len(oracle.outcomes(left, v)) > 1
            ]:
                _, v = min((worth(strategy, left, v), v) for v in allowed)
                left = oracle.agreeing(left, [arc for arc in truth if v in arc])
                curve.append(len(left))
            pieces = Pieces(known.cpdag.counter, known.arcs, excluded, known.budget)
            assert Game(pieces, strategy, truth).finish() == curve


def test_the_greedy_player_takes_an_estimated_node():
    mec = wide(0)
    known, (truth,) = document_of(mec).known, mec.sample(1, seed=0)
    pieces = Pieces(known.cpdag.counter, (), (), 2000)
    curve = Game(pieces, INFORMATION, set(known.cpdag.arcs(truth.edges))).finish()
    best = mec.with_budget(2000).rank_interventions("entropy")[:8]
    assert curve[1] in [mec.intervene(row.node, truth).count() for row in best] and curve[-1] == 1
