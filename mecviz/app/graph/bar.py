"""The bar above the graph: the part on show, the field to type in, and the editor's tools."""

from collections.abc import Iterable
from typing import Any

from markupsafe import Markup

from mecviz.app.frame.glossary import term
from mecviz.app.graph import assumptions, columns, editing, editor, search, tiers
from mecviz.app.runtime.cards import enlarger
from mecviz.app.runtime.html import Act, action, does, dropdown, h, joined, link
from mecviz.app.runtime.session import Session
from mecviz.core.marked import Node
from mecviz.document.document import WHOLE, Part
from mecviz.formats.source import Upload
from mecviz.text import braces, isolated

ALWAYS_WHOLE = 12  # nodes; a larger graph gets a choice of parts, and buttons to zoom in and out
MOST_COMPONENTS = 30
ZOOMS = (("+", "in", "Zoom in"), ("−", "out", "Zoom out"), ("⊡", "fit", "Fit the graph"))


def bar(session: Session) -> Markup:
    view = session.view
    large = len(session.graph.nodes) > ALWAYS_WHOLE or view.part != WHOLE
    edit = link("Done" if view.editing else "✎ Edit", editing.edit, not view.editing, data_edit=True)
    zooms = (
        h("button.link", sign, data_zoom=way, title=name, aria_label=name)
        for sign, way, name in ZOOMS
        if large or way == "fit"
    )
    return joined(
        editor.tools(session) if view.picked else _title_and_field(session, large),
        tiers.switch(session),
        not (session.document.fault or session.document.in_exercise) and edit,
        h("span.icons", enlarger(session, "graph")),
        h("span.icons.zooms", zooms),
    )


def _title_and_field(session: Session, large: bool) -> Markup:
    if session.document.in_exercise:  # the term's note would give the count
        title, field = h("h3", "Equivalence class"), None
    elif session.editing:
        title = h("h3", "The graph as drawn")
        field = _field("knowledge", "type a -> b", "Type an edge", editor.type_edges)
    else:
        title = h("h3", term(session, "Equivalence class"))
        field = _field("knowledge", "type a -> b", "Type an assumption", type_knowledge)
    if shown := columns.shown(session):
        title = tiers.tools(session, shown)
    elif large:
        key = session.graph, session.view.part, session.editing
        title = session.cached("choice of parts", lambda: _parts(session), key)
    return joined(title, field)


def _field(name: str, placeholder: str, label: str, submit: Act, **more: Any) -> Markup:
    field = h(
        "input",
        name=name,
        placeholder=placeholder,
        aria_label=label,
        required=True,
        autocapitalize="off",
        **more,
    )
    return h("form.typing", field, autocomplete="off", data_clear=True, **does(submit))


def _parts(session: Session) -> Markup:
    parts, names = session.parts, session.graph.names
    labels = {WHOLE: "The whole graph", Part("undecided"): "The undirected part"}
    if not session.editing:
        labels[Part("open")] = "Still undecided"
    for component in parts.components[:MOST_COMPONENTS]:
        labels[parts.component(component)] = f"Component {braces(names(component), 3)}"

    def key(part: Part) -> str:
        return " ".join(map(str, [part.kind, *session.graph.vertices(part.nodes)]))

    choices = {key(part): label for part, label in labels.items() if parts.fits(part)}
    part = session.view.part
    if (chosen := key(part)) not in choices:
        chosen, choices[""] = "", f"{part.kind.capitalize()} {braces(part.nodes, 3)}"
    return joined(
        dropdown(choices, chosen, aria_label="Part to draw", **does(pick_part)),
        _field("node", "find", "Draw around a node", look_around, list=search.list_id(session)),
        search.suggestions(session),
    )


@action
def type_knowledge(session: Session, fields: dict[str, str]) -> None:
    assumptions.give(session, Upload("", fields["knowledge"].encode()))


@action
def pick_part(session: Session, choice: str) -> None:
    kind, *vertices = choice.split()
    nodes = [session.graph.nodes[int(v)] for v in vertices]
    draw(session, kind, nodes)


@action
def look_around(session: Session, fields: dict[str, str]) -> None:
    search.find(session, fields["node"], _draw_around)


def _draw_around(session: Session, node: Node) -> None:
    draw(session, "around", [node])
    session.say(
        f"{isolated(node)} is marked, with its neighbours round it. Tap a node to move on to that one."
    )


def draw(session: Session, kind: str, nodes: Iterable[Node]) -> None:
    part = session.parts.asked_for(kind, nodes)
    if kind == "open":  # laid out afresh for what is left now
        session.known.remaining()
        session.amend_present(
            layouts={key: old for key, old in session.document.layouts.items() if key != part}
        )
    session.set_view(part=part)
