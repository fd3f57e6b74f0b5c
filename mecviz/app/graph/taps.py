"""What a tap or a drag on the canvas does."""

from mecviz.app.graph import assumptions, editing, layouts
from mecviz.app.runtime.html import action, query
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.listing import TABS
from mecviz.app.tree import cliques
from mecviz.document.document import Part
from mecviz.text import counted


@action
def tap_edge(session: Session, u: int, v: int, backward: bool = False) -> None:
    if session.editing:
        editing.pick_edge(session, *session.graph.pair((u, v)))
    else:
        assumptions.tap(session, *session.graph.pair((u, v)), backward)


@query
def after_tap(session: Session, u: int, v: int, backward: bool) -> str:
    left = session.known.assuming([session.graph.pair((v, u) if backward else (u, v))]).count()
    return f"tap: {counted(left, 'DAG')} left" if left else ""


@action
def tap_node(session: Session, v: int) -> None:
    tab = TABS.get(session.tab)
    if session.editing:
        editing.pick_node(session, session.graph.nodes[v])
    elif tab and tab.tap_node:
        tab.tap_node(session, v)
    elif session.view.part.kind == "around":
        session.set_view(part=Part("around", session.graph.names([v])))
    else:
        cliques.select_next_at(session, session.graph.nodes[v])


@action
def drag(session: Session, v: int, x: float, y: float) -> None:
    layouts.move(session, {session.graph.nodes[v]: layouts.pointed_at(x, y)})
