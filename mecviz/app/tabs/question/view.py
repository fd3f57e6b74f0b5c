"""What the Question tab is showing."""

from dataclasses import dataclass

from mecviz.app.runtime.session import ViewEvent, ViewState, until
from mecviz.core.marked import Node


@dataclass(frozen=True)
class QuestionView(ViewState):
    paragraph: bool = until(ViewEvent.STEP, default=False)  # whether the one that was copied is on show
    case: int | None = until(ViewEvent.STEP, default=None)  # the row that is drawn on the graph
    tapping: str = until(
        ViewEvent.NEW_TAB, default=""
    )  # what tapped nodes become: "adjusted" or "unmeasured"
    held: tuple[Node, ...] = ()  # the user's own set to adjust for
