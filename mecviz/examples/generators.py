"""Random DAGs on the vertices 0..n-1, and the paper's random knowledge.

Every arc goes from a lower to a higher vertex, so whoever hides such a DAG must shuffle the names.
"""

from collections import defaultdict
from random import Random

from mecviz.core.explanation import Component
from mecviz.core.marked import Node, Pair
from mecviz.errors import MecvizError
from mecviz.graphs.basics import Arc, mask_of, members

PAPER_DENSITIES = 0.1, 0.3
MOST_COIN_TOSSES = 20_000_000  # in search of a connected graph


def chordal_dag(n: int, density: float, random: Random) -> list[Arc]:
    """Draw from the first graph class of Choo, Shiragur and Bhattacharyya (NeurIPS 2022).

    Vertex v takes max(1, Binomial(v, density)) earlier ones as parents, and then parents are joined.
    """
    parents = _tossed_parents(n, density, random)
    for v in range(1, n):
        parents[v] = parents[v] or 1 << random.randrange(v)
    return _arcs(_joined(parents))


def paper_dag(n: int, density: float | None, random: Random) -> list[Arc]:
    """Draw as Sharma (UAI 2023) does: toss for each edge, join parents, and start again unless connected."""
    for _ in range(MOST_COIN_TOSSES // max(n * n // 2, 1000)):
        chance = random.uniform(*PAPER_DENSITIES) if density is None else density
        parents = _joined(_tossed_parents(n, chance, random))
        if all(parents[1:]):
            return _arcs(parents)
    raise MecvizError(
        f"No connected graph of {n:,} nodes turned up at the density {density}. "
        "Raise it, or take the kind 'chordal', which is always connected."
    )


def any_dag(n: int, density: float, random: Random) -> list[Arc]:
    """Toss for each edge, as Erdős and Rényi do."""
    return _arcs(_tossed_parents(n, density, random))


def rooted_tree(n: int, random: Random) -> list[Arc]:
    """Draw a rooted tree uniformly: the steps by which a random walk first reaches each vertex."""
    arcs: list[Arc] = []
    here, reached = 0, 1
    while reached < n:
        there = min(random.randrange(n), reached)  # vertices are numbered as they are reached
        if there == reached:
            arcs.append((here, there))
            reached += 1
        here = there
    return arcs


def paper_knowledge(component: Component, k: int, random: Random) -> list[Pair]:
    """Choose edges that touch k nodes of each clique, or as near as the cliques before it allow."""
    touched: dict[frozenset[Node], set[Node]] = {frozenset(term.clique): set() for term in component.terms}
    cliques_at = defaultdict(list)
    for clique in touched:
        for node in clique:
            cliques_at[node].append(clique)
    edges = []
    stack = [component.terms[0]]
    while stack:
        term = stack.pop()
        stack += term.children
        own = touched[frozenset(term.clique)]
        shared = set(term.separator)
        new = [node for node in term.clique if node not in shared]
        for _ in range(50 * k):
            a, b = random.choice(new), random.choice(term.clique)
            holders = [touched[clique] for clique in cliques_at[a] if b in clique]
            if a != b and not {a, b} <= own and all(len(ends | {a, b}) <= k for ends in holders):
                edges.append((a, b))
                for ends in holders:
                    ends.update((a, b))
            if len(own) == min(k, len(term.clique)):
                break
    return edges


def _tossed_parents(n: int, density: float, random: Random) -> list[int]:
    return [mask_of(u for u in range(v) if random.random() < density) for v in range(n)]


def _joined(parents: list[int]) -> list[int]:
    """Join the parents of each vertex, last vertex first, which leaves no v-structure."""
    for v in reversed(range(len(parents))):
        if parents[v]:  # the last parent takes the others as its own, and joins them in its turn
            last = parents[v].bit_length() - 1
            parents[last] |= parents[v] ^ 1 << last
    return parents


def _arcs(parents: list[int]) -> list[Arc]:
    return [(u, v) for v, mask in enumerate(parents) for u in members(mask)]
