"""Play each way to choose the next experiment against a known truth."""

from bisect import bisect_left
from collections import deque
from collections.abc import Callable, Collection, Iterable
from heapq import heappop, heappush, heapreplace
from random import Random

from mecviz.experiments.pieces import Choice, Pieces
from mecviz.experiments.separators import halving_clique, separating_sets
from mecviz.graphs.basics import Arc, Vertices, mask_components, mask_of, members
from mecviz.graphs.meek import Closure
from mecviz.pausing import checkpoint

RANDOM, DEGREE, MINIMAX, INFORMATION, SEPARATOR = STRATEGIES = (
    "random",
    "highest degree",
    "minimax",
    "most information",
    "separator",
)
CRITERION = {MINIMAX: "worst", INFORMATION: "entropy"}

Chooser = Callable[["Game"], Vertices]  # its targets must tell something, or the game never ends


class Game:
    """Plays one strategy against one truth. A move touches only the pieces that hold its targets."""

    def __init__(
        self, pieces: Pieces, strategy: str | Chooser, truth: Collection[Arc], seed: float = 0, size: int = 1
    ) -> None:
        """An experiment has at most `size` targets."""
        self._pieces, self._strategy, self._truth, self._seed = pieces, strategy, truth, seed
        self._size = size
        self.moves: list[Vertices] = []
        counter = pieces.counter
        self._closure = Closure(counter.masks, pieces.arcs)
        self._curve: list[int] = []
        self._allowed = sorted(counter.component_of.keys() - pieces.excluded)  # and still undecided
        # This is a heap of upper bounds, since degrees only fall.
        self._by_degree = sorted((-len(counter.adjacent[v]), v) for v in self._allowed)
        self._by_score: list[Choice] = []  # a heap with the best of each piece
        self._masks = [mask_of(tree.home) for tree in counter.trees]
        self._piece_of = dict(counter.component_of)  # indexes the masks
        self._round: deque[Vertices] = deque()  # the separator policy's next experiments

        # What is left to do before the next move.
        self._seen = 0  # of the closure's arcs
        self._unsplit = list(range(len(self._masks)))
        self._uncounted: list[int] = []
        self._unranked: list[int] = []
        self._left = 1  # the product over the pieces that have been counted

    def finish(self) -> list[int]:
        """List the DAGs left at the start and after each experiment, until no allowed one tells more.

        It goes on after a pause.
        """
        while True:
            self._take_stock()
            if not self._allowed:
                return [*self._curve, self._left]
            self._intervene(self._targets())
            checkpoint(self)

    def cut(self, targets: Vertices) -> list[Arc]:
        """List the undecided edges with exactly one end among the targets."""
        return [
            (v, u) for v in sorted(targets) for u in members(self._closure.undecided(v)) if u not in targets
        ]

    def _intervene(self, targets: Vertices) -> None:
        self._curve.append(self._left)
        self.moves.append(targets)
        cut = self.cut(targets)
        for index in {self._piece_of[v] for v, _ in cut}:
            self._left //= self._pieces.count(self._masks[index])
            self._unsplit.append(index)
        self._closure.add((v, u) if (v, u) in self._truth else (u, v) for v, u in cut)

    def _take_stock(self) -> None:
        closure = self._closure.closed()
        ends = {v for arc in closure.arcs[self._seen :] for v in arc}
        self._seen = len(closure.arcs)
        for v in ends:
            if not closure.undecided(v):
                self._masks[self._piece_of[v]] ^= 1 << v
                if v not in self._pieces.excluded:
                    del self._allowed[bisect_left(self._allowed, v)]
        while self._unsplit:
            self._uncounted += self._split(self._unsplit.pop())
        while self._uncounted:
            self._left *= self._pieces.count(self._uncounted[-1])
            piece = self._uncounted.pop()
            if self._strategy in CRITERION and self._size == 1:
                self._unranked.append(piece)
            checkpoint(self)

    def _split(self, index: int) -> Iterable[int]:
        mask = self._masks[index]
        if not mask:
            return ()
        if self._pieces.in_tree(mask):  # the possible sources of a tree stay connected
            return (mask,)
        self._masks[index], *others = parts = list(mask_components(mask, self._closure.undecided))
        for part in others:
            self._piece_of.update(dict.fromkeys(members(part), len(self._masks)))
            self._masks.append(part)
        return parts

    def _targets(self) -> Vertices:
        strategy = self._strategy
        if callable(strategy):
            return strategy(self)
        if strategy == RANDOM:
            return self._at_random()
        if strategy == SEPARATOR:
            return self._by_separators()
        if strategy == DEGREE:
            return self._most_edges()
        return self._best_by(CRITERION[strategy]) or self._most_edges()

    def _at_random(self) -> Vertices:
        random = Random(f"{self._seed} {len(self._curve) + 1}")
        targets = random.sample(self._allowed, min(self._size, len(self._allowed)))
        if len(targets) > 1 and not self.cut(frozenset(targets)):  # they are whole pieces
            targets.pop()
        return frozenset(targets)

    def _by_separators(self) -> Vertices:
        while True:
            if not self._round:
                self._round += separating_sets(self._separators(), self._size)
            targets = frozenset(filter(self._closure.undecided, self._round.popleft()))
            if self.cut(targets):
                return targets

    def _separators(self) -> list[int]:
        """List the allowed vertices of each piece's clique, or failing those, of the whole piece."""
        found: list[int] = []
        for mask in filter(None, self._masks):
            piece, excluded = frozenset(members(mask)), self._pieces.excluded
            found += sorted(
                halving_clique(self._pieces.counter.adjacent, piece) - excluded or piece - excluded
            )
        return found

    def _best_by(self, by: str) -> Vertices:
        if self._size > 1:
            return self._pieces.best_set(list(filter(None, self._masks)), self._size, by)
        while self._unranked:
            if choice := self._pieces.best(self._unranked[-1], by):
                heappush(self._by_score, choice)
            self._unranked.pop()
            checkpoint(self)
        return frozenset([heappop(self._by_score)[1]] if self._by_score else [])

    def _most_edges(self) -> Vertices:
        """Add the target that cuts the most further edges, for as long as one does."""
        first = self._highest_degree()
        if self._size == 1:
            return frozenset([first])
        chosen = 1 << first

        def gain(v: int) -> int:
            near = self._closure.undecided(v)
            return 0 if chosen >> v & 1 else near.bit_count() - 2 * (near & chosen).bit_count()

        while chosen.bit_count() < self._size and gain(v := max(self._allowed, key=gain)) > 0:
            chosen |= 1 << v
        return frozenset(members(chosen))

    def _highest_degree(self) -> int:
        while True:
            bound, v = self._by_degree[0]
            if (degree := self._closure.undecided(v).bit_count()) == -bound:
                return v
            heapreplace(self._by_degree, (-degree, v))
