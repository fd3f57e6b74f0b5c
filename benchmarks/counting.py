"""The targets for counting. The peer is `cliquepicking.mec_size`, in Rust, which takes no knowledge."""

import gc
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from itertools import combinations, pairwise, product
from pathlib import Path
from random import Random
from statistics import geometric_mean, mean, median

import networkx as nx
from cliquepicking import mec_size

import mecviz
from benchmarks import graphs
from benchmarks.measure import Row, peak_bytes, ratio, seconds
from mecviz import MEC
from mecviz.graphs.basics import Arc

ROUNDS = 15

HOPELESS = """
import itertools, random, resource, sys, time, mecviz
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
pairs, draw = list(itertools.combinations(range(80), 2)), random.Random(0)
mec = mecviz.MEC(undirected=pairs).given([pair for pair in pairs if draw.random() < float(sys.argv[1])])
start = time.perf_counter()
try:
    outcome = "answered" * bool(mec.count())
except mecviz.TooHard:
    outcome = "refused"
print(f"{outcome} in {time.perf_counter() - start:.1f} s")
"""


def run(corpus: Path | None) -> list[Row]:
    chordal = graphs.chordal_set(corpus)
    return [
        *_against_the_peer(chordal),
        _by_k(chordal["paper-1000"]),
        *_structured_knowledge(),
        _small_k(),
        *_shares(chordal),
        *_growth(),
        _ranking(corpus),
    ]


def _count(edges: list[Arc], knowledge: list[Arc] | None = None) -> int:
    return MEC(undirected=edges).given(knowledge or ()).count()


def _against_the_peer(chordal: dict[str, list[Arc]]) -> Iterator[Row]:
    print("\n| Graph | Edges | Peer | First count | Recount |\n|---|---|---|---|---|")
    firsts, recounts, random = [], [], Random(0)
    for name, edges in chordal.items():
        both_ways = edges + [(v, u) for u, v in edges]
        assert _count(edges) == mec_size(both_ways)
        rounds = []
        for _ in range(ROUNDS):
            peer, first = seconds(partial(mec_size, both_ways)), seconds(partial(_count, edges))
            mec = MEC(undirected=edges)
            mec.count()
            again = seconds(lambda mec=mec, edges=edges: mec.given([random.choice(edges)]).count())
            rounds.append((peer, first / peer, again / peer))
        peer, first, again = map(median, zip(*rounds, strict=True))
        firsts.append(first)
        recounts.append(again)
        print(f"| {name} | {len(edges):,} | {1000 * peer:.0f} ms | {first:.2f}× | {again:.3f}× |")
    yield Row("First count with validation, against the peer (geometric mean)", geometric_mean(firsts), 2)
    yield Row("Recount after one assumption, against the peer (worst graph)", max(recounts), 0.3)
    yield Row(
        "Recount after one assumption, against the peer (geometric mean)", geometric_mean(recounts), 0.25
    )


def _by_k(edges: list[Arc]) -> Row:
    mec = MEC(undirected=edges)
    timers = [
        partial(seconds, partial(_count, edges, graphs.paper_knowledge(mec, k, Random(0)))) for k in (13, 5)
    ]
    return Row(
        "The paper's graph, n = 1,000: building and counting at k = 13 against k = 5", ratio(*timers), 1.5
    )


def _structured_knowledge() -> Iterator[Row]:
    edges = list(combinations(range(200), 2))
    cases = {
        "all edges at one node directed": [edge for edge in edges if 100 in edge],
        "cut into five tiers": [(u, v) for u, v in edges if u // 40 < v // 40],
    }
    for name, knowledge in cases.items():
        timers = [partial(seconds, partial(_count, edges, known)) for known in (knowledge, None)]
        yield Row(f"A 200-clique, {name}, against no knowledge", ratio(*timers), 20)


def _small_k() -> Row:
    """Two-level orders have the most subsets to visit."""
    random, edges = Random(0), list(combinations(range(20), 2))
    pools = [edges, *(list(product(range(top), range(top, 20))) for top in range(3, 18))]
    orders = [
        [arc for arc in pool if random.random() < p] for pool in pools for p in (0.15, 0.25, 0.4, 0.6, 0.8)
    ]
    times, refused = [], 0
    for order in orders:
        try:
            times.append(seconds(partial(_count, edges, order)))
        except mecviz.TooHard:
            refused += 1
    print(
        f"\n{len(orders)} orders with k ≤ 20: {1000 * mean(times):.0f} ms on average, "
        f"{1000 * max(times):.0f} ms at most"
    )
    for density in ("0.1", "0.2", "0.5") if sys.platform == "linux" else ():
        result = subprocess.run(
            [sys.executable, "-c", HOPELESS, density], capture_output=True, text=True, check=True
        )
        print(f"A random order on an 80-clique, density {density}, within 1 GB: {result.stdout.strip()}")
    return Row(f"Refusals among {len(orders)} random orders with k ≤ 20", refused, 0, "")


def _shares(chordal: dict[str, list[Arc]]) -> Iterator[Row]:
    def shares(edges: list[Arc]) -> float:
        mec = MEC(undirected=edges)
        mec.count()
        return seconds(mec.shares)

    for name, edges in chordal.items():
        if len(edges) <= 11_000:
            value = ratio(partial(shares, edges), partial(seconds, partial(_count, edges)))
            yield Row(f"`shares()` on {name}, against its first count", value, 10)


def _growth() -> Iterator[Row]:
    gc.freeze()  # or the larger count alone pays for a sweep over all that this process has loaded
    shapes = {"path": lambda n: list(pairwise(range(n))), "star": lambda n: [(0, v) for v in range(1, n)]}
    for name, shape in shapes.items():
        large, small = partial(_count, shape(10_000)), partial(_count, shape(1000))
        label = f"A {name} of 10,000 nodes against 1,000"
        yield Row(f"{label}: time", ratio(partial(seconds, large), partial(seconds, small), ROUNDS), 15)
        yield Row(f"{label}: memory", peak_bytes(large) / peak_bytes(small), 15)
    gc.unfreeze()


def _ranking(corpus: Path | None) -> Row:
    name, arcs = graphs.hub_network(corpus)
    known = mecviz.load(nx.DiGraph(arcs))
    build = partial(MEC, directed=known.directed, undirected=known.undirected)
    assert all(row.outcomes for row in known.rank_interventions())
    value = ratio(lambda: seconds(build().rank_interventions), lambda: seconds(lambda: build().count()))
    return Row(f"Ranking all nodes of {name}, against its first count", value, 100)
