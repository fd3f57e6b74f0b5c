"""What rows add to a question: figures, the nodes that have no column, and reasons for doubt."""

from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

from mecviz.app.runtime.html import h, link
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.data import rows
from mecviz.app.tabs.data.rows import RowsInUse
from mecviz.app.tabs.data.view import DataView
from mecviz.core.data.fit import LEVEL, absent
from mecviz.core.marked import Node
from mecviz.core.questions import verdicts
from mecviz.core.questions.independence import Relation
from mecviz.document.learned.wording import name_of_the_rows
from mecviz.document.simulation import SIMULATION_OF_EXAMPLE
from mecviz.errors import MecvizError
from mecviz.text import counted


def rows_for_figures(session: Session) -> RowsInUse | None:
    """The user's, or simulated ones once the Data tab has shown them."""
    document = session.document
    was_simulated = document.simulation not in (None, *SIMULATION_OF_EXAMPLE.values())  # at the user's asking
    if document.awaits_rows or not (document.data or was_simulated or DataView.of(session).seen):
        return None
    try:
        return rows.in_use(session)
    except MecvizError:  # the Data tab says why there are none
        return None


def unmeasured(session: Session) -> tuple[Node, ...]:
    """Those that are marked so, and those with no column in the user's data."""
    document = session.document
    if not (data := document.data):
        return document.unmeasured
    no_column = session.cached("absent", lambda: absent(session.graph.nodes, data), (session.graph, data))
    return (*document.unmeasured, *no_column)


def rejection(session: Session, around: Sequence[Node]) -> str:
    """That the user's data reject the class, or ""."""
    data = session.document.data
    return verdicts.rejection(rows.class_fit(session, data, around)) if data else ""


def rejects(session: Session, found: Relation, around: Sequence[Node] | None = None) -> bool:
    """Whether the user's data reject this independence, by the standard of the class's other claims."""
    if not (found.independent and (data := session.document.data)):
        return False
    fit = rows.class_fit(session, data, (found.a, found.b) if around is None else around)
    if fit.rejection(found.a, found.b, found.given):
        return True
    try:
        return found.correlation(data).p <= LEVEL / max(1, len(fit.tests.claims))
    except MecvizError:
        return False


def cautions(session: Session, around: Sequence[Node]) -> Markup | None:
    """All that stands against an answer beside the user's data."""
    data = session.document.data
    words = (
        data and f"{rejection(session, around)} {rows.cautions(session, RowsInUse(data, own=True))}".strip()
    )
    return h("p.small.warning", words) if words else None


def heading(session: Session, title: str) -> list[Any]:
    """Of a column of figures."""
    return [title] if session.document.data else [title, " ", rows.simulated_tag()]


def control(session: Session, gain: str) -> list[Any]:
    in_use = rows_for_figures(session)
    if session.document.awaits_rows:
        return [rows.upload(f"Add {name_of_the_rows(session.document)} again"), f" to see {gain}."]
    if not in_use:
        return [rows.upload("Add data"), f" (CSV or Excel) to see {gain}."]
    data, size = in_use.data, counted(in_use.data.rows, "row")
    if not in_use.own:
        return [f"The figures are from {size} that are made up. ", rows.upload("Use my own data")]
    return [
        f"{data.name or 'The data'} ({size}) is not saved with your work. ",
        link("Remove it", "drop_data"),
    ]
