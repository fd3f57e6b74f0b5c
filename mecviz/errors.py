"""The errors that mecviz raises."""

from collections.abc import Hashable


class MecvizError(ValueError):
    """Bad input. The message names the nodes, the line or the limit."""


class TooHard(MecvizError):
    """A computation would pass its work budget; `MEC.with_budget` raises the budget.

    `clique` holds the nodes of the clique at fault and `k` its clique knowledge.
    """

    def __init__(self, message: str, clique: tuple[Hashable, ...] = (), k: int = 0) -> None:
        super().__init__(message)
        self.clique = clique
        self.k = k
