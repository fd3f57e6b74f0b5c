"""The target for questions: whether x affects y, on graphs whose DAGs and cases could never be listed."""

from functools import partial
from pathlib import Path
from random import Random

import networkx as nx

from benchmarks import graphs
from benchmarks.measure import Row, ratio, seconds
from mecviz import MEC
from mecviz.graphs.basics import Arc

QUESTIONS = 6
ROUNDS = 3


def run(corpus: Path | None) -> list[Row]:
    print(f"\n`causes` with `identified`, against a first count: the slowest of {QUESTIONS} questions\n")
    print("| Graph | No knowledge | A random arrow | An arrow from x towards y |\n|---|---|---|---|")
    slowest = 0.0
    for name, edges in graphs.chordal_set(corpus).items():
        first = partial(seconds, lambda edges=edges: MEC(undirected=edges).count())
        random, graph, ratios = Random(0), nx.Graph(edges), []
        for i in range(QUESTIONS):
            x, y = random.choice(edges) if i % 2 else random.sample(sorted(graph), 2)
            # The last makes x affect y in every DAG, which leaves `identified` the most to do.
            knowledge = [], [random.choice(edges)], [(x, nx.shortest_path(graph, x, y)[1])]
            ratios.append([ratio(partial(_answer, edges, known, x, y), first, ROUNDS) for known in knowledge])
        columns = list(map(max, zip(*ratios, strict=True)))
        slowest = max(slowest, *columns)
        print(f"| {name} | {' | '.join(f'{value:.2f}×' for value in columns)} |")
    return [Row("`causes` with `identified`, against a first count (slowest question)", slowest, 3)]


def _answer(edges: list[Arc], knowledge: list[Arc], x: int, y: int) -> float:
    mec = MEC(undirected=edges).given(knowledge)
    mec.count()
    return seconds(lambda: ((effect := mec.effect(x, y)).causes, effect.identified))
