"""Knowledge that causal-learn and pgmpy hold."""

from itertools import chain
from typing import Any

from mecviz.core.cpdag import in_fixed_order
from mecviz.formats.knowledge.batch import Batch, Tier


def tell_causal_learn(knowledge: Any, batch: Batch) -> None:
    """Its rules may be patterns, so each edge is put to it as a question."""
    from causallearn.graph.GraphNode import GraphNode  # installed, since the object is one of its own

    known = batch.known
    required = sorted(_names(rule) for rule in knowledge.required_rules_specs)
    others = chain(*knowledge.forbidden_rules_specs, knowledge.tier_value_map)
    batch.mention(sorted(set(_names(others))))
    for a, b in required:
        batch.require([a], [b])
    told = set(required)
    node = {name: GraphNode(str(name)) for name in known.cpdag.nodes}
    for edge in chain(known.cpdag.undirected, known.cpdag.directed):
        for u, v in (edge, edge[::-1]):
            if (str(u), str(v)) not in told and knowledge.is_required(node[u], node[v]):
                batch.require([u], [v])
            if knowledge.is_forbidden(node[u], node[v]):
                batch.forbid([u], [v])


def tell_pgmpy(knowledge: Any, batch: Batch) -> None:
    """Tell the batch the tiers, arrows and search space of an `ExpertKnowledge`."""
    batch.order([Tier(i, in_fixed_order(tier)) for i, tier in enumerate(knowledge.temporal_order, 1)])
    for u, v in in_fixed_order(knowledge.forbidden_edges):
        batch.forbid([u], [v])
    for u, v in in_fixed_order(knowledge.required_edges):
        batch.require([u], [v])
    if search_space := getattr(knowledge, "search_space", None):  # it forbids every other arrow
        cpdag = batch.known.cpdag
        batch.mention(node for arc in in_fixed_order(search_space) for node in arc)
        allowed = {(cpdag.find(u), cpdag.find(v)) for u, v in chain(search_space, knowledge.required_edges)}
        for edge in chain(cpdag.undirected, cpdag.directed):
            for u, v in (edge, edge[::-1]):
                if (cpdag.index[u], cpdag.index[v]) not in allowed:
                    batch.forbid([u], [v])


def _names(nodes: Any) -> tuple[str, ...]:
    return tuple(str(node.get_name()) for node in nodes)
