"""Tiers direct only the edges between their own nodes, so a path through another node can still run back."""

from collections.abc import Iterator, Mapping
from itertools import islice, pairwise

from mecviz.core.knowledge.rules import TierRule, tier_places
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node
from mecviz.core.steps import Step
from mecviz.graphs.basics import children_of
from mecviz.pausing import checkpoint
from mecviz.text import isolated, linked, listed

# It is a warning and no proof, so on a large graph the search is cut short.
MOST_STARTS = 200
MOST_PATHS = 30


def loophole_warning(known: KnownClass, step: Step) -> str:
    """Name the nodes in no tier through which a later node affects an earlier one in some DAG, or give ""."""
    rules = [rule for rule in step.rules if isinstance(rule, TierRule)]
    if not rules or known.conflict:
        return ""
    suspects = islice((path for rule in rules for path in _paths_back(known, rule)), MOST_PATHS)
    paths = [path for path in suspects if not known.assuming(pairwise(path)).conflict]
    if not paths:
        return ""
    between = list(dict.fromkeys(node for path in paths for node in path[1:-1]))
    verb, them = ("is", "it") if len(between) == 1 else ("are", "them")
    later, *_, earlier = paths[0]
    return (
        f"{listed(between)} {verb} in no tier, so {isolated(later)} can still affect {isolated(earlier)}: "
        f"{linked(paths[0])}. Put {them} in a tier to rule that out."
    )


def _paths_back(known: KnownClass, rule: TierRule) -> Iterator[list[Node]]:
    """Go through shortest paths to an earlier tier, by nodes in none, that no known arrow opposes."""
    cpdag = known.cpdag
    rank = tier_places(rule.tiers, cpdag)
    if len(rank) == len(cpdag.nodes):
        return
    decided, children = set(known.closure().arcs), children_of(cpdag.parents)
    onward = [
        [*children[u], *(v for v in sorted(near) if (v, u) not in decided)]
        for u, near in enumerate(cpdag.neighbours)
    ]
    exits = (u for u in sorted(rank, key=rank.__getitem__, reverse=True) if set(onward[u]).difference(rank))
    for start in islice(exits, MOST_STARTS):
        checkpoint()
        came_from = {v: start for v in onward[start] if v not in rank}
        queue = list(came_from)
        for u in queue:
            for v in onward[u]:
                if v not in rank and v not in came_from:
                    came_from[v] = u
                    queue.append(v)
                elif v in rank and rank[v] < rank[start]:
                    yield [cpdag.nodes[w] for w in (*_way_to(u, came_from), v)]


def _way_to(v: int, came_from: Mapping[int, int]) -> list[int]:
    way = [v]
    while way[-1] in came_from:
        way.append(came_from[way[-1]])
    return way[::-1]
