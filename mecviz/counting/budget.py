"""The work budget: how many states a computation may try before it is refused."""

from collections.abc import Collection
from contextvars import ContextVar

DEFAULT_BUDGET = 100_000
ALWAYS_ANSWERED = 20  # a clique with k up to this is never refused

budget: ContextVar[int] = ContextVar("budget", default=DEFAULT_BUDGET)


class OverBudget(Exception):
    """Ordering `vertices`, which lie in one clique, takes more states than the budget."""

    def __init__(self, vertices: Collection[int]) -> None:
        self.vertices = vertices
