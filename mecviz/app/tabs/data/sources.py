"""Where the rows come from: the user's measurements, or the world behind the truth."""

from dataclasses import replace
from typing import Any

from mecviz.app.frame import opening
from mecviz.app.runtime.session import Session
from mecviz.core.data.learning import Learning
from mecviz.document.learning import learned_document
from mecviz.document.simulation import simulation_of, watched_rows
from mecviz.errors import as_whole_number
from mecviz.formats.measurements.reading import read_data
from mecviz.text import counted


def learn(session: Session, source: Any) -> None:
    opening.open_document(session, learned_document(Learning(read_data(source))))


def simulate(session: Session, rows: int) -> None:
    simulation = simulation_of(session.document)._replace(rows=as_whole_number(rows, "The number of rows", 1))
    document = replace(session.document, simulation=simulation)
    watched_rows(document)  # which refuses too many
    session.change(document)
    session.say(f"Simulated {counted(rows, 'row')}. They are made up, and are no finding.")
