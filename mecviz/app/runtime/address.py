"""Keeps the work and the guide's scene in the address, in the app and the site. A notebook never asks."""

import re
from dataclasses import replace
from typing import Any

from mecviz.app.frame import opening
from mecviz.app.guide import visiting
from mecviz.app.guide.contents import FIRST, SCENES
from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Session
from mecviz.document.history import History
from mecviz.document.saved import link
from mecviz.errors import MecvizError

LONGEST_FRAGMENT = 32_000  # characters
TOO_LARGE = "too-large-for-a-link"
_SCENE_AND_WORK = re.compile(r"guide(?:=([\w-]*))?\W*?(?:&(.*))?", re.DOTALL)  # a chat may add punctuation


class Address:
    def __init__(self) -> None:
        self._in_use = False
        self._sent: str | None = None
        self._withheld: str | None = None

    def expect(self, session: Session, fragment: str) -> None:
        """A link that is slow to open, or does not open, stays in the address until the work changes."""
        self._in_use, self._sent = True, None
        self._withheld = _with_the_scene(session) if fragment else None
        if self._withheld == fragment:
            self._withheld = None

    def send_again(self) -> None:
        self._sent = None

    def news(self, session: Session) -> dict[str, Any]:
        """What a reply has to add."""
        if not self._in_use or (fragment := _with_the_scene(session)) in (self._sent, self._withheld):
            return {}
        self._sent, self._withheld = fragment, None
        subject = SCENES[session.guide.scene].title if session.guide else session.document.title
        title = " – ".join(filter(None, (subject, "mecviz")))
        if len(fragment) > LONGEST_FRAGMENT:
            shown = f"guide={session.guide.scene}" if session.guide else TOO_LARGE
            return {"address": {"fragment": shown, "whole": fragment, "title": title}}
        return {"address": {"fragment": fragment, "title": title}}


def _with_the_scene(session: Session) -> str:
    """The work's fragment, after the scene's while the guide is open."""
    if not (visit := session.guide):
        return fragment_of(session)
    work = fragment_of(visit.work) if visit.work_in_address else ""
    return "&".join(filter(None, (f"guide={visit.scene}", work)))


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
    if not (in_guide := _SCENE_AND_WORK.fullmatch(fragment)):
        _open_work(session, fragment, on_load)
        return
    name, work = in_guide[1] or FIRST, in_guide[2] or ""
    if work != fragment_of(session.work):  # the same work keeps its history and its data
        _open_work(session, work, on_load)
    visiting.open_scene(session, name if name in SCENES else FIRST)
    if name not in SCENES:
        session.say("The guide has no such scene, so this is its beginning.", "error")
    if session.guide and on_load and not work:
        session.guide = replace(session.guide, work_in_address=False)


def _open_work(session: Session, fragment: str, on_load: bool) -> None:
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
    visiting.leave_guide(session)
    opening.open_document(session, document)
    session.tab = tab or session.tab
    if on_load:  # Undo must not lead to a graph that the user never saw
        session.history = History((session.document,))
