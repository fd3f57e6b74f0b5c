"""The targets for plans and worlds, and how far the probabilities of `weigh` can be trusted."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import fmean

import networkx as nx

import mecviz
from benchmarks import error_rates, graphs
from benchmarks.measure import Row, ratio, seconds
from mecviz.core.data.columns import Data
from mecviz.core.known import KnownClass
from mecviz.core.lab.plans import plan
from mecviz.core.lab.weighing import Experiment
from mecviz.core.lab.world import SETTING, LinearModel
from mecviz.graphs.basics import Arc
from mecviz.public.mec import document_of

Loader = Callable[[], mecviz.MEC]

WORLDS = 300
ROWS_BEFORE = 500
ROWS_AFTER = 5, 10, 30, 100
EXPERIMENTS = (
    ("coffee", "coffee"),
    ("sachs", "PKA"),
    ("sachs", "Mek"),
    ("paper-2", None),
)  # None: each node in turn


def run(corpus: Path | None) -> list[Row]:
    return [*_speed(corpus), *_calibration(), *error_rates.run()]


def _known(mec: mecviz.MEC) -> KnownClass:
    return document_of(mec).known


def _networks(corpus: Path | None) -> dict[str, Loader]:
    if corpus:
        names = "pathfinder", "andes", "munin2"
        return {name: partial(mecviz.load, corpus / "networks" / f"{name}.csv") for name in names}
    name, arcs = graphs.hub_network(None)
    return {name: partial(mecviz.load, nx.DiGraph(arcs))}


def _speed(corpus: Path | None) -> Iterator[Row]:
    networks = _networks(corpus)
    for name, load in networks.items():
        for spend in (None, 3):
            cost = ratio(partial(_planning, load, spend), partial(_ranking, load), 5)
            yield Row(f"`plan({spend or ''})` against `rank_interventions()` on {name}", cost, 300)
    costs = [_plan_against_count(edges) for edges in graphs.chordal_graphs(corpus, 1024).values()]
    yield Row("`plan()` against the first count, on the worst 1,024-node graph", max(costs), 10)
    name = "andes" if corpus else next(iter(networks))
    cost = ratio(partial(_building, networks[name]), partial(seconds, networks[name]), 5)
    yield Row(f"A world against the load of {name}", cost, 500)


def _planning(load: Loader, spend: int | None) -> float:
    return seconds(partial(plan, _known(load()), spend))


def _ranking(load: Loader) -> float:
    with warnings.catch_warnings(action="ignore"):
        return seconds(load().rank_interventions)


def _building(load: Loader) -> float:
    known = _known(load())
    return seconds(lambda: LinearModel(known).weights)


def _plan_against_count(edges: list[Arc]) -> float:
    """Both start from the edges, so the plan's time has a count in it."""
    return ratio(
        lambda: seconds(lambda: plan(_known(mecviz.MEC(undirected=edges)))),
        lambda: seconds(lambda: mecviz.MEC(undirected=edges).count()),
        3,
    )


def _calibration() -> Iterator[Row]:
    print(
        "\n| Experiment | Rows | Likeliest is right | Answers over 95% | Wrong, of those | Misfit warnings |"
    )
    print("|---" * 6 + "|")
    wrong_shares, alarm_shares = [], []
    for name, node in EXPERIMENTS:
        trials = [_trial(_known(mecviz.example(name)), node, seed) for seed in range(WORLDS)]
        for rows, results in zip(ROWS_AFTER, zip(*trials, strict=True), strict=True):
            confident = [right for right, chance, _ in results if chance > 0.95]
            wrong_shares.append(1 - fmean(confident or [True]))
            alarm_shares.append(fmean(alarm for _, _, alarm in results))
            accuracy = fmean(right for right, _, _ in results)
            print(
                f"| do({node or 'each node'}) on {name} | {rows} | {accuracy:.0%} "
                f"| {len(confident)} of {WORLDS} | {wrong_shares[-1]:.1%} | {alarm_shares[-1]:.1%} |",
                flush=True,
            )
    yield Row("Answers over 95% that are wrong, in the worst row above", 100 * max(wrong_shares), 5, "%")
    yield Row("Misfit warnings on clean experiments, in the worst row above", 100 * max(alarm_shares), 1, "%")


def _trial(known: KnownClass, node: object, seed: int) -> list[tuple[bool, float, bool]]:
    """For each number of rows: whether the likeliest outcome is right, its probability, and any warning."""
    world, nodes = LinearModel(known, seed), known.cpdag.nodes
    target = node or nodes[seed % len(nodes)]
    parents = {a for a, b in world.truth if b == target}
    experiment = Experiment(known, target, Data.of_numbers(world.sample(ROWS_BEFORE, seed)))
    weighed = (
        experiment.weigh(Data.of_numbers(world.sample(n, seed, {target: SETTING}))) for n in ROWS_AFTER
    )
    return [
        (each.likeliest == parents, max(each.probabilities.values()), bool(each.misfits)) for each in weighed
    ]
