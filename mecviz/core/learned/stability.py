"""How much of a class half of the rows would give."""

from collections.abc import Iterable
from random import Random

from mecviz.core.data.columns import Data
from mecviz.core.knowledge.constraints import Constraints
from mecviz.core.learned.choosing import check_halves
from mecviz.core.learned.searching import Learning
from mecviz.core.marked import Node, Pair
from mecviz.errors import as_whole_number
from mecviz.learning.search import half_sample_dags
from mecviz.pausing import resumed


def edge_stability(
    data: Data, nodes: Iterable[Node], edges: Iterable[Pair], halves: int, seed: int | None, penalty: float
) -> dict[Pair, float]:
    """Give, for each of the edges, the share of half-samples whose best DAG joins its ends."""
    halves = as_whole_number(halves, "The number of half-samples", 1)
    seed = Random().getrandbits(64) if seed is None else as_whole_number(seed, "The seed")
    learning = Learning(data, list(nodes), penalty)
    check_halves(learning.sample)
    work = half_sample_dags(learning.problem(Constraints()), halves, seed)
    dags = resumed({}, None, lambda: learning.naming_faults(work))

    def share(a: Node, b: Node) -> float:
        u, v = learning.graph.find(a), learning.graph.find(b)
        return 0.0 if u is None or v is None else dags.joined(u, v)  # a constant column is joined to nothing

    return {edge: share(*edge) for edge in edges}
