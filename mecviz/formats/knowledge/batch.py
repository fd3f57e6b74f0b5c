"""What each statement of knowledge means for the edges of one class."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice, product
from typing import NamedTuple

from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.core.steps import Origin, Statement, Step
from mecviz.errors import MecvizError
from mecviz.graphs.basics import Arc
from mecviz.pausing import checkpoint
from mecviz.text import arrow, braces, isolated, linked, listed


class Tier(NamedTuple):
    """Nodes that come at one time, with the two restrictions that Tetrad allows on them."""

    number: int
    members: Sequence[Node]
    no_edges_within: bool = False
    causes_next_only: bool = False


class Batch:
    """Gathers statements into one step.

    While `strict`, an unknown node or a required arrow that is no edge is an error: that suits what was
    typed for this graph. Otherwise it is recorded, and explained in `warnings`.
    """

    def __init__(self, known: KnownClass) -> None:
        self.known = known
        self.strict = True
        self.has_forbidden = False
        self._cpdag = known.cpdag
        self._statements: list[Statement] = []
        self._arcs: dict[Pair, None] = {}
        self._absent: dict[str, None] = {}
        self._missing_edges: list[str] = []
        self._doubts: dict[str, None] = {}

    def require(self, tails: Sequence[Node], heads: Sequence[Node]) -> None:
        """State that each of the tails has an arrow to each of the heads."""
        text = f"{_group(tails)} → {_group(heads)}"
        if not (sides := self._sides(text, tails, heads)):
            return
        arcs = self._edges_between(*sides)
        if self.strict:
            for a, b in product(tails, heads):
                self._cpdag.arc(a, b)
        pairs = ((u, v) for u, v in product(*sides) if u != v and not self._cpdag.adjacent(u, v))
        if gaps := [arrow(self._cpdag.pair(pair)) for pair in islice(pairs, 3)]:
            self._missing_edges += gaps
            self._record(text, arcs, f"the graph has no edge for {listed(gaps)}, so that is left out")
        else:
            self._record(text, arcs)

    def forbid(self, tails: Sequence[Node], heads: Sequence[Node]) -> None:
        """State that none of the tails has an arrow to any of the heads."""
        self.has_forbidden = True
        text = f"not {_group(tails)} → {_group(heads)}"
        if sides := self._sides(text, tails, heads):
            self._record(text, [(v, u) for u, v in self._edges_between(*sides)])

    def order(self, tiers: Sequence[Tier]) -> None:
        """Direct every edge between two of these tiers from the earlier to the later."""
        rank: dict[int, int] = {}
        groups = [self._present(f"tier {tier.number}", tier.members) for tier in tiers]
        for place, group in enumerate(groups):
            for v in group:
                if rank.setdefault(v, place) != place:
                    both = f"{tiers[rank[v]].number} and {tiers[place].number}"
                    raise MecvizError(f"{self._cpdag.nodes[v]} is in two tiers, {both}.")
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

    def skip(self, text: str, reason: str) -> None:
        """Record a statement that is not used, and why."""
        self._statements.append(Statement(f"{text}: {reason}", "unused"))

    def doubt(self, text: str) -> None:
        """Add to `warnings` that something may have been meant otherwise."""
        self._doubts[text] = None

    def mention(self, names: Iterable[Node]) -> None:
        """Record those of the names that the graph lacks."""
        self._present("", list(names))

    def step(self, name: str) -> Step:
        """All the statements as one step, in which those that together leave no DAG are marked."""
        step = Step(Origin.BATCH, tuple(self._arcs), name, tuple(self._statements))
        if self.known.conflict or any(s.effect == "contradicted" and s.arcs for s in step.statements):
            return step
        # Statements that are each possible may still leave no DAG together.
        conflict = self.known.then([step]).conflict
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
        """What the count alone would not tell, each to follow the source's name."""
        found = list(self._doubts)
        if self._absent:
            found.append(f"names variables that the graph lacks: {listed(self._absent, 50)}")
        if self._missing_edges:
            found.append(
                "contradicts the skeleton: it requires arrows where the graph has no edge. "
                f"They are left out: {listed(self._missing_edges, 50)}"
            )
        both = [
            linked((a, b), "–") for a, b in self._arcs if (b, a) in self._arcs and self._is_ascending(a, b)
        ]
        if both:
            found.append(f"contradicts the skeleton: it rules out both directions of {listed(both, 50)}")
        return found

    def _is_ascending(self, a: Node, b: Node) -> bool:
        return self._cpdag.index[a] < self._cpdag.index[b]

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
            dict.fromkeys(self.known.implied(), "implied")
            | dict.fromkeys(self.known.knowledge, "given")
            | dict.fromkeys(self.known.cpdag.directed, "compelled")
        )

    def _edges_between(self, tails: Iterable[int], heads: Iterable[int]) -> list[Arc]:
        wanted = set(heads)
        return [(u, v) for u in tails for v in sorted(wanted & self._adjacent[u])]

    def _present(self, text: str, names: Sequence[Node]) -> list[int]:
        checkpoint()
        find = self._cpdag.vertex if self.strict else self._cpdag.find
        vertices = [find(name) for name in names]
        if absent := dict.fromkeys(str(name) for name, v in zip(names, vertices, strict=True) if v is None):
            self._absent |= absent
            reason = f"the graph lacks {listed(absent, 12)}"
            self._statements.append(Statement(f"{text}: {reason}" if text else reason, "unused"))
        return list(dict.fromkeys(v for v in vertices if v is not None))

    def _sides(self, text: str, tails: Sequence[Node], heads: Sequence[Node]) -> list[list[int]]:
        """The vertices of both sides, or nothing if one side has none."""
        self._present(text, [*tails, *heads])
        sides = [
            [v for v in dict.fromkeys(map(self._cpdag.find, side)) if v is not None]
            for side in (tails, heads)
        ]
        return sides if all(sides) else []

    def _record(self, text: str, arcs: list[Arc], objection: str = "") -> None:
        checkpoint()
        pairs = tuple(map(self._cpdag.pair, arcs))
        fresh = any(pair not in self._settled and pair not in self._arcs for pair in pairs)
        self._arcs.update(dict.fromkeys(pairs))
        if objection := objection or next(filter(None, map(self._objection, pairs)), ""):
            self._statements.append(Statement(f"{text}: {objection}", "contradicted", pairs))
        elif pairs:
            self._statements.append(Statement(text, "directed" if fresh else "held", pairs))
        else:
            self.skip(text, "the graph has no such edge")

    def _objection(self, pair: Pair) -> str:
        a, b = pair
        if (b, a) in self._arcs:
            return f"both directions of the edge {linked(pair, '–')} are ruled out"
        return f"{arrow((b, a))} is {self._settled[b, a]}" if (b, a) in self._settled else ""


def _group(names: Sequence[Node]) -> str:
    return isolated(names[0]) if len(names) == 1 else braces(names, 5)
