"""What the Data tab is showing."""

from dataclasses import dataclass

from mecviz.app.runtime.session import ViewEvent, ViewState, until
from mecviz.core.data.recipe import Recipe
from mecviz.core.marked import Node


@dataclass(frozen=True)
class DataView(ViewState):
    claim: tuple[Node, ...] = until(ViewEvent.STEP, default=())  # in the plot: its pair, then what is given
    all_claims: bool = until(ViewEvent.STOP, default=False)  # on a large graph, not just the nearest
    halves: bool = until(ViewEvent.STOP, default=False)  # half-samples are wanted, even if they are slow
    recipe: Recipe | None = None  # while rows and columns are being chosen
    searching: bool = until(
        ViewEvent.STOP, ViewEvent.NEW_TAB, ViewEvent.STEP, default=False
    )  # for the recipe's class
