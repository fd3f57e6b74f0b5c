"""How likely an answer is over all the DAGs that obey the knowledge, and not just in the best class."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from mecviz.core.cpdag import Cpdag, Numbered
from mecviz.core.data.columns import Data
from mecviz.core.knowledge.constraints import Constraints, constraints_of
from mecviz.core.known import KnownClass
from mecviz.core.learned.choosing import check_halves
from mecviz.core.learned.searching import FoundClass, Learning
from mecviz.core.marked import Node
from mecviz.core.steps import Origin, Step
from mecviz.effects.paths import reach
from mecviz.errors import MecvizError
from mecviz.graphs.basics import Arc
from mecviz.learning.dag_sample import DagSample
from mecviz.learning.posterior import DagPosterior, posterior
from mecviz.learning.problem import LearningProblem
from mecviz.learning.search import MOST_EXACT, check_size, half_sample_dags
from mecviz.pausing import Resumable, resumed

HALVES = 20
MOST_RIVALS = 20
_CANDIDATES = 150  # classes among the draws whose exact probability is worked out
_KEPT = 10  # for each table; at 15 columns one takes tens of megabytes


class Rival(NamedTuple):
    """A class that fits the rows too."""

    probability: float
    known: KnownClass  # with the arrows that the knowledge gives it, as one step
    found: FoundClass


class Uncertainty:
    """The doubt that some rows leave, under some knowledge. Keep it: `work_out` goes on after a pause.

    Up to MOST_EXACT columns its shares are probabilities. Past that they are the stability among the best
    DAGs of half-samples, and no class has a probability.
    """

    def __init__(
        self, data: Data, graph: Numbered, constraints: Constraints, penalty: float, seed: int
    ) -> None:
        self.graph, self.constraints = graph, constraints
        self.exact = len(graph.nodes) <= MOST_EXACT
        self.progress = 0.0
        self.failure: MecvizError | None = None  # why it cannot be worked out, once that is known
        self._data, self._penalty, self._seed = data, penalty, seed
        self._paused: dict[str, Resumable[DagSample]] = {}
        self._posterior: DagPosterior | None = None
        self._dags: DagSample | None = None
        self._rivals: list[Rival] = []

    @property
    def done(self) -> bool:
        return self._dags is not None

    def work_out(self) -> DagSample:
        """Give the draws, or the DAGs of the half-samples. Raises MecvizError if the rows will not do."""
        if self.failure:
            raise self.failure
        if self._dags is None:
            try:
                self._dags = resumed(
                    self._paused, "dags", lambda: self.learning.naming_faults(self._drawing())
                )
            except MecvizError as failure:
                self.failure = failure
                raise
            self.progress = 1.0
        return self._dags

    def affects(self, x: Node, y: Node) -> float:
        return self.work_out().affects(*self._ends(x, y))

    def arrow(self, a: Node, b: Node) -> float:
        return self.work_out().arrow(*self._ends(a, b))

    def joined(self, a: Node, b: Node) -> float:
        return self.work_out().joined(*self._ends(a, b))

    def is_forced(self, x: Node, y: Node) -> bool:
        """Tell whether the knowledge alone settles whether x affects y."""
        (u, v), size = self._ends(x, y), len(self.graph.nodes)
        required, forbidden = self.constraints
        sure = [{b for b in range(size) if (a, b) in required} for a in range(size)]
        possible = [{b for b in range(size) if (a, b) not in forbidden} for a in range(size)]
        return v in reach(sure, [u]) or u in reach(sure, [v]) or v not in reach(possible, [u])

    def probability_of(self, known: KnownClass) -> float | None:
        """Give the probability of a class: its count under the knowledge, times that of one of its DAGs."""
        dags = self.work_out().dags
        if self._posterior is None:
            return None
        cpdag = known.cpdag
        told = [pair for step in known.steps if step.is_from_rows for pair in step.arcs]
        within = self._under_the_knowledge(cpdag, cpdag.arcs(told))
        if not within.count():
            return 0.0
        member = self.graph.arcs(within.nth_dag(0))
        if set(self._problem.told_arcs(member)) <= set(self.graph.arcs(within.current().directed)):
            return min(1.0, within.count() * self._posterior.probability(member))
        # The experiments tell its DAGs apart, so they do not weigh the same.
        alike = (dag for dag in dags if set(map(frozenset, dag)) == set(map(frozenset, member)))
        return sum(self.learning.class_of(dag).same_class(cpdag) for dag in alike) / len(dags)

    def rivals(self) -> list[Rival]:
        """List the likeliest classes among those that were drawn."""
        self.work_out()
        return sorted(self._rivals, key=lambda rival: -rival.probability)[:MOST_RIVALS]

    @cached_property
    def learning(self) -> Learning:
        learning = Learning(self._data, self.graph.nodes, self._penalty)
        if learning.chosen.left_out:
            raise MecvizError(f"Doubt needs a usable column for each node. {learning.chosen.left_out_note}")
        return learning

    @cached_property
    def _problem(self) -> LearningProblem:
        return self.learning.problem(self.constraints)

    def _drawing(self) -> Resumable[DagSample]:
        if not self.exact:
            check_halves(self.learning.sample)
            return (yield from half_sample_dags(self._problem, HALVES, self._seed, self._report))
        self._posterior = yield from posterior(self._problem, self._seed, report=self._report)
        self._rivals = []
        for dag in self._posterior.draws.commonest_classes(_CANDIDATES):
            yield
            cpdag = self.learning.class_of(dag)
            known = self._under_the_knowledge(cpdag, self._problem.told_arcs(dag))
            probability = min(1.0, known.count() * self._posterior.probability(dag))
            self._rivals.append(Rival(probability, known, FoundClass(cpdag, dag)))
        return self._posterior.draws

    def _under_the_knowledge(self, cpdag: Cpdag, told: Iterable[Arc]) -> KnownClass:
        """Add the arrows that the knowledge gives a class, whose nodes are in the order of `graph`."""
        arcs = [*self.constraints.directions(cpdag.arcs((*cpdag.directed, *cpdag.undirected))), *told]
        return KnownClass(cpdag, [Step(Origin.BATCH, tuple(dict.fromkeys(map(cpdag.pair, arcs))))])

    def _ends(self, a: Node, b: Node) -> Arc:
        u, v = self.graph.vertex(a), self.graph.vertex(b)
        if u == v:
            raise MecvizError(f"A question needs two different nodes, not {a} and {b}.")
        return u, v

    def _report(self, share: float) -> None:
        self.progress = share


def uncertainty(
    data: Data, nodes: Sequence[Node], steps: Iterable[Step], penalty: float = 1.0, seed: int = 0
) -> Uncertainty:
    """Find the doubt under this knowledge. It is kept with the data, and may be yet to work out."""
    check_size(len(nodes))
    graph = Numbered(nodes, (), ())
    constraints = constraints_of(steering(steps, data), graph)
    kept: dict[object, Uncertainty] = data.memo.setdefault(Uncertainty, {})
    key = tuple(nodes), constraints, penalty, seed
    kept[key] = kept.pop(key) if key in kept else Uncertainty(data, graph, constraints, penalty, seed)
    if len(kept) > _KEPT:
        del kept[next(iter(kept))]
    return kept[key]


def steering(steps: Iterable[Step], data: Data) -> list[Step]:
    """Keep the steps that may steer learning. What the rows' own experiments told would count twice."""
    return [step for step in steps if not (step.is_made_up or (step.is_from_rows and data.experiments))]
