"""Check a truth, simulate an experiment, and rank those on single nodes, all by the nodes' names."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import cached_property
from heapq import nlargest
from operator import itemgetter
from typing import Any, NamedTuple

from mecviz.core.cpdag import Cpdag
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.core.steps import Origin, Step
from mecviz.errors import MecvizError, TooHard
from mecviz.experiments.estimates import Estimator
from mecviz.experiments.outcomes import Outcomes, ParentSets, TooManyOutcomes, cut
from mecviz.experiments.ranking import FIRST_ESTIMATES, ROUNDS, Ranking
from mecviz.graphs.basics import Arc
from mecviz.graphs.meek import Closure
from mecviz.text import arrow, braces, counted, listed

CRITERIA = ("expected", "worst", "entropy")
MOST_PREVIEWED = 30


def arrows_of(dag: Any) -> list[Pair]:
    if not (hasattr(dag, "is_directed") and dag.is_directed()):
        raise MecvizError(f"The truth must be a networkx.DiGraph, not {type(dag).__name__}.")
    return list(dag.edges())


def as_member(cpdag: Cpdag, dag: Iterable[Pair]) -> tuple[Pair, ...]:
    """Return a DAG of the class, in the class's own names. Any other graph is refused, with an edge."""
    arcs = set()
    for a, b in dag:
        u, v = cpdag.find(a), cpdag.find(b)
        if u is None or v is None or not cpdag.adjacent(u, v):
            raise MecvizError(f"The truth has {arrow((a, b))}, but the class has no such edge.")
        if v in cpdag.parents[u]:
            raise MecvizError(
                f"The truth has {arrow((a, b))}, but every DAG of the class has {arrow((b, a))}."
            )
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
    """List the knowledge that the truth contradicts."""
    holds = set(truth)
    return [pair for pair in known.knowledge if pair not in holds]


def refuse_if_ruled_out(known: KnownClass, truth: Iterable[Pair]) -> None:
    if against := ruling_out(known, truth):
        raise MecvizError(
            f"The knowledge {arrow(against[0])} rules out the truth, which has {arrow(against[0][::-1])}."
        )


def as_remaining(known: KnownClass, dag: Any) -> set[Arc]:
    """Return how a networkx DAG directs the undirected edges. It must be one of the remaining DAGs."""
    truth = as_member(known.cpdag, arrows_of(dag))
    refuse_if_ruled_out(known, truth)
    return set(known.cpdag.free_arcs(truth))


def after_experiment(known: KnownClass, targets: Collection[int], truth: Collection[Pair]) -> KnownClass:
    cpdag = known.cpdag
    if not targets:
        raise MecvizError("An experiment needs at least one target.")
    refuse_if_ruled_out(known, truth)
    arcs = cut(cpdag.neighbours, set(targets), set(cpdag.arcs(truth)))
    return known.then([Step(Origin.SIMULATED, tuple(map(cpdag.pair, arcs)), targets=cpdag.names(targets))])


def outcomes_of(known: KnownClass, v: int) -> dict[frozenset[Node], int]:
    cpdag, node = known.cpdag, known.cpdag.nodes[v]
    known.remaining()
    try:
        with known.working():
            found = Outcomes(cpdag.counter, known.arcs, known.budget).of(v)
    except TooManyOutcomes as refusal:
        segment = refusal.segment
        clique = cpdag.names(segment.base | segment.vertices)
        raise TooHard(
            f"{node} has too many outcomes for the budget: it lies in the clique {braces(clique)} "
            f"(k = {segment.knowledge.k}).",
            clique,
            segment.knowledge.k,
        ) from None
    return {frozenset(cpdag.names(parents | cpdag.parents[v])): dags for parents, dags in found.items()}


class Ranked(NamedTuple):
    """An intervention on `node`, with all remaining DAGs equally likely.

    With `outcomes` None the figures are estimates, and `worst` is a lower bound. With `bits` None as well,
    the node was left unscored.
    """

    node: Node
    outcomes: int | None = None
    worst: int | None = None  # the most DAGs that can be left
    expected: Fraction | None = None  # the mean number left
    bits: float | None = None  # the mean information gained


class Advice:
    """Ranks the next experiment. Keep it while the knowledge stands: `refine` goes on after a pause."""

    def __init__(self, known: KnownClass, excluded: Collection[int]) -> None:
        known.remaining()
        self._known = known
        with known.working():
            self.ranking = Ranking(known.cpdag.counter, known.arcs, excluded, known.budget)

    def refine(self) -> None:
        with self._known.working():
            self.ranking.finish()

    def rows(self, by: str) -> list[tuple[Ranked, float]]:
        """List the rows so far, best first, each with the standard error of its bits."""
        nodes, scores = self._known.cpdag.nodes, self.ranking.scores()
        scored = sorted(((v, s) for v, s in scores.items() if s), key=lambda item: item[1].key(by))
        rows = [(Ranked(nodes[v], s.outcomes, s.worst, s.expected, s.bits), s.error) for v, s in scored]
        return rows + [(Ranked(nodes[v]), 0.0) for v, s in scores.items() if not s]


def check_criterion(by: str) -> None:
    if by not in CRITERIA:
        raise MecvizError(f"Cannot rank by {by!r}; the choices are {listed(map(repr, CRITERIA))}.")


def ranking(known: KnownClass, by: str, excluded: Collection[int]) -> list[Ranked]:
    check_criterion(by)
    advice = Advice(known, excluded)
    advice.refine()
    return [row for row, _ in advice.rows(by)]


def left_unscored(rows: Collection[Ranked]) -> str:
    """Say how many nodes were left unscored, or return "" if all have a score."""
    unscored = sum(row.bits is None for row in rows)
    return f"{unscored:,} of {counted(len(rows), 'node')} left unscored." if unscored else ""


class Shown(NamedTuple):
    likeliest: list[tuple[tuple[Node, ...], int]]  # sets of parents, with their DAGs
    outcomes: int | None  # None: too many to list, so these are the likeliest that were found


class Preview:
    """Finds what an experiment on one node can show. Keep it: it holds the work that a pause would lose."""

    def __init__(self, known: KnownClass, v: int) -> None:
        known.remaining()
        self._known, self._v = known, v
        counter = known.cpdag.counter
        with known.working():
            tally = (
                counter.tallies(known.arcs)[counter.component_of[v]] if v in counter.component_of else None
            )
        self._estimator = tally and Estimator(ParentSets(tally, counter.adjacent), exact_sizes=True)

    @cached_property
    def shown(self) -> Shown:
        known, v, estimator = self._known, self._v, self._estimator
        if not estimator:
            return Shown([(known.cpdag.names(known.cpdag.parents[v]), known.count())], 1)
        with known.working():
            try:
                found, outcomes = estimator.sets.likeliest(v, known.budget, MOST_PREVIEWED)
            except TooManyOutcomes:
                drawn = estimator.found(v, ROUNDS[FIRST_ESTIMATES].draws).items()
                found, outcomes = nlargest(MOST_PREVIEWED, drawn, key=itemgetter(1)), None
        elsewhere, cpdag = known.count() // estimator.sets.tally.count, known.cpdag
        return Shown(
            [(cpdag.names(above | cpdag.parents[v]), dags * elsewhere) for above, dags in found], outcomes
        )
