"""The tiers that are in force, and moving a node from one to another."""

from collections.abc import Sequence
from typing import NamedTuple

from mecviz.core.cpdag import Numbered
from mecviz.core.knowledge.rules import Tier, TierRule, expanded, vertices_of
from mecviz.core.marked import Node
from mecviz.core.steps import Origin, Step
from mecviz.text import listed


class Tiering(NamedTuple):
    """A graph's nodes by their tiers."""

    tiers: tuple[tuple[Node, ...], ...]  # the earliest first; none is empty
    others: tuple[Node, ...]  # the nodes in no tier

    @property
    def columns(self) -> tuple[tuple[Node, ...], ...]:
        return (*self.tiers, self.others) if self.others else self.tiers


def tiering(steps: Sequence[Step], graph: Numbered) -> Tiering:
    """Give the tiers that were stated last. With none, all the nodes share one."""
    found = _last_rule(steps, graph)
    if not found:
        return Tiering((graph.nodes,), ())
    tiers = tuple(graph.names(vertices_of(tier.members, graph)) for tier in _filled(found[1], graph))
    placed = {node for tier in tiers for node in tier}
    return Tiering(tiers, tuple(node for node in graph.nodes if node not in placed))


def has_tiers(steps: Sequence[Step], graph: Numbered) -> bool:
    return _last_rule(steps, graph) is not None


def with_node_moved(steps: Sequence[Step], graph: Numbered, node: Node, place: int | None) -> list[Step]:
    """Put a node into the tier at this place of `tiering`, or with None into no tier.

    The places before the first and after the last make a new tier. The step's arrows must be derived again.
    """
    everyone = TierRule((Tier(1, graph.nodes),))
    index, rule = _last_rule(steps, graph) or (len(steps), everyone)
    step = steps[index] if index < len(steps) else Step(Origin.BATCH, (), rules=(rule,))
    moved = _moved(rule, graph, node, place)
    count = len(_filled(moved, graph))
    rules = tuple(moved if each == rule else each for each in step.rules)
    edited = step._replace(
        name=f"{count} tiers" if len(rules) == 1 else f"{step.name.removesuffix(' (edited)')} (edited)",
        rules=rules,
        taken_back=tuple(pair for pair in step.taken_back if node not in pair),
        overruled=(),
    )
    says_nothing = len(rules) == 1 and count < 2 and not any(tier.no_edges_within for tier in moved.tiers)
    return [*steps[:index], *([] if says_nothing else [edited]), *steps[index + 1 :]]


def cut_by_cut(step: Step, graph: Numbered) -> list[tuple[str, Step]]:
    """Tell tiers as they would be said in turn: who is first, who is next, and so on. Each has its words."""
    if len(step.rules) != 1 or not isinstance(rule := step.rules[0], TierRule):
        return [(step.label, step)]
    tiers = _filled(rule, graph)
    names = [listed(graph.names(vertices_of(tier.members, graph)), 3) for tier in tiers]
    stages = []
    for cut in range(1, len(tiers) - 1):
        rest = Tier(tiers[cut].number, tuple(name for tier in tiers[cut:] for name in tier.members))
        words = f"{names[cut - 1]} {'first' if cut == 1 else 'next'}"
        stages.append((words, step._replace(rules=(TierRule((*tiers[:cut], rest)),))))
    if len(tiers) < 2:
        return [(step.label, step)]
    is_told_by_the_first = len(tiers) == 2 and len(tiers[0].members) <= len(tiers[1].members)
    return [*stages, (f"{names[0]} first" if is_told_by_the_first else f"{names[-1]} last", step)]


def _last_rule(steps: Sequence[Step], graph: Numbered) -> tuple[int, TierRule] | None:
    for index in reversed(range(len(steps))):
        for rule in reversed(steps[index].rules):
            if isinstance(rule, TierRule) and _filled(rule, graph):
                return index, rule
    return None


def _filled(rule: TierRule, graph: Numbered) -> list[Tier]:
    return [tier for tier in rule.tiers if vertices_of(tier.members, graph)]


def _moved(rule: TierRule, graph: Numbered, node: Node, place: int | None) -> TierRule:
    filled, v = _filled(rule, graph), graph.index[node]
    target = filled[place] if place is not None and 0 <= place < len(filled) else None
    tiers = []
    for tier in rule.tiers:
        members = [name for name in expanded(tier.members, graph) if graph.find(name) != v]
        tiers.append(tier._replace(members=(*members, node) if tier is target else tuple(members)))
    if place is not None and place < 0:
        tiers = [Tier(tiers[0].number, (node,)), *(tier._replace(number=tier.number + 1) for tier in tiers)]
    elif place is not None and target is None:
        tiers.append(Tier(tiers[-1].number + 1, (node,)))
    tiers = [tier for tier in tiers if tier.members]
    if not any(tier.causes_next_only for tier in tiers):  # for which the gaps between numbers matter
        tiers = [tier._replace(number=number) for number, tier in enumerate(tiers, 1)]
    return TierRule(tuple(tiers))
