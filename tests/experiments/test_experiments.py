from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import log2
from random import Random

import networkx as nx
import oracle
import pytest
from cases import chordal_dag, classes, with_knowledge

import mecviz
from mecviz import MEC, MecvizError, TooHard
from mecviz.experiments.outcomes import ParentSets
from mecviz.experiments.par import verifying_set
from mecviz.public.mec import document_of


def test_outcomes_and_rankings_equal_brute_force():
    for mec, left, _ in with_knowledge():
        if not left:
            continue
        rows = mec.rank_interventions()
        assert sorted(row.node for row in rows) == list(mec.nodes)
        for row in rows:
            expected = oracle.outcomes(left, row.node)
            sizes, total = expected.values(), len(left)
            assert mec.outcomes(row.node) == expected
            assert row[1:4] == (len(sizes), max(sizes), Fraction(sum(size**2 for size in sizes), total))
            assert row.bits == pytest.approx(sum(size / total * log2(total / size) for size in sizes))


@pytest.mark.parametrize(("by", "field", "sign"), [("expected", 3, 1), ("worst", 2, 1), ("entropy", 4, -1)])
def test_the_best_comes_first(by, field, sign):
    rows = mecviz.example("sachs").rank_interventions(by, exclude=["PKA"])
    figures = [round(sign * row[field], 9) for row in rows]
    assert figures == sorted(figures) and len(rows) == 10 and "PKA" not in [row.node for row in rows]


def test_outcomes_on_a_larger_graph_match_the_count():
    random = Random(0)
    dag = chordal_dag(random, 40)
    mec = MEC(undirected=dag).given(random.sample(dag, 8))
    for node in mec.nodes[::4]:
        outcomes = mec.outcomes(node)
        assert sum(outcomes.values()) == mec.count()
        parents = random.choice(list(outcomes))
        arcs = [(u, node) if u in parents else (node, u) for u in nx.Graph(dag)[node]]
        assert mec.given(arcs).count() == outcomes[parents]


@pytest.mark.slow
def test_sizes_that_are_not_listed_are_those_of_the_list_and_cost_as_much_work():
    for seed in range(5):
        counter = document_of(mecviz.random_class(18, density=0.2, seed=seed)).known.cpdag.counter
        counted, listed = (ParentSets(*counter.tallies(()), counter.adjacent) for _ in range(2))
        for v in range(18):
            assert counted.sizes(v, 10**6) == Counter(listed.listed(v, 10**6).values())
            assert counted.work == listed.work


def test_an_intervention_leaves_the_dags_that_agree_on_the_cut():
    random = Random(4)
    for mec, left, _ in with_knowledge()[::2]:
        if 0 < len(left) < 400:
            truth = random.choice(sorted(left, key=sorted))
            targets = random.sample(mec.nodes, random.randint(1, min(3, len(mec.nodes))))
            after = mec.intervene(targets, nx.DiGraph(sorted(truth)))
            cut = [(a, b) for a, b in truth if (a in targets) != (b in targets)]
            assert {frozenset(dag.edges) for dag in after.dags()} == oracle.agreeing(left, cut)
            assert len(after.steps) == len(mec.steps) + 1


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        (["ba", "bc"], "knowledge a → b rules out the truth, which has b → a"),
        (["ab", "cb"], "not in the class: c → b and a → b"),
        (["ab"], "lacks the edge between b and c"),
        (["ab", "bc", "ac"], "has a → c, but the class has no such edge"),
    ],
)
def test_a_truth_outside_the_remaining_dags_is_refused(edges, message):
    with pytest.raises(MecvizError, match=message):
        mecviz.load("a -- b -- c").given("a -> b").intervene("c", nx.DiGraph(list(map(tuple, edges))))


def test_a_node_with_too_many_outcomes_is_estimated_and_ranked_among_the_rest():
    mec = MEC(undirected=[*combinations(range(40), 2), (0, "leaf")])
    with pytest.raises(TooHard, match="5 has too many outcomes"):
        mec.outcomes(5)
    *estimated, last = mec.rank_interventions()
    assert (last.node, last.outcomes) == ("leaf", 2)
    assert all(row.outcomes is None and 20 < row.bits < 35 for row in estimated)


def test_par_is_the_fewest_experiments_that_verify():
    random = Random(6)
    for mec, dags in classes():
        for truth in random.choices(sorted(dags, key=sorted), k=3):
            targets = verifying_set(truth - set(mec.directed))
            assert len(targets) == oracle.fewest_verifying(dags, truth)
            assert oracle.agreeing(dags, [arc for arc in truth if set(arc) & set(targets)]) == {truth}


def test_strategies_are_seeded_and_end_at_one_dag():
    mec = mecviz.example("sachs")
    curves = mec.compare_strategies(6, seed=1, progress=False)
    assert curves == mec.compare_strategies(6, seed=1, progress=False) and len(curves) == 4
    for runs in curves.values():
        assert len(runs) == 6
        assert all(run[0] == 336 and run[-1] == 1 and run == sorted(set(run), reverse=True) for run in runs)
    best = mec.rank_interventions("worst")[0]
    assert {run[1] for run in curves["minimax"]} <= set(mec.outcomes(best.node).values())
