"""In how many DAGs each edge points each way."""

from collections import defaultdict
from itertools import combinations

from mecviz.counting.budget import checkpoint
from mecviz.counting.segments import segments
from mecviz.counting.tally import Tally
from mecviz.graphs.basics import Arc


def leads(tally: Tally) -> dict[Arc, int]:
    """For u < v, the component's DAGs with u → v less those with v → u. Ties may be missing."""
    lead: dict[Arc, int] = defaultdict(int)
    for base, vertices, weight, knowledge in segments(tally):
        checkpoint()
        subset = knowledge.encode(vertices)
        dags = weight * knowledge.orders(subset)
        blocks = [(list(base), list(vertices), dags)]
        # Twins come before each other equally often, so only pairs of groups lead.
        for us, vs in combinations(knowledge.twins(vertices, subset), 2):
            chance = knowledge.chance(us[0], vs[0], subset)
            blocks.append((us, vs, 2 * dags * chance.numerator // chance.denominator - dags))
        for us, vs, amount in blocks:
            for u in us:
                for v in vs:
                    if u < v:
                        lead[u, v] += amount
                    else:
                        lead[v, u] -= amount
    return lead
