"""Limits on a computation: a work budget that refuses, and a time slice that pauses."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from time import monotonic

DEFAULT_BUDGET = 100_000
ALWAYS_ANSWERED = 20  # a clique with k up to this is never refused

budget: ContextVar[int] = ContextVar("budget", default=DEFAULT_BUDGET)
_deadline: ContextVar[float] = ContextVar("deadline", default=inf)


class OverBudget(Exception):
    """Ordering `vertices`, which lie in one clique, takes more states than the budget."""

    def __init__(self, vertices: Collection[int]) -> None:
        self.vertices = vertices


class Paused(BaseException):
    """The time slice is over. Running the computation again picks up what it had memoised."""


def checkpoint() -> None:
    if monotonic() > _deadline.get():
        raise Paused


@contextmanager
def time_slice(seconds: float) -> Iterator[None]:
    """Lets a front end show progress and offer to stop, with no thread and no signal."""
    token = _deadline.set(monotonic() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)
