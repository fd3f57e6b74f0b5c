"""The errors that mecviz raises."""

from collections.abc import Hashable
from numbers import Integral


class MecvizError(ValueError):
    """Bad input. The message names the nodes, the line or the limit."""


class TooHard(MecvizError):
    """A computation would pass its work budget; `MEC.with_budget` raises the budget.

    `clique` holds the nodes of the clique at fault and `k` its clique knowledge.
    """

    def __init__(self, message: str, clique: tuple[Hashable, ...] = (), k: int = 0) -> None:
        super().__init__(message)
        self.add_note("Raise the budget with with_budget().")  # for tracebacks; the page has a button
        self.clique = clique
        self.k = k


class MissingLibrary(MecvizError, ModuleNotFoundError):
    """Raised where the explorer runs in a browser alone."""

    def __init__(self, library: str) -> None:
        super().__init__(f"That needs {library}, which this site lacks, so use mecviz in a notebook for it.")


def whole(value: object, what: str, least: int | None = None) -> int:
    """`value` as an int, be it NumPy's."""
    if not isinstance(value, Integral) or (least is not None and int(value) < least):
        bound = "" if least is None else f" from {least} up"
        raise MecvizError(f"{what} must be a whole number{bound}, not {value!r}.")
    return int(value)
