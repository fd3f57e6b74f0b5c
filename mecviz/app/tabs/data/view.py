"""What the Data tab is showing."""

from dataclasses import dataclass
from typing import NamedTuple

from mecviz.app.runtime.session import ViewEvent, ViewState, until
from mecviz.core.data.columns import Data
from mecviz.core.data.recipe import Recipe
from mecviz.core.marked import Node


class Choices(NamedTuple):
    """A table as it was read, and how it is to be prepared."""

    table: Data
    recipe: Recipe


@dataclass(frozen=True)
class DataView(ViewState):
    claim: tuple[Node, ...] = until(ViewEvent.STEP, default=())  # in the plot: its pair, then what is given
    all_claims: bool = until(ViewEvent.STOP, default=False)  # on a large graph, not just the nearest
    seen: bool = False  # the tab has shown simulated rows, so a question gives figures from them too
    choices: Choices | None = None  # while rows and columns are being chosen
    searching: bool = until(ViewEvent.STOP, ViewEvent.NEW_TAB, ViewEvent.STEP, default=False)
