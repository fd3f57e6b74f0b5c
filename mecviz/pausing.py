"""Long loops call `checkpoint`, so that a page can show progress and offer to stop with no thread."""

from collections.abc import Callable, Generator, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from math import inf
from time import monotonic
from typing import Any, TypeVar

GROWTH = 1.5

Result = TypeVar("Result")
Steps = Generator[None, None, Result]


class Paused(BaseException):
    """The time slice is over. Running the computation again picks up what it had stored."""


class Slice:
    def __init__(self, seconds: float, keepers: dict[int, object]) -> None:
        self.seconds, self.deadline = seconds, monotonic() + seconds
        self.keepers = keepers  # by identity


_slice: ContextVar[Slice | None] = ContextVar("slice", default=None)


def checkpoint(keeper: object = None) -> None:
    """`keeper` has just stored a piece of work that it will not have to do again."""
    if current := _slice.get():
        now = monotonic()
        if keeper is not None:
            if not current.keepers:  # getting back to this point may have taken the whole slice
                current.deadline = max(current.deadline, now + current.seconds / 2)
            current.keepers[id(keeper)] = keeper
        if now > current.deadline:
            raise Paused


@contextmanager
def time_slice(seconds: float, keepers: dict[int, object] | None = None) -> Iterator[None]:
    token = _slice.set(Slice(seconds, {} if keepers is None else keepers) if seconds < inf else None)
    try:
        yield
    finally:
        _slice.reset(token)


def resumed(store: dict[Any, Any], key: object, start: Callable[[], Steps[Result]]) -> Result:
    """Run a generator to its end. A pause comes at one of its yields, and leaves it in `store` to go on.

    An exception ends a generator, so each step has a slice of its own; one that overruns starts it afresh.
    """
    steps, current = store.pop(key, None) or start(), _slice.get()
    while True:
        try:
            with time_slice(current.seconds, current.keepers) if current else nullcontext():
                next(steps)
        except StopIteration as end:
            result: Result = end.value
            return result
        store[key] = steps
        checkpoint(steps)
        del store[key]


class Pace:
    """The length of the slices for one attempt at a long piece of work.

    They stay as they are while each attempt adds to what the one before stored. Otherwise the work may be
    starting afresh each time, and they grow so that it ends.
    """

    def __init__(self, seconds: float, before: dict[int, object] | None = None) -> None:
        self.seconds, self._before = seconds, before
        self._keepers: dict[int, object] = {}

    def slice(self) -> AbstractContextManager[None]:
        return time_slice(self.seconds, self._keepers)

    def following(self) -> "Pace":
        going_on = self._before is None or not self._keepers.keys().isdisjoint(self._before)
        return Pace(self.seconds if going_on else self.seconds * GROWTH, self._keepers)
