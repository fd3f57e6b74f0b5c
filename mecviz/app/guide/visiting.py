"""Opening a scene, guessing and tapping in it, and going back to the work that was put aside."""

from copy import copy
from dataclasses import replace

from mecviz.app.frame import opening
from mecviz.app.guide.contents import FIRST, LAST, SCENES, scene_of
from mecviz.app.guide.scene import attempt, has_begun, stray
from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Attempt, GuideVisit, Session
from mecviz.document.history import History

MOST_MOVES = 300  # in one scene


@action
def open_guide(session: Session) -> None:
    """Open the guide where it was left."""
    open_scene(session, session.bookmark or FIRST)


@action
def open_scene(session: Session, name: str) -> None:
    """Show a scene as it was left. It has a session of its own, so the work cannot be touched."""
    scene = SCENES[name]
    visit = replace(session.guide, scene=name) if session.guide else GuideVisit(name, copy(session))
    session.guide = visit
    session.become(Session(scene.document(session)))
    session.guide = visit
    session.panels = scene.cards if has_begun(session) or not scene.cards_tell else ()


@action
def start_over(session: Session) -> None:
    if session.guide:
        _note(session, Attempt())
        open_scene(session, session.guide.scene)


@action
def leave_guide(session: Session) -> None:
    """Bring the work back as it was. Outside the guide this does nothing."""
    if visit := session.guide:
        session.become(visit.work)
        session.bookmark = "" if visit.scene == LAST else visit.scene


@action
def finish_guide(session: Session) -> None:
    """Take the last scene's graph into the explorer, with the learner's arrows."""
    if not (visit := session.guide):
        return
    document, tab = session.document, session.tab
    leave_guide(session)
    opening.open_document(session, document)
    session.tab = tab
    if visit.work_in_address:
        session.say("This is your graph from the guide. Undo brings back what was here before.")
    else:  # Undo must not lead to a graph that the learner never saw
        session.history = History((session.document,))
        session.say("This is your graph from the guide. The menu has others, and ? leads back to the guide.")


@action
def make_guess(session: Session, name: str, choice: str) -> None:
    """Take the first guess in the scene of that name. A click can arrive after its scene has gone."""
    scene = scene_of(session)
    if (
        scene
        and scene.name == name
        and scene.guess
        and choice in scene.guess.choices
        and not has_begun(session)
    ):
        _note(session, Attempt(choice))
        session.panels = scene.cards
        session.say("")


@action
def make_move(session: Session, move: str) -> None:
    """Take a tap in a scene's own picture."""
    if not (scene := scene_of(session)) or move not in scene.moves:
        return
    guess, moves = attempt(session)
    if len(moves) < MOST_MOVES:
        _note(session, Attempt(guess, (*moves, move)))
    else:
        session.say("This scene can keep no more taps. Press Start over.", "error")


def takes_edge_tap(session: Session, u: int, v: int, backward: bool | None) -> bool:
    """Answer a tap on the explorer's graph that would lead away from the task. False if it may go ahead."""
    if not (scene := scene_of(session)) or scene.name == LAST:
        return False
    wanted, tapped = scene.task and scene.task.arrow, session.graph.pair((v, u) if backward else (u, v))
    if not wanted:
        session.say(
            f"That line joins {tapped[0]} and {tapped[1]}. Here we count with no arrow assumed.", "warning"
        )
    elif not scene.is_done(session):
        if tapped == wanted:
            return False
        session.say(stray(tapped, wanted), "warning")
    return True


def _note(session: Session, new: Attempt) -> None:
    assert session.guide
    session.guide = replace(session.guide, attempts={**session.guide.attempts, session.guide.scene: new})
