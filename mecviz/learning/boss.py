"""Best order score search, with grow-shrink trees (Andrews and others, NeurIPS 2023)."""

from collections.abc import Iterable
from math import fsum, inf
from random import Random
from typing import NamedTuple

from mecviz.graphs.basics import mask_of, members
from mecviz.learning.node_scores import LocalScore
from mecviz.learning.problem import LearningProblem, Report, part_of
from mecviz.pausing import Resumable

STARTS = 5
_TIE = 1e-3  # equivalent DAGs tie but for rounding, which differs between hosts and so must decide nothing


class ScoredParents(NamedTuple):
    parents: int
    score: float


class GrowShrinkTree:
    """Chooses one node's parents among the nodes before it, and keeps each step for other orders."""

    def __init__(self, problem: LearningProblem, score: LocalScore, v: int) -> None:
        self._score, self._v, self._edge_prior = score, v, problem.log_edge_prior
        self._required = problem.required_parents[v]
        self._allowed = mask_of(u for u in range(problem.size) if u != v) & ~problem.forbidden_parents[v]
        self._helpful: dict[int, list[int]] = {}  # for some parents, the nodes worth adding, best first
        self._shrunk: dict[int, ScoredParents] = {}

    def family(self, before: int) -> Resumable[ScoredParents]:
        """Add the best parent while any helps, and then drop the worst while that helps."""
        parents = self._required
        while True:
            if parents not in self._helpful:
                self._helpful[parents] = yield from self._worth_adding(parents)
            for u in self._helpful[parents]:
                if before >> u & 1:
                    parents |= 1 << u
                    break
            else:
                break
        if parents not in self._shrunk:
            self._shrunk[parents] = yield from self._shrink(parents)
        return self._shrunk[parents]

    def _worth_adding(self, parents: int) -> Resumable[list[int]]:
        candidates = list(members(self._allowed & ~parents))
        gains = yield from self._score.gains(self._v, parents, candidates)
        pairs = zip(candidates, gains, strict=True)
        helpful = {u: round(gain / _TIE) for u, gain in pairs if gain + self._edge_prior > _TIE}
        return sorted(helpful, key=lambda u: -helpful[u])

    def _shrink(self, parents: int) -> Resumable[ScoredParents]:
        while True:
            options = [self._scored(parents)]
            for u in members(parents & ~self._required):
                yield
                options.append(self._scored(parents ^ 1 << u))
            best = options[_first_best([option.score for option in options])]
            if best.parents == parents:
                return best
            parents = best.parents

    def _scored(self, parents: int) -> ScoredParents:
        return ScoredParents(
            parents, self._score.term(self._v, parents) + self._edge_prior * parents.bit_count()
        )


def boss(problem: LearningProblem, scores: list[LocalScore], report: Report) -> Resumable[list[int]]:
    """Find each node's parents in the best DAG that a few climbs end at. It obeys the knowledge."""
    trees = [GrowShrinkTree(problem, score, v) for v, score in enumerate(scores)]
    random, ends = Random(0), []
    for start in range(STARTS):
        progress = part_of(report, start / STARTS, (start + 1) / STARTS)
        ends.append((yield from _climb(problem, trees, random, progress)))
    return [family.parents for family in ends[_first_best(list(map(_total, ends)))]]


def _climb(
    problem: LearningProblem, trees: list[GrowShrinkTree], random: Random, report: Report
) -> Resumable[list[ScoredParents]]:
    """Move each node to its best place in the order, in rounds, until a round gains nothing."""
    order, reached, done = _first_order(problem, random), -inf, 0.0
    while True:
        share = (1 - done) / 2  # nobody knows how many rounds there will be
        for i, v in enumerate(_shuffled(order, random)):
            report(done + share * i / len(order))
            yield
            yield from _move(v, order, trees, problem.required_parents)
        families = []
        for v, tree in enumerate(trees):
            families.append((yield from tree.family(mask_of(order[: order.index(v)]))))
        if _total(families) <= reached + _TIE:
            return families
        reached, done = _total(families), done + share


def _move(v: int, order: list[int], trees: list[GrowShrinkTree], required: list[int]) -> Resumable[None]:
    """Put v in its best place after its required parents and before its required children."""
    present = order.index(v)
    order.remove(v)
    totals, before = [], 0
    passed = 0.0  # what the nodes before v gain or lose, now that it cannot be their parent
    for u in [*order, None]:
        if required[v] & ~before:
            totals.append(-inf)
        else:
            totals.append(passed + (yield from trees[v].family(before)).score)
        if u is None or required[u] >> v & 1:
            break
        without_v = yield from trees[u].family(before)
        with_v = yield from trees[u].family(before | 1 << v)
        passed += without_v.score - with_v.score
        before |= 1 << u
    best = _first_best(totals)
    order.insert(best if totals[best] > totals[present] + _TIE else present, v)


def _first_order(problem: LearningProblem, random: Random) -> list[int]:
    """Draw an order that keeps the required arcs. It follows any tiers, which moves would be slow to find."""
    waiting = _shuffled(range(problem.size), random)
    waiting.sort(key=lambda v: -problem.forbidden_parents[v].bit_count())
    order: list[int] = []
    while waiting:
        placed = mask_of(order)
        order.append(next(v for v in waiting if not problem.required_parents[v] & ~placed))
        waiting.remove(order[-1])
    return order


def _shuffled(nodes: Iterable[int], random: Random) -> list[int]:
    """Python keeps only `Random.random` the same from one version to the next."""
    return sorted(nodes, key=lambda _: random.random())


def _first_best(scores: list[float]) -> int:
    enough = max(scores) - _TIE
    return next(i for i, score in enumerate(scores) if score >= enough)


def _total(families: list[ScoredParents]) -> float:
    return fsum(family.score for family in families)
