"""A top-down pass that spreads the count over stretches of clique orders; shares and outcomes read it.

In a DAG, a vertex of clique C in the subproblem with separator S has as parents S and whatever precedes it
in C's order. Inclusion and exclusion over the forbidden prefixes cuts that order into segments, each of
which may be ordered freely but for the knowledge. So any statistic of one vertex's parents is a signed
sum over segments.
"""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

from mecviz.counting.flowers import Flower, nesting
from mecviz.counting.linear_extensions import CliqueKnowledge
from mecviz.counting.tally import Tally
from mecviz.graphs.basics import Vertices
from mecviz.pausing import Resumable, resumed


class Segment(NamedTuple):
    """Each consistent order of `vertices`, straight after all of `base`, stands for `weight` DAGs."""

    base: Vertices
    vertices: Vertices
    weight: int
    knowledge: CliqueKnowledge


def segments(tally: Tally) -> list[Segment]:
    """The segments of one component, whose count must not be 0."""
    return resumed(tally.memo, "segments", lambda: segments_in_steps(tally))


def segments_in_steps(tally: Tally) -> Resumable[list[Segment]]:
    flowers = tally.flowers
    weights: dict[tuple[Vertices, Vertices], int] = defaultdict(int)
    sources: dict[tuple[Vertices, Vertices], CliqueKnowledge] = {}
    for flower, copies in (yield from _occurrences(tally)).items():
        total = tally.sums[flower]
        for c in flower.phi:
            yield
            if total.term(c):
                knowledge = tally.knowledge_in(c)
                chain = [flower.separator, *flowers.prefixes(flower, c), flowers.tree.cliques[c]]
                for key, factor in _cuts(chain, knowledge):
                    weights[key] += copies * total.rest[c] * factor
                    sources[key] = knowledge
    return [Segment(a, b - a, weight, sources[a, b]) for (a, b), weight in weights.items() if weight]


def _cuts(chain: list[Vertices], knowledge: CliqueKnowledge) -> list[tuple[tuple[Vertices, Vertices], int]]:
    """For each two sets of the chain, the signed number of ways to order what lies before and after."""
    if len(chain) == 2:
        return [((chain[0], chain[1]), 1)]
    chain = [s for s in chain if not knowledge.enters(knowledge.encode(s), -1)]
    masks = [knowledge.encode(s) for s in chain]
    orders = {(i, j): knowledge.orders(masks[j] & ~masks[i]) for i, j in combinations(range(len(chain)), 2)}
    head, tail = [1] + [0] * (len(chain) - 1), [0] * (len(chain) - 1) + [1]
    for (i, j), ways in orders.items():
        head[j] -= head[i] * ways
    for (i, j), ways in reversed(orders.items()):
        tail[i] -= ways * tail[j]
    return [((chain[i], chain[j]), head[i] * tail[j]) for i, j in orders]


def _occurrences(tally: Tally) -> Resumable[dict[Flower, int]]:
    """In how many DAGs each orientation of each flower occurs as a subproblem.

    Every term is a product of powers of the flowers' counts, so this is the tally's own arithmetic run
    backwards: what multiplies a term gains the term's DAGs, and what divides it loses them.
    """
    flowers, parent = tally.flowers, tally.flowers.tree.parent
    dags: dict[Flower, int] = defaultdict(int, {flowers.whole: tally.count})
    through_rest: dict[Flower, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    copies = {}
    for flower in sorted(flowers.all, key=nesting, reverse=True):
        yield
        total, flow = tally.sums[flower], through_rest[flower]
        if dags[flower]:
            copies[flower] = dags[flower] // total.total
            for c in flower.phi:
                flow[c] += copies[flower] * total.term(c)
        for c in reversed(flower.below):
            if amount := flow[c]:
                up, down = flowers.up[c], flowers.down[c]
                flow[parent[c]] += amount
                dags[up] += amount
                dags[down] -= amount
                through_rest[down][c] += amount
                through_rest[up][parent[c]] -= amount
        for c in flower.opened:
            dags[flowers.down[c]] += flow[flower.top]
    return copies
