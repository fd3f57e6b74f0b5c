"""Keeps the document in the page's address, in the app and the site. A notebook's page never asks for it."""

from typing import Any

from mecviz.app.frame import opening
from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Session
from mecviz.document.history import History
from mecviz.document.saved import link
from mecviz.errors import MecvizError

LONGEST_FRAGMENT = 32_000  # characters
TOO_LARGE = "too-large-for-a-link"


class Address:
    def __init__(self) -> None:
        self._in_use = False
        self._sent: str | None = None
        self._withheld: str | None = None

    def expect(self, session: Session, fragment: str) -> None:
        """A link that is slow to open, or does not open, stays in the address until the work changes."""
        self._in_use, self._sent = True, None
        self._withheld = fragment_of(session) if fragment else None
        if self._withheld == fragment:
            self._withheld = None

    def send_again(self) -> None:
        self._sent = None

    def news(self, session: Session) -> dict[str, Any]:
        """What a reply has to add."""
        if not self._in_use or (fragment := fragment_of(session)) in (self._sent, self._withheld):
            return {}
        self._sent, self._withheld = fragment, None
        title = " – ".join(filter(None, (session.document.title, "mecviz")))
        if len(fragment) > LONGEST_FRAGMENT:
            return {"address": {"fragment": TOO_LARGE, "whole": fragment, "title": title}}
        return {"address": {"fragment": fragment, "title": title}}


def fragment_of(session: Session) -> str:
    """Empty where the nodes are Python objects that cannot be saved."""
    document, tab = session.document, session.tab
    try:
        graph = session.cached(
            "packed", lambda: link.packed_graph(document), (document.graph, document.drawn)
        )
        return session.cached(
            "link", lambda: link.write(document, tab, graph), (graph, document, document.layouts, tab)
        )
    except MecvizError:
        return ""


@action
def follow_link(session: Session, fragment: str, on_load: bool) -> None:
    if not fragment:
        return
    if fragment == TOO_LARGE:
        raise MecvizError(
            "That work was too large for a link. Ask its sender for the file, which Share offers."
        )
    try:
        document, tab = link.read(fragment)
    except MecvizError as error:
        raise MecvizError(f"{error} The graph on show is not the link's.") from None
    opening.open_document(session, document)
    session.tab = tab or session.tab
    if on_load:  # Undo must not lead to a graph that the user never saw
        session.history = History((session.document,))
