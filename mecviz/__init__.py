"""Explore a Markov equivalence class, and count its DAGs exactly under background knowledge.

>>> import mecviz
>>> mecviz.example("paper-2").given("1 -> 2; 3 -> 6").count()
32

The names in `__all__` are the public interface; the submodules are not.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from mecviz.errors import MecvizError, TooHard
from mecviz.public.arguments import Measurements, Source
from mecviz.public.loading import example, learn, load, random_class
from mecviz.public.mec import MEC

if TYPE_CHECKING:
    import networkx as nx

    from mecviz.jupyter.explorer import Explorer

__version__ = "0.1.0"
__all__ = ["MEC", "MecvizError", "TooHard", "example", "explore", "learn", "load", "random_class"]


def explore(
    source: Source | None = None,
    *,
    format: str | None = None,
    threshold: float | None = None,
    keep_arrows: bool = False,
    panels: Iterable[str] | None = None,
    truth: "nx.DiGraph | None" = None,
    seed: int | None = None,
    data: Measurements | None = None,
) -> "Explorer":
    """Open the explorer, an ipywidgets widget.

    A graph that stands for no class is drawn with its fault marked, to be mended.

    Parameters
    ----------
    source : MEC, str, path or object, optional
        Whatever `load` takes. By default it is the paper's second class.
    format : str, optional
        As for `load`.
    threshold : float, optional
        As for `load`.
    keep_arrows : bool, default False
        As for `load`.
    panels : list of str, optional
        What to show beside the graph, from "tree", "plot", "why", "question", "data", "edges",
        "experiments", "dags", "steps" and "files". By default it is all of them.
    truth : networkx.DiGraph, optional
        The DAG that answers experiments. By default it is the DAG that `source` was, if it was one.
    seed : int, optional
        Makes the truth a hidden uniform draw from this seed.
    data : data frame, dict of columns, array or path, optional
        As for `MEC.effect`. It adds estimates to the answers to questions.

    Returns
    -------
    Explorer

    Raises
    ------
    MecvizError
        If the source or the data cannot be read, a panel is unknown, or `truth` is not in the class.

    Examples
    --------
    >>> explorer = mecviz.explore("a -- b -- c")
    >>> explorer.orient("b", "c")
    >>> explorer.mec.count()
    2
    """
    from mecviz.jupyter.explorer import Explorer

    source = example("paper-2") if source is None else source
    return Explorer(
        source, panels, truth, seed, data, format=format, threshold=threshold, keep_arrows=keep_arrows
    )
