"""Nodes that the user taps for an effect: a set to try adjusting for, and those that are not measured."""

from dataclasses import replace
from typing import Any

from markupsafe import Markup

from mecviz.app.runtime.html import action, does, dropdown, h, link
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.question import asking
from mecviz.app.tabs.question.view import QuestionView
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.text import listed

ADJUSTED, UNMEASURED = "adjusted", "unmeasured"
MOST_LISTED = 300  # in a larger graph nodes are only tapped


def mode(session: Session) -> str:
    """What a tapped node becomes, or "" where it changes the question."""
    kind, pair, _ = asking.asked(session)
    return QuestionView.of(session).tapping if kind == "effect" and len(pair) == 2 else ""


def held(session: Session) -> tuple[Node, ...] | None:
    """The set that is being tried. Undo may have made one of its nodes part of the question."""
    if mode(session) != ADJUSTED:
        return None
    return tuple(node for node in QuestionView.of(session).held if node not in asking.asked(session).pair)


def ways_in(session: Session) -> list[Any]:
    marked = session.document.unmeasured
    return [
        link("Try your own set", tap_for, ADJUSTED),
        " · ",
        link(
            f"Not measured: {listed(marked, 4)}" if marked else "Mark what is not measured",
            tap_for,
            UNMEASURED,
        ),
    ]


def bar(session: Session) -> Markup | None:
    if not mode(session):
        return None
    graph, trying = session.graph, mode(session) == ADJUSTED
    nodes = (held(session) or ()) if trying else session.document.unmeasured
    chips = [
        h(
            "span.chip",
            h("span", str(node)),
            link("✕", toggle_node, graph.index[node], aria_label=f"Take out {node}"),
        )
        for node in nodes
    ]
    taken = {*nodes, *asking.asked(session).pair}
    adder = h("span.faint", "tap nodes")
    if len(graph.nodes) <= MOST_LISTED:
        others = {str(v): str(node) for v, node in enumerate(graph.nodes) if node not in taken}
        adder = dropdown({"": "tap or choose…"} | others, "", aria_label="Add a node", **does(toggle_node))
    return h(
        "div.bar.wrapping",
        h("b", "Your set" if trying else "Not measured"),
        chips,
        adder,
        link("Done", tap_for, "", classes="last"),
    )


def tapped(session: Session, v: int) -> None:
    (toggle_node if mode(session) else asking.pick_node)(session, v)


@action
def tap_for(session: Session, purpose: str) -> None:
    QuestionView.set(session, tapping=purpose, case=None)
    session.set_view(editing=False, picked=())
    if purpose:
        session.say(f"Tap the nodes {'to adjust for' if purpose == ADJUSTED else 'that are not measured'}.")
    else:
        session.say(asking.describe(session))


@action
def toggle_node(session: Session, v: int | str) -> None:
    node, trying = session.graph.nodes[int(v)], mode(session) == ADJUSTED
    before = (held(session) or ()) if trying else session.document.unmeasured
    if node not in before and node in asking.asked(session).pair:
        raise MecvizError(f"{node} is asked about. To ask about other nodes, press Done first.")
    after = tuple(other for other in before if other != node) if node in before else (*before, node)
    if trying:
        QuestionView.set(session, held=after)
        return
    session.change(replace(session.document, unmeasured=after))
    session.say(f"{node} is measured again." if node in before else f"{node} is marked as not measured.")
