"""Draw DAGs of one piece uniformly, and find in one pass what an experiment leaves of each.

The pass is Chickering's labelling of compelled edges (UAI 1995), with the experiment as a further parent of
each target. A vertex's parents are a clique, so they have one order, and the compelled ones come first.
So it is enough to know how many they are.
"""

from collections import defaultdict
from math import log2, prod
from random import Random

from mecviz.experiments.joint import BUDGETS_FOR_DRAWS, Shape, TooMuchWork
from mecviz.graphs.basics import Adjacency, Arc, Vertices
from mecviz.pausing import checkpoint

FEWEST_DRAWS, MOST_DRAWS = 8, 64
WORK_OF_A_VERTEX = 10  # in a draw, with an edge as the unit


class DrawnDag:
    """Holds a connected DAG with no v-structure."""

    def __init__(self, adjacent: Adjacency, order: list[int]) -> None:
        self._adjacent = adjacent
        self._place = place = {v: i for i, v in enumerate(order)}
        parents: dict[int, set[int]] = {}
        earlier: set[int] = set()
        for v in order:
            parents[v] = adjacent[v] & earlier
            earlier.add(v)
        # Each row has a vertex, its last parent, its number of parents, and how many of the last parent's
        # own parents, from the first on, are its parents too.
        self._rows = []
        for v in order[1:]:
            last = max(parents[v], key=place.__getitem__)
            first_other = min(parents[last] - parents[v], key=place.__getitem__, default=last)
            self._rows.append((v, last, len(parents[v]), len(parents[first_other] & parents[last])))
        self._logs = [log2(1 + i) for i in range(1 + max(map(len, parents.values())))]

    def sketches(self) -> dict[int, tuple[int, int]]:
        """Give each vertex's number of parents and the last of them, which nearly tell which they are."""
        return defaultdict(lambda: (0, -1), {v: (parents, last) for v, last, parents, _ in self._rows})

    def shown(self, targets: Vertices) -> frozenset[Arc]:
        place = self._place
        cut = ((v, u) for v in targets for u in self._adjacent[v] - targets)
        return frozenset((v, u) if place[v] < place[u] else (u, v) for v, u in cut)

    def left_by(self, targets: Vertices) -> tuple[list[int], float]:
        """Give each vertex the first vertex of its undecided piece, and bound the bits that are left.

        The bound counts the ways to direct the pieces with no cycle, so it is exact for cliques.
        """
        size, logs, bits = len(self._place), self._logs, 0.0
        compelled, firsts = [0] * size, list(range(size))
        for v, last, parents, shared in self._rows:
            inherited = compelled[last]
            if inherited <= shared and (v in targets) == (last in targets):
                compelled[v], firsts[v] = inherited, firsts[last]
                bits += logs[parents - inherited]
            else:
                compelled[v] = parents
        return firsts, bits


class Draws:
    """Holds seeded draws from one shape. Raises TooMuchWork if it is too large for a few."""

    def __init__(self, shape: Shape, seed: int) -> None:
        work = shape.edges + WORK_OF_A_VERTEX * len(shape.adjacent)
        self._shape, self._size = shape, min(MOST_DRAWS, BUDGETS_FOR_DRAWS * shape.limit // work)
        if self._size < FEWEST_DRAWS:
            raise TooMuchWork
        self._seed = seed
        self._dags: list[DrawnDag] = []
        self._counts: dict[tuple[int, ...], int] = {}

    @property
    def dags(self) -> list[DrawnDag]:
        shape = self._shape
        while len(self._dags) < self._size:
            number = Random(f"{self._seed} {len(self._dags)}").randrange(shape.count)
            self._dags.append(DrawnDag(shape.adjacent, shape.order(number)))
            checkpoint(self)
        return self._dags

    def sizes(self, targets: Vertices) -> list[int]:
        """Count, for each draw, the DAGs that the experiment would leave."""
        sizes = []
        for dag in self.dags:
            pieces = defaultdict(list)
            for v, first in enumerate(dag.left_by(targets)[0]):
                pieces[first].append(v)
            sizes.append(prod(self._count(tuple(piece)) for piece in pieces.values() if len(piece) > 1))
        return sizes

    def _count(self, vertices: tuple[int, ...]) -> int:
        if vertices not in self._counts:
            self._counts[vertices] = self._shape.count_on(vertices)
            checkpoint(self)
        return self._counts[vertices]
