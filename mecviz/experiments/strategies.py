"""Ways to choose the next single-vertex intervention, played against a known truth."""

from collections.abc import Collection
from functools import lru_cache
from random import Random

from mecviz.counting.budget import checkpoint
from mecviz.counting.counter import Counter
from mecviz.experiments.outcomes import Outcomes, cut
from mecviz.graphs.basics import Arc

RANDOM, DEGREE, MINIMAX, INFORMATION = STRATEGIES = (
    "random",
    "highest degree",
    "minimax",
    "most information",
)


class Player:
    """Plays from the knowledge `arcs`, never intervening on an `excluded` vertex."""

    def __init__(
        self, counter: Counter, arcs: tuple[Arc, ...], excluded: Collection[int], limit: int
    ) -> None:
        self._counter, self._start, self._excluded = counter, arcs, excluded
        # Plays share their first moves.
        self._outcomes = lru_cache(maxsize=16)(lambda known: Outcomes(counter, known, limit))

    def play(self, strategy: str, truth: Collection[Arc], random: Random) -> list[int]:
        """The DAGs left at the start and after each experiment, until no allowed one reveals anything."""
        counter, known = self._counter, self._start
        curve = [counter.count(known)]
        while True:
            checkpoint()
            closure = counter.closure(known)
            degrees = {
                v: degree
                for v in sorted(counter.component_of)
                if v not in self._excluded and (degree := closure.undecided(v).bit_count())
            }
            if not degrees:
                return curve
            target = (
                random.choice(list(degrees)) if strategy == RANDOM else self._best(strategy, known, degrees)
            )
            known = tuple(dict.fromkeys([*known, *cut(counter.adjacent, [target], truth)]))
            curve.append(counter.count(known))

    def _best(self, strategy: str, known: tuple[Arc, ...], degrees: dict[int, int]) -> int:
        if strategy != DEGREE:
            outcomes = self._outcomes(known)
            scores = {v: score for v in degrees if (score := outcomes.score(v))}
            if scores:
                return min(scores, key=lambda v: scores[v].key("worst" if strategy == MINIMAX else "entropy"))
        return max(degrees, key=degrees.__getitem__)
