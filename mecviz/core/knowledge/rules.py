"""Knowledge as it was stated. A rule speaks of names, so it outlasts the graph that it was given for.

It may name a node that the graph lacks, and then applies once there is one.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import product
from typing import Literal, NamedTuple

from mecviz.core.cpdag import Numbered
from mecviz.core.marked import Node, Pair
from mecviz.errors import MecvizError


@dataclass(frozen=True)
class Wildcard:
    """All the nodes whose names fit a pattern, in which `*` stands for any text."""

    pattern: str

    def __str__(self) -> str:
        return self.pattern

    def matches(self, node: Node) -> bool:
        only_stars = re.sub(r"[?\[]", r"[\g<0>]", self.pattern)
        return fnmatchcase(str(node), only_stars)


ANY = Wildcard("*")
Names = tuple[Node, ...]  # nodes, names that the graph lacks, and wildcards


class ArrowRule(NamedTuple):
    """A statement on the arrow from each of the tails to each of the heads.

    "joined" requires an edge, and leaves its direction open.
    """

    kind: Literal["required", "forbidden", "joined"]
    tails: Names
    heads: Names
    spared: tuple[Pair, ...] = ()  # arrows that it does not speak of


class Tier(NamedTuple):
    """Nodes that come at one time, with the two restrictions that Tetrad allows on them."""

    number: int
    members: Names
    no_edges_within: bool = False
    causes_next_only: bool = False


class TierRule(NamedTuple):
    """Every edge between two of these tiers points to the later one."""

    tiers: tuple[Tier, ...]


class EmptyRule(NamedTuple):
    """A line of a file that asserts nothing. It is kept so that the user can see why."""

    text: str


Rule = ArrowRule | TierRule | EmptyRule


def expanded(names: Iterable[Node], graph: Numbered) -> list[Node]:
    """Put the graph's nodes in place of each wildcard. One that fits no node stays."""
    nodes: list[Node] = []
    for name in names:
        fitting = list(filter(name.matches, graph.nodes)) if isinstance(name, Wildcard) else []
        nodes += fitting or [name]
    return nodes


def vertices_of(names: Iterable[Node], graph: Numbered) -> list[int]:
    """Find the vertices that these names stand for, each once."""
    found = dict.fromkeys(map(graph.find, expanded(names, graph)))
    return [v for v in found if v is not None]


def tier_places(tiers: Sequence[Tier], graph: Numbered) -> dict[int, int]:
    """Give each vertex the position of its tier. Raise MecvizError if it is in two."""
    places: dict[int, int] = {}
    for place, tier in enumerate(tiers):
        for v in vertices_of(tier.members, graph):
            if places.setdefault(v, place) != place:
                raise MecvizError(
                    f"{graph.nodes[v]} is in two tiers, {tiers[places[v]].number} and {tier.number}."
                )
    return places


def required_arrows(rules: Iterable[Rule], graph: Numbered) -> Iterator[Pair]:
    """Go through the arrows between the graph's nodes that the rules require, be they edges or not."""
    for rule in rules:
        if isinstance(rule, ArrowRule) and rule.kind == "required":
            arcs = product(vertices_of(rule.tails, graph), vertices_of(rule.heads, graph))
            yield from (graph.pair((u, v)) for u, v in arcs if u != v)


def names_in(rules: Iterable[Rule]) -> Iterator[Node]:
    """Go through the names that the rules spell out, which leaves out the wildcards."""
    for rule in rules:
        groups: Iterable[Names] = ()
        if isinstance(rule, ArrowRule):
            groups = rule.tails, rule.heads
        elif isinstance(rule, TierRule):
            groups = (tier.members for tier in rule.tiers)
        yield from (name for group in groups for name in group if not isinstance(name, Wildcard))


def renamed_rule(rule: Rule, changes: Mapping[Node, Node]) -> Rule:
    """Rewrite a rule so that it says of each new name what it said of the old one."""

    def name(node: Node) -> Node:
        return changes.get(node, node)

    def group(names: Names) -> Names:
        wildcards = [each for each in names if isinstance(each, Wildcard)]
        no_longer_fitting = (
            new
            for old, new in changes.items()
            if any(w.matches(old) and not w.matches(new) for w in wildcards)
        )
        return tuple(dict.fromkeys([*map(name, names), *no_longer_fitting]))

    if isinstance(rule, ArrowRule):
        spared = tuple((name(a), name(b)) for a, b in rule.spared)
        return ArrowRule(rule.kind, group(rule.tails), group(rule.heads), spared)
    if isinstance(rule, TierRule):
        return TierRule(tuple(tier._replace(members=group(tier.members)) for tier in rule.tiers))
    return rule
