"""The targets for `learn`: its time, and how often it finds the true class, against causal-learn's GES."""

import csv
import warnings
from _thread import interrupt_main
from functools import partial
from pathlib import Path
from threading import Event, Thread

import networkx as nx
import numpy as np

from benchmarks.measure import Row, clock, ratio, seconds
from benchmarks.tables import random_table
from mecviz import MEC, example, learn, load
from mecviz.examples import ENTRIES

ROWS = 5000
MOST_NODES = 11
MODELS = 20  # for each example and each kind of weights
SIGNS = {"either sign": (-1, 1), "positive": (1,)}
ROUNDS = 5
WIDE_ROWS = 2000
PATIENCE = 600  # seconds, after which we give up on GES

Columns = dict[str, np.ndarray]


def run(corpus: Path | None, full: bool = False) -> list[Row]:
    rows = [_speed(corpus), *map(_true_classes, SIGNS), *wide_tables(40, tables=3, limit=0.7)]
    return [*rows, *wide_tables(100, tables=1, limit=0.1)] if full else rows


def wide_tables(size: int, tables: int, limit: float) -> list[Row]:
    """Compare BOSS with GES. An edge is wrong if it is missing, extra, or not marked as in the true class."""
    print(
        f"\n| {size} columns | `learn`: time | wrong edges | GES: time | wrong edges |\n|---|---|---|---|---|"
    )
    _ges(_simulated(example("sachs"), 0))  # so that no import is timed
    slowest, leads = 0.0, []
    for seed in range(tables):
        columns, arcs = random_table(size, WIDE_ROWS, seed)
        data = {f"X{v}": np.array(column) for v, column in enumerate(columns)}
        with warnings.catch_warnings(action="ignore"):
            truth = load(nx.DiGraph([(f"X{u}", f"X{v}") for u, v in arcs]))
            start = clock()
            ours = _wrong_edges(learn(data), truth)
            halfway = clock()
            result = _patient_ges(data)
            our_time, their_time = halfway - start, clock() - halfway
            theirs = "gave up" if result is None else _wrong_edges(load(result), truth)
        print(f"| seed {seed} | {our_time:.1f} s | {ours} | {their_time:.1f} s | {theirs} |")
        slowest = max(slowest, our_time / their_time)
        if result is not None:
            leads.append(theirs - ours)
    speed = Row(
        f"`learn` on {size} columns, against GES or the time at which we gave up (slowest)", slowest, limit
    )
    errors = Row(
        f"Wrong edges of GES on {size} columns, less those of `learn`", sum(leads), 1, "", at_least=True
    )
    return [speed, errors] if leads else [speed]


def _wrong_edges(found: MEC, truth: MEC) -> int:
    def marks(mec: MEC) -> set[tuple[str, str]]:
        return {*mec.directed, *mec.undirected, *(edge[::-1] for edge in mec.undirected)}

    return len(set(map(frozenset, marks(found) ^ marks(truth))))


def _patient_ges(data: Columns) -> object | None:
    deadline, done = clock() + PATIENCE, Event()

    def watch() -> None:
        while not done.wait(1):
            if clock() > deadline:
                interrupt_main()
                return

    Thread(target=watch, daemon=True).start()
    try:
        return _ges(data)
    except KeyboardInterrupt:
        if clock() <= deadline:
            raise
        return None
    finally:
        done.set()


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
