"""The rows in use, which are the user's or else simulated, and how the class fits them."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from mecviz.app.runtime.html import does, h
from mecviz.app.runtime.session import Session
from mecviz.core.data.columns import Data
from mecviz.core.data.dependence import dependence_warnings
from mecviz.core.data.fit import NEAREST, ClassFit
from mecviz.core.data.preparing import pooling_note
from mecviz.core.marked import Node
from mecviz.core.questions.answers import simulated_beside_data
from mecviz.document.simulation import simulation_of, watched_rows
from mecviz.formats.limits import MAX_BYTES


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
    whole = session.known.with_steps(())  # the fit outlasts the knowledge, which may be contradictory
    if around is None or len(session.graph.nodes) <= NEAREST:
        return session.cached("class fit", lambda: ClassFit(whole, data), (session.graph, data))
    key = session.graph, data, frozenset(around)
    return session.cached("quick fit", lambda: ClassFit(whole, data, around), key)


def cautions(session: Session, rows: RowsInUse) -> str:
    """What must be said wherever the user's own rows are shown, or ""."""
    if not rows.own:
        return ""
    pooled = pooling_note(rows.data, session.graph.nodes)
    dependent = dependence_warnings(rows.data, session.graph.nodes)
    return " ".join(filter(None, [simulated_beside_data(session.document.steps), pooled, *dependent]))


def upload(label: str) -> Markup:
    field = h("input", type="file", name="data", data_limit=MAX_BYTES, **does("upload", "data"))
    return h("label.link.upload", label, field)


def simulated_tag() -> Markup:
    return h("span.tag", "simulated")
