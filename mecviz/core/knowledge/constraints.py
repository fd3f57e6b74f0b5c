"""What the knowledge asks of a graph that is yet to be learned."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from mecviz.core.cpdag import Numbered
from mecviz.core.knowledge.rules import ArrowRule, Rule, TierRule, required_arrows, tier_places, vertices_of
from mecviz.core.steps import Step
from mecviz.graphs.basics import Arc


class Constraints(NamedTuple):
    """The arrows that every DAG must have, and those that none may have."""

    required: frozenset[Arc] = frozenset()
    forbidden: frozenset[Arc] = frozenset()

    def directions(self, edges: Iterable[Arc]) -> list[Arc]:
        """Find the arrows that the constraints put on these edges."""
        arcs = (arc for u, v in edges for arc in ((u, v), (v, u)))
        return [(u, v) for u, v in arcs if (u, v) in self.required or (v, u) in self.forbidden]


def constraints_of(steps: Iterable[Step], graph: Numbered) -> Constraints:
    """Gather them for these nodes. Made-up experiments are passed over, and so are nodes that are absent."""
    required: set[Arc] = set()
    forbidden: set[Arc] = set()
    for step in steps:
        if step.is_made_up:
            continue
        wanted = required_arrows(step.rules, graph) if step.rules else () if step.is_experiment else step.arcs
        taken_back = set(_among(step.taken_back, graph))
        required |= set(_among(wanted, graph)) - taken_back
        ruled_out = (arc for rule in step.rules for arc in _forbidden(rule, graph))
        forbidden |= {(u, v) for u, v in ruled_out if u != v and (v, u) not in taken_back}
    return Constraints(frozenset(required), frozenset(forbidden))


def _among(pairs: Iterable[tuple[object, object]], graph: Numbered) -> Iterator[Arc]:
    for a, b in pairs:
        u, v = graph.find(a), graph.find(b)
        if u is not None and v is not None:
            yield u, v


def _forbidden(rule: Rule, graph: Numbered) -> Iterator[Arc]:
    if isinstance(rule, ArrowRule) and rule.kind == "forbidden":
        spared = set(_among(rule.spared, graph))
        arcs = product(vertices_of(rule.tails, graph), vertices_of(rule.heads, graph))
        yield from (arc for arc in arcs if arc not in spared)
    elif isinstance(rule, TierRule):
        places = tier_places(rule.tiers, graph)
        for u, v in product(places, places):
            own, other = rule.tiers[places[u]], rule.tiers[places[v]]
            is_backwards = places[u] > places[v]
            is_within = places[u] == places[v] and own.no_edges_within
            skips_a_tier = own.causes_next_only and other.number > own.number + 1
            if is_backwards or is_within or skips_a_tier:
                yield u, v
