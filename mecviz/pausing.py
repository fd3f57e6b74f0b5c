"""Long loops call `checkpoint`, so that a page can show progress and offer to stop with no thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from time import monotonic

_deadline: ContextVar[float] = ContextVar("deadline", default=inf)


class Paused(BaseException):
    """The time slice is over. Running the computation again picks up what it had memoised."""


def checkpoint() -> None:
    if monotonic() > _deadline.get():
        raise Paused


@contextmanager
def time_slice(seconds: float) -> Iterator[None]:
    token = _deadline.set(monotonic() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)
