"""Par is the fewest single-vertex interventions that verify a DAG.

They are a minimum vertex cover of the DAG's covered edges, which form a forest (Choo, Shiragur and
Bhattacharyya, NeurIPS 2022). A known arrow needs no cover: the way from the truth to any other DAG that
agrees with the knowledge begins by turning a covered edge on which the two differ (Chickering, UAI 1995).
"""

from collections import defaultdict
from collections.abc import Collection

from mecviz.graphs.basics import Arc


def verifying_set(truth: Collection[Arc], known: Collection[Arc] = ()) -> list[int]:
    """`truth` directs the class's undirected edges; the compelled parents of their two ends are the same."""
    parents: dict[int, set[int]] = defaultdict(set)
    for u, v in truth:
        parents[v].add(u)
    covered = [(u, v) for u, v in truth if len(parents[v]) == len(parents[u]) + 1 and parents[u] < parents[v]]
    cover: set[int] = set()
    # Leaves first: along a covered edge the number of parents grows by one.
    for u, v in sorted(set(covered).difference(known), key=lambda arc: (-len(parents[arc[1]]), arc)):
        if v not in cover:
            cover.add(u)
    return sorted(cover)
