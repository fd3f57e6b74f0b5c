"""Explore a Markov equivalence class, and count its DAGs exactly under background knowledge.

>>> import mecviz
>>> mecviz.example("paper-2").given("1 -> 2; 3 -> 6").count()
32

The names in `__all__` are the public interface; the submodules are not.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from mecviz.errors import MecvizError, TooHard
from mecviz.public.loading import example, load
from mecviz.public.mec import MEC

if TYPE_CHECKING:
    from mecviz.jupyter.explorer import Explorer

__all__ = ["MEC", "MecvizError", "TooHard", "example", "explore", "load"]


def explore(
    source: Any = None,
    *,
    format: str | None = None,
    threshold: float | None = None,
    keep_arrows: bool = False,
    panels: Iterable[str] | None = None,
    truth: Any = None,
    seed: int | None = None,
    data: Any = None,
) -> "Explorer":
    """The explorer, an ipywidgets widget, on whatever `load` takes; by default the paper's second class.

    A graph that stands for no class is drawn with its fault marked, to be mended. `panels` picks from
    "tree", "plot", "why", "question", "edges", "experiments", "dags", "steps" and "files". Experiments are
    answered by the networkx DAG `truth`, by a hidden uniform draw from `seed`, or by the DAG that `source`
    was. `data`, as for `MEC.effect`, adds estimates to the answers to questions.
    """
    from mecviz.jupyter.explorer import Explorer

    source = example("paper-2") if source is None else source
    return Explorer(
        source, panels, truth, seed, data, format=format, threshold=threshold, keep_arrows=keep_arrows
    )
