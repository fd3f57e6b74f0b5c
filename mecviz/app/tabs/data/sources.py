"""Where the rows come from: the user's measurements, or the world behind the truth."""

from dataclasses import replace
from functools import partial
from typing import Any

from mecviz.app.frame import opening
from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Message, Session
from mecviz.app.tabs.data import rows, sheets
from mecviz.app.tabs.data.view import DataView
from mecviz.core.data.columns import Data
from mecviz.core.data.learning import Learning
from mecviz.core.data.preparing import pooling_note
from mecviz.core.data.recipe import Recipe
from mecviz.core.lab.world import too_large
from mecviz.document.document import Document
from mecviz.document.learning import learned_document
from mecviz.document.simulation import simulation_of
from mecviz.errors import MecvizError, as_whole_number
from mecviz.formats.measurements.header import made_up_titles
from mecviz.formats.measurements.reading import read_data
from mecviz.formats.source import Upload
from mecviz.formats.tables.numbers import is_number
from mecviz.pausing import Paused
from mecviz.text import counted

TAB = "data"


def receive(session: Session, source: Upload) -> None:
    """Take measurements, wherever they were dropped, and offer to learn their class."""
    if data := _for_this_graph(session, source):
        use_data(session, data)
        if session.tab != "question":
            _turn_to_the_tab(session)
    else:
        data = read_data(source)
        size = f"{counted(data.rows, 'row')} and {counted(len(data.columns), 'column')}"
        _tell(session, data, f"Read measurements: {size}, which are not this graph's nodes.")
        DataView.set(session, recipe=Recipe(data), searching=False)
        _turn_to_the_tab(session)
    session.message = session.message._replace(offers=(("Learn their class", partial(_accept, data=data)),))
    sheets.offer(session, data, source, receive)


def _accept(session: Session, data: Data) -> None:
    """With any choices that were made since the offer."""
    search(session, DataView.of(session).recipe or Recipe(data))


def _for_this_graph(session: Session, source: Upload) -> Data | None:
    """The data, if at least two of its columns are nodes."""
    nodes = session.graph.nodes
    try:
        data = read_data(source, nodes)
    except MecvizError:  # if the table itself is at fault, reading it without the nodes says so
        return None
    named = [node for node in nodes if data.has(node)]
    if len(named) < 2:
        return None
    if all(is_number(str(node)) for node in named):  # a row of whole numbers can pass for their header
        plain = read_data(source)
        if not plain.has(named[0]) and list(plain.columns) != made_up_titles(len(plain.columns)):
            return None
    return data


def use_data(session: Session, data: Data | None) -> None:
    """It is no step: it serves this graph whatever is undone. None takes it away."""
    origin = session.document.origin
    session.amend(lambda old: replace(old, data=data) if old.origin is origin else old)
    DataView.set(session, recipe=None, claim=(), searching=False)
    if data:
        _tell(session, data, f"Using {counted(data.rows, 'row')} of data. It is not saved with your work.")
    else:
        session.say("Your data is no longer used.")


def _tell(session: Session, data: Data, news: str) -> None:
    cautions = list(filter(None, [*data.notes, pooling_note(data, session.graph.nodes)]))
    session.message = Message(" ".join([news, *cautions]), "warning" if cautions else "plain")


def _turn_to_the_tab(session: Session) -> None:
    if TAB in session.panels:
        session.tab = TAB


def learn(session: Session, source: Any) -> None:
    search(session, Recipe(read_data(source)))
    DataView.set(session, halves=False)  # a call from Python would wait for them, however slow they are


def prepared(session: Session, recipe: Recipe) -> Data:
    data = session.cached("prepared", recipe.prepared, recipe)
    recipe.remember(data)
    return data


def learning_of(session: Session, recipe: Recipe) -> Learning:
    """It is kept, so its search goes on after a pause. Raises MecvizError."""
    return session.cached("learning", lambda: Learning(prepared(session, recipe)), recipe)


def search(session: Session, recipe: Recipe) -> None:
    """Turn to the best class, as one step. A search that outlasts the time slice goes on in the tab."""
    learning = learning_of(session, recipe)
    try:
        document = learned_document(learning)
    except Paused:
        if TAB not in session.panels or session.document.fault:
            raise
        session.tab = TAB
        DataView.set(session, recipe=recipe, searching=True)
        session.say("Searching for the class that fits best.")
        return
    asked = session.document.question
    if asked and all(node in document.graph.index for node in (*asked.pair, *asked.given)):
        document = replace(document, question=asked)
    opening.open_document(session, document)
    DataView.set(session, recipe=None, searching=False, halves=not learning.greedy)
    _turn_to_the_tab(session)


def simulate(session: Session, count: int) -> None:
    """One step, which sets aside any data of the user's."""
    before = session.document
    simulation = simulation_of(before)._replace(rows=as_whole_number(count, "The number of rows", 1))
    session.change(replace(before, simulation=simulation, data=None))
    rows.in_use(session)  # which refuses too many
    DataView.set(session, recipe=None)
    _turn_to_the_tab(session)
    aside = " Undo brings your own data back." if before.data else ""
    session.say(f"Simulated {counted(simulation.rows, 'row')}. They are made up, and are no finding.{aside}")


def keep_simulated_rows(session: Session) -> None:
    """Rows that have been seen are part of the work: they give estimates, and go into links."""
    present = session.document
    if present.data or present.simulation or too_large(present.known.cpdag):
        return

    def with_rows(old: Document) -> Document:
        return replace(old, simulation=simulation_of(old)) if old.origin is present.origin else old

    session.amend(with_rows)


@action
def simulate_rows(session: Session, count: int) -> None:
    claim = DataView.of(session).claim
    simulate(session, count)
    DataView.set(session, claim=claim)


@action
def drop_data(session: Session) -> None:
    use_data(session, None)
