"""What the Experiments tab is showing."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from mecviz.app.runtime.session import ViewEvent, ViewState, until
from mecviz.core.data.columns import Data
from mecviz.core.marked import Node


class Simulated(NamedTuple):
    """The experiment that was just simulated."""

    targets: tuple[Node, ...]


class Collecting(NamedTuple):
    node: Node
    rows: int


class Ticking(NamedTuple):
    """A real result, as the neighbours that changed."""

    node: Node
    changed: frozenset[Node]


class Weighing(NamedTuple):
    """A real result, as the rows from before and after."""

    node: Node
    before: Data
    after: Data
    source: str  # of the rows after, in a few words


Bench = Simulated | Collecting | Ticking | Weighing


@dataclass(frozen=True)
class ExperimentsView(ViewState):
    mode: Literal["rank", "plan", "challenge", "compare"] = "rank"
    by: str = "expected"
    about: bool = False  # whether the ranking is by the question
    more: bool = False  # whether the seed, Draw and Allowed are on show
    targets: tuple[Node, ...] = ()
    several: bool = False
    outcome: int | None = until(ViewEvent.STEP, default=None)
    # It covers the rest of the tab.
    bench: Bench | None = until(ViewEvent.STEP, ViewEvent.STOP, default=None)  # noqa: RUF009
    truth_shown: bool = False
    comparing: tuple[int, int] | None = until(ViewEvent.STEP, ViewEvent.STOP, default=None)  # truths and seed


@dataclass(frozen=True)
class PlanView(ViewState):
    spend: float | None = None  # None asks for a sure plan
    together: bool = False
    costs_shown: bool = False
    means_wanted: bool = until(
        ViewEvent.STEP, ViewEvent.STOP, default=False
    )  # even on a graph where they are slow
