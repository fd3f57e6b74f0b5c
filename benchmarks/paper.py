"""The paper's two experiments: time against n for k = 5 to 13, and time against |K| at a fixed k."""

import gc
from collections import defaultdict
from pathlib import Path
from random import Random
from statistics import mean

from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter
from tqdm import tqdm

from benchmarks.graphs import more_knowledge
from benchmarks.measure import seconds
from mecviz import MEC
from mecviz.counting.counter import Counter
from mecviz.examples.generators import paper_dag, paper_knowledge
from mecviz.figures.palette import LIGHT
from mecviz.graphs.basics import Arc, NeighbourSets
from mecviz.public.mec import document_of

KS = range(5, 14)
MOST_LINES = 25  # about; the full run's 2,550 would make one blot


def run(full: bool, folder: Path) -> None:
    sizes, repeats = (range(500, 1001, 10), 50) if full else (range(500, 1001, 100), 3)
    random = Random(0)
    by_n: dict[int, dict[int, list[float]]] = {k: defaultdict(list) for k in KS}
    pairs = []
    gc.freeze()  # or the sweep before each timing would take most of the run
    for n in tqdm([n for n in sizes for _ in range(repeats)], desc="The paper's experiments", unit="graph"):
        mec = MEC(nodes=range(n), undirected=paper_dag(n, None, random))
        (component,) = mec.explain()
        for k in KS:
            knowledge = [(min(edge), max(edge)) for edge in paper_knowledge(component, k, random)]
            by_n[k][n].append(_time(mec, knowledge))
            if k == n // 100:  # as in the paper's table
                more = more_knowledge(mec, knowledge, random)
                pairs.append((len(knowledge), len(more), by_n[k][n][-1], _time(mec, more)))

    slowest, fastest = (mean(by_n[k][sizes[-1]]) for k in (KS[-1], KS[0]))
    print(f"At n = 1,000, from the edges' lists: k = 13 takes {slowest / fastest:.2f}× the time of k = 5.")
    growth = mean(more / few for few, more, _, _ in pairs), mean(late / early for _, _, early, late in pairs)
    print("At a fixed k, {:.2f}× the arrows take {:.2f}× the time.".format(*growth))
    folder.mkdir(parents=True, exist_ok=True)
    _plot(by_n, pairs).savefig(folder / "paper.png", dpi=110)
    print(f"The plots are in {folder / 'paper.png'}")


def _time(mec: MEC, knowledge: list[Arc]) -> float:
    """Milliseconds for the clique tree and the count, with nothing cached; the best of two."""
    lists = document_of(mec).known.cpdag.neighbours.lists
    return 1000 * min(seconds(lambda: Counter(NeighbourSets(lists)).count(knowledge)) for _ in range(2))


def _plot(by_n: dict[int, dict[int, list[float]]], pairs: list[tuple[int, int, float, float]]) -> Figure:
    figure = Figure((9, 3.4), layout="constrained")
    left, right = figure.subplots(1, 2)
    for k, times in by_n.items():
        colour = colormaps["viridis"]((k - KS[0]) / len(KS))
        left.loglog(
            list(times), list(map(mean, times.values())), "o-", color=colour, markersize=3, label=f"k = {k}"
        )
    for axis in (left.xaxis, left.yaxis):
        axis.set_major_formatter(ScalarFormatter())
        axis.set_minor_formatter(ScalarFormatter())
    left.set(title="Time against n", xlabel="nodes", ylabel="milliseconds")
    left.legend(ncols=2, fontsize=8, frameon=False)
    for few, more, early, late in pairs[:: max(1, len(pairs) // MOST_LINES)]:
        right.plot((few, more), (early, late), "o-", color=LIGHT["assumed"], markersize=3, linewidth=1)
    right.set(
        title="Time against |K|, one line a graph and k", xlabel="known arrows", ylabel="milliseconds", ylim=0
    )
    for axes in (left, right):
        axes.spines[["top", "right"]].set_visible(False)
    return figure
