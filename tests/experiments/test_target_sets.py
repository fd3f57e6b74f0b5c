"""Experiments on several targets, against brute force on classes of up to 7 nodes under knowledge."""

from fractions import Fraction
from itertools import combinations
from math import log2
from random import Random

import networkx as nx
import oracle
import pytest
from cases import chordal_dag, with_knowledge

import mecviz
from mecviz import MEC, MecvizError, TooHard
from mecviz.core.lab.target_sets import SetAdvice
from mecviz.experiments.joint import Shapes
from mecviz.experiments.sets import search
from mecviz.experiments.sets.draws import Draws
from mecviz.public.mec import document_of


def open_classes(step=1):
    return [(mec, left) for mec, left, _ in with_knowledge() if len(left) > 1][::step]


def figures(left, targets):
    sizes, total = oracle.joint_outcomes(left, targets).values(), len(left)
    bits = sum(size / total * log2(total / size) for size in sizes)
    return {
        "expected": Fraction(sum(n * n for n in sizes), total),
        "worst": max(sizes),
        "entropy": -round(bits, 7),
    }


@pytest.mark.slow
def test_joint_outcomes_equal_brute_force():
    random = Random(0)
    for mec, left, _ in with_knowledge():
        targets = random.sample(mec.nodes, random.randint(1, min(4, len(mec.nodes))))
        assert mec.outcomes(targets) == oracle.joint_outcomes(left, targets)


@pytest.mark.slow
@pytest.mark.parametrize("by", ["expected", "worst", "entropy"])
def test_the_best_set_equals_brute_force(by):
    random = Random(by)
    for mec, left in open_classes(2):
        size, excluded = random.randint(1, 4), random.sample(mec.nodes, random.randint(0, 2))
        allowed = [node for node in mec.nodes if node not in excluded]
        sets = [targets for n in range(size + 1) for targets in combinations(allowed, n)]
        best = mec.best_experiment(size, by, exclude=excluded)
        own = figures(left, best.targets)
        assert best.targets in sets and not best.estimated
        assert own[by] == min(figures(left, targets)[by] for targets in sets)
        assert (best.expected, best.bits) == (own["expected"], pytest.approx(-own["entropy"], abs=1e-6))
        assert all(figures(left, fewer) != own for fewer in sets if set(fewer) < set(best.targets))


@pytest.mark.slow
def test_par_and_membership_equal_brute_force():
    random = Random(1)
    for mec, left, dags in with_knowledge()[::2]:
        truth = random.choice(sorted(dags, key=sorted))
        dag = nx.DiGraph(sorted(truth))
        assert (dag in mec) == (truth in left)
        if truth in left:
            assert mec.par(dag) == oracle.fewest_verifying(left, truth)
        else:
            with pytest.raises(MecvizError, match="rules out the truth"):
                mec.par(dag)


@pytest.mark.slow
def test_undecided_edges_and_distances_equal_brute_force():
    def marks(left, pair):
        return {tuple(arc for arc in dag if set(arc) == set(pair)) for dag in left}

    cases = [(mec, left) for mec, left, _ in with_knowledge()[::5] if left]
    for (mec, left), (other, theirs) in zip(cases, cases[3:], strict=False):
        pairs = list(combinations(mec.nodes, 2))
        assert list(mec.undecided) == [pair for pair in pairs if len(marks(left, pair)) > 1]
        if mec.nodes == other.nodes:
            assert mec.distance(other) == sum(marks(left, pair) != marks(theirs, pair) for pair in pairs)


@pytest.mark.slow
def test_a_recorded_outcome_leaves_its_dags_and_outlasts_saving():
    random = Random(2)
    for mec, left in open_classes(4):
        targets = random.sample(mec.nodes, 2)
        for arrows in filter(None, sorted(oracle.joint_outcomes(left, targets), key=sorted)[:2]):
            after = mec.record(targets, arrows=arrows)
            assert {frozenset(dag.edges) for dag in after.dags()} == oracle.agreeing(left, arrows)
            assert mecviz.load(after.export("json")).steps == after.steps


@pytest.mark.slow
def test_a_draw_tells_exactly_how_many_dags_are_left():
    random = Random(3)
    for _ in range(12):
        dag = chordal_dag(random, 14)
        mec = MEC(nodes=range(14), undirected=dag).given(random.sample(dag, random.randint(0, 3)))
        known, targets = document_of(mec).known, frozenset(random.sample(range(14), random.randint(1, 4)))
        draws = Draws(Shapes(10**5).piece(known.cpdag.neighbours, known.arcs, range(14)).shape, seed=0)
        assert draws.sizes(targets) == [mec.given(sorted(each.shown(targets))).count() for each in draws.dags]


@pytest.mark.slow
def test_draws_choose_nearly_the_best_set(monkeypatch):
    cases = [mec for mec, left in open_classes() if len(left) > 40][::2]
    exact = [mec.best_experiment(2, "entropy").bits for mec in cases]
    monkeypatch.setattr(search, "BUDGETS_FOR_ALL_SETS", 0)
    drawn = [mec.best_experiment(2, "entropy") for mec in cases]
    assert len(cases) > 10 and all(best.estimated for best in drawn)
    assert all(0.85 * bits <= best.bits <= bits + 1e-9 for best, bits in zip(drawn, exact, strict=True))
    assert sum(best.bits for best in drawn) > 0.98 * sum(exact)


@pytest.mark.slow
def test_a_large_class_is_estimated_from_seeded_draws():
    mec = mecviz.random_class(40, seed=0)
    best = mec.best_experiment(3)
    assert best.estimated and best == mecviz.random_class(40, seed=0).best_experiment(3)
    gains = [log2(mec.count() / mec.intervene(best.targets, dag).count()) for dag in mec.sample(30, seed=0)]
    assert best.bits == pytest.approx(sum(gains) / 30, rel=0.1)
    with pytest.raises(TooHard, match="too many outcomes to list"):
        mec.outcomes(best.targets)
    outcomes, how_many = SetAdvice(document_of(mec).known).likeliest(frozenset(best.targets))
    assert how_many is None and all(mec.given(sorted(arcs)).count() == dags for arcs, dags in outcomes[:3])


def test_targets_are_shared_out_among_many_pieces():
    mec = MEC(undirected=[*((f"a{i}", f"b{i}") for i in range(200)), *(("hub", leaf) for leaf in range(5))])
    best = mec.best_experiment(3)
    assert (best.targets, best.expected, best.estimated) == (("a0", "a1", "hub"), 2**198, False)
    with pytest.raises(TooHard, match="too many outcomes"):
        mec.outcomes([f"a{i}" for i in range(30)])
    with pytest.raises(MecvizError, match="Up to 50 targets"):
        mec.best_experiment(51)


@pytest.mark.parametrize("size", [1, 2, 99])
def test_nothing_is_chosen_where_nothing_tells(size):
    assert mecviz.load("a -> b <- c").best_experiment(size) == ((), 1, 0, False)
    assert mecviz.load("a -- b").best_experiment(size, exclude=["a", "b"]) == ((), 2, 0, False)


def test_a_tuple_or_frozenset_that_is_a_node_stays_one():
    for node in (1, 2), frozenset([1, 2]):
        mec = MEC(undirected=[(1, node), (node, 2)])
        assert len(mec.outcomes(node)) == len(mec.outcomes([node])) == 3 and frozenset() in mec.outcomes(node)
        assert mec.record(node, [1, 2]).count() == 1


PATH = mecviz.load("a -> b -> c -> d -> e")


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: PATH.outcomes([{"a"}, {"c"}]), r"\{a\} and \{c\} is several experiments. Give them in turn"),
        (lambda: PATH.intervene([["a"], ["c", "d"]], PATH.truth), "several experiments"),
        (lambda: PATH.record(PATH.plan().experiments, arrows="a -> b"), "several experiments"),
        (lambda: mecviz.explore(PATH).intervene([{"a"}, {"c"}]), "several experiments"),
        (lambda: PATH.outcomes([]), "at least one target"),
        (lambda: PATH.outcomes(["a", "z"]), "Unknown node 'z'"),
        (lambda: PATH.record(["b", "d"], ["c", "e"]), "do not tell the arrows"),
        (lambda: PATH.record(["b", "d"]), "in one way"),
        (lambda: PATH.record("b", ["c"], arrows="b -> c"), "in one way"),
        (lambda: PATH.record(["b", "c"], arrows="b -> c"), "both its ends were set"),
        (lambda: PATH.record(["a", "b"], arrows="d -> e"), "neither end was set"),
        (lambda: PATH.record(["b", "d"], arrows=[]), "at least one arrow"),
        (lambda: PATH.record(["b", "d"], arrows="b -> c <- d"), "No DAG of the class allows"),
        (lambda: PATH.given("a -> b").record(["b", "d"], arrows="e -> d"), r"with a → b \(assumed\)"),
        (
            lambda: mecviz.load("a -> b <- c").record(["a", "c"], arrows="b -> a"),
            "an edge that the class fixes",
        ),
        (lambda: PATH.best_experiment(0), "whole number from 1"),
        (lambda: PATH.best_experiment(2, "luck"), "Cannot rank by"),
        (lambda: PATH.given("a -> b; c -> b").best_experiment(2), "No DAG is left"),
        (lambda: PATH.distance(mecviz.load("a -- b -- c -- d -- z")), "only one side has e and z"),
        (lambda: "a" in PATH, "Expected a networkx.DiGraph"),
    ],
)
def test_refusals_name_their_cause(call, cause):
    with pytest.raises(MecvizError, match=cause):
        call()
