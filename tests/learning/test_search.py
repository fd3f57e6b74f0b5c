"""The best DAG: against every DAG, and past 15 columns against the truth."""

import sys
from itertools import combinations, pairwise
from math import inf
from random import Random

import numpy as np
import oracle
import pytest
from learning.all_dags import KINDS, bics, class_of, log_probabilities, random_case, terms_for
from public.linear_data import simulate

from mecviz.graphs.basics import members
from mecviz.learning import correlations
from mecviz.learning.boss import boss
from mecviz.learning.node_scores import node_scores, usual_score
from mecviz.learning.problem import ImpossibleKnowledge, LearningProblem, arcs_of, unreported
from mecviz.learning.search import best_dag, half_sample_dags
from mecviz.pausing import resumed
from mecviz.statistics.linear import Collinear


def finish(steps):
    return resumed({}, None, lambda: steps)


def best(columns, **options):
    return finish(best_dag(LearningProblem(columns, **options)))


def table(size, arcs, rows=500, seed=0):
    return [column.tolist() for column in simulate(range(size), arcs, rows, seed).values()]


def sparse_dag(size, seed):
    random = Random(seed)
    return sorted(random.sample(list(combinations(random.sample(range(size), size), 2)), size))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("experiments", [False, True])
@pytest.mark.parametrize(("size", "tries"), [(4, 10), pytest.param(5, 2, marks=pytest.mark.slow)])
def test_no_dag_that_obeys_the_knowledge_scores_higher(size, tries, kind, experiments):
    for seed in range(tries):
        case = random_case(seed, size, kind, experiments)
        scores = bics(case, terms_for(case)[0])
        assert scores[frozenset(best(**case))] == pytest.approx(max(scores.values()), abs=1e-8)


@pytest.mark.parametrize("kind", KINDS)
def test_boss_obeys_the_knowledge_and_on_four_columns_finds_the_heaviest_dag(kind):
    for seed in range(10):
        case = random_case(seed, 4, kind, experiments=seed % 2)
        problem, logs = LearningProblem(**case), log_probabilities(case, terms_for(case)[0])
        dag = arcs_of(finish(boss(problem, finish(node_scores(problem, usual_score(problem))), unreported)))
        assert logs[frozenset(dag)] == pytest.approx(max(logs.values()), abs=0.01)


@pytest.mark.parametrize("kind", KINDS)
def test_a_gain_is_the_difference_of_two_terms(kind):
    case = random_case(1, 5, kind, experiments=True)
    problem, term = LearningProblem(**case), terms_for(case)[0]
    for v, score in enumerate(finish(node_scores(problem, usual_score(problem)))):
        for parents in {mask & ~(1 << v) for mask in (0, 0b00101, 0b11010)}:
            given = list(members(parents))
            others = [u for u in range(5) if u != v and u not in given]
            expected = [term(case, v, [*given, u]) - term(case, v, given) for u in others]
            assert finish(score.gains(v, parents, others)) == pytest.approx(expected)


def test_past_fifteen_columns_the_true_class_is_found_with_progress():
    truth, seen = sparse_dag(17, 0), []
    dag = finish(best_dag(LearningProblem(table(17, truth, 2000), penalty=2), seen.append))
    assert class_of(set(dag), None) == class_of(set(truth), None)
    assert seen == sorted(seen) and seen[0] == 0 and 0.9 < seen[-1] <= 1


def test_past_fifteen_columns_false_knowledge_is_obeyed():
    truth = sparse_dag(16, 1)
    required, forbidden = [arc[::-1] for arc in truth[:3]], [*truth[3:8], *(arc[::-1] for arc in truth[3:5])]
    dag = set(best(table(16, truth), required=required, forbidden=forbidden))
    assert dag.issuperset(required) and dag.isdisjoint(forbidden) and oracle.acyclic(dag)


@pytest.mark.parametrize("size", [4, 16])
def test_an_experiment_directs_a_chain(size):
    random, truth = np.random.default_rng(0), list(pairwise(reversed(range(size))))
    columns, was_set = random.normal(size=(size, 2000)), np.arange(2000) < 500
    for u, v in truth:
        columns[v] += 0.8 * columns[u]
        if v == size - 2:
            columns[v, was_set] = 2
    assert best(columns.tolist(), targets=[int(s) << size - 2 for s in was_set], penalty=2) == sorted(truth)


@pytest.mark.slow
def test_rounding_has_no_say_in_the_dag_that_boss_ends_at(monkeypatch):
    """Units, the size of the blocks and NumPy's absence change the last digits, as another host would."""
    tables = [table(16, sparse_dag(16, seed), 100, seed) for seed in range(4)]
    expected = list(map(best, tables))
    monkeypatch.setattr(correlations, "_MOST_ROWS_A_STEP", 37)
    monkeypatch.setitem(sys.modules, "numpy", None)
    assert [best([[1.7 * x + 5 for x in column] for column in columns]) for columns in tables] == expected


@pytest.mark.parametrize("size", [4, 16])
def test_extreme_magnitudes_change_nothing(size):
    columns = table(size, [(0, 2), (1, 2), (2, 3)])
    units = [1e-300, 2e307, 1e-162, 1e155, *[1] * (size - 4)]
    scaled = [[x * unit for x in column] for column, unit in zip(columns, units, strict=True)]
    assert best(scaled, penalty=2) == best(columns, penalty=2) == [(0, 2), (1, 2), (2, 3)]
    assert best(columns, penalty=1e308, required=[(3, 0)]) == [(3, 0)]


def test_collinear_columns_are_named_by_their_nodes():
    a, b, c = table(3, [])
    shop = [i % 3 for i in range(500)]
    for columns, categories, culprits in [
        ([shop, a, b, [x + y for x, y in zip(a, c, strict=True)], c], [0], [1, 3, 4]),
        ([a, shop, b, [code == 2 for code in shop]], [1], [1, 3]),
        ([a, [7] * 500], [], [1]),
        ([shop, [7] * 500], [0, 1], [1]),
    ]:
        with pytest.raises(Collinear) as fault:
            best(columns, categories=categories)
        assert fault.value.columns == culprits


def test_knowledge_that_no_dag_obeys_comes_with_the_arcs_at_fault():
    columns, cycle = table(4, []), [(0, 1), (1, 2), (2, 0)]
    for knowledge, arcs, cyclic in [
        ({"required": [*cycle, (2, 3)]}, cycle, True),
        ({"required": [(3, 3)]}, [(3, 3)], True),
        ({"required": cycle[:2], "forbidden": cycle[1:]}, [(1, 2)], False),
    ]:
        with pytest.raises(ImpossibleKnowledge) as fault:
            LearningProblem(columns, **knowledge)
        assert (fault.value.arcs, fault.value.cyclic) == (arcs, cyclic)


def test_required_parents_may_have_more_cells_than_there_are_rows():
    case = random_case(0, 4, "categories", rows=12) | {"required": [(0, 3), (1, 3), (2, 3)], "forbidden": []}
    case["columns"] = [Random(v).choices(range(5), k=12) for v in range(4)]
    scores = bics(case, terms_for(case)[0])
    assert -inf < scores[frozenset(best(**case))] == pytest.approx(max(scores.values()))


@pytest.mark.parametrize("size", [5, pytest.param(16, marks=pytest.mark.slow)])
def test_halves_obey_the_knowledge_and_may_lack_a_rare_level(size):
    columns = [*table(size - 1, [(0, 1)]), [1] + [0] * 499]
    problem, seen = LearningProblem(columns, forbidden=[(0, 1)], required=[(2, 3)], penalty=2), []
    halves = finish(half_sample_dags(problem, 6, seed=1, report=seen.append))
    assert (halves.arrow(1, 0), halves.joined(0, 1), halves.affects(2, 3), halves.affects(0, 1)) == (
        1,
        1,
        1,
        0,
    )
    assert len(halves.dags) == 6 and halves.joined(0, size - 1) == 0 and seen == sorted(seen)
