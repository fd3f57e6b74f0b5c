"""What a tap or a drag on the canvas does."""

from mecviz.app.graph import assumptions, columns, editing, layouts, tiers
from mecviz.app.guide import visiting
from mecviz.app.runtime.html import action, query
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.exercise import answering
from mecviz.app.tabs.listing import TABS
from mecviz.app.tree import cliques
from mecviz.core.reasons import named
from mecviz.document.document import Part
from mecviz.text import arrow, counted, short


@action
def tap_edge(session: Session, u: int, v: int, backward: bool | None = None) -> None:
    """A pointer aims at v, or if `backward` at u. A key aims at neither."""
    if visiting.takes_edge_tap(session, u, v, backward):
        return
    if session.document.in_exercise:
        answering.tap_line(session, u, v, backward)
    elif session.editing:
        editing.pick_edge(session, *session.graph.pair((u, v)))
    elif backward is not None and (reason := _why_not(session, *((v, u) if backward else (u, v)))):
        session.say(reason, "warning")
    else:
        assumptions.tap(session, *session.graph.pair((u, v)), bool(backward))


def _why_not(session: Session, tail: int, head: int) -> str:
    """For an arrow whose opposite is implied; otherwise nothing."""
    known = session.known
    if known.conflict:
        return ""
    firing = known.closure(session.among and session.among | {tail, head}).firings.get((head, tail))
    if not firing:
        return ""
    wanted, implied = (arrow(known.cpdag.pair(arc)) for arc in ((tail, head), (head, tail)))
    return f"{wanted} cannot be, so nothing was added. {implied} is implied: {named(known.cpdag, firing)}."


@query
def after_tap(session: Session, u: int, v: int, backward: bool) -> dict[str, object] | None:
    """Tell what a tap would leave: in words for the pointer, and as a bar for the plot."""
    if session.document.in_exercise:
        return None
    pair = session.graph.pair((v, u) if backward else (u, v))
    if not (left := session.known.assuming([pair]).count()):
        return None
    share = left / max(left, session.known.count())
    return {
        "words": f"tap: {counted(left, 'DAG')} left",
        "arrow": arrow(pair),
        "count": short(left, 9),
        "share": share,
    }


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
    node, point = session.graph.nodes[v], layouts.pointed_at(x, y)
    if shown := columns.shown(session):
        tiers.drop(session, shown, node, point)
    else:
        layouts.move(session, {node: point})
