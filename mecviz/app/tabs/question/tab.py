"""Question: choosing its kind and its nodes, and marking them on the graph."""

from dataclasses import replace

from markupsafe import Markup

from mecviz.app.graph import search
from mecviz.app.graph.bar import draw
from mecviz.app.runtime.html import action, does, dropdown, h, joined, link
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.app.tabs.question import asking, effect, independence, own_sets
from mecviz.core.marked import Node
from mecviz.document.document import Asked
from mecviz.text import listed

KINDS = {"effect": "Does it affect", "independence": "Are they independent"}
MOST_LISTED = 300  # in a larger graph a name is typed


def question(session: Session) -> Panel:
    body = (effect if asking.asked(session).kind == "effect" else independence).answer(session)
    return body._replace(html=lambda: (joined(_top(session), version) for version in body.versions()))


def _top(session: Session) -> Markup:
    bar = session.cached("question bar", lambda: _bar(session), (session.graph, asking.asked(session)))
    return joined(bar, _not_drawn(session))


def _bar(session: Session) -> Markup:
    kind, pair, given = asking.asked(session)
    labels = ("Cause", "Effect") if kind == "effect" else ("First node", "Second node")
    held = [
        h(
            "span.chip",
            h("span", str(node)),
            link("✕", asking.pick_node, session.graph.index[node], aria_label=f"Not given {node}"),
        )
        for node in given
    ]
    return h(
        "div.bar.wrapping",
        dropdown(KINDS, kind, aria_label="Kind of question", **does(pick_kind)),
        _chooser(session, 0, labels[0]),
        kind == "effect" and link("⇄", swap_pair, aria_label="Swap cause and effect", disabled=len(pair) < 2),
        _chooser(session, 1, labels[1]),
        kind == "independence" and len(pair) == 2 and [_chooser(session, 2, "Given"), held],
        bool(pair) and link("✕", drop_pair, aria_label="Drop the question", classes="last"),
    )


def _asked_nodes(session: Session) -> tuple[Node, ...]:
    _, pair, given = asking.asked(session)
    return (*pair, *given)


def _not_drawn(session: Session) -> Markup | None:
    """Where only a part of the graph is on show, the question may lie outside it."""
    drawn, index = session.on_show.vertices, session.graph.index
    if not (missing := [node for node in _asked_nodes(session) if index[node] not in drawn]):
        return None
    verb = "is" if len(missing) == 1 else "are"
    return h(
        "p.faint",
        f"{listed(missing)} {verb} not in the part that is drawn. ",
        link("Draw around the question", draw_question),
    )


def marked(session: Session, overlay: Overlay) -> Overlay:
    """The question's nodes, under whatever else a tab marks. An independence shows in its own tab alone."""
    kind, pair, given = asking.asked(session)
    if kind == "independence" and session.tab != "question":
        return overlay
    ends, held = session.graph.vertices(pair), session.graph.vertices(given)
    captions = dict(zip(ends, ("cause?", "effect?"), strict=False)) if kind == "effect" else {}
    return replace(
        overlay,
        nodes=dict.fromkeys(ends, "asked") | dict.fromkeys(held, "held") | dict(overlay.nodes),
        captions=captions | dict.fromkeys(held, "given") | dict(overlay.captions),
    )


def _chooser(session: Session, place: int, label: str) -> Markup:
    graph, pair = session.graph, asking.asked(session).pair
    chosen, prompt = pair[place : place + 1], f"{label.lower()}…"
    common = {"aria_label": label, "disabled": place > len(pair)}
    if len(graph.nodes) > MOST_LISTED:
        name = str(chosen[0]) if chosen else ""
        return h(
            "input.name",
            value=name,
            placeholder=prompt,
            list=search.list_id(session),
            **common,
            **does(type_node, place),
        )
    options = {"": prompt} | {
        str(v): str(node) for v, node in enumerate(graph.nodes) if place < 2 or node not in pair
    }
    return dropdown(
        options, str(graph.index[chosen[0]]) if chosen else "", **common, **does(list_node, place)
    )


@action
def list_node(session: Session, place: int, v: str) -> None:
    asking.choose(session, place, session.graph.nodes[int(v)])


@action
def type_node(session: Session, place: int, typed: str) -> None:
    search.find(session, typed, lambda later, node: asking.choose(later, place, node))


@action
def draw_question(session: Session) -> None:
    draw(session, "around", _asked_nodes(session))


@action
def pick_kind(session: Session, kind: str) -> None:
    asking.put(session, Asked(kind, asking.asked(session).pair))


@action
def swap_pair(session: Session) -> None:
    asking.put(session, Asked("effect", asking.asked(session).pair[::-1]))


@action
def drop_pair(session: Session) -> None:
    asking.put(session, Asked(asking.asked(session).kind))


QUESTION = Tab("question", "Question", question, tall=True, tap_node=own_sets.tapped, mark=marked)
