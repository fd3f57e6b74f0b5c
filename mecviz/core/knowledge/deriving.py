"""From the rules of a step to its arrows on one class."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice, product

from mecviz.core.knowledge.rules import (
    ArrowRule,
    EmptyRule,
    Names,
    Tier,
    TierRule,
    expanded,
    tier_places,
)
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.core.steps import Statement, Step
from mecviz.graphs.basics import Arc
from mecviz.pausing import checkpoint
from mecviz.text import arrow, braces, isolated, linked, listed


class Derivation:
    """What a batch's rules mean for a class, beside the knowledge that the class has so far.

    Making one raises MecvizError if a node is in two tiers.
    """

    def __init__(self, known: KnownClass, step: Step) -> None:
        self._known, self._cpdag, self._step = known, known.cpdag, step
        self._excepted = {*step.taken_back, *step.overruled}
        self._statements: list[Statement] = []
        self._arcs: dict[Pair, None] = {}
        self._absent: dict[str, None] = {}
        self.missing_edges: list[str] = []  # what the rules require, where the graph has no edge
        for rule in step.rules:
            match rule:
                case ArrowRule(kind="forbidden"):
                    self._forbid(rule)
                case ArrowRule():
                    self._require(rule)
                case TierRule():
                    self._order(rule.tiers)
                case EmptyRule():
                    self._statements.append(Statement(rule.text, "unused"))

    def step(self) -> Step:
        """Give the step with its arrows, and with what became of each statement."""
        step = self._step._replace(arcs=tuple(self._arcs), statements=tuple(self._statements))
        if self._known.conflict or any(s.effect == "contradicted" and s.arcs for s in step.statements):
            return step
        # Statements that are each possible may still leave no DAG together.
        conflict = self._known.then([step]).conflict
        clashing = set(conflict)
        reason = f"no DAG of the class has {listed(map(arrow, conflict))}"
        return step._replace(
            statements=tuple(
                Statement(f"{s.text}: {reason}", "contradicted", s.arcs)
                if s.effect == "directed" and not clashing.isdisjoint(s.arcs)
                else s
                for s in step.statements
            )
        )

    def warnings(self) -> list[str]:
        """Say what the count alone would not tell. Each is to follow the name of the source."""
        found = []
        if self._absent:
            found.append(f"names variables that the graph lacks: {listed(self._absent, 50)}")
        if self.missing_edges:
            found.append(
                "contradicts the skeleton: it requires arrows where the graph has no edge. "
                f"They are left out: {listed(self.missing_edges, 50)}"
            )
        index = self._cpdag.index
        both = [linked((a, b), "–") for a, b in self._arcs if (b, a) in self._arcs and index[a] < index[b]]
        if both:
            found.append(f"contradicts the skeleton: it rules out both directions of {listed(both, 50)}")
        return found

    def _require(self, rule: ArrowRule) -> None:
        sign = "–" if rule.kind == "joined" else "→"
        text = f"{self._in_words(rule.tails)} {sign} {self._in_words(rule.heads)}"
        if not (sides := self._sides(text, rule)):
            return
        arcs = self._edges_between(*sides) if rule.kind == "required" else []
        apart = ((u, v) for u, v in product(*sides) if u != v and not self._cpdag.adjacent(u, v))
        wanted = (pair for pair in map(self._cpdag.pair, apart) if pair not in self._excepted)
        if gaps := [linked(pair, sign) for pair in islice(wanted, 3)]:
            self.missing_edges += gaps
            self._record(text, arcs, f"the graph has no edge for {listed(gaps)}, so that is left out")
        elif rule.kind == "joined":
            self._statements.append(Statement(f"{text}: an edge in either direction", "held"))
        else:
            self._record(text, arcs)

    def _forbid(self, rule: ArrowRule) -> None:
        text = f"not {self._in_words(rule.tails)} → {self._in_words(rule.heads)}"
        if rule.spared:
            text += f", but for {listed(map(arrow, rule.spared), 3)}"
        if sides := self._sides(text, rule):
            spared = {(self._cpdag.find(a), self._cpdag.find(b)) for a, b in rule.spared}
            self._record(text, [(v, u) for u, v in self._edges_between(*sides) if (u, v) not in spared])

    def _order(self, tiers: Sequence[Tier]) -> None:
        groups = [self._present(f"tier {tier.number}", tier.members)[0] for tier in tiers]
        rank = tier_places(tiers, self._cpdag)
        last = max(rank.values(), default=0)
        for place, (tier, group) in enumerate(zip(tiers, groups, strict=True)):
            label = f"tier {tier.number} {braces(self._cpdag.names(group), 5)}"
            edges = [(u, v) for u in group for v in sorted(self._adjacent[u]) if v in rank]
            if group and place < last:
                self._record(f"{label} comes before later tiers", [e for e in edges if rank[e[1]] > place])
            if group and tier.no_edges_within:
                self._record(f"no edge lies within {label}", [e for e in edges if rank[e[1]] == place])
            if group and tier.causes_next_only:
                too_far = [(v, u) for u, v in edges if tiers[rank[v]].number > tier.number + 1]
                self._record(f"{label} causes only the next tier", too_far)

    @cached_property
    def _adjacent(self) -> list[set[int]]:
        adjacent = [a | b for a, b in zip(self._cpdag.neighbours, self._cpdag.parents, strict=True)]
        for v, parents in enumerate(self._cpdag.parents):
            for u in parents:
                adjacent[u].add(v)
        return adjacent

    @cached_property
    def _settled(self) -> dict[Pair, str]:
        return (
            dict.fromkeys(self._known.implied(), "implied")
            | dict.fromkeys(self._known.knowledge, "given")
            | dict.fromkeys(self._cpdag.directed, "compelled")
        )

    def _edges_between(self, tails: Iterable[int], heads: Iterable[int]) -> list[Arc]:
        wanted = set(heads)
        return [(u, v) for u in tails for v in sorted(wanted & self._adjacent[u])]

    def _present(self, text: str, *groups: Iterable[Node]) -> list[list[int]]:
        """Find the vertices of each group of names, and note the names that the graph lacks."""
        checkpoint()
        found = [{name: self._cpdag.find(name) for name in expanded(names, self._cpdag)} for names in groups]
        if absent := {str(name): None for group in found for name, v in group.items() if v is None}:
            self._absent |= absent
            self._statements.append(Statement(f"{text}: the graph lacks {listed(absent, 12)}", "unused"))
        return [[v for v in dict.fromkeys(group.values()) if v is not None] for group in found]

    def _sides(self, text: str, rule: ArrowRule) -> list[list[int]]:
        """Find the vertices of the tails and of the heads, or nothing if one side has none."""
        sides = self._present(text, rule.tails, rule.heads, *rule.spared)[:2]
        return sides if all(sides) else []

    def _record(self, text: str, arcs: list[Arc], objection: str = "") -> None:
        checkpoint()
        pairs = tuple(map(self._cpdag.pair, arcs))
        standing = [pair for pair in pairs if pair not in self._excepted]
        is_news = any(pair not in self._settled and pair not in self._arcs for pair in standing)
        self._arcs.update(dict.fromkeys(standing))
        if objection := objection or next(filter(None, map(self._objection, standing)), ""):
            self._statements.append(Statement(f"{text}: {objection}", "contradicted", pairs))
        elif pairs:
            self._statements.append(
                Statement(text, "held" if standing and not is_news else "directed", pairs)
            )
        else:
            self._statements.append(Statement(f"{text}: the graph has no such edge", "unused"))

    def _objection(self, pair: Pair) -> str:
        a, b = pair
        if (b, a) in self._arcs:
            return f"both directions of the edge {linked(pair, '–')} are ruled out"
        return f"{arrow((b, a))} is {self._settled[b, a]}" if (b, a) in self._settled else ""

    def _in_words(self, names: Names) -> str:
        nodes = expanded(names, self._cpdag)
        return isolated(nodes[0]) if len(nodes) == 1 else braces(nodes, 5)


def rederived(known: KnownClass, steps: Iterable[Step]) -> KnownClass:
    """Add the steps in turn, each with the arrows that its rules give on this class. One with none stays."""
    done = list(known.steps)
    for step in steps:
        done.append(_derived(known.with_steps(done), step) if step.rules else step)
    return known.with_steps(done)


def _derived(known: KnownClass, step: Step) -> Step:
    """Work out a step's arrows on this class."""
    fresh = Derivation(known, step).step()
    if step.is_experiment:
        return _result_on(known, step, fresh.arcs)
    # What a statement did depends on the knowledge of that time, so its account stays while it is true.
    old, new = ([(each.text, each.arcs) for each in one.statements] for one in (step, fresh))
    return fresh._replace(statements=step.statements) if old == new else fresh


def _result_on(known: KnownClass, step: Step, seen: Sequence[Pair]) -> Step:
    """A result's arrows are those that it saw and that the class leaves open, or has the other way."""
    held, compelled = set(step.arcs), set(known.cpdag.directed)
    told = [pair for pair in seen if pair in held or pair not in compelled]
    place = {pair: i for i, pair in enumerate(step.arcs)}
    return step._replace(arcs=tuple(sorted(told, key=lambda pair: place.get(pair, len(place)))))
