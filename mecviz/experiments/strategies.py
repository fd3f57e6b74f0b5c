"""Ways to choose the next single-vertex intervention, played against a known truth."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache
from random import Random

from mecviz.counting.counter import Counter
from mecviz.experiments.outcomes import Outcomes, cut
from mecviz.graphs.basics import Arc
from mecviz.pausing import checkpoint

RANDOM, DEGREE, MINIMAX, INFORMATION = STRATEGIES = (
    "random",
    "highest degree",
    "minimax",
    "most information",
)


@dataclass
class Game:
    """A play so far, kept apart so that it outlives a pause."""

    strategy: str
    truth: Collection[Arc]
    seed: float
    known: tuple[Arc, ...]
    curve: list[int]  # the DAGs left at the start and after each experiment


class Player:
    """Plays from the knowledge `arcs`, never intervening on an `excluded` vertex."""

    def __init__(
        self, counter: Counter, arcs: tuple[Arc, ...], excluded: Collection[int], limit: int
    ) -> None:
        self._counter, self._start, self._excluded = counter, arcs, excluded
        # Plays share their first moves.
        self._outcomes = lru_cache(maxsize=16)(lambda known: Outcomes(counter, known, limit))

    def start(self, strategy: str, truth: Collection[Arc], seed: float = 0) -> Game:
        return Game(strategy, truth, seed, self._start, [self._counter.count(self._start)])

    def finish(self, game: Game) -> list[int]:
        """Play until no allowed experiment reveals anything, and return the curve."""
        counter = self._counter
        while True:
            checkpoint()
            closure = counter.closure(game.known)
            degrees = {
                v: degree
                for v in sorted(counter.component_of)
                if v not in self._excluded and (degree := closure.undecided(v).bit_count())
            }
            if not degrees:
                return game.curve
            if game.strategy == RANDOM:
                target = Random(f"{game.seed} {len(game.curve)}").choice(list(degrees))
            else:
                target = self._best(game.strategy, game.known, degrees)
            known = tuple(dict.fromkeys([*game.known, *cut(counter.adjacent, [target], game.truth)]))
            game.curve.append(counter.count(known))
            game.known = known

    def _best(self, strategy: str, known: tuple[Arc, ...], degrees: dict[int, int]) -> int:
        if strategy != DEGREE:
            outcomes = self._outcomes(known)
            scores = {v: score for v in degrees if (score := outcomes.score(v))}
            if scores:
                return min(scores, key=lambda v: scores[v].key("worst" if strategy == MINIMAX else "entropy"))
        return max(degrees, key=degrees.__getitem__)
