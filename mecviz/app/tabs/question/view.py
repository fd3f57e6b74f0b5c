"""What the Question tab is showing."""

from dataclasses import dataclass

from mecviz.app.runtime.session import Event, ViewState, until
from mecviz.core.marked import Node


@dataclass(frozen=True)
class QuestionView(ViewState):
    case: int | None = until(Event.STEP, default=None)  # the row that is drawn on the graph
    tapping: str = until(Event.NEW_TAB, default="")  # what tapped nodes become: "adjusted" or "unmeasured"
    held: tuple[Node, ...] = ()  # the user's own set to adjust for
