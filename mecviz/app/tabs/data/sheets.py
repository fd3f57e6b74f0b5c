"""Choosing among the tables of an uploaded workbook, by buttons in the status line."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import accumulate

from mecviz.app.runtime.session import Message, Session
from mecviz.core.data.columns import Data
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.measurements.reading import read_data
from mecviz.formats.source import Upload

Receive = Callable[[Session, Upload], None]

_ROOM = 36  # characters in a row of buttons on a phone
_MARGIN = 4  # of each button


def offer(session: Session, data: Data, source: Upload, receive: Receive) -> None:
    """Add the way to the workbook's other tables to the message. `receive` takes the one that is chosen."""
    if data.other_sheets:
        choose = partial(_ask, data=data, source=source, receive=receive)
        session.message = session.message._replace(
            offers=(*session.message.offers, ("Another table…", choose))
        )


def read_beside(before: Data, source: Upload, nodes: Sequence[Node]) -> Data:
    """Read an experiment's rows. In the workbook that gave the rows `before`, they are on another sheet."""
    data = read_data(source, nodes)
    if source.sheet or (data.name, data.sheet) != (before.name, before.sheet):
        return data
    for sheet in data.other_sheets:
        with suppress(MecvizError):  # it is no table of these nodes
            return read_data(source._replace(sheet=sheet), nodes)
    return data


def _ask(session: Session, data: Data, source: Upload, receive: Receive, first: int = 0) -> None:
    def reader(sheet: str) -> Callable[[Session], None]:
        return lambda session: receive(session, source._replace(sheet=sheet))

    sheets = [*data.other_sheets, data.sheet]
    widths = accumulate(len(sheet) + _MARGIN for sheet in sheets[first:])
    end = first + max(1, sum(width <= _ROOM for width in widths))
    offers = [(sheet, reader(sheet)) for sheet in sheets[first:end]]
    if len(offers) < len(sheets):
        offers.append(
            ("More…", partial(_ask, data=data, source=source, receive=receive, first=end % len(sheets)))
        )
    session.message = Message(f"Which table of {source.name} should be read?", "plain", tuple(offers))
