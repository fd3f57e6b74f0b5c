"""Keeps the work and the guide's scene in the address, in the app and the site. A notebook never asks."""

import re
from dataclasses import replace
from typing import Any

from mecviz.app.frame import opening
from mecviz.app.guide import attempts, visiting
from mecviz.app.guide.contents import FIRST, SCENES
from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Session
from mecviz.document.history import History
from mecviz.document.saved import link
from mecviz.errors import MecvizError, TooHard

LONGEST_FRAGMENT = link.LONGEST_FRAGMENT
TOO_LARGE = "too-large-for-a-link"
NOT_THE_LINKS = "The graph on show is not the link's."
# The scene, the learner's attempts, and the work. A chat may add punctuation.
_SCENE_AND_WORK = re.compile(r"guide(?:=([\w-]*))?(?:/([\w.-]*))?\W*?(?:&(.*))?", re.DOTALL)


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
        """Return what a reply has to add. The page gives each new scene an entry in the browser's history."""
        if not self._in_use or (whole := _with_the_scene(session)) in (self._sent, self._withheld):
            return {}
        self._sent, self._withheld = whole, None
        # The attempts stay with the entry in the history, so that a copied address holds no guess.
        fragment = _with_the_scene(session, with_attempts=False)
        scene = session.guide.scene if session.guide else ""
        subject = SCENES[scene].title if scene else session.document.title
        address = {
            "fragment": fragment,
            "scene": scene,
            "title": " – ".join(filter(None, (subject, "mecviz"))),
        }
        if len(fragment) > LONGEST_FRAGMENT:
            address["fragment"] = f"guide={scene}" if scene else TOO_LARGE
        if address["fragment"] != whole:
            address["whole"] = whole
        return {"address": address}


def _with_the_scene(session: Session, with_attempts: bool = True) -> str:
    """Return the work's fragment, after the scene's while the guide is open."""
    if not (visit := session.guide):
        return fragment_of(session)
    work = fragment_of(visit.work) if visit.work_in_address else ""
    done = f"/{attempts.write(visit.attempts)}" if with_attempts and visit.attempts else ""
    return "&".join(filter(None, (f"guide={visit.scene}{done}", work)))


def fragment_of(session: Session) -> str:
    """Return the link to the work, or "" where the nodes are Python objects that cannot be saved."""
    document, tab = session.document, session.tab
    try:
        graph = session.cached(
            "packed", lambda: link.packed_graph(document), (document.graph, document.drawn)
        )
        return session.cached(
            "link", lambda: link.write(document, tab, graph), (graph, document, document.looks, tab)
        )
    except MecvizError:
        return ""


@action
def follow_link(session: Session, fragment: str, on_load: bool) -> None:
    if not (in_guide := _SCENE_AND_WORK.fullmatch(fragment)):
        if session.guide and fragment == fragment_of(session.work):
            visiting.leave_guide(session)  # the same work keeps its history and its data
        else:
            _open_work(session, fragment, on_load)
        return
    name, work = in_guide[1] or FIRST, in_guide[3] or ""
    if work != fragment_of(session.work):
        _open_work(session, work, on_load)
    visiting.open_scene(session, name if name in SCENES else FIRST)
    if session.guide and in_guide[2] and on_load:
        session.guide = replace(session.guide, attempts=attempts.read(in_guide[2]))
        visiting.open_scene(session, session.guide.scene)
    if name not in SCENES:
        session.say("The guide has no such scene, so this is its beginning.", "error")
    if session.guide and on_load and not work:
        session.guide = replace(session.guide, work_in_address=False)


def _open_work(session: Session, fragment: str, on_load: bool) -> None:
    if not fragment:
        return
    if fragment == TOO_LARGE:
        raise MecvizError(
            "That work was too large for a link. Ask its sender for the file, which Share offers. "
            + NOT_THE_LINKS
        )
    try:
        document, tab = link.read(fragment)
    except MecvizError as error:
        raise MecvizError(f"{error} {NOT_THE_LINKS}") from None
    visiting.leave_guide(session)
    try:
        opening.open_document(session, document)
    except TooHard as error:
        raise TooHard(f"{error} {NOT_THE_LINKS}", error.clique, error.k) from None
    session.tab = tab or session.tab
    if on_load:  # Undo must not lead to a graph that the user never saw
        session.history = History((session.document,))
