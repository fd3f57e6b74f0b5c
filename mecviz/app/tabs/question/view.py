"""What the Question tab is showing."""

from dataclasses import dataclass

from mecviz.app.runtime.session import Event, ViewState, until


@dataclass(frozen=True)
class QuestionView(ViewState):
    case: int | None = until(Event.STEP, default=None)  # the row that is drawn on the graph
