"""A class together with what is known about it."""

from collections.abc import Iterable
from contextlib import AbstractContextManager
from fractions import Fraction
from functools import cached_property
from typing import Any

from mecviz.core.cpdag import Cpdag, Numbered
from mecviz.core.diagnosis import class_of
from mecviz.core.explanation import Component, Explanation
from mecviz.core.marked import MarkedGraph, Pair
from mecviz.core.reasons import Reason, named
from mecviz.core.steps import Origin, Step
from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.counting.shares import directions
from mecviz.counting.unranking import nth_order
from mecviz.errors import MecvizError
from mecviz.graphs.basics import Arc, Vertices
from mecviz.graphs.meek import Closure
from mecviz.text import arrow, listed


class KnownClass:
    """It never changes. A pair holds two names, and an arc two vertices."""

    def __init__(self, cpdag: Cpdag, steps: Iterable[Step] = (), budget: int = DEFAULT_BUDGET) -> None:
        self.cpdag, self.steps, self.budget = cpdag, tuple(steps), budget
        self._count: int | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """Caches are not worth carrying to another process."""
        return _rebuilt, (
            self.cpdag.nodes,
            self.cpdag.directed,
            self.cpdag.undirected,
            self.steps,
            self.budget,
        )

    def with_steps(self, steps: Iterable[Step]) -> "KnownClass":
        return KnownClass(self.cpdag, steps, self.budget)

    def with_budget(self, states: int) -> "KnownClass":
        return KnownClass(self.cpdag, self.steps, states)

    def then(self, steps: Iterable[Step]) -> "KnownClass":
        """With these steps added, but for assumptions that are known already."""
        known, fresh = set(self.knowledge), []
        for step in steps:
            if step.origin is not Origin.ASSUMED or step.arcs[0] not in known:
                fresh.append(step)
                known.update(step.arcs)
        return self.with_steps([*self.steps, *fresh])

    def assuming(self, pairs: Iterable[Pair]) -> "KnownClass":
        return self.then(Step(Origin.ASSUMED, (self.cpdag.edge(a, b),)) for a, b in pairs)

    def working(self) -> AbstractContextManager[None]:
        return self.cpdag.working(self.budget)

    @cached_property
    def knowledge(self) -> tuple[Pair, ...]:
        return tuple(dict.fromkeys(pair for step in self.steps for pair in step.arcs))

    @cached_property
    def arcs(self) -> tuple[Arc, ...]:
        """The knowledge on undirected edges."""
        return self.cpdag.free_arcs(self.knowledge)

    @cached_property
    def against_class(self) -> tuple[Pair, ...]:
        """The knowledge that reverses a compelled edge."""
        index, parents = self.cpdag.index, self.cpdag.parents
        return tuple((a, b) for a, b in self.knowledge if index[b] in parents[index[a]])

    @cached_property
    def max_clique_knowledge(self) -> int:
        return self.cpdag.counter.max_clique_knowledge(self.arcs)

    def count(self) -> int:
        if self._count is None:
            with self.working():
                self._count = 0 if self.against_class else self.cpdag.counter.count(self.arcs)
        return self._count

    def remaining(self) -> int:
        """The count, for those who need a DAG to exist."""
        if not self.count():
            raise MecvizError(self.why_no_dag)
        return self.count()

    @cached_property
    def conflict(self) -> tuple[Pair, ...]:
        if self.against_class or self._count:
            return self.against_class[:1]
        clash = set(self.cpdag.counter.conflict(self.arcs))
        return tuple(self.cpdag.pair(arc) for arc in self.arcs if arc in clash)

    @property
    def contradiction(self) -> str:
        """The arrows that leave no DAG, and what is wrong with them."""
        fault = "reverses an edge that the class fixes" if self.against_class else "cannot hold together"
        return f"{listed(map(arrow, self.conflict))} {fault}"

    @property
    def why_no_dag(self) -> str:
        """The one sentence that every panel and error gives, or "" if a DAG is left."""
        return f"No DAG is left: {self.contradiction}." if self.conflict else ""

    def closure(self, among: Vertices | None = None) -> Closure:
        return self.cpdag.counter.closure(self.arcs, among)

    def implied(self) -> dict[Pair, Reason]:
        firings = () if self.conflict else self.closure().firings.values()
        return {reason.edge: reason for reason in (named(self.cpdag, firing) for firing in firings)}

    def explain(self) -> Explanation:
        with self.working():
            tallies = self.cpdag.counter.tallies(self.arcs)
        components = [Component(self.cpdag, self.budget, tally, tally.flowers.whole) for tally in tallies]
        return Explanation(components, self.count(), self.against_class)

    def shares(self) -> dict[Pair, Fraction]:
        self.remaining()
        nodes, counter, shares = self.cpdag.nodes, self.cpdag.counter, {}
        with self.working():
            for tally in counter.tallies(self.arcs):
                made: dict[int, tuple[Fraction, Fraction]] = {}  # reducing a large fraction is slow
                for u, v, dags in directions(tally, counter.adjacent):
                    if dags not in made:
                        share = Fraction(dags, tally.count)
                        made[dags] = share, 1 - share
                    shares[nodes[u], nodes[v]], shares[nodes[v], nodes[u]] = made[dags]
        return shares

    def nth_order(self, number: int) -> list[int]:
        with self.working():
            return nth_order(self.cpdag.counter.tallies(self.arcs), number)

    def nth(self, number: int) -> list[Arc]:
        """How DAG `number` directs the undirected edges."""
        earlier: set[int] = set()
        arcs = []
        for v in self.nth_order(number):
            arcs += [(u, v) for u in sorted(self.cpdag.neighbours[v] & earlier)]
            earlier.add(v)
        return arcs

    def nth_dag(self, number: int) -> tuple[Pair, ...]:
        return (*self.cpdag.directed, *map(self.cpdag.pair, self.nth(number)))

    def current(self) -> MarkedGraph:
        """The CPDAG with the known and the implied arrows directed."""
        if self.conflict:
            self.remaining()
        decided = set(map(self.cpdag.pair, self.closure().arcs))
        graph = MarkedGraph(list(self.cpdag.nodes), list(self.cpdag.directed))
        for a, b in self.cpdag.undirected:
            if (a, b) in decided or (b, a) in decided:
                graph.directed.append((a, b) if (a, b) in decided else (b, a))
            else:
                graph.undirected.append((a, b))
        return graph


def _rebuilt(nodes: Any, directed: Any, undirected: Any, steps: Any, budget: int) -> KnownClass:
    return KnownClass(class_of(Numbered(nodes, directed, undirected)), steps, budget)
