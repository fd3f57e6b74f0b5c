"""What Open / save is showing."""

from collections.abc import Callable
from dataclasses import dataclass

from mecviz.app.runtime.session import ViewEvent, ViewState, until


@dataclass(frozen=True)
class FilesView(ViewState):
    batch: int | None = until(ViewEvent.STEP, default=None)  # the step whose statements are listed
    draft: str = ""  # the graph as text, for editing
    reopen: Callable[..., None] | None = None  # opens a source with weights again, given a threshold
