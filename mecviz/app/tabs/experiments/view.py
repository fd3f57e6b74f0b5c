"""What the Experiments tab is showing."""

from dataclasses import dataclass
from typing import Literal

from mecviz.app.runtime.session import Event, ViewState, until
from mecviz.core.marked import Node


@dataclass(frozen=True)
class ExperimentsView(ViewState):
    mode: Literal["rank", "challenge", "compare"] = "rank"
    by: str = "expected"
    about: bool = False  # whether the ranking is by the question
    targets: tuple[Node, ...] = ()
    several: bool = False
    outcome: int | None = until(Event.STEP, default=None)
    truth_shown: bool = False
    comparing: tuple[int, int] | None = until(Event.STEP, Event.STOP, default=None)  # truths and seed
