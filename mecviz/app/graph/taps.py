"""Around the canvas: its title bar and legend, and what a tap on it does."""

from collections.abc import Iterable
from typing import Any

from markupsafe import Markup

from mecviz.app.frame.glossary import term
from mecviz.app.graph import assumptions, canvas, editing, editor, layouts, search
from mecviz.app.runtime.html import Act, action, does, dropdown, h, joined, link, query, set_view
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.experiments import running
from mecviz.app.tabs.question import asking
from mecviz.app.tree import cliques
from mecviz.core.marked import Node
from mecviz.document.document import WHOLE, Part
from mecviz.figures.palette import STROKES, Stroke
from mecviz.formats.source import Upload
from mecviz.text import braces, counted

ALWAYS_WHOLE = 12  # nodes; a larger graph gets a choice of parts, and zoom buttons
MOST_COMPONENTS = 30


def bar(session: Session) -> Markup:
    view, fault = session.view, session.document.fault
    large = len(session.graph.nodes) > ALWAYS_WHOLE or view.part.kind != "whole"
    zoom = (("+", "in", "Zoom in"), ("−", "out", "Zoom out"), ("⊡", "fit", "Fit the graph"))
    if view.picked:
        fields = editor.tools(session)
    else:
        title = "The graph as drawn" if session.editing else term(session, "Equivalence class")
        submit, label = (
            (editor.type_edges, "Type an edge") if session.editing else (type_knowledge, "Type an assumption")
        )
        fields = joined(
            _parts(session) if large else h("h3", title), _field("knowledge", "type a -> b", label, submit)
        )
    return joined(
        fields,
        not fault
        and link("Done" if view.editing else "✎ Edit", editing.edit, not view.editing, data_edit=True),
        h(
            "span.icons",
            link(
                "⤢",
                set_view,
                "enlarged",
                not view.enlarged,
                title="Enlarge the graph",
                aria_label="Enlarge",
                aria_pressed=view.enlarged,
            ),
        ),
        large
        and h(
            "span.icons.zooms",
            (h("button.link", sign, data_zoom=way, title=name, aria_label=name) for sign, way, name in zoom),
        ),
    )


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

    choices, part = (
        {key(part): label for part, label in labels.items() if parts.fits(part)},
        session.view.part,
    )
    if (chosen := key(part)) not in choices:
        chosen, choices[""] = "", f"{part.kind.capitalize()} {braces(part.nodes, 3)}"
    return joined(
        dropdown(choices, chosen, aria_label="Part to draw", **does(pick_part)),
        _field("node", "find", "Draw around a node", look_around, list=search.list_id(session)),
        search.suggestions(session),
    )


def legend(session: Session, overlay: Overlay) -> Markup:
    document, graph = session.document, session.graph
    experiments = sum(step.is_experiment for step in document.steps)
    listed = {
        "undecided": True,
        "compelled": True,
        "assumed": True,
        "implied": overlay.implied,
        "revealed": experiments,
        "conflict": not document.fault and session.known.conflict,
    }
    extras = [STROKES["shown"]._replace(legend=overlay.legend)] if overlay.legend else []
    if overlay.lit and overlay.lit_legend:
        extras.append(Stroke(overlay.lit_legend, "assumed-wash", 16))
    if overlay.shares:
        extras.append(Stroke("likelier way", "clique", 4))
    if sum(map(bool, [*listed.values(), *extras, overlay.badges])) > 4:  # make room
        implied = "implied" in canvas.kinds(session).values()
        listed |= {
            "implied": overlay.implied and implied,
            "compelled": any(graph.parents),
            "assumed": len(document.steps) > experiments,
        }
    strokes = [STROKES[kind] for kind, wanted in listed.items() if wanted] + extras
    if session.editing:
        strokes = [STROKES["undecided"]._replace(legend="undirected"), STROKES["compelled"]]
        strokes += [STROKES[kind] for kind in dict.fromkeys(["reversible", *overlay.arrows.values()])]
    if canvas.is_large(session):
        stressed: dict[str, Any] = {
            "undecided": {"colour": "ink", "width": 5},
            "ink": {"colour": "undecided"},
        }
        strokes = [stroke._replace(**stressed.get(stroke.colour, {})) for stroke in strokes]
    if document.fault:
        strokes = [STROKES["conflict"]._replace(legend="at fault")]
    badge = bool(overlay.badges) and h("span", h("span.badge", "#"), overlay.badge_legend)
    nodes, edges = (
        len(graph.nodes) - len(session.on_show.vertices),
        graph.edge_count - len(session.on_show.edges),
    )
    hidden = f"Not drawn: {counted(nodes, 'node')} and {counted(edges, 'edge')}."
    return joined(
        bool(nodes or edges)
        and h("div.hidden", hidden, not document.fault and " The count is of the whole."),
        h("div.keys", map(_key, strokes), badge, classes=len(strokes) + bool(badge) > 4 and "crowded"),
    )


def _key(stroke: Stroke) -> Markup:
    colour, pointed = (
        f"var(--mv-{stroke.colour})",
        stroke.legend not in ("undecided", "undirected") and "wash" not in stroke.colour,
    )
    dashes = " ".join(str(0.6 * length) for length in stroke.dashes) or "none"
    line = f"stroke: {colour}; stroke-width: {0.7 * stroke.width}; stroke-dasharray: {dashes}"
    sample = h(
        "svg",
        h("path", d=f"M0 6H{18 if pointed else 26}", style=line),
        pointed and h("path", d="M17 1.5L26 6L17 10.5Z"),
        stroke.tail_dot and h("circle", cx=4, cy=6, r=4),
        viewBox="0 0 26 12",
        style=f"fill: {colour}",
    )
    return h("span", sample, stroke.legend)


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
    if session.editing:
        editing.pick_node(session, session.graph.nodes[v])
    elif session.tab == "question":
        asking.pick_node(session, v)
    elif session.tab == "experiments":
        running.aim(session, v)
    elif session.view.part.kind == "around":
        session.set_view(part=Part("around", session.graph.names([v])))
    else:
        cliques.select_next_at(session, session.graph.nodes[v])


@action
def drag(session: Session, v: int, x: float, y: float) -> None:
    layouts.move(session, {session.graph.nodes[v]: layouts.pointed_at(x, y)})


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
    session.set_view(part=session.parts.asked_for("around", [search.find(session, fields["node"])]))


def draw(session: Session, kind: str, nodes: Iterable[Node]) -> None:
    part = session.parts.asked_for(kind, nodes)
    if kind == "open":  # laid out afresh for what is left now
        session.known.remaining()
        session.amend_present(
            layouts={key: old for key, old in session.document.layouts.items() if key != part}
        )
    session.set_view(part=part)
