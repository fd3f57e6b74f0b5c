"""What a tab is. Each folder of `app/tabs/` makes one, and `app/tabs/listing.py` lists them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import Markup

from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session


class Panel(NamedTuple):
    """What a tab shows just now."""

    # A function waits until the count and the graph have been sent, and gives ever fuller versions.
    html: Markup | Callable[[], Iterable[Markup]]
    overlay: Overlay | None = None
    unfinished: bool = False  # it shows what it had when the time slice ended, and wants another

    def versions(self) -> Iterable[Markup]:
        return self.html() if callable(self.html) else [self.html]


@dataclass(frozen=True)
class Tab:
    name: str  # in `panels=`, `show` and links
    label: str | Callable[[Session], str]
    panel: Callable[[Session], Panel]
    tall: bool = False  # it takes room from the clique tree
    in_header: bool = False  # a button of the header opens it, so that the row of tabs stays short
    needs_a_class: bool = True  # so it is hidden while the graph needs mending
    tap_node: Callable[[Session, int], None] | None = None  # what a tap on a node does while it is in front
    mark: Callable[[Session, Overlay], Overlay] | None = None  # adds to the graph whichever tab is in front

    def title(self, session: Session) -> str:
        return self.label if isinstance(self.label, str) else self.label(session)
