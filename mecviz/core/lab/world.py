"""A made-up world behind a class: a linear Gaussian model on one of its DAGs, to watch and to set."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from numbers import Real
from random import Random
from weakref import WeakKeyDictionary

from mecviz.core.cpdag import Cpdag
from mecviz.core.data.columns import SimulatedColumns
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import as_member
from mecviz.core.marked import Node, Pair
from mecviz.counting.counter import Counter
from mecviz.counting.unranking import nth_order
from mecviz.errors import MecvizError, as_whole_number
from mecviz.experiments.outcomes import Outcomes, TooManyOutcomes
from mecviz.graphs.basics import NeighbourSets, children_of
from mecviz.graphs.essential import directed_by
from mecviz.pausing import checkpoint
from mecviz.statistics import world as models
from mecviz.statistics.linear import Collinear, Matrix
from mecviz.text import counted

MOST_NODES = 1_200
MOST_PARENTS = 50
MOST_VALUES = 5_000_000  # in one sample
MOST_SETTING = 1e6
SETTING = 2.0  # where a simulated experiment puts its target, in standard deviations

# These fix which world a seed gives, and saved work holds only the seed.
CANDIDATES = 30
WORK_OF_CANDIDATES = 20_000_000  # products; a class that would take more gets fewer candidates
MOST_LISTED = 200  # the parent sets tried for one node, before those of the candidates' DAGs stand for them


class LinearModel:
    """A linear Gaussian model in which each node has mean 0 and variance 1.

    Its covariance, and the rows that are only watched, depend on the class and the seed alone. `truth` is
    any DAG of the class; by default the seed draws one of those that the knowledge leaves.
    """

    def __init__(self, known: KnownClass, seed: int = 0, truth: Iterable[Pair] | None = None) -> None:
        self.seed, self._cpdag = as_whole_number(seed, "The seed"), known.cpdag
        if refusal := too_large(known.cpdag):
            raise MecvizError(refusal)
        if truth is None:
            truth = known.nth_dag(Random(self.seed).randrange(known.remaining()))
        self.truth = as_member(known.cpdag, truth)
        self._stage = _stage(known.cpdag, self.seed)

    @cached_property
    def weights(self) -> dict[Pair, float]:
        """Of each arrow of the truth."""
        number = self._stage.number
        return {(a, b): self._model[number[b]].weights[number[a]] for a, b in self.truth}

    def covariance(self, a: Node, b: Node) -> float:
        """Of two nodes when nothing is set. It is their correlation too."""
        return self._stage.covariance[self._number(a)][self._number(b)]

    def effect(self, x: Node, y: Node) -> float:
        """How far the mean of y moves when x is set one unit higher. Raises MecvizError."""
        u, v = self._number(x), self._number(y)
        if u == v:
            raise MecvizError(f"The cause and the effect are both {x}; an effect needs two nodes.")
        return models.means(self._model, {u: 1.0})[v]

    def means(self, do: Mapping[Node, float]) -> dict[Node, float]:
        """The true mean of each node when those of `do` are set to its values. Raises MecvizError."""
        means = models.means(self._model, self._settings(do))
        return {node: means[self._stage.number[node]] for node in self._cpdag.nodes}

    def sample(
        self, n: int, seed: int | None = None, do: Mapping[Node, float] | None = None
    ) -> dict[Node, list[float]]:
        """Simulate rows. With the same seed and targets, a larger sample begins with the smaller one.

        One seed gives unrelated noise to different targets, so it can serve before and after.
        """
        n, nodes, settings = (
            as_whole_number(n, "The number of rows", 0),
            self._cpdag.nodes,
            self._settings(do),
        )
        if n > (most := MOST_VALUES // max(1, len(nodes))):
            raise MecvizError(f"Too many rows: with {counted(len(nodes), 'node')}, the limit is {most:,}.")
        salted = (
            None
            if seed is None
            else f"rows {self.seed} {as_whole_number(seed, 'The seed')} {sorted(settings)}"
        )
        model, random = self._model if settings else self._stage.model, Random(salted)
        columns: list[list[float]] = [[] for _ in nodes]
        for _ in range(n):
            checkpoint()
            for column, value in zip(columns, models.drawn_row(model, settings, random), strict=True):
                column.append(value)
        return SimulatedColumns({node: columns[self._stage.number[node]] for node in nodes})

    @cached_property
    def _model(self) -> models.Model:
        number = self._stage.number
        parents: list[set[int]] = [set() for _ in number]
        for a, b in self.truth:
            parents[number[b]].add(number[a])
        return models.fitted(self._stage.covariance, parents)

    def _number(self, name: Node) -> int:
        return self._stage.number[self._cpdag.nodes[self._cpdag.vertex(name)]]

    def _settings(self, do: object) -> dict[int, float]:
        if do is None:
            return {}
        if not isinstance(do, Mapping):
            raise MecvizError(f"Expected do as a dict of values such as {{'a': 2}}, not {do!r}.")
        for node, value in do.items():
            if not isinstance(value, Real) or not abs(value) <= MOST_SETTING:  # type: ignore[operator]
                raise MecvizError(f"{node} must be set to a number within ±1,000,000, not {value!r}.")
        return {self._number(node): float(value) for node, value in do.items()}


def too_large(cpdag: Cpdag) -> str:
    """Why this class can have no world, or ""."""
    if len(cpdag.nodes) > MOST_NODES:
        return f"A world can have {MOST_NODES:,} nodes at most, and this graph has {len(cpdag.nodes):,}."
    most = [len(parents) for parents in cpdag.parents]
    for tree in cpdag.counter.trees:
        most[min(tree.cliques[tree.root])] += len(tree.cliques[tree.root]) - 1
    if max(most, default=0) > MOST_PARENTS:
        node = cpdag.nodes[most.index(max(most))]
        return (
            f"In a world a node can have {MOST_PARENTS} parents at most, and {node} can have {max(most):,}."
        )
    return ""


class _Stage:
    """What all worlds of one class and seed share: the clearest of some models on random DAGs of the class.

    Nodes are numbered by their names, since the order in which they were loaded can follow the truth.
    """

    def __init__(self, cpdag: Cpdag, seed: int) -> None:
        self.seed = seed
        by_name = sorted(range(len(cpdag.nodes)), key=lambda v: (str(cpdag.nodes[v]), repr(cpdag.nodes[v])))
        place = {v: i for i, v in enumerate(by_name)}
        self.number = {cpdag.nodes[v]: i for v, i in place.items()}
        self._compelled = [{place[u] for u in cpdag.parents[v]} for v in by_name]
        self._counter = Counter(
            NeighbourSets([sorted(place[u] for u in cpdag.neighbours[v]) for v in by_name])
        )
        self._dags: list[list[set[int]]] = []
        self._tried, self._clarity = 0, 0.0
        self.model: models.Model = {}
        self.covariance: Matrix = []

    def finish(self) -> None:
        """Goes on after a pause."""
        while self._tried < self._candidates:
            random = Random(f"weights {self.seed} {self._tried}")
            model, covariance = models.random_model(self._dag(self._tried), random)
            try:  # rounded, so that hosts agree on which is clearest
                clarity = round(models.clarity(covariance, self._families, self._clarity), 9)
            except Collinear:
                clarity = -1.0
            if clarity > self._clarity or (clarity == 0 and not self.model):
                self.model, self.covariance, self._clarity = model, covariance, clarity
            self._tried += 1
            checkpoint(self)
        if self.number and not self.model:
            raise MecvizError(
                "In each world that was tried, some nodes fix another exactly. Try another seed."
            )

    @cached_property
    def _candidates(self) -> int:
        parents = self._dag(0)
        work = sum(len(parents) * (len(above) + 3) // 2 + len(above) ** 3 for above in parents)
        return max(1, min(CANDIDATES, WORK_OF_CANDIDATES // max(1, work)))

    def _dag(self, i: int) -> list[set[int]]:
        counter = self._counter
        while len(self._dags) <= i:
            number = models.random_below(counter.count(()), Random(f"DAG {self.seed} {len(self._dags)}"))
            order = nth_order(counter.tallies(()), number)
            self._dags.append(directed_by(order, self._compelled, counter.adjacent))
        return self._dags[i]

    @cached_property
    def _families(self) -> list[models.Family]:
        outcomes, below = Outcomes(self._counter, (), MOST_LISTED), children_of(self._compelled)
        families = []
        for v, near in enumerate(self._counter.adjacent):
            try:
                options = {parents | self._compelled[v] for parents in outcomes.of(v)}
            except TooManyOutcomes:
                options = {frozenset(self._dag(i)[v]) for i in range(self._candidates)}
            for parents in options:
                children = below[v] | (near - parents)
                families.append(models.Family(v, tuple(sorted(parents)), tuple(sorted(children))))
        return sorted(families)


_stages: WeakKeyDictionary[Cpdag, _Stage] = WeakKeyDictionary()  # the latest of each class


def _stage(cpdag: Cpdag, seed: int) -> _Stage:
    if cpdag not in _stages or _stages[cpdag].seed != seed:
        _stages[cpdag] = _Stage(cpdag, seed)
    _stages[cpdag].finish()
    return _stages[cpdag]
