"""Long loops call `checkpoint`, so that a page can show progress and offer to stop with no thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from time import monotonic

Keepers = dict[int, object]  # by identity


class Paused(BaseException):
    """The time slice is over. Running the computation again picks up what its `keepers` have stored."""

    def __init__(self, keepers: Keepers) -> None:
        self.keepers = keepers

    def continues(self, earlier: "Paused") -> bool:
        """Whether this slice added to the work of an earlier one. If not, only a longer one may end."""
        return not self.keepers.keys().isdisjoint(earlier.keepers)


_slice: ContextVar[tuple[float, Keepers] | None] = ContextVar("slice", default=None)


def checkpoint(keeper: object = None) -> None:
    """`keeper` has just stored a piece of work that it will not have to do again."""
    if current := _slice.get():
        deadline, keepers = current
        if keeper is not None:
            keepers[id(keeper)] = keeper
        if monotonic() > deadline:
            raise Paused(keepers)


@contextmanager
def time_slice(seconds: float) -> Iterator[None]:
    token = _slice.set((monotonic() + seconds, {}) if seconds < inf else None)
    try:
        yield
    finally:
        _slice.reset(token)
