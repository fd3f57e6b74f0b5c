"""Work out what several experiments tell together.

Each outcome breaks the undecided edges into pieces that are directed independently (see `pieces`). Bits add
up over pieces, and DAGs multiply. So joint outcomes are never listed: only the pieces that can occur are.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil, comb, factorial, prod
from random import Random
from typing import NamedTuple

from mecviz.counting.counter import Counter
from mecviz.counting.unranking import nth_order
from mecviz.experiments.estimates import Estimator
from mecviz.experiments.outcomes import ParentSets, TooManyOutcomes
from mecviz.experiments.scores import TargetScore, exact_score
from mecviz.graphs.basics import Adjacency, Arc, NeighbourSets, Vertices, components, mask_components, members
from mecviz.graphs.meek import Closure
from mecviz.pausing import checkpoint

DRAWS = 32
DEEPEST = 100  # experiments within one another's pieces, well inside the recursion limit
WORK_OF_AN_EDGE = 10  # to direct it by Meek's rules, with the test of one segment as the unit
BUDGETS_FOR_DRAWS = 20  # in edges that the draws for one experiment direct
LISTS_PER_BUDGET = 20  # a plan scores many targets, so each gets only a part of the limit


class TooMuchWork(Exception):
    """Even an estimate would pass the limit."""


class Piece(NamedTuple):
    vertices: tuple[int, ...]  # in order; the shape knows each by its place here
    shape: "Shape"

    def place(self, v: int) -> int | None:
        i = bisect_left(self.vertices, v)
        return i if i < len(self.vertices) and self.vertices[i] == v else None

    def places(self, vertices: Iterable[int]) -> Vertices:
        """Renumber those of the vertices that lie in this piece for its shape."""
        return frozenset(i for i in map(self.place, vertices) if i is not None)

    def arcs(self, inner: Iterable[Arc]) -> frozenset[Arc]:
        """Renumber arrows of this one's shape into its own vertices."""
        vertices = self.vertices
        return frozenset([(vertices[u], vertices[v]) for u, v in inner])

    def part(self, inner: "Piece") -> "Piece":
        """Renumber a piece of this one's shape into this one's own vertices."""
        return Piece(tuple(self.vertices[i] for i in inner.vertices), inner.shape)


class Shapes:
    """Makes pieces. Those that differ only in their vertices' numbers share a shape, and so all its work."""

    def __init__(self, limit: int) -> None:
        self.limit, self.work = limit, 0
        self._known: dict[object, Shape] = {}

    def piece(self, adjacent: Adjacency, arcs: Iterable[Arc], vertices: Iterable[int]) -> Piece:
        place = {v: i for i, v in enumerate(sorted(vertices))}
        neighbours = tuple(tuple(sorted(place[u] for u in place.keys() & adjacent[v])) for v in place)
        inside = tuple((place[u], place[v]) for u, v in arcs if u in place and v in place)
        if (neighbours, inside) not in self._known:
            self._known[neighbours, inside] = Shape(self, Counter(NeighbourSets(neighbours)), inside)
        return Piece(tuple(place), self._known[neighbours, inside])


class Shape:
    """Holds a piece on the vertices 0, 1, 2..., with the knowledge inside it."""

    def __init__(self, shapes: Shapes, counter: Counter, arcs: tuple[Arc, ...]) -> None:
        self._shapes, self._counter, self._arcs = shapes, counter, arcs
        self.adjacent = counter.adjacent
        self.edges = sum(map(len, counter.adjacent.lists)) // 2
        self.has_knowledge, self.limit = bool(arcs), shapes.limit
        self._scores: dict[int, TargetScore] = {}
        self._splits: dict[Vertices, list[list[Piece]] | None] = {}

    @cached_property
    def _estimator(self) -> Estimator:
        (tally,) = self._counter.tallies(self._arcs)
        return Estimator(ParentSets(tally, self.adjacent))

    @cached_property
    def count(self) -> int:
        return self._counter.count(self._arcs)

    def score(self, v: int) -> TargetScore:
        """Score an experiment on v alone."""
        if v not in self._scores:
            estimator, sets = self._estimator, self._estimator.sets
            sets.work = 0
            try:
                outcomes = sets.listed(v, self._shapes.limit // LISTS_PER_BUDGET)
                self._scores[v] = exact_score(outcomes.values(), self.count)
            except TooManyOutcomes:
                self._scores[v] = estimator.score(v, DRAWS)
            self._shapes.work += sets.work + estimator.work.pop(v, 0)
        return self._scores[v]

    def splits(self, targets: Vertices) -> list[list[Piece]] | None:
        """List the pieces that each outcome of one experiment leaves, or return None if they are too many."""
        if targets not in self._splits:
            self._splits[targets] = self._listed(targets, self._shapes.limit // self.edges)
        return self._splits[targets]

    def parent_sets(self, v: int, most: int) -> dict[Vertices, int]:
        """Count the DAGs for each set of v's parents. Raises TooManyOutcomes."""
        return self._estimator.sets.of(v, most)

    def after(self, v: int, parents: Vertices) -> tuple[list[Arc], list[Piece]]:
        """List the arrows that hold once v is seen to have these parents, and the pieces that are left."""
        closure = self._closed([(u, v) if u in parents else (v, u) for u in sorted(self.adjacent[v])])
        return closure.arcs, self._pieces(closure)

    def order(self, number: int) -> list[int]:
        """Give an order of the vertices that directs the DAG of this number."""
        return nth_order(self._counter.tallies(self._arcs), number)

    def count_on(self, vertices: Sequence[int]) -> int:
        """Count the DAGs of a piece of this one. It gets no shape, as draws seldom leave it twice."""
        place = {v: i for i, v in enumerate(vertices)}
        inside = set(vertices)
        neighbours = [self.adjacent[v] & inside for v in vertices]
        arcs = [(place[u], place[v]) for u, v in self._arcs if u in place and v in place]
        size, edges = len(vertices), sum(map(len, neighbours)) // 2
        if not arcs and edges in (size - 1, comb(size, 2)):  # a tree, or a clique
            return size if edges < size else factorial(size)
        return Counter(NeighbourSets([[place[u] for u in near] for near in neighbours])).count(arcs)

    def drawn_split(self, experiments: Iterable[Vertices], random: Random) -> list[Piece]:
        """List the pieces that the experiments leave of a uniformly drawn DAG. Raises TooMuchWork."""
        if DRAWS * self.edges > BUDGETS_FOR_DRAWS * self._shapes.limit:
            raise TooMuchWork
        order = self.order(random.randrange(self.count))
        place = {v: i for i, v in enumerate(order)}
        seen = {(u, v) if place[u] < place[v] else (v, u) for each in experiments for u, v in self._cut(each)}
        return self._pieces(self._closed(sorted(seen)))

    def _cut(self, targets: Vertices) -> list[Arc]:
        return [(v, u) for v in sorted(targets) for u in sorted(self.adjacent[v] - targets)]

    def _listed(self, targets: Vertices, most: int) -> list[list[Piece]] | None:
        if len(targets) == 1:
            (target,) = targets
            outcomes = self.score(target).outcomes
            if outcomes is None or outcomes > most:
                return None
            return [self.after(target, parents)[1] for parents in self.parent_sets(target, self.limit)]
        # An edge that Meek's rules leave undecided can point either way, so every branch ends in an outcome.
        cut = self._cut(targets)
        pending: list[list[Arc]] = [[]]
        found: list[list[Piece]] = []
        while pending:
            if len(found) + len(pending) > most:
                return None
            arcs = pending.pop()
            closure = self._closed(arcs)
            if edge := next(((v, u) for v, u in cut if closure.undecided(v) >> u & 1), None):
                pending += [[*arcs, edge], [*arcs, (edge[1], edge[0])]]
            else:
                found.append(self._pieces(closure))
        return found

    def _closed(self, seen: list[Arc]) -> Closure:
        checkpoint()
        self._shapes.work += WORK_OF_AN_EDGE * self.edges
        return Closure(self._counter.masks, [*self._arcs, *seen]).closed()

    def _pieces(self, closure: Closure) -> list[Piece]:
        parts = mask_components((1 << len(self.adjacent)) - 1, closure.undecided)
        with_edges = (part for part in parts if part.bit_count() > 1)
        return [self._shapes.piece(self.adjacent, self._arcs, members(part)) for part in with_edges]


def dags_in(pieces: Iterable[Piece]) -> int:
    return prod(piece.shape.count for piece in pieces)


class PieceChances(NamedTuple):
    """Holds the pieces that some single-target experiments can leave, each with the chance that it occurs."""

    chances: dict[Piece, float]
    estimated: bool = False

    def holding(self, v: int) -> list[tuple[Piece, int, float]]:
        places = ((piece, piece.place(v), chance) for piece, chance in self.chances.items())
        return [(piece, place, chance) for piece, place, chance in places if place is not None]

    def gain(self, v: int) -> tuple[float, bool]:
        """Return the bits that an experiment on v adds, and whether they are estimated."""
        checkpoint()
        scores = [(chance, piece.shape.score(place)) for piece, place, chance in self.holding(v)]
        estimated = self.estimated or any(score.outcomes is None for _, score in scores)
        return sum(chance * score.bits for chance, score in scores), estimated

    def after(self, v: int, limit: int) -> "PieceChances":
        """Add an experiment on v. Its outcomes are drawn if listing would direct over `limit` edges."""
        holding = self.holding(v)
        edges = sum(
            piece.shape.edges * (piece.shape.score(place).outcomes or limit) for piece, place, _ in holding
        )
        chances, estimated = defaultdict(float, self.chances), self.estimated
        for piece, place, chance in holding:
            shape, targets = piece.shape, frozenset([place])
            if edges <= limit and (splits := shape.splits(targets)):
                shares = [(dags_in(parts) / shape.count, parts) for parts in splits]
            else:
                random, draws = Random(f"{v} {piece.vertices}"), max(1, ceil(DRAWS * chance))
                shares = [(1 / draws, shape.drawn_split([targets], random)) for _ in range(draws)]
                estimated = True
            del chances[piece]
            for share, parts in shares:
                for part in parts:
                    chances[piece.part(part)] += chance * share
        return PieceChances(dict(chances), estimated)


class _OutOfReach(Exception):
    """The outcomes are too many to list, so draws must stand in."""


class MeanLeft:
    """Works out the mean number of DAGs that some experiments leave of some pieces."""

    def __init__(self, limit: int) -> None:
        self._limit, self._work, self.estimated = limit, 0, False
        self._known: dict[tuple[Shape, tuple[Vertices, ...]], Fraction] = {}

    def of(self, pieces: Iterable[Piece], experiments: Sequence[Vertices]) -> Fraction:
        mean = Fraction(1)
        for piece in pieces:
            shape, own = piece.shape, _within(piece, experiments)
            self._work = 0
            try:
                mean *= self._listed(shape, own, 0)
            except _OutOfReach:
                random, self.estimated = Random(0), True
                mean *= Fraction(sum(dags_in(shape.drawn_split(own, random)) for _ in range(DRAWS)), DRAWS)
        return mean

    def _listed(self, shape: Shape, experiments: tuple[Vertices, ...], depth: int) -> Fraction:
        if not experiments:
            return Fraction(shape.count)
        first, rest = experiments[0], experiments[1:]
        if len(first) == 1 and not rest:
            score = shape.score(min(first))
            self.estimated |= score.outcomes is None
            return score.expected
        if (shape, experiments) not in self._known:
            checkpoint()
            if self._work > self._limit or depth == DEEPEST or not (splits := shape.splits(first)):
                raise _OutOfReach
            self._work += len(splits) * shape.edges
            total = Fraction(0)
            for parts in splits:
                means = [self._listed(part.shape, _within(part, rest), depth + 1) for part in parts]
                total += dags_in(parts) * prod(means)
            self._known[shape, experiments] = total / shape.count
        return self._known[shape, experiments]


def _within(piece: Piece, experiments: Iterable[Vertices]) -> tuple[Vertices, ...]:
    """Renumber the experiments for the piece's shape. Targets that are apart tell as much singly."""
    place = {v: i for i, v in enumerate(piece.vertices)}
    inside = ([place[v] for v in place.keys() & targets] for targets in experiments)
    cutting = (targets for targets in inside if 0 < len(targets) < len(place))
    return tuple(group for targets in cutting for group in components(piece.shape.adjacent, targets))
