"""Score how good an intervention is, with all remaining DAGs equally likely."""

from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from itertools import chain
from math import fsum, hypot, log2
from typing import Any, NamedTuple


class TargetScore(NamedTuple):
    """With `outcomes` None it is an estimate, and `worst` is a lower bound."""

    outcomes: int | None
    worst: int
    expected: Fraction
    bits: float
    error: float = 0.0  # the standard error of `bits`

    def key(self, by: str) -> Any:
        """Return a key by which lower is better."""
        if by == "expected":
            return self.expected // 1, self.expected  # long fractions are slow to compare
        return self.worst if by == "worst" else -round(self.bits, 12)  # equal entropies stay equal

    def times(self, elsewhere: int) -> "TargetScore":
        """Scale the score to a class whose other components have this many DAGs."""
        return self._replace(worst=self.worst * elsewhere, expected=self.expected * elsewhere)

    def beside(self, other: "TargetScore") -> "TargetScore":
        """Join the scores of one experiment on two pieces, which are directed independently."""
        return TargetScore(
            self.outcomes and other.outcomes and self.outcomes * other.outcomes,
            self.worst * other.worst,
            self.expected * other.expected,
            self.bits + other.bits,
            hypot(self.error, other.error),
        )


NOTHING_TO_LEARN = TargetScore(1, 1, Fraction(1), 0.0)


def exact_score(sizes: Collection[int], total: int) -> TargetScore:
    """Score an experiment from the number of DAGs that each outcome leaves, or from a Counter of those."""
    repeats = Counter(sizes)
    squares = sum(times * size * size for size, times in repeats.items())
    gains = ([size / total * (log2(total) - log2(size))] * times for size, times in repeats.items())
    return TargetScore(
        repeats.total(), max(repeats, default=0), Fraction(squares, total), fsum(chain.from_iterable(gains))
    )
