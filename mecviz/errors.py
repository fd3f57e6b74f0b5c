"""The errors that mecviz raises."""

from collections.abc import Hashable
from numbers import Integral

from mecviz.text import for_console


class MecvizError(ValueError):
    """Bad input, or input past a limit. The message names the nodes, the line or the limit.

    It is a `ValueError`, and the base of every error that mecviz raises on purpose.

    Examples
    --------
    >>> import mecviz
    >>> try:
    ...     mecviz.example("chain").given("a -> c")
    ... except mecviz.MecvizError as error:
    ...     print(error)
    There is no edge between a and c; knowledge can only direct an edge.
    """

    def __str__(self) -> str:
        return for_console(super().__str__())


class TooHard(MecvizError):
    """A computation would pass its work budget. `MEC.with_budget` raises the budget.

    Parameters
    ----------
    message : str
        What was too hard, and for which budget.
    clique : tuple of nodes, optional
    k : int, optional

    Attributes
    ----------
    clique : tuple of nodes
        The clique whose orders were too hard to count. It is empty if no one clique is at fault.
    k : int
        How many nodes of that clique the knowledge touches, or 0.

    Examples
    --------
    >>> import itertools, random, mecviz
    >>> edges = list(itertools.combinations(range(30), 2))
    >>> mec = mecviz.MEC(undirected=edges).given(random.Random(0).sample(edges, 90))
    >>> try:
    ...     mec.with_budget(20).count()
    ... except mecviz.TooHard as error:
    ...     print(len(error.clique), error.k)
    30 30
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


def as_whole_number(value: object, what: str, least: int | None = None) -> int:
    """`value` as an int, be it NumPy's."""
    if not isinstance(value, Integral) or (least is not None and int(value) < least):
        bound = "" if least is None else f" from {least} up"
        raise MecvizError(f"{what} must be a whole number{bound}, not {value!r}.")
    return int(value)
