"""In how many DAGs each edge points each way."""

from collections import defaultdict
from itertools import combinations, product

from mecviz.counting.segments import segments_in_steps
from mecviz.counting.tally import Tally
from mecviz.graphs.basics import Adjacency, Vertices
from mecviz.pausing import Resumable, resumed


def directions(tally: Tally, adjacent: Adjacency) -> list[tuple[int, int, int]]:
    """For each edge u < v of the component, (u, v, the number of its DAGs with u → v)."""
    return resumed(tally.memo, "directions", lambda: _directions(tally, adjacent))


def _directions(tally: Tally, adjacent: Adjacency) -> Resumable[list[tuple[int, int, int]]]:
    # lead[v][u] less lead[u][v] is how many more DAGs have u → v than v → u.
    lead: dict[int, dict[int, int]] = {v: dict.fromkeys(adjacent[v], 0) for v in tally.flowers.tree.home}
    after_base: dict[Vertices, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for base, vertices, weight, knowledge in (yield from segments_in_steps(tally)):
        yield
        subset = knowledge.encode(vertices)
        dags = weight * knowledge.orders(subset)
        if base:
            heads = after_base[base]
            for v in vertices:
                heads[v] += dags
        # Twins come before each other equally often, so only pairs of groups lead.
        for us, vs in combinations(knowledge.twins(vertices, subset) if knowledge.k else (), 2):
            yield
            chance = knowledge.chance(us[0], vs[0], subset)
            amount = 2 * dags * chance.numerator // chance.denominator - dags
            for u, v in product(us, vs):
                lead[v][u] += amount
    for base, heads in after_base.items():
        yield
        for v, dags in heads.items():
            tails = lead[v]
            for u in base:
                tails[u] += dags
    total, found = tally.count, []
    for u in sorted(lead):
        yield
        tails = lead[u]
        found += [(u, v, (total + lead[v][u] - tails[v]) // 2) for v in sorted(tails) if u < v]
    return found
