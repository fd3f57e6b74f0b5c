"""Long loops call `checkpoint`, so that a page can show progress and offer to stop with no thread."""

from collections.abc import Callable, Generator, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from math import inf
from time import monotonic
from typing import Any, TypeVar

GROWTH = 1.5

Result = TypeVar("Result")
Resumable = Generator[None, None, Result]


class Paused(BaseException):
    """The time slice is over. Running the computation again picks up what it had stored."""


class Slice:
    def __init__(self, seconds: float, caches: dict[int, object]) -> None:
        self.seconds, self.deadline = seconds, monotonic() + seconds
        self.caches = caches  # by identity


_slice: ContextVar[Slice | None] = ContextVar("slice", default=None)


def checkpoint(cache: object = None) -> None:
    """`cache` has just stored a piece of work that it will not have to do again."""
    if current := _slice.get():
        now = monotonic()
        if cache is not None:
            if not current.caches:  # getting back to this point may have taken the whole slice
                current.deadline = max(current.deadline, now + current.seconds / 2)
            current.caches[id(cache)] = cache
        if now > current.deadline:
            raise Paused


@contextmanager
def time_slice(seconds: float, caches: dict[int, object] | None = None) -> Iterator[None]:
    token = _slice.set(Slice(seconds, {} if caches is None else caches) if seconds < inf else None)
    try:
        yield
    finally:
        _slice.reset(token)


def resumed(store: dict[Any, Any], key: object, start: Callable[[], Resumable[Result]]) -> Result:
    """Run a generator to its end. A pause comes at one of its yields, and leaves it in `store` to go on.

    An exception ends a generator, so each step has a slice of its own; one that overruns starts it afresh.
    """
    steps, current = store.pop(key, None) or start(), _slice.get()
    while True:
        try:
            with time_slice(current.seconds, current.caches) if current else nullcontext():
                next(steps)
        except StopIteration as end:
            result: Result = end.value
            return result
        store[key] = steps
        checkpoint(steps)
        del store[key]


class Pace:
    """Sets the length of the slices for one attempt at a long piece of work.

    They stay as they are while each attempt adds to what the one before stored. Otherwise the work may be
    starting afresh each time, and they grow so that it ends.
    """

    def __init__(self, seconds: float, before: dict[int, object] | None = None) -> None:
        self.seconds, self._before = seconds, before
        self._caches: dict[int, object] = {}

    def slice(self) -> AbstractContextManager[None]:
        return time_slice(self.seconds, self._caches)

    def following(self) -> "Pace":
        going_on = self._before is None or not self._caches.keys().isdisjoint(self._before)
        return Pace(self.seconds if going_on else self.seconds * GROWTH, self._caches)
