"""Moving a node to another tier, by dragging it or by buttons."""

from dataclasses import dataclass

from markupsafe import Markup

from mecviz.app.graph import assumptions, columns, layouts
from mecviz.app.runtime.html import action, button, does, dropdown, h, link
from mecviz.app.runtime.session import Session, ViewState
from mecviz.app.tabs.data import relearning
from mecviz.core.knowledge.deriving import rederived
from mecviz.core.knowledge.loopholes import loophole_warning
from mecviz.core.knowledge.tiering import Tiering, with_node_moved
from mecviz.core.marked import Node, Point
from mecviz.document.document import WHOLE
from mecviz.errors import MecvizError
from mecviz.text import isolated


@dataclass(frozen=True)
class TiersView(ViewState):
    node: Node = None  # the one that the buttons move


def switch(session: Session) -> Markup | None:
    if not columns.can_show(session):
        return None
    shown = bool(columns.shown(session))
    title = "Hide the columns. The tiers stay." if shown else "Say which nodes come before which"
    label = "Hide tiers" if shown else "Tiers"
    return link(label, show_tiers, not shown, title=title, data_tiers=True)


def tools(session: Session, tiers: Tiering) -> Markup:
    """Offer what dragging does to those who use keys, or a finger on a small screen."""
    graph, node = session.graph, _in_hand(session)
    v, place = graph.index[node], _place_of(node, tiers)
    is_alone = place is not None and len(tiers.tiers[place]) == 1
    names = {str(u): str(name) for u, name in enumerate(graph.nodes)}
    return h(
        "span.moving",
        dropdown(names, str(v), aria_label="Node to move to another tier", **does(pick_mover)),
        button("◂", shift_tier, v, -1, aria_label="Move it earlier", disabled=is_alone and place == 0),
        button(
            "▸",
            shift_tier,
            v,
            1,
            aria_label="Move it later",
            disabled=is_alone and place == len(tiers.tiers) - 1,
        ),
    )


def drop(session: Session, tiers: Tiering, node: Node, point: Point) -> None:
    """Let go of a node. In its own column it stays where it is put."""
    place, own = columns.place_at(point[0], tiers), _place_of(node, tiers)
    if place == own:
        layouts.move(session, {node: point})
        return
    x, _ = layouts.centres(session)[session.graph.index[node]]
    layouts.move(session, {node: (x, point[1])})  # back, in case the tiers come out the same
    is_alone = own is not None and len(tiers.tiers[own]) == 1
    if not (is_alone and (own, place) in ((0, -1), (len(tiers.tiers) - 1, len(tiers.tiers)))):
        _move(session, tiers, node, place)


def _in_hand(session: Session) -> Node:
    node = TiersView.of(session).node
    return node if node in session.graph.index else session.graph.nodes[0]


def _place_of(node: Node, tiers: Tiering) -> int | None:
    return next((place for place, tier in enumerate(tiers.tiers) if node in tier), None)


def _move(session: Session, tiers: Tiering, node: Node, place: int | None) -> None:
    steps = with_node_moved(session.known.steps, session.graph, node, place)
    if place is None:
        where = "in no tier"
    else:
        where = "first" if place < 0 else "last" if place >= len(tiers.tiers) else f"in tier {place + 1}"
    doing = f"Putting {isolated(node)} {where}"
    if relearning.is_possible(session):
        relearning.learn_again(session, steps, doing)
    else:
        known = rederived(session.known.with_steps(()), steps)
        warning = " ".join(filter(None, (loophole_warning(known, step) for step in known.steps)))
        assumptions.take_steps(session, known.steps, doing, warning)
    TiersView.set(session, node=node)


@action
def show_tiers(session: Session, shown: bool) -> None:
    origin = session.document.origin
    session.amend_where(lambda document: document.origin is origin, in_columns=shown)
    if not shown:
        session.say("The tiers still hold. Their chip removes them." if session.document.has_tiers else "")
        return
    session.set_view(part=WHOLE)
    again = " The class is then learned again." if relearning.is_possible(session) else ""
    session.say(f"Drag a node left if it comes earlier, or right if later. No arrow can point back.{again}")


@action
def pick_mover(session: Session, v: str) -> None:
    TiersView.set(session, node=session.graph.nodes[int(v)])


@action
def shift_tier(session: Session, v: int, by: int) -> None:
    """Move a node one tier on. One that is in none goes to the first or the last."""
    if not (tiers := columns.shown(session)):
        raise MecvizError("The tiers are not on show.")
    node = session.graph.nodes[v]
    place = _place_of(node, tiers)
    outermost = 0 if by < 0 else len(tiers.tiers) - 1
    _move(session, tiers, node, outermost if place is None else place + by)
