"""The targets for `learn`: its time, and how often it finds the true class, against causal-learn's GES."""

import csv
import warnings
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

from benchmarks.measure import Row, ratio, seconds
from mecviz import MEC, example, learn, load
from mecviz.examples import ENTRIES

ROWS = 5000
MOST_NODES = 11
MODELS = 20  # for each example and each kind of weights
SIGNS = {"either sign": (-1, 1), "positive": (1,)}
ROUNDS = 5

Columns = dict[str, np.ndarray]


def run(corpus: Path | None) -> list[Row]:
    return [_speed(corpus), *map(_true_classes, SIGNS)]


def _speed(corpus: Path | None) -> Row:
    path = corpus and corpus / "data" / "sachs-2005.csv"
    if path and path.is_file():
        tables = _sachs(path)
    else:
        tables = {"Rows simulated on sachs, for want of the corpus": _simulated(example("sachs"), 0)}
    print("\n| Data | Time of `learn` ÷ that of GES |\n|---|---|")
    slowest = 0.0
    for name, data in tables.items():
        ours, theirs = partial(learn, data), partial(_ges, data)
        ours(), theirs()  # so that no import is timed
        value = ratio(partial(seconds, ours), partial(seconds, theirs), ROUNDS)
        slowest = max(slowest, value)
        print(f"| {name} | {value:.3f}× |")
    return Row("`learn` on the Sachs data, against causal-learn's GES (slower table)", slowest, 0.25)


def _true_classes(signs: str) -> Row:
    print(f"\nTrue classes found from {ROWS:,} simulated rows, of {MODELS} models each (weights: {signs})\n")
    print("| Example | `learn` | GES |\n|---|---|---|")
    lead = 0
    for name in ENTRIES:
        mec = example(name)
        if len(mec.nodes) <= MOST_NODES:
            tables = [_simulated(mec, seed, SIGNS[signs]) for seed in range(MODELS)]
            ours = sum(learn(data) == mec for data in tables)
            with warnings.catch_warnings(action="ignore"):
                theirs = sum(load(_ges(data)) == mec for data in tables)
            lead += ours - theirs
            print(f"| {name} | {ours} | {theirs} |")
    measure = f"True classes that `learn` finds, less those that GES finds (weights: {signs})"
    return Row(measure, lead, 0, "", at_least=True)


def _ges(data: Columns) -> object:
    from causallearn.search.ScoreBased.GES import ges

    return ges(np.column_stack(list(data.values())), node_names=list(data))


def _sachs(path: Path) -> dict[str, Columns]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    raw = {node: np.array([float(row[node]) for row in rows]) for node in example("sachs").nodes}
    baseline = np.array([row["condition"] == "cd3cd28" for row in rows])
    logarithms = {node: np.log(column[baseline]) for node, column in raw.items()}
    return {"Logarithms of the cd3cd28 rows": logarithms, "All the raw rows": raw}


def _simulated(mec: MEC, seed: int, signs: tuple[int, ...] = (1,)) -> Columns:
    """From a uniform DAG of the class, with weights whose size is from 0.4 to 0.8."""
    (dag,), random = mec.sample(seed=seed), np.random.default_rng(seed)
    columns: Columns = {}
    for node in nx.topological_sort(dag):
        columns[node] = random.normal(size=ROWS)
        for parent in dag.predecessors(node):
            columns[node] += random.choice(signs) * random.uniform(0.4, 0.8) * columns[parent]
    return {node: columns[node] for node in mec.nodes}
