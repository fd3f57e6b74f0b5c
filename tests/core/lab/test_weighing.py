"""Weighing rows, against the marginal likelihood of every whole DAG."""

import csv
from collections import Counter
from math import log, nan
from random import Random

import numpy as np
import oracle
import pytest
from cases import CORPUS, build, needs_corpus
from scipy.special import multigammaln

from mecviz import MecvizError, example
from mecviz.core.data.columns import Categories, Data
from mecviz.core.lab.weighing import Experiment, weigh
from mecviz.core.lab.world import LinearModel
from mecviz.public.mec import document_of

table = Data.of_numbers


def known(mec):
    return document_of(mec).known


def marginal(rows, columns, scatter):
    """Of some columns, under a Wishart prior (Geiger and Heckerman, 2002) that is flat in the means."""
    if not columns:
        return 0
    part, size, n = rows[:, columns], len(columns), len(rows) - 1
    mean, freedom, prior = part.mean(axis=0), size + 2, np.eye(size) * scatter
    posterior = prior + (part - mean).T @ (part - mean)
    return (
        -size * n / 2 * log(np.pi)
        + multigammaln((n + freedom) / 2, size)
        - multigammaln(freedom / 2, size)
        + freedom / 2 * np.linalg.slogdet(prior)[1]
        - (n + freedom) / 2 * np.linalg.slogdet(posterior)[1]
    )


@pytest.mark.parametrize("seed", range(20))
def test_probabilities_are_those_of_the_whole_dags(seed):
    random = Random(seed)
    every = oracle.equivalent_dags(oracle.random_dag(random, 5))
    truth = random.choice(sorted(every, key=sorted))
    knowledge = random.sample(sorted(truth), min(len(truth), seed % 3))
    value, target = known(build(every, 5).given(knowledge)), random.randrange(5)
    world = LinearModel(value, seed, truth)
    before, after = (
        {node: [7 * node + x * 10**node for x in column] for node, column in rows.items()}
        for rows in (world.sample(30, 0), world.sample(1 + seed % 4, 0, {target: 1}))
    )
    earlier, later = (np.array(list(rows.values())).T for rows in (before, after))
    both = (np.vstack([earlier, later]) - earlier.mean(axis=0)) / earlier.std(axis=0, ddof=1)
    near = sorted({target} | {a for dag in every for a, b in dag if b == target})
    precisions = np.linalg.inv(29 * np.atleast_2d(np.cov(both[:30, near].T))).diagonal()
    scatter = min(0.5, 1 / precisions.max() / (30 - len(near)))
    weights = Counter()
    for dag in oracle.agreeing(every, knowledge):
        score = 0
        for v in range(5):
            rows, parents = both[:30] if v == target else both, [a for a, b in dag if b == v]
            score += marginal(rows, [*parents, v], scatter) - marginal(rows, parents, scatter)
        weights[frozenset(a for a, b in dag if b == target)] += np.exp(score)
    expected = {parents: weight / weights.total() for parents, weight in weights.items()}
    assert weigh(value, target, table(before), table(after)).probabilities == pytest.approx(
        expected, abs=1e-10
    )


@pytest.mark.slow
def test_confident_answers_are_right_and_clean_experiments_seldom_warn():
    value, confident, warned = known(example("coffee")), [], []
    for seed in range(100):
        world, target = LinearModel(value, seed), value.cpdag.nodes[seed % 4]
        experiment = Experiment(value, target, table(world.sample(200, seed)))
        for rows in (5, 10, 100):
            evidence = experiment.weigh(table(world.sample(rows, seed, {target: 2})))
            warned.append(bool(evidence.warning))
            if evidence.probabilities[evidence.likeliest] > 0.95:
                confident.append(evidence.likeliest == {a for a, b in world.truth if b == target})
    assert len(confident) > 200
    assert np.mean(confident) >= 0.95
    assert np.mean(warned) <= 0.01


@pytest.mark.parametrize("spoil", [lambda x: x + 1.5, lambda x: x * 4])
def test_a_second_node_that_was_disturbed_is_named(spoil):
    value = known(example("coffee"))
    world = LinearModel(
        value, 0, [("coffee", "sleep"), ("stress", "coffee"), ("stress", "sleep"), ("sleep", "focus")]
    )
    after = world.sample(20, 0, {"coffee": 2})
    after["focus"] = list(map(spoil, after["focus"]))
    evidence = weigh(value, "coffee", table(world.sample(500, 0)), table(after))
    assert [misfit.node for misfit in evidence.misfits] == ["focus"]
    assert "the change in focus" in evidence.warning


@needs_corpus
@pytest.mark.parametrize("scale", [float, log])
def test_the_sachs_reagent_is_no_clean_experiment(scale):
    mec = example("sachs")
    with (CORPUS / "data" / "sachs-2005.csv").open() as file:
        rows = list(csv.DictReader(file))
    before, after = (
        table(
            {
                node: [scale(float(row[node])) for row in rows if row["condition"] == name]
                for node in mec.nodes
            }
        )
        for name in ("cd3cd28", "cd3cd28+u0126")
    )
    evidence = weigh(known(mec), "Mek", before, after)
    assert "Raf" in [misfit.node for misfit in evidence.misfits]
    assert "Do not trust" in evidence.warning


BEFORE = {"a": [1, 2, 4, 3], "b": [2, 1, 5, 5]}


def test_no_rows_leave_the_shares_and_gaps_are_noted():
    evidence = weigh(known(example("chain")), "a", table(BEFORE), table({"a": [2], "b": [nan]}))
    assert evidence.probabilities == pytest.approx({frozenset(): 1 / 3, frozenset("b"): 2 / 3})
    assert (evidence.rows, evidence.misfits) == (0, ())
    assert evidence.notes == ("After the experiment: Dropped 1 of 1 row for a missing value in b.",)


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        (BEFORE, {"a": [1]}, "rows after the experiment: The data has no column b"),
        ({"b": [1, 2]}, BEFORE, "rows before the experiment: The data has no column a"),
        ({"a": [1], "b": [1]}, BEFORE, "at least 2 rows"),
        ({"a": [1, 2], "b": [1, 1]}, BEFORE, "b is constant"),
        (BEFORE, {"a": [1, 1], "b": Categories(("no", "yes"), [0, 1])}, "numbers before .* no and yes after"),
        (BEFORE, {"a": [1e200], "b": [1]}, "too large"),
        (BEFORE, {"a": [1e12], "b": [1e12]}, "units"),
    ],
)
def test_rows_that_will_not_do_are_refused(before, after, words):
    with pytest.raises(MecvizError, match=words):
        weigh(known(example("chain")), "a", table(before), table(after))
