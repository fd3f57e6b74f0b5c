"""Doubt takes some thirty times as long as learning, so it follows the count, a slice at a time."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Session, ViewEvent, ViewState
from mecviz.core.knowledge.tiering import cut_by_cut
from mecviz.core.learned.doubt import Uncertainty, steering
from mecviz.document.learned.wording import doubt_for
from mecviz.errors import MecvizError

MOST_STAGES = 5  # in the plot; each takes as long to work out as the answer


@dataclass(frozen=True)
class DoubtView(ViewState):
    stopped: bool = False  # until the user asks again, or takes a step

    def after(self, event: ViewEvent) -> Self:
        is_decisive = event in (ViewEvent.STOP, ViewEvent.STEP)
        return replace(self, stopped=event is ViewEvent.STOP) if is_decisive else self


class Stage(NamedTuple):
    """The doubt after one more thing that the user said."""

    words: str
    doubt: Uncertainty


def present(session: Session) -> Uncertainty | None:
    """Find the doubt about the class on show, which may be yet to work out."""
    document = session.document
    if document.fault or document.in_exercise or not document.is_learned or document.known.conflict:
        return None
    return session.cached_for_knowledge("doubt", lambda: doubt_for(document), document.data)


def ready(session: Session) -> Uncertainty | None:
    doubt = present(session)
    return doubt if doubt and doubt.done else None


def stages(session: Session) -> list[Stage]:
    """List the doubt with no knowledge and after each of the last statements, if the plot is to show them."""
    document, doubt, asked = session.document, present(session), session.document.question
    is_asked = asked and asked.kind == "effect" and len(asked.pair) == 2
    if not (doubt and doubt.exact and not doubt.failure and is_asked and "plot" in session.panels):
        return []

    def listed() -> list[Stage]:
        assert document.data
        steps = steering(document.steps, document.data)
        said = [
            (words, [*steps[:i], part])
            for i, step in enumerate(steps)
            for words, part in cut_by_cut(step, document.graph)
        ]
        shown = [("the rows alone", []), *said[1 - MOST_STAGES :]]
        return [Stage(words, each) for words, so_far in shown if (each := doubt_for(document, steps=so_far))]

    return session.cached_for_knowledge("stages", listed, doubt)


def due(session: Session) -> Uncertainty | None:
    """Find the doubt that is to be worked out next."""
    if DoubtView.of(session).stopped or not (doubt := present(session)):
        return None
    wanted = [doubt, *(stage.doubt for stage in stages(session))]
    return next((each for each in wanted if not each.done and not each.failure), None)


def announce(session: Session, doubt: Uncertainty) -> None:
    """Show its progress, and let Stop reach it: only a view that has been set hears of events."""
    DoubtView.set(session, stopped=False)
    session.watch("Weighing other classes" if doubt.exact else "Trying half-samples", doubt)


def work_out(doubt: Uncertainty) -> None:
    """Go on with it. That may pause. A failure is kept with the doubt, and the tabs tell of it."""
    with suppress(MecvizError):
        doubt.work_out()


@action
def resume_doubt(session: Session) -> None:
    DoubtView.set(session, stopped=False)
