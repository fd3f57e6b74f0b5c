"""Sums of weights and draws, against every DAG."""

import decimal
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import permutations
from math import comb, exp, inf, log
from random import Random

import numpy as np
import pytest
from learning.all_dags import KINDS, class_of, log_probabilities, probabilities, random_case, terms_for
from scipy.stats import binom, chi2

from mecviz.learning.dag_sums import dag_sums, with_wide_range
from mecviz.learning.draws import draw_dags
from mecviz.learning.posterior import posterior
from mecviz.learning.problem import LearningProblem, unreported
from mecviz.pausing import resumed

SURPRISE = 1e-5  # the draws are seeded, and a p-value under this fails a test


def finish(steps):
    return resumed({}, None, lambda: steps)


def posterior_of(case, draws=1000, seed=0):
    return finish(posterior(LearningProblem(**case), seed, draws))


def assert_drawn_from(dags, chances):
    """Pearson's test, with the rare DAGs in one cell."""
    drawn = Counter(map(frozenset, dags))
    assert all(chances[dag] > 1e-12 for dag in drawn)
    cells = [(drawn[dag], chance * len(dags)) for dag, chance in chances.items() if chance * len(dags) > 10]
    cells.append(tuple(len(dags) - sum(column) for column in zip(*cells, strict=True)) or (0, 0))
    statistic = sum((seen - expected) ** 2 / max(expected, 3) for seen, expected in cells)
    assert len(cells) > 1 and chi2.sf(statistic, len(cells) - 1) > SURPRISE


def assert_share(share, chance, draws):
    count, chance = round(share * draws), min(chance, 1)
    assert min(binom.cdf(count, draws, chance), binom.sf(count - 1, draws, chance)) > SURPRISE


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("experiments", [False, True])
@pytest.mark.parametrize(("size", "tries"), [(4, 4), pytest.param(5, 1, marks=pytest.mark.slow)])
def test_weights_and_draws_agree_with_brute_force(size, tries, kind, experiments):
    for seed in range(tries):
        case = random_case(seed + size, size, kind, experiments)
        found, chances = posterior_of(case), probabilities(case)
        some = Random(seed).sample(list(chances), 100)
        for weights, term in zip(found.weights, terms_for(case), strict=True):
            logs = log_probabilities(case, term)
            ours = [weights.log_weight(dag) - weights.log_total for dag in some]
            assert ours == pytest.approx([logs[dag] for dag in some], abs=1e-8)
        likeliest = max(chances, key=chances.get)
        assert found.probability(likeliest) == pytest.approx(chances[likeliest])
        assert_drawn_from(found.draws.dags, chances)


def descendants(dag, u):
    return {w for a, v in dag if a == u for w in (v, *descendants(dag, v))}


def test_shares_of_arrows_and_paths():
    case = random_case(3, 4, "numbers", rows=40)
    draws, chances = posterior_of(case).draws, probabilities(case)
    paths = {dag: {(u, v) for u in range(4) for v in descendants(dag, u)} for dag in chances}
    for arc in permutations(range(4), 2):
        assert_share(draws.arrow(*arc), sum(p for dag, p in chances.items() if arc in dag), 1000)
        assert_share(draws.affects(*arc), sum(p for dag, p in chances.items() if arc in paths[dag]), 1000)
        assert draws.affects(*arc) == sum(arc in paths[frozenset(dag)] for dag in draws.dags) / 1000


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("experiments", [False, True])
def test_a_class_is_as_likely_as_one_member_times_its_count(kind, experiments):
    case = random_case(2, 4, kind, experiments, rows=60)
    found, members = posterior_of(case), defaultdict(list)
    for dag, chance in probabilities(case).items():
        if chance:
            members[class_of(dag, case["targets"])].append(chance)
    drawn = Counter(class_of(set(dag), case["targets"]) for dag in found.draws.dags)
    commonest = {class_of(set(dag), case["targets"]): dag for dag in found.draws.commonest_classes(20)}
    assert [drawn[key] for key in commonest] == sorted(drawn.values(), reverse=True)[:20]
    for key, dag in commonest.items():
        assert found.probability(dag) * len(members[key]) == pytest.approx(sum(members[key]))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("masks", [(1,), (1, 2), (3, 4)])
def test_with_no_observed_rows_a_node_can_be_constant_in_anothers_or_have_none(kind, masks):
    case = random_case(0, 4, kind, knowledge=False, rows=90) | {"targets": list(masks) * (90 // len(masks))}
    for v in range(3):
        for row, mask in enumerate(case["targets"]):
            if mask >> v & 1 and len(masks) > 1:
                case["columns"][v][row] = 1
    found, chances = posterior_of(case), probabilities(case)
    assert [found.probability(dag) for dag in chances] == pytest.approx(list(chances.values()))
    assert_drawn_from(found.draws.dags, chances)


@pytest.mark.parametrize("rows", [60, pytest.param(3000, marks=pytest.mark.slow)])
def test_leaving_out_negligible_terms_changes_no_sum(monkeypatch, rows):
    case = random_case(0, 9, "numbers", rows=rows)
    pruned = posterior_of(case, 1).weights[0].log_total
    monkeypatch.setattr("mecviz.learning.dag_sums._NEGLIGIBLE", 10**300)
    monkeypatch.setattr("mecviz.learning.dag_sums._FEW_NODES", 9)
    assert posterior_of(case, 1).weights[0].log_total == pytest.approx(pruned, abs=1e-9)


def test_very_precise_rows():
    a, b, c, d = np.random.default_rng(0).normal(size=(4, 20_000))
    columns = [a, a + 1e-4 * b, c, c - 1e-4 * d]
    case = random_case(0, 4, "numbers", knowledge=False) | {"columns": [x.tolist() for x in columns]}
    found, chances = posterior_of(case), probabilities(case)
    assert [found.probability(dag) for dag in chances] == pytest.approx(list(chances.values()), abs=1e-4)
    assert_drawn_from(found.draws.dags, chances)


def weight_of_all_dags(size, edge):
    """Robinson's recurrence in exact fractions, for an edge's weight of 1 / `edge`."""
    totals = [Fraction(1)]
    for n in range(1, size + 1):
        ways = (
            comb(n, k) * (1 + Fraction(1, edge)) ** (k * (n - k)) * totals[n - k] for k in range(1, n + 1)
        )
        totals.append(sum(way * (-1) ** i for i, way in enumerate(ways)))
    return totals[-1]


@pytest.mark.parametrize("huge", [500.0, 2.0**27])  # within the range of a float, and far beyond it
@pytest.mark.parametrize("edge", [1, 1000, 10**9])
def test_huge_scores_and_terms_that_all_but_cancel_lose_no_digits(edge, huge):
    """Nodes 0 and 1 gain much by an edge between them, and the other eight are alike, so no term is small."""
    size = 10
    pair = [[-huge, 0.0] + [-inf] * (2 ** (size - 1) - 2)] * 2
    others = [[-inf if index & 3 else -index.bit_count() * log(edge) for index in range(2 ** (size - 1))]] * 8
    sums = finish(with_wide_range(dag_sums(pair + others, unreported)))
    with decimal.localcontext(Emin=decimal.MIN_EMIN):
        of_others = float(sums.completions[0] / sums.families[0][0] / 2)
    assert of_others == pytest.approx(float(weight_of_all_dags(8, edge)), rel=1e-10)
    dags = finish(with_wide_range(draw_dags(sums, 300, Random(0), unreported)))
    assert {tuple(dag[:2]) for dag in dags} == {(0, 1), (2, 0)}
    empty = sum(not any(dag[2:]) for dag in dags) / 300
    assert_share(empty, 1 / of_others, 300)


def test_categories_that_determine_each_other_have_the_multinomial_score_alone():
    town = Random(0).choices(range(4), k=60)
    case = random_case(0, 4, "categories", rows=60)
    case["columns"][:2] = town, [code // 2 for code in town]
    found, logs = posterior_of(case), log_probabilities(case, terms_for(case)[0])
    assert len(found.weights) == 1
    assert [found.probability(dag) for dag in logs] == pytest.approx(list(map(exp, logs.values())))


def test_a_huge_penalty_leaves_the_required_arcs():
    found = posterior_of(
        random_case(0, 4, "mixed", knowledge=False) | {"penalty": 1e308, "required": [(0, 1)]}
    )
    assert found.draws.commonest_classes(2) == [[(0, 1)]]
    assert found.probability([(0, 1)]) == pytest.approx(1, abs=0.01)


def test_draws_follow_the_seed_with_progress_and_leave_the_callers_decimals_alone():
    case, seen = random_case(0, 5, "categories"), []
    with decimal.localcontext(prec=3, traps=[decimal.Inexact]):
        steps = posterior(LearningProblem(**case), 0, 51, seen.append)
        for _ in range(200):
            next(steps)
            assert decimal.getcontext().prec == 3
        dags = finish(steps).draws.dags
    assert (
        len(dags) == 51 and dags == posterior_of(case, 51).draws.dags != posterior_of(case, 51, 1).draws.dags
    )
    assert seen == sorted(seen) and 0.9 < seen[-1] <= 1
