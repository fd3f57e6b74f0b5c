"""Experiments in names: checking a truth, ranking nodes, comparing strategies."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple

from mecviz.core.cpdag import Cpdag
from mecviz.core.marked import Node, Pair
from mecviz.errors import MecvizError, TooHard, whole
from mecviz.experiments.outcomes import Outcomes, TooManyOutcomes
from mecviz.experiments.strategies import STRATEGIES, Game, Player
from mecviz.graphs.basics import Arc
from mecviz.graphs.meek import Closure
from mecviz.text import arrow, braces, listed

if TYPE_CHECKING:
    from mecviz.core.value import MEC

CRITERIA = ("expected", "worst", "entropy")


class Ranked(NamedTuple):
    """An intervention on `node`, with all remaining DAGs equally likely. None means: too many outcomes."""

    node: Node
    outcomes: int | None = None
    worst: int | None = None  # the most DAGs that can be left
    expected: Fraction | None = None  # the mean number left
    bits: float | None = None  # the mean information gained


def vertices_of(cpdag: Cpdag, nodes: Any) -> list[int]:
    return list(dict.fromkeys(map(cpdag.vertex, cpdag.one_or_several(nodes))))


def member_arcs(cpdag: Cpdag, dag: Any) -> tuple[Arc, ...]:
    """How a DAG of the class directs its undirected edges. Any other graph is refused, with an edge."""
    if not (hasattr(dag, "is_directed") and dag.is_directed()):
        raise MecvizError(f"The truth must be a networkx.DiGraph, not {type(dag).__name__}.")
    arcs = set()
    for a, b in dag.edges():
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
    return free


def ruling_out(mec: "MEC", truth: Iterable[Pair]) -> list[Pair]:
    """The knowledge that the truth contradicts."""
    holds = {*truth, *mec.directed}
    return [pair for pair in mec.knowledge if pair not in holds]


def outcomes_of(mec: "MEC", v: int) -> dict[frozenset[Node], int]:
    cpdag, node, table = mec._cpdag, mec.nodes[v], mec._outcomes(mec.budget)
    try:
        with mec._working():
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


def ranking(mec: "MEC", table: Outcomes, by: str, exclude: Any) -> list[Ranked]:
    if by not in CRITERIA:
        raise MecvizError(f"Cannot rank by {by!r}; the choices are {listed(map(repr, CRITERIA))}.")
    nodes, excluded = mec.nodes, set(vertices_of(mec._cpdag, exclude))
    with mec._working():
        scores = {v: table.score(v) for v in range(len(nodes)) if v not in excluded}
    scored = sorted(((v, s) for v, s in scores.items() if s), key=lambda item: item[1].key(by))
    return [Ranked(nodes[v], *s) for v, s in scored] + [Ranked(nodes[v]) for v, s in scores.items() if not s]


class Comparison:
    """Every strategy against the same seeded truths. `plays` goes on where it was last stopped."""

    def __init__(self, mec: "MEC", truths: int, seed: int | None, exclude: Any = ()) -> None:
        truths = whole(truths, "The number of truths", 1)
        random = Random(None if seed is None else whole(seed, "The seed"))
        self._mec = mec
        self._draws = [(random.randrange(mec._remaining()), random.random()) for _ in range(truths)]
        self._player = Player(mec._cpdag.counter, mec._arcs, vertices_of(mec._cpdag, exclude), mec.budget)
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
            with self._mec._working():
                if self._game is None:
                    self._game = self._player.start(STRATEGIES[turn], set(self._mec._nth(number)), seed)
                self.curves[STRATEGIES[turn]].append(self._player.finish(self._game))
            self._game = None
            yield
