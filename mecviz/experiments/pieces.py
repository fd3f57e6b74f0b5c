"""What experiments leave undecided falls into pieces, which can be counted and ranked each on its own.

A piece is a connected set of undecided edges, once Meek's rules have run, and is known by the mask of its
vertices. An arrow from outside reaches all of a piece, so only the knowledge inside it has any bearing on it.
"""

from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction
from functools import lru_cache

from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.counting.counter import Counter
from mecviz.experiments.joint import Piece, Shapes
from mecviz.experiments.ranking import Ranking
from mecviz.experiments.sets.search import SetSearch
from mecviz.graphs.basics import Arc, NeighbourSets, Vertices, members

Choice = tuple[Fraction | float, int]  # a key by which pieces compare, lowest first, and the vertex


class Pieces:
    """Holds the pieces of one class under the knowledge `arcs`. Games meet many of them again."""

    def __init__(
        self, counter: Counter, arcs: tuple[Arc, ...], excluded: Collection[int], limit: int
    ) -> None:
        self.counter, self.arcs, self.excluded, self._limit = counter, arcs, frozenset(excluded), limit
        self._heads: dict[int, list[int]] = defaultdict(list)
        for u, v in arcs:
            self._heads[u].append(v)
        self._is_tree = [len(tree.cliques[tree.root]) == 2 for tree in counter.trees]
        self._counts: dict[int, int] = {}
        self._choices: dict[int, dict[str, Choice]] = {}
        self._alone = lru_cache(maxsize=4)(self._renumbered)
        self._shapes, self._search = Shapes(max(limit, DEFAULT_BUDGET)), SetSearch(self.excluded)
        self._shaped: dict[int, Piece] = {}

    def in_tree(self, piece: int) -> bool:
        return self._is_tree[self.counter.component_of[piece.bit_length() - 1]]

    def count(self, piece: int) -> int:
        if self.in_tree(piece):
            return piece.bit_count()  # any of its vertices can be the source
        if piece not in self._counts:
            _, counter, arcs = self._alone(piece)
            self._counts[piece] = counter.count(arcs)
        return self._counts[piece]

    def best(self, piece: int, by: str) -> Choice | None:
        """Choose a target by "worst" or by "entropy". Return None if no allowed vertex has a score."""
        if piece not in self._choices:
            vertices, counter, arcs = self._alone(piece)
            excluded = [i for i, v in enumerate(vertices) if v in self.excluded]
            ranking = Ranking(counter, arcs, excluded, self._limit)
            ranking.finish()
            scores = {vertices[i]: score for i, score in ranking.scores().items() if score}
            count, choices = self.count(piece), dict[str, Choice]()
            if scores:
                worst, v = min((score.worst, v) for v, score in scores.items())
                choices["worst"] = Fraction(worst, count), v
                choices["entropy"] = min((score.key("entropy"), v) for v, score in scores.items())
            self._choices[piece] = choices
        return self._choices[piece].get(by)

    def best_set(self, pieces: Collection[int], size: int, by: str) -> Vertices:
        """Choose up to `size` targets among all these pieces. Raises TooMuchWork."""
        for piece in pieces:
            if piece not in self._shaped:
                self._shaped[piece] = self._shapes.piece(self.counter.adjacent, self.arcs, members(piece))
        return self._search.best(map(self._shaped.__getitem__, pieces), size, by)[0]

    def _renumbered(self, piece: int) -> tuple[list[int], Counter, list[Arc]]:
        number = {v: i for i, v in enumerate(members(piece))}
        inside, adjacent = set(number), self.counter.adjacent
        neighbours = [sorted(number[u] for u in adjacent[v] & inside) for v in number]
        arcs = [(number[u], number[v]) for u in number for v in self._heads[u] if v in inside]
        return list(number), Counter(NeighbourSets(neighbours)), arcs
