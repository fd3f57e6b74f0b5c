"""The targets for the ranking, and for costs that should grow no faster than the graph."""

import gc
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import combinations, pairwise
from math import isqrt, log2
from pathlib import Path
from random import Random
from statistics import fmean, median
from typing import Any

from benchmarks import graphs
from benchmarks.measure import Row, ratio, seconds
from mecviz import MEC
from mecviz.core.cpdag import Numbered
from mecviz.core.lab.interventions import Ranked
from mecviz.counting.counter import Counter
from mecviz.counting.unranking import nth_order
from mecviz.experiments.estimates import Estimator
from mecviz.experiments.outcomes import ParentSets, TooManyOutcomes
from mecviz.experiments.scores import exact_score
from mecviz.graphs.basics import Arc


def run(corpus: Path | None) -> list[Row]:
    print(
        "\n| Graph | Exact | Estimated | Unscored | Bits ÷ the best's | By entropy | Time |"
        + "\n"
        + "|---" * 7
        + "|"
    )
    small = [_advice(*graph, rivals=64) for graph in graphs.chordal_graphs(corpus, 64).items()]
    large = [_advice(*graph, rivals=30) for graph in graphs.chordal_graphs(corpus, 1024).items()]
    label = "Bits of the recommended node against the best"
    return [
        Row(f"{label}, on the worst 64-node graph", min(small)[0], 0.9, at_least=True),
        Row(f"{label} of 30 hubs, on the worst 1,024-node graph", min(large)[0], 0.8, at_least=True),
        Row("Ranking against the first count, on the worst 1,024-node graph", max(t for _, t in large), 300),
        *_about_a_question(),
        *_growth(),
    ]


def _advice(name: str, edges: list[Arc], rivals: int) -> tuple[float, float]:
    """The bits of the recommended node against the best of those of highest degree, and the time."""
    first = median(seconds(lambda: MEC(undirected=edges).count()) for _ in range(5))
    mec = MEC(undirected=edges)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the table has the unscored
        cost = seconds(mec.rank_interventions) / first
        rows, by_entropy = mec.rank_interventions(), mec.rank_interventions("entropy")

    graph = Numbered([], [], edges)
    chosen = graph.index[rows[0].node], graph.index[by_entropy[0].node]
    hubs = sorted(range(len(graph.nodes)), key=lambda v: -len(graph.neighbours[v]))[:rivals]
    bits = _judged(Counter(graph.neighbours), {*chosen, *hubs}, min(1000, 20_000_000 // len(edges)))
    default, entropy = (bits[v] / max(map(bits.__getitem__, hubs)) for v in chosen)
    exact, unscored = sum(row.outcomes is not None for row in rows), sum(row.bits is None for row in rows)
    kinds = f"{exact:,} | {len(rows) - exact - unscored} | {unscored}"
    print(f"| {name} | {kinds} | {default:.2f} | {entropy:.2f} | {cost:.0f}× |", flush=True)
    return default, cost


def _judged(counter: Counter, vertices: set[int], draws: int) -> dict[int, float]:
    """Exact bits where a long list will do; else the plain mean over draws that the ranking has not seen."""
    (tally,) = counter.tallies(())
    sets, exact = ParentSets(tally, counter.adjacent), {}
    for v in vertices:
        with suppress(TooManyOutcomes):
            exact[v] = exact_score(sets.listed(v, 500_000).values(), tally.count).bits
    dags_left, random = Estimator(sets).dags_left, Random("judge")
    gains: dict[int, list[float]] = {v: [] for v in vertices - exact.keys()}
    for _ in range(draws if gains else 0):
        earlier: set[int] = set()
        for v in nth_order([tally], random.randrange(tally.count)):
            if v in gains:
                left = dags_left(v, frozenset(counter.adjacent[v] & earlier))
                gains[v].append(log2(tally.count) - log2(left))
            earlier.add(v)
    return exact | {v: fmean(found) for v, found in gains.items()}


def _about_a_question() -> Iterator[Row]:
    """About v0 → v1 in a clique of 14, setting v1 tells 2.47 bits, and any of v2 to v13 tells 2.13."""
    bits = {row.node: row.bits or 0 for row in _about_an_edge(14)}
    miss = max(abs(bits[v] - (2.47 if v == 1 else 2.13)) for v in range(1, 14))
    yield Row("The largest error in the bits about one edge of a 14-clique", miss, 0.15, " bits")
    twins = [row.bits or 0 for row in _about_an_edge(40) if row.node not in (0, 1)]
    yield Row(
        "The spread of those bits over the 38 twins of a 40-clique", max(twins) - min(twins), 0, " bits"
    )


def _about_an_edge(n: int) -> list[Ranked]:
    return MEC(undirected=combinations(range(n), 2)).rank_interventions(about=(0, 1))


def _growth() -> Iterator[Row]:
    cases: list[tuple[str, Callable[[int], Callable[[], Any]], int, int]] = [
        ("counting a star with every hub arrow known", _known_star, 1900, 15),
        ("ranking disjoint edges", lambda m: _disjoint(m).rank_interventions, 500, 15),
        ("`conflict()` of a cycle through a clique", _cycle, 1100, 15),
        ("`compare_strategies(1)` on disjoint edges", lambda m: _comparing(_disjoint(m)), 200, 20),
        ("`compare_strategies(1)` on a path", lambda m: _comparing(_path(m)), 500, 20),
    ]
    gc.freeze()  # or the larger case alone pays for a sweep over all that this process has loaded
    for name, prepare, edges, limit in cases:
        large, small = (partial(_timed, prepare, m) for m in (10 * edges, edges))
        yield Row(f"{10 * edges:,} edges against {edges:,}: {name}", ratio(large, small, 5), limit)
    gc.unfreeze()


def _timed(prepare: Callable[[int], Callable[[], Any]], edges: int) -> float:
    return seconds(prepare(edges))


def _known_star(edges: int) -> Callable[[], int]:
    arrows = [(0, v + 1) for v in range(edges)]
    return lambda: MEC(undirected=arrows).given(arrows).count()


def _cycle(edges: int) -> Callable[[], Any]:
    n = isqrt(2 * edges) + 1
    return MEC(undirected=combinations(range(n), 2)).given(list(pairwise([*range(n), 0]))).conflict


def _disjoint(edges: int) -> MEC:
    return MEC(undirected=[(2 * i, 2 * i + 1) for i in range(edges)])


def _path(edges: int) -> MEC:
    return MEC(undirected=pairwise(range(edges + 1)))


def _comparing(mec: MEC) -> Callable[[], Any]:
    return partial(mec.compare_strategies, 1, progress=False)
