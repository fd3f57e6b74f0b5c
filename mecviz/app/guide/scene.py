"""What a scene is.

A scene goes from its `opening` through a `guess` and a `task` to its `lesson`. In any of those sentences,
`[assumed: a → b]` gives words the colour of that role in the picture, and `[term: DAG]` marks a new word.

Most scenes draw their own `picture`, from nothing but the moves that the learner has made. So a reload, which
keeps the moves, brings the scene back as it was. The last few use the explorer's own graph and `cards`.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import Markup

from mecviz.app.guide import survey
from mecviz.app.runtime.session import Attempt, Session
from mecviz.core.marked import Pair
from mecviz.document.document import Document

Words = str | Callable[[Session], str]


class Guess(NamedTuple):
    """What the learner predicts before being told."""

    question: str
    choices: tuple[str, ...]
    right: Words  # one of the choices; it is asked for once the task is done


class Task(NamedTuple):
    """Something to do in the picture."""

    words: Words
    is_done: Callable[[Session], bool]
    arrow: Pair | None = None  # on the explorer's graph: the only one that a tap may add


@dataclass(frozen=True)
class Scene:
    """One idea of the guide."""

    name: str  # in its address, so it must not change
    title: str
    opening: Words
    guess: Guess | None
    task: Task | None
    lesson: Words
    picture: Callable[[Session], Markup] | None = None
    moves: Collection[str] = ()  # all that its picture can send
    document: Callable[[Session], Document] = lambda _: survey.document()
    cards: tuple[str, ...] = ()  # as in `panels=`
    cards_tell: bool = False  # they would give the answer away, so they wait for the guess

    def is_done(self, session: Session) -> bool:
        """Tell whether it is time for the lesson."""
        return self.task.is_done(session) if self.task else bool(attempt(session).guess)


class Chapter(NamedTuple):
    """Some scenes under one title."""

    label: str  # one word, under its part of the progress bar
    title: str
    scenes: tuple[Scene, ...]


def said(words: Words, session: Session) -> str:
    """Give the words, with any numbers worked out."""
    return words if isinstance(words, str) else words(session)


def attempt(session: Session, name: str = "") -> Attempt:
    """Give what the learner has done in a scene, by default the one on show."""
    assert session.guide
    return session.guide.attempts.get(name or session.guide.scene, Attempt())


def moves(session: Session) -> tuple[str, ...]:
    return attempt(session).moves


def last_move(session: Session) -> str:
    return next(reversed(moves(session)), "")


def has_begun(session: Session) -> bool:
    """Tell whether the time for a guess is over. A tap in the picture skips it."""
    return attempt(session) != Attempt() or bool(session.history.now)


def beckoning(session: Session, move: str) -> str:
    """Give the move that the task asks for, while it is the time to point it out."""
    return move if has_begun(session) and move not in moves(session) else ""


def stray(tapped: Pair, wanted: Pair) -> str:
    """Name a tap on a line that is not the one that was asked for."""
    if set(tapped) == set(wanted):
        return f"That end would give {tapped[0]} → {tapped[1]}. Tap closer to {wanted[1]}."
    return "That line joins {} and {}. Tap the one between {} and {}.".format(*tapped, *wanted)
