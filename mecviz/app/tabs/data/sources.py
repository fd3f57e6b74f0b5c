"""Where rows come from: the user's file, or a simulation; and the class that they give."""

from dataclasses import replace
from functools import partial
from typing import Any

from mecviz.app.frame import opening
from mecviz.app.runtime.html import action, read_number
from mecviz.app.runtime.session import Message, Session
from mecviz.app.tabs.data import rows, sheets
from mecviz.app.tabs.data.view import Choices, DataView
from mecviz.core.data.columns import Data
from mecviz.core.data.preparing import pooling_note
from mecviz.core.data.recipe import Recipe
from mecviz.core.data.targets import target_columns
from mecviz.core.learned.doubt import steering
from mecviz.core.learned.searching import Learning
from mecviz.document.carrying import Carried
from mecviz.document.document import Document
from mecviz.document.learned import measurements, wording
from mecviz.document.learned.learning import learned_document, recipe_of_options, with_knowledge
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
    document = session.document
    if not source.sheet and document.source and document.source.name == source.name:
        source = source._replace(sheet=document.source.sheet)
    if table := _for_this_graph(session, source):
        is_back = measurements.was_used(document, table)
        choices = Choices(
            table, measurements.recipe_for(document, table) if is_back else _first_recipe(document, table)
        )
        use_data(session, choices)
        if session.tab != "question":
            _turn_to_the_tab(session)
    else:
        table, is_back = read_data(source), False
        choices = Choices(table, _first_recipe(document, table))
        size = f"{counted(table.rows, 'row')} and {counted(len(table.columns), 'column')}"
        _tell(session, table, f"Read measurements: {size}, which are not this graph's nodes.")
        DataView.set(session, choices=choices, searching=False)
        _turn_to_the_tab(session)
    if not (is_back and document.is_learned):
        session.message = session.message._replace(
            offers=(("Learn their class", partial(_accept, choices=choices)),)
        )
    sheets.offer(session, table, source, receive)


def _first_recipe(document: Document, table: Data) -> Recipe:
    """Take a column that names other columns to say which were set. The tab shows that, and can undo it."""
    targets = next(map(str, target_columns(table)), None)
    return measurements.recipe_for(document, table)._replace(targets=targets)


def _accept(session: Session, choices: Choices) -> None:
    """Learn, with any choices that were made since the offer."""
    search(session, DataView.of(session).choices or choices)


def _for_this_graph(session: Session, source: Upload) -> Data | None:
    """Read the table, if at least two of its columns are nodes, or the work has used it before."""
    nodes = session.graph.nodes
    try:
        table = measurements.read_table(session.document, source)
    except MecvizError:  # if the table itself is at fault, reading it without the nodes says so
        return None
    if measurements.was_used(session.document, table):
        return table
    named = [node for node in nodes if table.has(node)]
    if len(named) < 2:
        return None
    if all(is_number(str(node)) for node in named):  # a row of whole numbers can pass for their header
        plain = read_data(source)
        if not plain.has(named[0]) and list(plain.columns) != made_up_titles(len(plain.columns)):
            return None
    return table


def use_data(session: Session, choices: Choices | None) -> None:
    """Use these rows, or with None no data. It is no step: they serve this graph whatever is undone."""
    table, recipe = choices or (None, None)
    present = measurements.with_data(session.document, table, recipe)
    data, source = present.data, present.source
    session.amend_where(lambda old: old.origin is present.origin, table=table, data=data, source=source)
    DataView.set(session, choices=None, claim=(), searching=False)
    if data:
        news = [
            f"Using {counted(data.rows, 'row')} of data.",
            *data.changes,
            "It is not saved with your work.",
        ]
        _tell(session, data, " ".join(news))
    else:
        session.say("Your data is no longer used.")


def _tell(session: Session, data: Data, news: str) -> None:
    cautions = list(filter(None, [*data.notes, pooling_note(data, session.graph.nodes)]))
    session.message = Message(" ".join([news, *cautions]), "warning" if cautions else "plain")


def _turn_to_the_tab(session: Session) -> None:
    if TAB in session.panels:
        session.tab = TAB


def learn(session: Session, source: Any, categories: Any, targets: Any, *knowledge: Any) -> None:
    """Learn as `Explorer.learn` does, under the work's own knowledge and any more."""
    table = read_data(source)
    choices = Choices(table, recipe_of_options(table, categories, targets))
    work, cautions = with_knowledge(session.document, learning_of(session, choices).graph, *knowledge)
    _turn_to(session, learned(session, choices, work), cautions)


def learning_of(session: Session, choices: Choices) -> Learning:
    """Set up the search. It is kept, so that it goes on after a pause. Raises MecvizError."""
    old = session.document.learned
    is_again = old and measurements.was_used(session.document, choices.table)
    penalty = old.penalty if old and is_again else 1.0
    return session.cached(
        "learning", lambda: Learning(prepared(session, choices), None, penalty), (choices, penalty)
    )


def prepared(session: Session, choices: Choices) -> Data:
    return session.cached("prepared", lambda: choices.recipe.prepared(choices.table), choices)


def learned(session: Session, choices: Choices, work: Document) -> Carried:
    """Search under the work's knowledge, which may pause."""
    learning = learning_of(session, choices)
    session.watch("Learning", learning)
    return learned_document(learning, *choices, work)


def search(session: Session, choices: Choices) -> None:
    """Turn to the best class, as one step. A search that outlasts the time slice goes on in the tab."""
    try:
        carried = learned(session, choices, session.document)
    except Paused:
        if TAB not in session.panels or session.document.fault:
            raise
        session.tab = TAB
        DataView.set(session, choices=choices, searching=True)
        session.say("Searching for the class that fits best.")
        return
    _turn_to(session, carried, [])


def _turn_to(session: Session, carried: Carried, cautions: list[str]) -> None:
    document, losses = carried
    assert document.data
    opening.open_document(session, replace(document, origin=object()))
    DataView.set(session, choices=None, searching=False)
    _turn_to_the_tab(session)
    knowledge = wording.knowledge_in_words(steering(document.steps, document.data))
    news = [f"It was learned under {knowledge}." if knowledge else "", *losses, *cautions]
    first, _, rest = session.message.text.partition(". ")
    session.message = session.message._replace(
        text=" ".join(filter(None, [f"{first}.", *news, rest])),
        tone="warning" if losses or cautions else session.message.tone,
    )


def simulate(session: Session, count: int, seed: int | None = None) -> None:
    """Make up rows, as one step, which sets aside any data of the user's."""
    before = session.document
    simulation = simulation_of(before)._replace(rows=as_whole_number(count, "The number of rows", 1))
    if seed is not None:
        simulation = simulation._replace(seed=as_whole_number(seed, "The seed"))
    session.change(replace(measurements.with_data(before, None), simulation=simulation))
    rows.in_use(session)  # which refuses too many
    DataView.set(session, choices=None)
    _turn_to_the_tab(session)
    aside = " Undo brings your own data back." if before.data else ""
    session.say(f"Simulated {counted(simulation.rows, 'row')}. They are made up, and are no finding.{aside}")


@action
def simulate_rows(session: Session, count: int) -> None:
    claim = DataView.of(session).claim
    simulate(session, count)
    DataView.set(session, claim=claim)


@action
def choose_world(session: Session, seed: str) -> None:
    """Simulate as many rows from another made-up world of the same class."""
    simulate(session, simulation_of(session.document).rows, read_number({"seed": seed}, "seed"))


@action
def drop_data(session: Session) -> None:
    use_data(session, None)
