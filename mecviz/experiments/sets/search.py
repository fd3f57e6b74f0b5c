"""Choose the best targets for one experiment.

Pieces are directed independently, so each finds its own best set of each size, and the targets are then
shared out among them. A piece tries every set where its DAGs and its sets are few. Otherwise it adds one
target at a time: whichever leaves the fewest bits of some uniformly drawn DAGs.
"""

from collections import Counter as Multiset
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from heapq import nsmallest
from itertools import combinations
from math import comb, fsum, log2
from typing import NamedTuple

from mecviz.experiments.joint import Piece, Shape
from mecviz.experiments.scores import NOTHING_TO_LEARN, TargetScore, exact_score
from mecviz.experiments.sets.draws import Draws
from mecviz.experiments.sets.outcomes import PieceOutcomes
from mecviz.graphs.basics import Vertices
from mecviz.pausing import Resumable, resumed

CHOOSING = 0  # the seed of the draws
BUDGETS_FOR_ALL_SETS = 30  # with one set tried on one DAG as the unit
WORK_OF_AN_EDGE = 10  # to direct it in a listed DAG
BUDGETS_FOR_A_TARGET = 2  # in the vertices of the draws that candidates are tried on
FEWEST_CANDIDATES = 6
DIGITS = 9  # of a figure in bits; rounding keeps equal ones equal on every host


class TargetSet(NamedTuple):
    targets: Vertices
    score: TargetScore  # over the DAGs of the pieces that were searched
    proven: bool  # every other set was tried


class PieceSearch:
    """Finds the best sets of the `allowed` vertices of one shape."""

    def __init__(self, shape: Shape, outcomes: PieceOutcomes, allowed: Vertices, by: str) -> None:
        self._shape, self._outcomes, self._allowed, self._by = shape, outcomes, sorted(allowed), by
        self._found = [TargetSet(frozenset(), NOTHING_TO_LEARN.times(shape.count), proven=True)]
        self._unfinished: dict[str, object] = {}

    def up_to(self, size: int) -> list[TargetSet]:
        """List the best set of at most 0, 1, 2... targets. It goes on after a pause."""
        while len(self._found) <= min(size, len(self._allowed)):
            if self._found[-1].proven and self._found[-1].score.worst == 1:
                break
            self._found.append(resumed(self._unfinished, "next", self._next))
        return self._found[: size + 1]

    def cost(self, found: TargetSet) -> tuple[float, float, int]:
        """Give a key by which lower is better, and which adds up over pieces."""
        score = found.score
        left = score.worst if self._by == "worst" else score.expected
        share = log2(left.numerator) - log2(left.denominator * self._shape.count)
        # The other two criteria hinge on rare outcomes, which draws miss.
        first = share if found.proven and self._by != "entropy" else -score.bits
        return round(first, DIGITS), round(-score.bits, DIGITS), len(found.targets)

    def _next(self) -> Resumable[TargetSet]:
        shape, size = self._shape, len(self._found)
        sets = sum(comb(len(self._allowed), each) for each in range(1, size + 1))
        if shape.count * (sets + WORK_OF_AN_EDGE * shape.edges) <= BUDGETS_FOR_ALL_SETS * shape.limit:
            return (yield from self._best_of_all(size))
        before = self._found[-1]
        targets = yield from self._with_one_more(before.targets)
        # An early target was chosen to be good alone, and may suit the later ones badly.
        for v in sorted(before.targets)[:: 1 + size // 4]:
            targets = yield from self._with_one_more(targets - {v}, otherwise=targets)
        score = before.score if targets == before.targets else self._outcomes.estimate(targets)
        return TargetSet(targets, score, proven=False)

    def _best_of_all(self, size: int) -> Resumable[TargetSet]:
        """Try each set on every DAG, which is a mask of the edges that point to their higher end."""
        shape, best = self._shape, self._found[-1]
        edges = [(u, v) for u, near in enumerate(shape.adjacent) for v in near if u < v]
        while len(self._all_dags) < shape.count:
            place = {v: i for i, v in enumerate(shape.order(len(self._all_dags)))}
            self._all_dags.append(sum(1 << i for i, (u, v) in enumerate(edges) if place[u] < place[v]))
            yield
        edges_at: dict[int, int] = defaultdict(int)
        for i, edge in enumerate(edges):
            for v in edge:
                edges_at[v] |= 1 << i
        least = self.cost(best)
        for targets in combinations(self._allowed, size):
            cut = 0
            for v in targets:
                cut ^= edges_at[v]  # an edge between two targets drops out
            piles = Multiset(map(cut.__and__, self._all_dags))
            found = TargetSet(frozenset(targets), exact_score(piles.values(), shape.count), proven=True)
            if (cost := self.cost(found)) < least:
                best, least = found, cost
            yield
        return best

    @cached_property
    def _all_dags(self) -> list[int]:
        return []

    @cached_property
    def _draws(self) -> Draws:
        return Draws(self._shape, CHOOSING)

    def _with_one_more(self, targets: Vertices, otherwise: Vertices | None = None) -> Resumable[Vertices]:
        """Add the target that leaves least, unless the set `otherwise`, by default this one, is as good."""
        best = otherwise or targets
        least = self._left_by(best)
        for v in self._candidates(targets):
            yield
            if (left := self._left_by(targets | {v})) < least:
                best, least = targets | {v}, left
        return best

    def _left_by(self, targets: Vertices) -> float:
        if self._shape.has_knowledge:  # of which the quick bound knows nothing
            bits = list(map(log2, self._draws.sizes(targets)))
        else:
            bits = [dag.left_by(targets)[1] for dag in self._draws.dags]
        return round(fsum(bits), DIGITS)

    def _candidates(self, targets: Vertices) -> list[int]:
        """Where not all can be tried, take those that split the draws into the most even piles."""
        shape, dags = self._shape, self._draws.dags
        others = [v for v in self._allowed if v not in targets]
        most = 0 if shape.has_knowledge else BUDGETS_FOR_A_TARGET * shape.limit // len(shape.adjacent)
        most = max(FEWEST_CANDIDATES, most // len(dags))
        if len(others) <= most:
            return others
        sketches = [dag.sketches() for dag in dags]
        piles = [hash(tuple(sketch[v] for v in targets)) for sketch in sketches]

        def unevenness(v: int) -> tuple[int, int]:
            own = [sketch[v] for sketch in sketches]
            sizes = Multiset(zip(piles, own, strict=True)).values()
            return sum(size * size for size in sizes), min(own)[0] - max(own)[0]

        return nsmallest(most, others, key=unevenness)


class SetSearch:
    """Finds the best set for any pieces. Keep it: pieces of one shape share their work."""

    def __init__(self, excluded: Vertices) -> None:
        self._excluded = excluded
        self._outcomes: dict[Shape, PieceOutcomes] = {}
        self._searches: dict[tuple[Shape, Vertices, str], PieceSearch] = {}

    def outcomes(self, shape: Shape) -> PieceOutcomes:
        return self._outcomes.setdefault(shape, PieceOutcomes(shape))

    def best(self, pieces: Iterable[Piece], size: int, by: str) -> tuple[Vertices, bool]:
        """Return the best set of at most `size` targets, and whether that is proven. Raises TooMuchWork."""
        offers, proven = [], True
        for piece in pieces:
            search = self._search(piece, by)
            found = search.up_to(size)
            proven &= found[-1].proven
            offers.append([(search.cost(each), piece, each.targets) for each in found])
        return _shared_out(offers, size), proven

    def score(self, pieces: Iterable[Piece], targets: Vertices) -> TargetScore:
        """Score an experiment over the DAGs of these pieces. Raises TooMuchWork."""
        score = NOTHING_TO_LEARN
        for piece in pieces:
            shape, own = piece.shape, piece.places(targets)
            score = score.beside(self.outcomes(shape).score(own)) if own else score.times(shape.count)
        return score

    def _search(self, piece: Piece, by: str) -> PieceSearch:
        shape = piece.shape
        allowed = frozenset(i for i, v in enumerate(piece.vertices) if v not in self._excluded)
        if (shape, allowed, by) not in self._searches:
            self._searches[shape, allowed, by] = PieceSearch(shape, self.outcomes(shape), allowed, by)
        return self._searches[shape, allowed, by]


Offer = tuple[tuple[float, float, int], Piece, Vertices]  # its cost, and targets as the shape numbers them


def _shared_out(offers: list[list[Offer]], size: int) -> Vertices:
    """Take one offer of each piece, as in a knapsack. The first offer of each has no target."""
    # At most `size` pieces get a target, so only that many of the best offers of each size can matter.
    leaders: set[int] = set()
    for j in range(1, size + 1):
        ranked = ((own[j][0], i) for i, own in enumerate(offers) if j < len(own))
        leaders.update(i for _, i in nsmallest(size, ranked))
    best: dict[int, tuple[float, float, tuple[int, ...]]] = {0: (0.0, 0.0, ())}  # by the number of targets
    for i in sorted(leaders):
        for first, second, targets in list(best.values()):
            for (own_first, own_second, _), piece, own in offers[i][1 : size + 1 - len(targets)]:
                both = tuple(sorted([*targets, *(piece.vertices[v] for v in own)]))
                joined = round(first + own_first, DIGITS), round(second + own_second, DIGITS), both
                best[len(both)] = min(best.get(len(both), joined), joined)
    return frozenset(min(best.values(), key=lambda each: (each[:2], len(each[2])))[2])
