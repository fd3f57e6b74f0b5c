"""Gathers the rules that a source of knowledge states, in the names of one graph."""

from collections.abc import Iterable, Sequence
from itertools import product

from mecviz.core.cpdag import Numbered
from mecviz.core.knowledge.rules import ANY, ArrowRule, EmptyRule, Names, Rule, Tier, TierRule, Wildcard
from mecviz.core.marked import Node, Pair
from mecviz.pausing import checkpoint


class Batch:
    """The rules of one step.

    While `strict`, an unknown node is an error, which suits what was typed for this graph. So is a required
    arrow that is no edge, unless the edges are yet to be learned.
    """

    def __init__(self, graph: Numbered, edges_are_known: bool = True) -> None:
        self.graph = graph
        self.strict = True
        self.rules: list[Rule] = []
        self.doubts: dict[str, None] = {}  # what may have been meant otherwise, to follow the source's name
        self._edges_are_known = edges_are_known

    def require(self, tails: Sequence[Node], heads: Sequence[Node]) -> None:
        """State that each of the tails has an arrow to each of the heads."""
        rule = ArrowRule("required", self._names(tails), self._names(heads))
        for a, b in product(tails, heads) if self.strict else ():
            if not isinstance(a, Wildcard) and not isinstance(b, Wildcard):
                self.arrow(a, b)
        self.rules.append(rule)

    def forbid(self, tails: Sequence[Node], heads: Sequence[Node], spared: Iterable[Pair] = ()) -> None:
        """State that none of the tails has an arrow to any of the heads, but for the `spared` arrows."""
        pairs = tuple((self._name(a), self._name(b)) for a, b in spared)
        self.rules.append(ArrowRule("forbidden", self._names(tails), self._names(heads), pairs))

    def join(self, a: Node, b: Node) -> None:
        """State that two nodes share an edge, which may point either way."""
        self.rules.append(ArrowRule("joined", self._names([a]), self._names([b])))

    def order(self, tiers: Iterable[Tier]) -> None:
        """State that every edge between two of these tiers points to the later one."""
        if stated := tuple(tier._replace(members=self._names(tier.members)) for tier in tiers):
            self.rules.append(TierRule(stated))

    def skip(self, text: str, reason: str) -> None:
        """Note a statement that is not used, and why."""
        self.rules.append(EmptyRule(f"{text}: {reason}"))

    def doubt(self, text: str) -> None:
        """Note that something may have been meant otherwise."""
        self.doubts[text] = None

    def lift_prohibitions(self, required: Iterable[Rule]) -> list[Pair]:
        """Drop each rule that forbids just an arrow which one of these requires, and give those arrows."""
        wanted = set()
        for rule in required:
            if isinstance(rule, ArrowRule) and rule.kind != "forbidden":
                wanted.add(ArrowRule("forbidden", rule.tails, rule.heads))
                if rule.kind == "joined":
                    wanted.add(ArrowRule("forbidden", rule.heads, rule.tails))
        lifted = [rule for rule in self.rules if isinstance(rule, ArrowRule) and rule in wanted]
        self.rules = [rule for rule in self.rules if rule not in wanted]
        return [(rule.tails[0], rule.heads[0]) for rule in lifted]

    @property
    def has_forbidden(self) -> bool:
        return any(isinstance(rule, ArrowRule) and rule.kind == "forbidden" for rule in self.rules)

    def end(self, name: Node) -> Node:
        """Read the end of an arrow, where `*` stands for every node unless it is one."""
        return ANY if name == ANY.pattern and self.graph.find(name) is None else name

    def arrow(self, a: Node, b: Node) -> Pair:
        """Give an arrow in the graph's own names. Raise MecvizError if it cannot be required."""
        u, v = self.graph.vertex(a), self.graph.vertex(b)
        return self.graph.edge(a, b) if self._edges_are_known or u == v else self.graph.pair((u, v))

    def _names(self, names: Iterable[Node]) -> Names:
        checkpoint()
        return tuple(map(self._name, names))

    def _name(self, name: Node) -> Node:
        """A name that the graph lacks is kept as text, which can be saved whatever it was."""
        if isinstance(name, Wildcard):
            return name
        v = self.graph.vertex(name) if self.strict else self.graph.find(name)
        return str(name) if v is None else self.graph.nodes[v]
