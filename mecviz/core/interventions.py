"""Experiments in names: checking a truth, ranking nodes, comparing strategies."""

from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

from mecviz.core.cpdag import Cpdag
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.core.steps import Step
from mecviz.errors import MecvizError, TooHard, whole
from mecviz.experiments.outcomes import Outcomes, TooManyOutcomes, cut
from mecviz.experiments.strategies import STRATEGIES, Game, Player
from mecviz.graphs.meek import Closure
from mecviz.text import arrow, braces, listed

CRITERIA = ("expected", "worst", "entropy")


class Ranked(NamedTuple):
    """An intervention on `node`, with all remaining DAGs equally likely. None means: too many outcomes."""

    node: Node
    outcomes: int | None = None
    worst: int | None = None  # the most DAGs that can be left
    expected: Fraction | None = None  # the mean number left
    bits: float | None = None  # the mean information gained


def arrows_of(dag: Any) -> list[Pair]:
    if not (hasattr(dag, "is_directed") and dag.is_directed()):
        raise MecvizError(f"The truth must be a networkx.DiGraph, not {type(dag).__name__}.")
    return list(dag.edges())


def as_member(cpdag: Cpdag, dag: Iterable[Pair]) -> tuple[Pair, ...]:
    """A DAG of the class, in the class's own names. Any other graph is refused, with an edge."""
    arcs = set()
    for a, b in dag:
        u, v = cpdag.find(a), cpdag.find(b)
        if u is None or v is None or not cpdag.adjacent(u, v):
            raise MecvizError(f"The truth has {a} → {b}, but the class has no such edge.")
        if v in cpdag.parents[u]:
            raise MecvizError(f"The truth has {a} → {b}, but every DAG of the class has {b} → {a}.")
        arcs.add((u, v))
    for a, b in (*cpdag.directed, *cpdag.undirected):
        u, v = cpdag.index[a], cpdag.index[b]
        if (u, v) not in arcs and (v, u) not in arcs:
            raise MecvizError(f"The truth lacks the edge between {a} and {b}.")
    free = tuple(sorted((u, v) for u, v in arcs if v in cpdag.neighbours[u]))
    if clash := Closure(cpdag.counter.masks, free).clash:
        arrows = listed(arrow(cpdag.pair(arc)) for arc in clash)
        raise MecvizError(f"The truth is not in the class: {arrows} make a cycle or a new v-structure.")
    return tuple(map(cpdag.pair, sorted(arcs)))


def ruling_out(known: KnownClass, truth: Iterable[Pair]) -> list[Pair]:
    """The knowledge that the truth contradicts."""
    holds = set(truth)
    return [pair for pair in known.knowledge if pair not in holds]


def after_experiment(known: KnownClass, targets: Collection[int], truth: Collection[Pair]) -> KnownClass:
    cpdag = known.cpdag
    if not targets:
        raise MecvizError("An experiment needs at least one target.")
    if against := ruling_out(known, truth):
        raise MecvizError(
            f"The knowledge {arrow(against[0])} rules out the truth, which has {arrow(against[0][::-1])}."
        )
    arcs = cut(cpdag.neighbours, set(targets), set(cpdag.arcs(truth)))
    return known.then([Step("experiment", tuple(map(cpdag.pair, arcs)), targets=cpdag.names(targets))])


def outcome_table(known: KnownClass, limit: int) -> Outcomes:
    known.remaining()
    with known.working():
        return Outcomes(known.cpdag.counter, known.arcs, limit)


def outcomes_of(known: KnownClass, v: int) -> dict[frozenset[Node], int]:
    cpdag, node, table = known.cpdag, known.cpdag.nodes[v], outcome_table(known, known.budget)
    try:
        with known.working():
            found = table.of(v)
    except TooManyOutcomes as refusal:
        segment = refusal.segment
        clique = cpdag.names(segment.base | segment.vertices)
        raise TooHard(
            f"{node} has too many outcomes for the budget: it lies in the clique {braces(clique)} "
            f"(k = {segment.knowledge.k}). Raise the budget with with_budget().",
            clique,
            segment.knowledge.k,
        ) from None
    return {frozenset(cpdag.names(parents | cpdag.parents[v])): dags for parents, dags in found.items()}


def ranking(known: KnownClass, table: Outcomes, by: str, excluded: Collection[int]) -> list[Ranked]:
    if by not in CRITERIA:
        raise MecvizError(f"Cannot rank by {by!r}; the choices are {listed(map(repr, CRITERIA))}.")
    nodes = known.cpdag.nodes
    with known.working():
        scores = {v: table.score(v) for v in range(len(nodes)) if v not in excluded}
    scored = sorted(((v, s) for v, s in scores.items() if s), key=lambda item: item[1].key(by))
    return [Ranked(nodes[v], *s) for v, s in scored] + [Ranked(nodes[v]) for v, s in scores.items() if not s]


class Comparison:
    """Every strategy against the same seeded truths. `plays` goes on where it was last stopped."""

    def __init__(self, known: KnownClass, truths: int, seed: int | None, excluded: Collection[int]) -> None:
        truths = whole(truths, "The number of truths", 1)
        random = Random(None if seed is None else whole(seed, "The seed"))
        self._known = known
        self._draws = [(random.randrange(known.remaining()), random.random()) for _ in range(truths)]
        self._player = Player(known.cpdag.counter, known.arcs, excluded, known.budget)
        self.curves: dict[str, list[list[int]]] = {strategy: [] for strategy in STRATEGIES}
        self._game: Game | None = None
        self.size = truths * len(STRATEGIES)

    @property
    def played(self) -> int:
        return sum(map(len, self.curves.values()))

    def plays(self) -> Iterator[None]:
        while self.played < self.size:
            draw, turn = divmod(self.played, len(STRATEGIES))
            number, seed = self._draws[draw]
            with self._known.working():
                if self._game is None:
                    self._game = self._player.start(STRATEGIES[turn], set(self._known.nth(number)), seed)
                self.curves[STRATEGIES[turn]].append(self._player.finish(self._game))
            self._game = None
            yield
