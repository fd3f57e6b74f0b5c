"""How many experiments each strategy takes on random classes, and what choosing them costs."""

import json
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import fmean, stdev

import networkx as nx

import mecviz
from benchmarks.measure import Row, clock

GRAPHS = {25: 100, 50: 40}  # how many of each size
TARGETS = {2: 0.6, 5: 0.4}  # the share of the experiments of "most information" that each may take
TIMED_GRAPHS, ROUNDS = 12, 3

# It uses only what every release has, and answers each graph with its seconds and its curve.
PLAYER = """
import json, sys, time, mecviz
from mecviz.experiments.pieces import Pieces
from mecviz.experiments.strategies import Game
from mecviz.public.mec import document_of
for line in sys.stdin:
    truth = list(map(tuple, json.loads(line)))
    known = document_of(mecviz.MEC(nodes=range(50), undirected=truth)).known
    start = time.process_time()
    curve = Game(Pieces(known.cpdag.counter, (), (), known.budget), "most information", set(truth)).finish()
    print(json.dumps([time.process_time() - start, curve]), flush=True)
"""


def run(released: Path | None) -> list[Row]:
    print("\n| Nodes | Targets | Strategy | Mean experiments | Seconds a graph |\n" + "|---" * 5 + "|")
    rows = [row for n in GRAPHS for row in _experiments(n)]
    return [*rows, *(_against(released) if released else ())]


def _experiments(n: int) -> Iterator[Row]:
    classes = [mecviz.random_class(n, density=0.1, seed=seed) for seed in range(GRAPHS[n])]
    print(f"| {n} | 1 | par | {fmean(mec.par(_truth_of(mec)) for mec in classes):.1f} | |")

    def mean(size: int, name: str) -> float:
        strategy = partial(_best_targets, size) if name == "`best_experiment`" else name
        start, lengths = clock(), []
        for mec in classes:
            runs = mec.compare_strategies(
                _truth_of(mec), strategies={name: strategy}, size=size, progress=False
            )
            lengths.append(len(runs[name][0]) - 1)
        figure = f"{fmean(lengths):.2f} ± {stdev(lengths) / len(lengths) ** 0.5:.2f}"
        print(f"| {n} | {size} | {name} | {figure} | {(clock() - start) / len(classes):.3f} |", flush=True)
        return fmean(lengths)

    mean(1, "separator")
    single = mean(1, "most information")
    for size, limit in TARGETS.items():
        mean(size, "separator")
        mean(size, "highest degree")
        share = mean(size, "`best_experiment`") / single
        yield Row(f"Experiments of `best_experiment({size})` against one target, on {n} nodes", share, limit)


def _truth_of(mec: mecviz.MEC) -> nx.DiGraph:
    truth = mec.truth
    assert truth
    return truth


def _best_targets(size: int, mec: mecviz.MEC) -> tuple[object, ...]:
    return mec.best_experiment(size).targets


def _against(released: Path) -> Iterator[Row]:
    """Two processes take turns, so that a slow spell of the machine hits both."""
    command, here = [sys.executable, "-B", "-c", PLAYER], Path(mecviz.__file__).parents[1]
    start = partial(subprocess.Popen, command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    theirs, ours, changed = 0.0, 0.0, 0
    with start(cwd=released) as old, start(cwd=here) as new:
        for seed in range(TIMED_GRAPHS):
            truth = list(_truth_of(mecviz.random_class(50, density=0.1, seed=seed)).edges)
            rounds = [(_played(old, truth), _played(new, truth)) for _ in range(ROUNDS)]
            before, after = map(min, zip(*rounds, strict=True))
            theirs, ours, changed = theirs + before[0], ours + after[0], changed + (before[1] != after[1])
    yield Row('Time of "most information" against the release, on 50 nodes', ours / theirs, 0.5)
    yield Row("Curves that differ from the release's", changed, 0, "")


def _played(player: "subprocess.Popen[str]", truth: list[tuple[int, int]]) -> tuple[float, list[int]]:
    assert player.stdin and player.stdout
    print(json.dumps(truth), file=player.stdin, flush=True)
    seconds, curve = json.loads(player.stdout.readline())
    return seconds, curve
