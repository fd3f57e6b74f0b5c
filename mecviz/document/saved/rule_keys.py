"""A rule as a JSON object. Unlike the other keys, these may name nodes that the graph lacks."""

from typing import Any

from mecviz.core.knowledge.rules import ArrowRule, EmptyRule, Names, Rule, Tier, TierRule, Wildcard
from mecviz.core.marked import Node, Pair
from mecviz.document.saved.strict_json import JsonObject, as_name
from mecviz.errors import MecvizError

_KINDS = ("required", "forbidden", "joined", "tiers", "empty")


def write(rule: Rule) -> dict[str, Any]:
    if isinstance(rule, EmptyRule):
        return {"kind": "empty", "text": rule.text}
    if isinstance(rule, TierRule):
        return {"kind": "tiers", "tiers": list(map(_tier_keys, rule.tiers))}
    keys = {"kind": rule.kind, "tails": _written(rule.tails), "heads": _written(rule.heads)}
    return keys | {"spared": rule.spared} if rule.spared else keys


def read(keys: JsonObject) -> Rule:
    with keys:
        kind = keys.choice("kind", _KINDS)
        if kind == "empty":
            return EmptyRule(keys.text("text"))
        if kind == "tiers":
            return TierRule(tuple(map(_tier, keys.inner_list("tiers"))))
        spared = tuple(map(_pair, keys.take("spared", list, [])))
        return ArrowRule(kind, _names(keys, "tails"), _names(keys, "heads"), spared)


def _tier_keys(tier: Tier) -> dict[str, Any]:
    restrictions = {"no_edges_within": tier.no_edges_within, "causes_next_only": tier.causes_next_only}
    keys = {"number": tier.number, "members": _written(tier.members)}
    return keys | {key: True for key, holds in restrictions.items() if holds}


def _tier(keys: JsonObject) -> Tier:
    with keys:
        return Tier(
            keys.take("number", int),
            _names(keys, "members"),
            keys.take("no_edges_within", bool, False),
            keys.take("causes_next_only", bool, False),
        )


def _written(names: Names) -> list[Any]:
    return [{"pattern": name.pattern} if isinstance(name, Wildcard) else name for name in names]


def _names(keys: JsonObject, key: str) -> Names:
    return tuple(map(_name_or_wildcard, keys.take(key, list)))


def _name_or_wildcard(content: Any) -> Node:
    if not isinstance(content, dict):
        return as_name(content)
    with JsonObject(content) as keys:
        return Wildcard(keys.text("pattern"))


def _pair(content: Any) -> Pair:
    if not isinstance(content, list) or len(content) != 2:
        raise MecvizError("each edge must be a list of two nodes.")
    return as_name(content[0]), as_name(content[1])
