"""Opening a scene, guessing and tapping in it, and going back to the work that was put aside."""

from copy import copy
from dataclasses import replace

from mecviz.app.frame.status import greet
from mecviz.app.guide.contents import FIRST, LAST, SCENES, scene_of
from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import GuideVisit, Session
from mecviz.document.history import History


@action
def open_guide(session: Session) -> None:
    """Open the guide where it was left."""
    open_scene(session, session.bookmark or FIRST)


@action
def open_scene(session: Session, name: str) -> None:
    """Show a scene from its beginning. It has a session of its own, so the work cannot be touched."""
    scene = SCENES[name]
    visit = replace(session.guide, scene=name, guess="") if session.guide else GuideVisit(name, copy(session))
    session.become(Session(scene.document()))
    session.guide, session.panels = visit, scene.cards
    session.tab = "question" if "question" in session.panels else ""
    if "status" in scene.shows:
        greet(session)


@action
def leave_guide(session: Session) -> None:
    """Bring the work back as it was. Outside the guide this does nothing."""
    if visit := session.guide:
        session.become(visit.work)
        session.bookmark = "" if visit.scene == LAST else visit.scene


@action
def make_guess(session: Session, name: str, choice: str) -> None:
    """Take the first guess in the scene of that name. A click can arrive after its scene has gone."""
    scene, visit = SCENES[name], session.guide
    if not visit or visit.scene != name or visit.guess:
        return
    session.guide = replace(visit, guess=choice)
    if not session.history.now:
        scene.on_guess(session)
        session.history = History((session.document,))  # so that a later step is the learner's own
    session.say("")


def takes_edge_tap(session: Session, u: int, v: int) -> bool:
    """Let the scene answer a tap on an edge. False if it is left to the explorer."""
    if not (scene := scene_of(session)) or not scene.tap_edge:
        return False
    session.say("")
    scene.tap_edge(session, u, v)
    return True


def takes_node_tap(session: Session, v: int) -> bool:
    """Let the scene answer a tap on a node. False if it is left to the explorer."""
    if not (scene := scene_of(session)) or not scene.tap_node:
        return False
    session.say("")
    scene.tap_node(session, v)
    return True
