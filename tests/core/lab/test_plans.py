"""Plans against brute force: a plan tells apart the DAGs that differ on the edges that it cuts."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, product
from math import factorial, log2
from random import Random

import oracle
import pytest
from cases import build, chordal_dag

from mecviz import MEC, MecvizError, TooHard, example, pausing
from mecviz.core.lab.plans import checked_costs, plan
from mecviz.public.mec import document_of


def known(mec):
    return document_of(mec).known


def groups(dags, experiments):
    def shown(dag):
        return frozenset((a, b) for a, b in dag if any((a in each) != (b in each) for each in experiments))

    return list(Counter(map(shown, dags)).values())


def bits(dags, experiments):
    return sum(size / len(dags) * log2(len(dags) / size) for size in groups(dags, experiments))


def subsets(nodes):
    return [set(some) for size in range(len(nodes) + 1) for some in combinations(nodes, size)]


FIVE_CYCLE = [*pairwise([0, 1, 2, 3, 4, 0]), (0, 2), (0, 3)], [(0, 2), (0, 3)]


@cache
def problems():
    """(class, its DAGs, costs, excluded). The first ones leave undecided edges that are not chordal."""
    random, found = Random(3), []
    fan = oracle.extensions([], FIVE_CYCLE[0])
    clique = oracle.equivalent_dags(frozenset(combinations(range(5), 2)))
    cases = [(fan, FIVE_CYCLE[1]), (clique, [(0, 1), (2, 3)])] * 5
    for n in [4, 5, 5, 5, 6] * 10:
        dags = oracle.equivalent_dags(oracle.random_dag(random, n))
        truth = sorted(min(dags, key=sorted))
        cases.append((dags, random.sample(truth, min(len(truth), random.randint(0, 2)))))
    for dags, knowledge in cases:
        nodes = range(1 + max((v for dag in dags for arc in dag for v in arc), default=1))
        costs = {v: random.choice((0, 0.5, 1, 1, 2, 3)) for v in nodes}
        excluded = set(random.sample(nodes, random.choice((0, 0, 1, 2))))
        value = known(build(dags, len(nodes)).given(knowledge))
        found.append((value, oracle.agreeing(dags, knowledge), costs, excluded))
    return found


def check_figures(found, dags, costs, excluded):
    assert all(targets and not targets & excluded for targets in found.experiments)
    assert found.costs == tuple(sum(costs[v] for v in targets) for targets in found.experiments)
    assert found.cost == sum(found.costs)
    assert found.bits == pytest.approx(bits(dags, found.experiments))
    assert found.sure == (max(groups(dags, found.experiments)) == 1)
    assert found.proven and not found.estimated
    for done in range(len(found.experiments) + 1):
        squares = sum(size * size for size in groups(dags, found.experiments[:done]))
        assert found.left_after(done) == (Fraction(squares, len(dags)), False)


@pytest.mark.slow
def test_plans_of_single_targets_are_the_best_there_are():
    refused = 0
    for value, dags, costs, excluded in problems():
        options = [
            (sum(costs[v] for v in some), bits(dags, [{v} for v in some]))
            for some in subsets(sorted(costs.keys() - excluded))
        ]
        if sure := [cost for cost, gained in options if gained > log2(len(dags)) - 1e-9]:
            found = plan(value, costs=costs, exclude=excluded)
            check_figures(found, dags, costs, excluded)
            assert found.sure and found.cost == min(sure)
        else:
            refused += 1
            with pytest.raises(MecvizError, match="No plan is sure"):
                plan(value, costs=costs, exclude=excluded)
        for spend, together in product((0, 1, 2.5, 4), (False, True)):
            found = plan(value, spend, costs, excluded, together)
            check_figures(found, dags, costs, excluded)
            assert found.cost <= spend
            assert found.bits == pytest.approx(max(gained for cost, gained in options if cost <= spend))
    assert refused


@pytest.mark.slow
def test_no_fewer_experiments_on_several_targets_will_do():
    for value, dags, costs, excluded in problems():
        allowed = sorted(costs.keys() - excluded)
        if max(groups(dags, [{v} for v in allowed])) == 1:
            found = plan(value, costs=costs, exclude=excluded, together=True)
            check_figures(found, dags, costs, excluded)
            assert found.sure
            if found.experiments:
                shorter = combinations(subsets(allowed), len(found.experiments) - 1)
                assert all(max(groups(dags, other)) > 1 for other in shorter)


@pytest.mark.parametrize(
    ("name", "single", "together", "two"),
    [("coffee", 2, 2, 3.0), ("paper-2", 5, 2, 4.9116), ("sachs", 6, 2, 5.5683)],
)
def test_worked_values(name, single, together, two):
    value = known(example(name))
    assert (plan(value).cost, len(plan(value, together=True).experiments)) == (single, together)
    assert plan(value, 2).bits == pytest.approx(two, abs=1e-4)


def test_exclusions_cost_more_and_then_leave_an_edge_out_of_reach():
    sachs = known(example("sachs"))
    assert plan(sachs, exclude="PKA").cost == 9
    with pytest.raises(MecvizError, match=r"both ends of (PKA — PKC|PKC — PKA) are excluded"):
        plan(sachs, exclude=["PKA", "PKC"])
    assert not plan(sachs, 100, exclude=["PKA", "PKC"]).sure


def test_excluded_ends_of_a_path_can_need_a_further_experiment():
    path = known(MEC(undirected=pairwise("abcd")))
    assert [len(plan(path, exclude=list(ends), together=True).experiments) for ends in ("ac", "ad")] == [1, 2]


def test_a_search_that_runs_out_still_gives_a_sure_plan_and_says_so():
    value = known(MEC(undirected=FIVE_CYCLE[0]).given(FIVE_CYCLE[1]).with_budget(1))
    for together in (False, True):
        found = plan(value, together=together)
        assert found.sure and not found.proven
        assert all(
            any((a in each) != (b in each) for each in found.experiments) for a, b in FIVE_CYCLE[0][:5]
        )


@pytest.mark.slow
def test_bits_are_estimated_where_outcomes_are_too_many():
    n = 24
    found = plan(known(MEC(undirected=combinations(range(n), 2))), 2)
    blocks = [(a, b, n - 2 - a - b) for a in range(n - 1) for b in range(n - 1 - a)]
    left = sum(log2(factorial(size)) for sizes in blocks for size in sizes) / len(blocks)
    assert found.estimated and not found.proven and found.left_after(2).estimated
    assert found.bits == pytest.approx(log2(factorial(n)) - left, rel=0.1)


def test_too_much_work_is_refused(monkeypatch):
    monkeypatch.setattr("mecviz.experiments.spending.BUDGETS_FOR_A_PLAN", 0)
    with pytest.raises(TooHard, match="Spend less"):
        plan(known(example("sachs")), 4)


def test_decimal_costs_add_up():
    found = plan(known(MEC(undirected=[("a", "b"), ("c", "d")])), 0.3, {"a": 0.1, "c": 0.2})
    assert (found.cost, found.sure) == (0.3, True)
    assert checked_costs(known(MEC(undirected=[(1, 2)])).cpdag, {"2": 3.0, 1: 0.5}) == {1: 0.5, 2: 3}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"spend": -1}, "amount to spend must be a number"),
        ({"spend": "2"}, "amount to spend must be a number"),
        ({"spend": True}, "amount to spend must be a number"),
        ({"costs": {"sleep": float("nan")}}, "cost of sleep must be"),
        ({"costs": {"sleep": 10**400}}, "cost of sleep must be"),
        ({"costs": {"tea": 1}}, "Unknown node 'tea'"),
        ({"costs": [1, 2]}, "costs as a dict"),
        ({"exclude": "tea"}, "Unknown node 'tea'"),
        ({"together": "no"}, "True or False"),
    ],
)
def test_bad_input_is_refused(options, words):
    with pytest.raises(MecvizError, match=words):
        plan(known(example("coffee")), **options)


def test_no_plan_without_a_dag():
    with pytest.raises(MecvizError, match="No DAG is left"):
        plan(known(example("chain").given("a -> b; c -> b")))


def test_a_plan_can_be_stopped_and_ends_the_same():
    edges = chordal_dag(Random(0), 12)
    value = known(MEC(undirected=edges))
    with pytest.raises(pausing.Paused), pausing.time_slice(-1):
        plan(value, 3)
    assert plan(value, 3).experiments == plan(known(MEC(undirected=edges)), 3).experiments
