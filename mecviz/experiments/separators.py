"""The separator policy of Choo, Shiragur and Bhattacharyya (NeurIPS 2022), which counts nothing.

Each round takes from every piece a clique whose removal leaves no part with over half of its vertices, and
directs all the edges at those cliques. So there are at most log₂ n rounds.
"""

from math import ceil

from mecviz.graphs.basics import Adjacency, Vertices
from mecviz.graphs.chordal import clique_trees, some_order


def halving_clique(adjacent: Adjacency, piece: Vertices) -> set[int]:
    """Find such a clique in a connected chordal subgraph (Gilbert, Rose and Edenbrandt, 1984).

    Direct it with no v-structure, and hang each vertex under its last parent. The parents of a vertex then
    separate all that hangs under it from the rest.
    """
    vertices = sorted(piece)
    number = {v: i for i, v in enumerate(vertices)}
    inside = [{number[u] for u in adjacent[v] & piece} for v in vertices]
    order = some_order(clique_trees(inside, number.values()))
    place = {v: i for i, v in enumerate(order)}
    hanging = [1] * len(order)
    for v in reversed(order):
        parents = [u for u in inside[v] if place[u] < place[v]]
        if 2 * hanging[v] > len(piece):
            break
        hanging[max(parents, key=place.__getitem__)] += hanging[v]
    return {vertices[u] for u in (*parents, v)}


def separating_sets(vertices: list[int], size: int) -> list[Vertices]:
    """List experiments of at most `size` targets that cut every edge at these vertices.

    Each vertex gets a label of its own, and an experiment takes those with one letter in one place
    (Shanmugam, Kocaoglu, Dimakis and Vishwanath, NeurIPS 2015).
    """
    size = min(size, ceil(len(vertices) / 2))
    if size == 1:
        return [frozenset([v]) for v in vertices]
    letters = ceil(len(vertices) / size)
    sets, unit = [], 1
    while unit < len(vertices):
        # Adding the number itself to its higher digits spreads each letter evenly.
        labels = {v: (i if unit == 1 else i + i // unit) % letters for i, v in enumerate(vertices)}
        sets += [frozenset(v for v in vertices if labels[v] == letter) for letter in range(letters)]
        unit *= letters
    return sets
