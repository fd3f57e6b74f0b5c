"""Knowledge that causal-learn and pgmpy hold."""

import re
from typing import Any

from mecviz.core.cpdag import in_fixed_order
from mecviz.core.knowledge.rules import ANY, Tier
from mecviz.core.marked import Node
from mecviz.formats.knowledge.batch import Batch


def tell_causal_learn(knowledge: Any, batch: Batch) -> None:
    """Tell the batch the arrows, patterns and tiers of a `BackgroundKnowledge`."""

    def matching(pattern: str) -> list[Node]:
        """A regular expression is never saved, so any but `.*` stands for the nodes that it matches now."""
        return (
            [ANY] if pattern == ".*" else [node for node in batch.graph.nodes if re.match(pattern, str(node))]
        )

    for state, arrows, patterns in [
        (batch.require, knowledge.required_rules_specs, knowledge.required_pattern_rules_specs),
        (batch.forbid, knowledge.forbidden_rules_specs, knowledge.forbidden_pattern_rules_specs),
    ]:
        for a, b in sorted((str(a.get_name()), str(b.get_name())) for a, b in arrows):
            state([a], [b])
        for tails, heads in (map(matching, pair) for pair in sorted(patterns)):
            if tails and heads:
                state(tails, heads)
    members: dict[int, list[str]] = {}
    for node, number in knowledge.tier_value_map.items():
        members.setdefault(number, []).append(str(node.get_name()))
    closed = getattr(knowledge, "forbidden_within_tiers", ())  # older releases have none
    batch.order(Tier(number, tuple(members[number]), number in closed) for number in sorted(members))


def tell_pgmpy(knowledge: Any, batch: Batch) -> None:
    """Tell the batch the tiers, arrows and search space of an `ExpertKnowledge`."""
    batch.order(Tier(i, tuple(in_fixed_order(tier))) for i, tier in enumerate(knowledge.temporal_order, 1))
    for u, v in in_fixed_order(knowledge.forbidden_edges):
        batch.forbid([u], [v])
    required = in_fixed_order(knowledge.required_edges)
    for u, v in required:
        batch.require([u], [v])
    if search_space := getattr(knowledge, "search_space", None):  # it forbids every other arrow
        batch.forbid([ANY], [ANY], spared=[*in_fixed_order(search_space), *required])
