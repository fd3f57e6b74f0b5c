"""What a scene is, and the few things that most scenes need.

A scene goes from its `opening` through a `guess` and a `task` to its `lesson`. In any of those sentences,
`[assumed: a → b]` gives words the colour of that role in the picture, and `[term: DAG]` marks a new word.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.core.marked import Node, Pair
from mecviz.document.document import Document
from mecviz.document.reading import read_example

Words = str | Callable[[Session], str]


class Guess(NamedTuple):
    """What the learner predicts before being told."""

    question: Words
    choices: tuple[str, ...]
    right: Words  # one of the choices; it is asked for once the task is done


class Task(NamedTuple):
    """Something to do in the picture."""

    words: Words
    is_done: Callable[[Session], bool]  # just now, so that the lesson always fits the picture
    edge: Pair | None = None  # to light up until then


def not_now(session: Session, *_: int) -> None:
    """Answer a tap that has no meaning in this scene."""
    session.say("That does nothing in this scene. Follow the bold words above, or press Next.", "warning")


@dataclass(frozen=True)
class Scene:
    """One idea of the guide."""

    name: str  # in its address, so it must not change
    title: str
    document: Callable[[], Document]
    opening: Words
    guess: Guess | None
    task: Task | None
    lesson: Words
    shows: tuple[str, ...] = ("graph", "count")  # or "legend", "status", "captions" and "reroot"
    panel: Callable[[Session], Panel | None] = lambda _: None  # beside the graph
    cards: tuple[str, ...] = ()  # as in `panels=`
    on_guess: Callable[[Session], None] = lambda _: None  # shows what would have given the answer away
    tap_edge: Callable[[Session, int, int], None] | None = not_now  # None: as in the explorer
    tap_node: Callable[[Session, int], None] | None = not_now

    def is_done(self, session: Session) -> bool:
        """Whether it is time for the lesson."""
        return self.task.is_done(session) if self.task else has_guessed(session)


class Chapter(NamedTuple):
    """Some scenes under one title."""

    title: str
    scenes: tuple[Scene, ...]


def said(words: Words, session: Session) -> str:
    """The words, with any numbers worked out."""
    return words if isinstance(words, str) else words(session)


def has_guessed(session: Session) -> bool:
    """Whether the learner has made this scene's guess."""
    return bool(session.guide and session.guide.guess)


def example(name: str, assuming: Sequence[Pair] = ()) -> Document:
    """A built-in example, with some arrows assumed."""
    document = read_example(name)
    return replace(document, class_or_fault=document.known.assuming(assuming))


def total(session: Session) -> int:
    """The number of DAGs before any step."""
    return session.known.with_steps(()).count()


def assumes(*arrows: Pair) -> Callable[[Session], bool]:
    """A test of whether just these arrows are assumed."""
    return lambda session: set(session.known.knowledge) == set(arrows)


def only_on(node: Node, act: Callable[[Session, int], None]) -> Callable[[Session, int], None]:
    """A `tap_node` that acts on one node, and points there from the others."""

    def tapped(session: Session, v: int) -> None:
        if session.graph.nodes[v] == node:
            act(session, v)
        else:
            session.say(f"That is {session.graph.nodes[v]}. This time, tap {node}.", "warning")

    return tapped
