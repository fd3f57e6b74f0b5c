"""The rows in use, which are the user's or else simulated, and how the class fits them."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from mecviz.app.runtime.html import h
from mecviz.app.runtime.session import Session
from mecviz.core.data.columns import Data
from mecviz.core.data.fit import NEAREST, ClassFit
from mecviz.core.marked import Node
from mecviz.document.simulation import simulation_of, watched_rows


class RowsInUse(NamedTuple):
    data: Data
    own: bool  # they are the user's, and not simulated


def in_use(session: Session) -> RowsInUse:
    """The user's rows; failing those, simulated ones. Raises MecvizError if none can be simulated."""
    document = session.document
    if document.data:
        return RowsInUse(document.data, own=True)
    key = document.graph, simulation_of(document)
    return RowsInUse(session.cached("watched rows", lambda: watched_rows(document), key), own=False)


def class_fit(session: Session, data: Data, around: Sequence[Node] | None) -> ClassFit:
    """On a large graph, it tests the claims `around` some nodes, unless that is None."""
    if around is None or len(session.graph.nodes) <= NEAREST:
        return session.cached("class fit", lambda: ClassFit(session.known, data), (session.graph, data))
    key = session.graph, data, frozenset(around)
    return session.cached("quick fit", lambda: ClassFit(session.known, data, around), key)


def simulated_tag() -> Markup:
    return h("span.tag", "simulated")
