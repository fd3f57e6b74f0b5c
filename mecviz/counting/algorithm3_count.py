"""Algorithm 3 of Sharma (2023): count(G, K, memo), as printed. `tally.py` gets the same numbers faster.

The functions are generators that report each step as they take it, and return their result.
"""

from collections import deque
from collections.abc import Collection, Generator
from typing import Literal, NamedTuple

from mecviz.counting.algorithm1_lbfs import Visit, lbfs
from mecviz.counting.algorithm2_valid_perm import phi
from mecviz.counting.linear_extensions import CliqueKnowledge
from mecviz.graphs.basics import Adjacency, Arc, Vertices
from mecviz.graphs.chordal import clique_trees


class Event(NamedTuple):
    kind: Literal["memo", "clique", "tree", "pick", "skip", "term", "sum", "product"]
    graph: Vertices
    value: int = 0  # the count, or the sum so far
    clique: Vertices = frozenset()
    sets: tuple[Vertices, ...] = ()  # the cliques, subproblems or forbidden prefixes
    factors: tuple[int, ...] = ()


def count(
    adjacent: Adjacency,
    graph: Vertices,
    knowledge: frozenset[Arc],
    memo: dict[Vertices, int],
    roots: Collection[Vertices] = (),
) -> Generator[Event | Visit, None, int]:
    """#AMO(G, K) for the connected chordal graph G that the vertices `graph` induce.

    Any clique may be the root; one that is in `roots` is preferred.
    """
    if graph in memo:
        yield Event("memo", graph, memo[graph])
        return memo[graph]

    (tree,) = clique_trees(adjacent, graph)
    tree = tree.rerooted(next((c for c in tree.order if tree.cliques[c] in roots), tree.root))
    if tree.cliques[tree.root] == graph:
        memo[graph] = phi(graph, [], CliqueKnowledge(knowledge))
        yield Event("clique", graph, memo[graph], graph)
        return memo[graph]
    yield Event("tree", graph, 0, tree.cliques[tree.root], tuple(tree.cliques))

    total = 0
    queue = deque([tree.root])
    while queue:
        c = queue.popleft()
        queue.extend(tree.children[c])
        clique = tree.cliques[c]
        flag, subproblems = yield from lbfs(adjacent, graph, clique, knowledge)
        yield Event("pick" if flag else "skip", graph, total, clique, tuple(subproblems))
        if flag:
            product = 1
            for subproblem in subproblems:
                product *= yield from count(adjacent, subproblem, inside(knowledge, subproblem), memo)
            prefixes = tree.forbidden_prefixes(c)
            orders = phi(clique, prefixes, CliqueKnowledge(inside(knowledge, clique)))
            total += product * orders
            yield Event("term", graph, total, clique, tuple(prefixes), (orders, product))

    memo[graph] = total
    yield Event("sum", graph, total)
    return total


def count_class(
    adjacent: Adjacency,
    components: list[Vertices],
    knowledge: frozenset[Arc],
    roots: Collection[Vertices] = (),
) -> Generator[Event | Visit, None, int]:
    """The product over the chordal components."""
    total = 1
    factors = []
    for component in components:
        factors.append((yield from count(adjacent, component, inside(knowledge, component), {}, roots)))
        total *= factors[-1]
    yield Event("product", frozenset().union(*components), total, factors=tuple(factors))
    return total


def inside(knowledge: frozenset[Arc], vertices: Vertices) -> frozenset[Arc]:
    """K[H]."""
    return frozenset(arc for arc in knowledge if vertices.issuperset(arc))
