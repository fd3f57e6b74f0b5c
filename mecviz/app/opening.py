"""Opening a graph, or another value of the class on show."""

from dataclasses import replace
from functools import partial
from typing import Any

from mecviz.app.session import Message, Session
from mecviz.app.status import commit, greet
from mecviz.core.interventions import arrows_of
from mecviz.document import truths
from mecviz.document.document import Document
from mecviz.document.reading import read
from mecviz.formats.matrix import AmbiguousMatrix


def start(document: Document, truth: Any = None, seed: int | None = None) -> Session:
    if truth is not None:
        document = truths.with_truth(document, arrows_of(truth))
    elif seed is not None:
        document = truths.with_truth(document, seed=seed)
    session = Session(document)
    _arrive(session)
    return session


def open_document(session: Session, document: Document) -> None:
    before = session.document
    if not (before.fault or document.fault) and before.known.budget > document.known.budget:
        # The user has asked for that much.
        document = replace(document, meaning=document.known.with_budget(before.known.budget))
    _enter(session, document)


def assign(session: Session, value: Document) -> None:
    """A value of the class on show brings its knowledge, and the truth in hand is not lost."""
    before = session.document
    if value.graph is before.graph:
        commit(session, truths.adopting(before, value), "The new knowledge")
        return
    if not (before.fault or value.truth) and value.known.cpdag.same_class(before.known.cpdag):
        value = replace(value, chosen_truth=truths.without_challenge(before).truth)
    _enter(session, value)


def open_or_ask(session: Session, source: Any, format: str | None = None) -> None:
    """Where a matrix can be read two ways, the user picks one."""
    try:
        open_document(session, read(source, format))
    except AmbiguousMatrix as doubt:
        ways = (("Row → column", "adjacency"), ("Column → row (pcalg)", "pcalg"))
        offers = tuple((label, partial(open_or_ask, source=source, format=name)) for label, name in ways)
        session.message = Message(str(doubt), "warning", offers)


def _enter(session: Session, document: Document) -> None:
    session.change(document)
    _arrive(session)


def _arrive(session: Session) -> None:
    greet(session)
    if session.document.fault:
        session.tab = "mend"
    elif session.document.in_challenge:
        session.tab = "experiments"
        session.set_view(mode="challenge")
