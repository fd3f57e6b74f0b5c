"""Score every vertex: exactly where that is affordable, and otherwise by an estimate.

Scores come in rounds, each of which starts with the most promising vertices and ends when its work is spent.
Work is counted and never timed, so a ranking ends the same however often it was paused.
"""

from collections.abc import Collection, Iterable
from functools import cached_property
from math import prod
from typing import NamedTuple

from mecviz.counting.budget import DEFAULT_BUDGET, OverBudget
from mecviz.counting.counter import Counter
from mecviz.counting.tally import Tally
from mecviz.experiments.estimates import Estimator
from mecviz.experiments.outcomes import ParentSets, TooManyOutcomes
from mecviz.experiments.scores import NOTHING_TO_LEARN, TargetScore, exact_score
from mecviz.graphs.basics import Adjacency, Arc, Vertices
from mecviz.pausing import checkpoint


class Round(NamedTuple):
    draws: int  # with none, it lists outcomes
    budgets: int  # its work, in budgets


ROUNDS = (
    Round(draws=0, budgets=2),  # short lists, with an equal share for every vertex
    Round(draws=16, budgets=40),
    Round(draws=0, budgets=12),  # lists up to the limit
    Round(draws=64, budgets=10),
    Round(draws=256, budgets=10),
    Round(draws=256, budgets=10),  # for those that rose as the others' luck wore off
)
SHORT_LISTS, FIRST_ESTIMATES = 0, 1
BUDGETS_FOR_DRAWS = 40
BUDGETS_FOR_A_REFUSAL = 10  # a state of Ψ costs far more than a parent set
LEADERS_SHARE = 0.2  # of the first estimates, which go to the most promising vertices
WORK_OF_A_CLIQUE, WORK_OF_A_KNOWN_VERTEX, PAIRS_PER_UNIT = 30, 3, 5  # in a draw


class Ranking:
    """Ranks all vertices but the `excluded`, where a DAG is left. Each may try `limit` parent sets."""

    def __init__(self, counter: Counter, arcs: Iterable[Arc], excluded: Collection[int], limit: int) -> None:
        tallies, barred = counter.tallies(arcs), frozenset(excluded)
        self._total = prod(tally.count for tally in tallies)
        self._parts = [_ranking_of(tally, counter.adjacent, barred, limit) for tally in tallies]
        self._decided = [
            v for v in range(len(counter.adjacent)) if v not in counter.component_of and v not in barred
        ]

    def finish(self) -> None:
        """Run or resume the rounds. The components keep in step, so that all have first scores soon."""
        for last in range(len(ROUNDS)):
            for part in self._parts:
                while part.round <= last:
                    part.step()
                    checkpoint(self)

    @property
    def usable(self) -> bool:
        """Say whether the most promising vertices have a score. Until then, the scores would mislead."""
        return self.progress >= (FIRST_ESTIMATES + LEADERS_SHARE) / len(ROUNDS)

    @property
    def progress(self) -> float:
        """Run from 0 to 1, which means that the scores are final."""
        return min((part.progress for part in self._parts), default=1)

    def scores(self) -> dict[int, TargetScore | None]:
        """Return the scores so far in vertex order, with None for a vertex that has none."""
        nothing = NOTHING_TO_LEARN.times(self._total)
        found: dict[int, TargetScore | None] = dict.fromkeys(self._decided, nothing)
        for part in self._parts:
            elsewhere = self._total // part.count
            scaled = {v: score.times(elsewhere) for v, score in part.scores.items()}
            found.update((v, scaled.get(twin)) for v, twin in part.twin.items())
        return dict(sorted(found.items()))


def _ranking_of(tally: Tally, adjacent: Adjacency, excluded: Vertices, limit: int) -> "ComponentRanking":
    """Keep the ranking with the tally, which lasts while knowledge changes in other components."""
    terms = excluded & tally.flowers.tree.vertices, limit
    known, ranking = tally.memo.get("ranking", (None, None))
    if known != terms:
        ranking = ComponentRanking(tally, adjacent, *terms)
        tally.memo["ranking"] = terms, ranking
    return ranking


class ComponentRanking:
    """Its scores count the DAGs of the component alone."""

    def __init__(self, tally: Tally, adjacent: Adjacency, excluded: Vertices, limit: int) -> None:
        self.count, self.round = tally.count, SHORT_LISTS
        self.twin = _first_twins(tally, adjacent, excluded)
        self.scores: dict[int, TargetScore] = {}  # of first twins
        self._limit, self._budget = limit, max(limit, DEFAULT_BUDGET)  # a low limit only shortens the lists
        self._tally, self._adjacent = tally, adjacent
        self._most_draws = max(
            ROUNDS[FIRST_ESTIMATES].draws, BUDGETS_FOR_DRAWS * self._budget // _work_of_a_draw(tally)
        )
        self._queue: list[int] | None = None  # the next one last
        self._spent, self._all_listed = 0, True  # in this round

    @property
    def progress(self) -> float:
        within = min(self._spent / self._allowance, 0.99) if self._queue else 0
        return (self.round + within) / len(ROUNDS)

    @cached_property
    def _estimator(self) -> Estimator:
        return Estimator(ParentSets(self._tally, self._adjacent))

    @property
    def _allowance(self) -> int:
        return ROUNDS[self.round].budgets * self._budget

    def step(self) -> None:
        """Plan a round, score its next vertex, or end it."""
        if self._queue is None:
            try:
                self._queue = self._plan()[::-1]
            except OverBudget:
                self._queue = []
        # While every list fits, go on: such a ranking is exact throughout.
        elif self._queue and (self._spent < self._allowance or self._all_listed):
            self._score(self._queue[-1])
            self._queue.pop()
        else:
            self.round = self.round + 1 if self._inexact() else len(ROUNDS)
            self._queue, self._spent, self._all_listed = None, 0, True
            if self.round == len(ROUNDS):
                del self._estimator  # segments and draws take far more room than scores

    def _inexact(self) -> list[int]:
        firsts = (v for v, twin in self.twin.items() if v == twin)
        return [v for v in firsts if v not in self.scores or self.scores[v].outcomes is None]

    def _plan(self) -> list[int]:
        estimator, inexact = self._estimator, self._inexact()
        if self.round == SHORT_LISTS:
            return [v for v in inexact if estimator.sets.holding[v]]
        if self.round == FIRST_ESTIMATES:
            draws = ROUNDS[FIRST_ESTIMATES].draws
            return sorted(inexact, key=lambda v: (-estimator.unsettled(v, draws), -len(self._adjacent[v])))
        estimated = [v for v in inexact if v in self.scores]
        orders = [sorted(estimated, key=lambda v: self.scores[v].key(by)) for by in ("expected", "entropy")]
        leaders = [v for pair in zip(*orders, strict=True) for v in pair]
        return list(dict.fromkeys(leaders if ROUNDS[self.round].draws else leaders + inexact))

    def _score(self, v: int) -> None:
        estimator, sets = self._estimator, self._estimator.sets
        sets.work, listed = 0, False
        try:
            if draws := min(ROUNDS[self.round].draws, self._most_draws):
                self.scores[v] = estimator.score(v, draws)
            else:
                share = self._allowance // len(self.twin) if self.round == SHORT_LISTS else self._limit
                self.scores[v] = exact_score(sets.sizes(v, min(share, self._limit)), self.count)
                listed = True
        except TooManyOutcomes:
            pass
        except OverBudget:
            self._spent += BUDGETS_FOR_A_REFUSAL * self._budget
        self._spent += sets.work + estimator.work.pop(v, 0)
        self._all_listed &= listed


def _work_of_a_draw(tally: Tally) -> int:
    tree, k = tally.flowers.tree, max((knowledge.k for knowledge in tally.knowledge.values()), default=0)
    widest = len(tree.cliques[tree.root])
    for_each_vertex = widest // PAIRS_PER_UNIT + WORK_OF_A_KNOWN_VERTEX * k
    return WORK_OF_A_CLIQUE * len(tree.cliques) + widest * for_each_vertex


def _first_twins(tally: Tally, adjacent: Adjacency, excluded: Vertices) -> dict[int, int]:
    """Map each vertex to the first that has the same place in the graph and no part in the knowledge."""
    ends = {v for arc in tally.arcs for v in arc}
    firsts: dict[Vertices, int] = {}
    return {
        v: v if v in ends else firsts.setdefault(frozenset([v, *adjacent[v]]), v)
        for v in sorted(tally.flowers.tree.vertices - excluded)
    }
