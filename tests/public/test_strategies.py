"""Comparing strategies: the built-in ones with any number of targets, and the user's own."""

import json
import pickle
from itertools import combinations
from math import ceil
from random import Random

import networkx as nx
import oracle
import pytest
from cases import chordal_dag, with_knowledge

import mecviz
from mecviz import MecvizError
from mecviz.experiments.separators import halving_clique, separating_sets
from mecviz.experiments.strategies import STRATEGIES

SACHS = mecviz.example("sachs")


def first_open(mec):
    assert mec.truth is None
    return mec.undecided[0][0]


def test_the_released_curves_stay():
    runs = SACHS.compare_strategies(2, seed=1, progress=False)
    assert json.loads(json.dumps(runs)) == {
        "random": [[336, 288, 36, 12, 2, 1], [336, 288, 108, 36, 12, 6, 1]],
        "highest degree": [[336, 12, 4, 2, 1], [336, 84, 18, 6, 2, 1]],
        "minimax": [[336, 12, 4, 2, 1], [336, 60, 18, 6, 2, 1]],
        "most information": [[336, 12, 4, 2, 1], [336, 84, 18, 6, 2, 1]],
    }


@pytest.mark.slow
def test_the_released_choices_stay_where_they_are_estimated():
    runs = mecviz.random_class(40, seed=0).compare_strategies(1, progress=False)
    assert {name: [str(dags)[:3] for dags in run[1:7]] for name, (run,) in runs.items()} == {
        "random": ["264", "109", "574", "287", "518", "259"],
        "highest degree": ["282", "940", "104", "130", "933", "259"],
        "minimax": ["251", "393", "283", "217", "155", "129"],
        "most information": ["524", "106", "487", "609", "362", "259"],
    }


@pytest.mark.slow
@pytest.mark.parametrize("size", [1, 2, 3])
def test_each_curve_is_what_its_targets_leave(size):
    random = Random(size)
    for mec, left, _ in [case for case in with_knowledge() if len(case[1]) > 1][size::6]:
        truth, excluded = (
            random.choice(sorted(left, key=sorted)),
            random.sample(mec.nodes, random.randint(0, 2)),
        )
        strategies = [*STRATEGIES, *([] if excluded else [first_open])]
        dag = nx.DiGraph(sorted(truth))
        runs = mec.compare_strategies(
            [dag], strategies=strategies, size=size, exclude=excluded, progress=False
        )
        assert runs.par == [oracle.fewest_verifying(left, truth)]
        for name, (curve,) in runs.items():
            dags, counts = left, [len(left)]
            for targets in runs.targets[name][0]:
                assert len(targets) <= size and not set(targets) & set(excluded)
                dags = oracle.agreeing(dags, [(a, b) for a, b in truth if (a in targets) != (b in targets)])
                counts.append(len(dags))
            assert curve == counts == sorted(set(counts), reverse=True)
            assert all(len(oracle.outcomes(dags, node)) == 1 for node in mec.nodes if node not in excluded)
            assert excluded or len(curve) - 1 >= ceil(runs.par[0] / size)


def test_a_strategy_that_asks_for_the_best_experiment_plays_as_ours_does():
    both = {"mine": lambda mec: mec.best_experiment(2, "entropy").targets, "ours": "most information"}
    runs = SACHS.compare_strategies(SACHS.sample(4, seed=0), strategies=both, size=2, progress=False)
    assert runs["mine"] == runs["ours"] and runs.targets["mine"] == runs.targets["ours"]


def test_the_result_shows_as_its_figure_and_can_be_pickled(capsys):
    runs = SACHS.compare_strategies(SACHS.truth, strategies=[first_open, "separator"])
    assert "0/2" in capsys.readouterr().err
    assert runs._repr_png_()[0].startswith(b"\x89PNG")
    words = {text.get_text() for text in runs.figure().findobj(lambda artist: hasattr(artist, "get_text"))}
    assert {f"par {SACHS.par(SACHS.truth)}", f"separator (mean {len(runs['separator'][0]) - 1}.0)"} <= words
    copy = pickle.loads(pickle.dumps(runs))
    assert (copy, copy.targets, copy.par) == (runs, runs.targets, runs.par)


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"strategies": lambda mec: None}, "chose None for experiment 1 on truth 1. An experiment needs"),
        ({"strategies": {"stuck": lambda mec: "PKA"}}, "'stuck' chose 'PKA' for experiment 2.*tells nothing"),
        ({"strategies": lambda mec: mec.nodes, "size": 11}, "tells nothing"),
        ({"strategies": lambda mec: mec.undecided[0]}, "2 targets, but size=1"),
        ({"strategies": lambda mec: "nobody"}, "Unknown node"),
        ({"strategies": lambda mec: [{"PKA"}, {"PKC"}]}, "several experiments"),
        ({"strategies": lambda mec: "PKA", "exclude": "PKA"}, "PKA is excluded"),
        ({"strategies": ["greedy"]}, "or 'separator'; not 'greedy'"),
        ({"strategies": [lambda mec: "PKA", lambda mec: "PKC"]}, "same name"),
        ({"strategies": []}, "no strategies"),
        ({"truths": []}, "no truths"),
        ({"truths": 2.5}, "whole number"),
        ({"truths": [SACHS.truth.reverse()]}, "not in the class"),
        ({"size": 0}, "number of targets"),
    ],
)
def test_refusals_name_their_cause(options, cause):
    with pytest.raises(MecvizError, match=cause):
        SACHS.compare_strategies(**options, progress=False)


def test_the_separator_is_a_clique_that_halves_its_piece():
    random = Random(0)
    for n in range(2, 60):
        graph = nx.Graph(chordal_dag(random, n))
        clique = halving_clique([set(graph[v]) for v in range(n)], frozenset(graph))
        assert all(graph.has_edge(*pair) for pair in combinations(clique, 2))
        assert all(
            2 * len(part) <= n for part in nx.connected_components(graph.subgraph(graph.nodes - clique))
        )


def test_its_experiments_tell_all_its_nodes_apart():
    for n in range(1, 30):
        for size in range(1, 8):
            sets = separating_sets(list(range(n)), size)
            labels = {tuple(v in each for each in sets) for v in range(n)}
            assert len(labels) == n and all(map(any, labels)) and max(map(len, sets)) <= size
