"""Play each way to choose the next single-vertex intervention against a known truth."""

from bisect import bisect_left
from collections.abc import Collection, Iterable
from heapq import heappop, heappush, heapreplace
from random import Random

from mecviz.experiments.pieces import Choice, Pieces
from mecviz.graphs.basics import Arc, mask_components, mask_of, members
from mecviz.graphs.meek import Closure
from mecviz.pausing import checkpoint

RANDOM, DEGREE, MINIMAX, INFORMATION = STRATEGIES = (
    "random",
    "highest degree",
    "minimax",
    "most information",
)
CRITERION = {MINIMAX: "worst", INFORMATION: "entropy"}


class Game:
    """Plays one strategy against one truth. A move touches only the piece that holds its target."""

    def __init__(self, pieces: Pieces, strategy: str, truth: Collection[Arc], seed: float = 0) -> None:
        self._pieces, self._strategy, self._truth, self._seed = pieces, strategy, truth, seed
        counter = pieces.counter
        self._closure = Closure(counter.masks, pieces.arcs)
        self._curve: list[int] = []
        self._allowed = sorted(counter.component_of.keys() - pieces.excluded)  # and still undecided
        # This is a heap of upper bounds, since degrees only fall.
        self._by_degree = sorted((-len(counter.adjacent[v]), v) for v in self._allowed)
        self._by_score: list[Choice] = []  # a heap with the best of each piece
        self._masks = [mask_of(tree.home) for tree in counter.trees]
        self._piece_of = dict(counter.component_of)  # indexes the masks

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
            self._intervene(self._target())
            checkpoint(self)

    def _intervene(self, v: int) -> None:
        index, undecided = self._piece_of[v], self._closure.undecided(v)
        self._curve.append(self._left)
        self._left //= self._pieces.count(self._masks[index])
        self._unsplit.append(index)
        self._closure.add((v, u) if (v, u) in self._truth else (u, v) for u in members(undecided))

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
            if self._strategy in CRITERION:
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

    def _target(self) -> int:
        if self._strategy == RANDOM:
            return Random(f"{self._seed} {len(self._curve) + 1}").choice(self._allowed)
        while self._unranked:
            if choice := self._pieces.best(self._unranked[-1], CRITERION[self._strategy]):
                heappush(self._by_score, choice)
            self._unranked.pop()
            checkpoint(self)
        if self._by_score:
            return heappop(self._by_score)[1]
        while True:
            bound, v = self._by_degree[0]
            if (degree := self._closure.undecided(v).bit_count()) == -bound:
                return v
            heapreplace(self._by_degree, (-degree, v))
