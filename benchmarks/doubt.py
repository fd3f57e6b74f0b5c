"""The targets for doubt: how often its verdicts are wrong, and what it costs beside `learn`."""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import permutations
from multiprocessing import get_context
from random import Random

import networkx as nx
import psutil

from benchmarks.measure import Row, clock, seconds
from benchmarks.tables import random_table
from mecviz import learn
from mecviz.learning.posterior import DagPosterior, posterior
from mecviz.learning.problem import LearningProblem, Report, unreported
from mecviz.pausing import resumed

SETS = 100
SURE = 0.95
WITH_WEAK_EDGES = (0.1, 0.8)
COSTLY_TABLES = {
    "2,000 rows, degree 3": {"rows": 2000},
    "200 rows, degree 3, with weak edges": {"rows": 200, "weights": WITH_WEAK_EDGES},
    "2,000 rows, degree 7": {"rows": 2000, "degree": 7},
}


def run() -> list[Row]:
    return [*verdicts(), *costs()]


def verdicts() -> list[Row]:
    """Ask of each ordered pair of columns whether the first affects the second."""
    said, wrong = Counter(), Counter()
    for seed in range(SETS):
        random = Random(seed)
        size, rows = random.randint(6, 9), random.choice((200, 500, 2000))
        table = random_table(size, rows, seed, random.choice((2, 3)), WITH_WEAK_EDGES)
        draws = _doubt(table.columns).draws
        paths = nx.transitive_closure_dag(nx.DiGraph(table.arcs)).edges
        for pair in permutations(range(size), 2):
            probability = draws.affects(*pair)
            verdict = "Yes" if probability >= SURE else "No" if probability <= 1 - SURE else None
            said[verdict] += 1
            wrong[verdict] += verdict != ("Yes" if pair in paths else "No")
    print(f"\nOf {said.total():,} questions on {SETS} sets, {said['Yes']:,} got Yes and {said['No']:,} No.")
    return [
        Row("Yes verdicts that are wrong", 100 * wrong["Yes"] / said["Yes"], 5, "%"),
        Row("No verdicts that are wrong", 100 * wrong["No"] / said["No"], 2, "%"),
        Row("Questions that get a verdict", 100 * (1 - said[None] / said.total()), 12, "%", at_least=True),
    ]


def costs() -> list[Row]:
    print("\n| 15 columns | Time of doubt ÷ that of `learn` | Memory of the process |\n|---|---|---|")
    results = []
    for name, recipe in COSTLY_TABLES.items():
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:  # so that the memory is doubt's own
            times, megabytes = fresh.submit(_cost, recipe).result()
        results.append((times, megabytes))
        print(f"| {name} | {times:.1f}× | {megabytes:.0f} MB |")
    slowest, largest = map(max, zip(*results, strict=True))
    return [
        Row("Doubt at 15 columns, against `learn` (slowest table)", slowest, 30),
        Row("Memory of a process that doubts at 15 columns (largest)", largest, 300, " MB"),
    ]


def _cost(recipe: dict) -> tuple[float, float]:
    """Run `learn` at points all through doubt, so that a slow spell of the machine hits both."""
    columns = random_table(15, seed=0, **recipe).columns
    process, learning, sizes = psutil.Process(), [], []
    learn(dict(enumerate(columns)))  # so that no import is timed

    def report(share: float) -> None:
        sizes.append(process.memory_info().rss)
        if share >= len(learning) / 5:
            start = clock()
            learn(dict(enumerate(columns)))
            learning.append(clock() - start)

    both = seconds(lambda: _doubt(columns, report))
    return (both - sum(learning)) * len(learning) / sum(learning), max(sizes) / 1e6


def _doubt(columns: list[list[float]], report: Report = unreported) -> DagPosterior:
    return resumed({}, None, lambda: posterior(LearningProblem(columns), report=report))
