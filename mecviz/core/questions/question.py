"""Does x affect y? The answer over the DAGs that remain, in names. Each part is worked out when read."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from mecviz.core.data.columns import Data, Sample
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import Ranked, check_criterion
from mecviz.core.marked import Node, Pair
from mecviz.effects import cases as numbered
from mecviz.effects.information import DRAWS, Information
from mecviz.effects.paths import causal_arcs, optimal_adjustment
from mecviz.effects.routes import Routes
from mecviz.errors import MecvizError, TooHard
from mecviz.graphs.essential import directed_by
from mecviz.pausing import checkpoint
from mecviz.text import listed


class Estimate(NamedTuple):
    value: float
    interval: tuple[float, float]


class Case:
    """The DAGs that give one effect. Those in which x does not affect y are one case."""

    def __init__(self, within: KnownClass, routes: Routes, found: numbered.Case) -> None:
        self._within, self._routes = within, routes
        self.count, self.affects = found.dags, found.affects
        self.arcs = tuple(map(within.cpdag.pair, found.arcs))  # none follows from the knowledge and the rest

    @cached_property
    def known(self) -> KnownClass:
        """The class with this case assumed."""
        return self._within.assuming(self.arcs)

    @cached_property
    def adjust(self) -> tuple[Node, ...] | None:
        """The optimal adjustment set, in node order; None where there is no effect."""
        if not self.affects:
            return None
        cpdag = self.known.cpdag
        dag = directed_by(self.known.nth_order(0), cpdag.parents, cpdag.neighbours)
        return cpdag.names(optimal_adjustment(dag, self._routes.x, self._routes.y))

    @cached_property
    def paths(self) -> tuple[Pair, ...]:
        """The arrows on those directed paths from x to y that all its DAGs have. Every effect has one."""
        cpdag = self.known.cpdag
        parents = [set(tails) for tails in cpdag.parents]
        for u, v in self.known.closure().arcs:
            parents[v].add(u)
        return tuple(map(cpdag.pair, causal_arcs(parents, self._routes.x, self._routes.y)))


class Largest(NamedTuple):
    cases: tuple[Case, ...]  # most DAGs first; no other case has more than the last
    rest: int  # the DAGs of the other cases


class Fit(NamedTuple):
    estimates: Mapping[Case, Estimate]
    sample: Sample  # all are fitted to the same rows, so that they differ by their adjustment alone


class Question:
    """Keep it for as long as the knowledge stands: it holds the work that a pause would otherwise lose."""

    def __init__(self, known: KnownClass, x: Node, y: Node, routes: Routes | None = None) -> None:
        cpdag = known.cpdag
        u, v = cpdag.vertex(x), cpdag.vertex(y)
        if u == v:
            raise MecvizError(f"The cause and the effect are both {x}; a question needs two nodes.")
        self.known, self.count = known, known.remaining()
        self.x, self.y = cpdag.pair((u, v))
        self._routes = routes or Routes(cpdag.counter, cpdag.parents, u, v)
        self._cases: list[Case] = []

    def under(self, known: KnownClass) -> "Question":
        """The same question with other knowledge. For the same class, the graph is not searched again."""
        return Question(known, self.x, self.y, self._routes if known.cpdag is self.known.cpdag else None)

    @cached_property
    def causes(self) -> int:
        """The DAGs with a directed path from x to y."""
        with self.known.working():
            return self._routes.causes(self.known.arcs, self.count)

    @cached_property
    def identified(self) -> bool:
        """Whether all the DAGs give one effect."""
        with self.known.working():
            return self._routes.identified(self.known.arcs, self.count, self.causes)

    def affects_in(self, number: int) -> bool:
        """Whether x affects y in the DAG that `KnownClass.nth` gives for this number."""
        return self._routes.affects(self.known.nth_order(number))

    def largest(self, most: int | None = None) -> Largest:
        """The `most` largest cases, or as many of them as the budget finds, which may be none."""
        with self.known.working():
            found = self._search.largest(most)
        self._cases += [Case(self.known, self._routes, case) for case in found[len(self._cases) :]]
        return Largest(tuple(self._cases[:most]), self.count - sum(case.dags for case in found))

    def cases(self) -> tuple[Case, ...]:
        """All of them, most DAGs first. Raises TooHard."""
        cases, rest = self.largest()
        if rest:
            raise self._too_hard(f"The effect of {self.x} on {self.y} has too many cases to list")
        return cases

    def fit(self, data: Data, cases: Collection[Case]) -> Fit:
        """Each case's effect in a linear model. Raises MecvizError where the data will not do."""
        adjusted = (node for case in cases for node in case.adjust or ())
        sample = data.complete(list(dict.fromkeys([self.x, self.y, *adjusted])))
        estimates = {}
        for case in cases:
            checkpoint()
            slope = None if case.adjust is None else sample.slope(self.x, self.y, case.adjust)
            estimates[case] = Estimate(slope.value, slope.interval) if slope else Estimate(0.0, (0.0, 0.0))
        return Fit(estimates, sample)

    def ranking(self, by: str = "entropy", excluded: Collection[int] = ()) -> list[Ranked]:
        """Single-node experiments, best first by what they tell about which case holds. Raises TooHard.

        `worst` and `expected` count the cases that stay possible, and are None where they are not known.
        `outcomes` is None where `bits` may be an estimate.
        """
        check_criterion(by)
        nodes = self.known.cpdag.nodes
        with self.known.working():
            rows = self._rows(v for v in range(len(nodes)) if v not in excluded)
        if by == "entropy":  # where a case is very rare, even an experiment that settles it shows 0 bits
            return sorted(rows, key=lambda row: (-(row.bits or 0), row.worst != 1))
        if unknown := [row.node for row in rows if row.worst is None]:
            raise self._too_hard(
                f"Rank by 'entropy', which can be estimated. The cases that stay possible after an "
                f"experiment on {listed(unknown, last='or')} are too many to count"
            )
        return sorted(rows, key=lambda row: getattr(row, by))

    def settled_by(self, node: Node) -> bool | None:
        """Whether every outcome of an experiment on it leaves one case; None where that is out of reach."""
        v = self.known.cpdag.vertex(node)
        if v == self._routes.x or self.identified:
            return True
        if not self._information.bears(v):
            return False
        with self.known.working():
            score = self._information.exact(v)
        return score and score.worst == 1

    def _rows(self, vertices: Iterable[int]) -> list[Ranked]:
        information, cpdag = self._information, self.known.cpdag
        scores, states = {}, 0
        for v in vertices:
            scores[v] = information.exact(v)
            states += 0 if scores[v] else DRAWS * len(cpdag.neighbours[v])
            if states > self.known.budget:
                raise self._too_hard(
                    f"Experiments cannot be ranked by what they tell about {self.x} and {self.y}: "
                    "the outcomes are too many to list or to estimate"
                )
        return [Ranked(cpdag.nodes[v], *(score or information.estimate(v))) for v, score in scores.items()]

    @cached_property
    def _search(self) -> numbered.CaseSearch:
        return numbered.CaseSearch(self._routes, self.known.arcs, self.count, self.known.budget)

    @cached_property
    def _information(self) -> Information:
        cases = None if self.largest().rest else self._search.largest(None)
        return Information(self._routes, self.known.arcs, self.count, cases, self.known.budget)

    def _too_hard(self, problem: str) -> TooHard:
        """With the largest clique at x, which is where the cases multiply."""
        cpdag, x = self.known.cpdag, self._routes.x
        cliques = (clique for tree in cpdag.counter.trees for clique in tree.cliques if x in clique)
        clique = max(cliques, key=len, default=frozenset())
        return TooHard(
            f"{problem} within the budget of {self.known.budget:,} states.",
            cpdag.names(clique),
            len({v for arc in self.known.arcs if clique.issuperset(arc) for v in arc}),
        )
