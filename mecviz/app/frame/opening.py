"""Opening a graph, or another value of the class on show."""

from dataclasses import replace
from functools import partial
from typing import Any

from mecviz.app.frame.status import commit, greet
from mecviz.app.runtime.session import Message, Session
from mecviz.app.tabs.experiments.view import turn_to
from mecviz.app.tabs.files.view import FilesView
from mecviz.core.lab.interventions import arrows_of
from mecviz.document import truths
from mecviz.document.document import Document, Reading
from mecviz.document.learned.measurements import read_table, was_used, with_data
from mecviz.document.reading import loose_arrows, read, with_arrows_kept
from mecviz.formats.tables.matrix import AmbiguousMatrix
from mecviz.formats.weights import NeedsThreshold
from mecviz.text import counted


def start(document: Document, truth: Any = None, seed: int | None = None, data: Any = None) -> Session:
    if data is not None:
        document = with_data(document, read_table(document, data))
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
        document = replace(document, class_or_fault=document.known.with_budget(before.known.budget))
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


def open_or_ask(
    session: Session, source: Any, format: str | None = None, threshold: float | None = None
) -> None:
    """Where a source leaves something open, the page asks: a matrix's direction, or a threshold."""
    reopen = partial(open_or_ask, source=source, format=format, threshold=threshold)
    try:
        document = read(source, format, threshold=threshold)
    except AmbiguousMatrix as doubt:
        ways = (("Row → column", "adjacency"), ("Column → row (pcalg, LiNGAM)", "pcalg"))
        offers = tuple((label, partial(reopen, format=name)) for label, name in ways)
        session.message = Message(doubt.in_page, "warning", offers)
    except NeedsThreshold as doubt:
        session.say(doubt.in_page, "warning")
        FilesView.set(session, reopen=reopen)
    else:
        open_document(session, document)
        if document.reading and document.reading.weighted:
            FilesView.set(session, reopen=reopen)


def keep_arrows(session: Session) -> None:
    commit(session, with_arrows_kept(session.document), "Keeping the graph's arrows")


def _enter(session: Session, document: Document) -> None:
    table, source = session.document.table, session.document.source
    if table and source and not document.data:  # as when saved work is opened again
        if was_used(document, table):
            document = with_data(document, table)
        elif not document.awaits_rows and any(map(table.has, document.graph.nodes)):
            document = with_data(document, table, source.recipe._replace(renamed=()))
    session.change(document)
    _arrive(session)


def _arrive(session: Session) -> None:
    greet(session)
    if session.document.reading and not session.document.in_exercise:
        _tell_reading(session, session.document.reading)
    if session.document.plan and session.document.plan.shown:
        turn_to(session, "plan")
    if session.document.fault:
        session.tab = "mend"
    elif session.document.in_challenge:
        session.tab = "experiments"
        turn_to(session, "challenge")
    elif session.document.question:
        session.tab = "question"


def _tell_reading(session: Session, reading: Reading) -> None:
    """Put how the source was read before the greeting. A caution takes the place of its hint."""
    document, (greeting, tone, _) = session.document, session.message
    graph = document.graph
    size = f"{counted(len(graph.nodes), 'node')}, {counted(graph.edge_count, 'edge')}"
    words = [f"Read {reading.kind}: {size}."]
    if reading.cautions and tone == "plain":
        words += [document.note, *(caution for caution in reading.cautions if caution not in document.note)]
    else:
        words += [greeting, *reading.cautions]
    can_keep = loose_arrows(document) and not document.challenge
    session.message = Message(
        " ".join(filter(None, words)),
        "warning" if reading.cautions else tone,
        (("Keep its arrows", keep_arrows),) if can_keep and not document.steps else (),
    )
