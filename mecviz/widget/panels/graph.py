"""Around the canvas: its title bar and legend, and what a tap on it does."""

from markupsafe import Markup

from mecviz.figures.palette import STROKES, Stroke
from mecviz.formats import Upload
from mecviz.session import assumptions, cliques, experiments
from mecviz.session.drawing import Scope
from mecviz.session.overlay import Overlay
from mecviz.session.state import Broken, Session
from mecviz.text import braces, counted
from mecviz.widget.canvas import SHOWN
from mecviz.widget.html import action, does, dropdown, h, joined, link

ALWAYS_WHOLE = 12  # nodes; a larger graph gets a choice of parts, and zoom buttons
MOST_COMPONENTS = 30


def bar(session: Session) -> Markup:
    broken, view = isinstance(session.work, Broken), session.view
    large = len(session.drawing.graph.nodes) > ALWAYS_WHOLE or view.scope.kind != "whole"
    typing = h(
        "input", name="knowledge", placeholder="type a -> b", aria_label="Type an assumption", required=True
    )
    zoom = (("+", "in", "Zoom in"), ("−", "out", "Zoom out"), ("⊡", "fit", "Fit the graph"))
    return joined(
        _scopes(session) if large else h("h3", "The graph as given" if broken else "Equivalence class"),
        not broken and h("form.typing", typing, autocomplete="off", data_clear=True, **does(type_knowledge)),
        h(
            "span.icons",
            [
                h("button.link", sign, data_zoom=way, title=name, aria_label=name)
                for sign, way, name in zoom
                if large
            ],
            link(
                "⤢",
                enlarge,
                title="Enlarge the graph",
                aria_label="Enlarge",
                aria_pressed=str(view.enlarged).lower(),
            ),
        ),
    )


def _scopes(session: Session) -> Markup:
    drawing, scope = session.drawing, session.view.scope
    names = drawing.graph.names
    scopes = {Scope("whole"): "The whole graph", Scope("undecided"): "The undirected part"}
    for part in drawing.components[:MOST_COMPONENTS]:
        scopes[Scope("component", (min(part),))] = f"Component {braces(names(part), 3)}"
    choices = {
        " ".join(map(str, [s.kind, *s.vertices])): label for s, label in scopes.items() if drawing.fits(s)
    }
    chosen = " ".join(map(str, [scope.kind, *scope.vertices]))
    if chosen not in choices:
        chosen, choices[""] = "", f"{scope.kind.capitalize()} {braces(names(scope.vertices), 3)}"
    around = h(
        "input", name="node", placeholder="around node", aria_label="Draw around a node", required=True
    )
    return joined(
        dropdown(choices, chosen, aria_label="Part to draw", **does(pick_scope)),
        h("form.typing", around, autocomplete="off", data_clear=True, **does(look_around)),
    )


def legend(session: Session, overlay: Overlay) -> Markup:
    work, picture, drawing = session.work, session.picture, session.drawing
    if isinstance(work, Broken):
        strokes = [STROKES["conflict"]._replace(legend="at fault")]
    else:
        kinds = ["undecided", "compelled", "assumed", *["implied"] * overlay.implied]
        kinds += ["revealed"] * any(step.kind == "experiment" for step in work.steps)
        kinds += ["conflict"] * bool(work.conflict())
        strokes = [STROKES[kind] for kind in kinds] + [SHOWN._replace(legend=overlay.legend)] * bool(
            overlay.legend
        )
        strokes += [Stroke("likelier way", "clique", 4)] * bool(overlay.shares)
        if len(strokes) + bool(overlay.badges) > 4:  # make room
            if not any(drawing.graph.parents):
                strokes.remove(STROKES["compelled"])
            if all(step.kind == "experiment" for step in work.steps):
                strokes.remove(STROKES["assumed"])
    badge = bool(overlay.badges) and h("span", h("span.badge", "#"), overlay.badge_legend)
    nodes, edges = len(drawing.graph.nodes) - len(picture.positions), drawing.edge_count - len(picture.edges)
    hidden = f"Not drawn: {counted(nodes, 'node')} and {counted(edges, 'edge')}."
    return joined(
        bool(nodes or edges)
        and h("div.hidden", hidden, not isinstance(work, Broken) and " The count is of the whole."),
        h("div.keys", map(_key, strokes), badge, look="crowded" * (len(strokes) + bool(badge) > 4)),
    )


def _key(stroke: Stroke) -> Markup:
    colour, pointed = f"var(--mv-{stroke.colour})", stroke.colour != "undecided"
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
def tap_edge(session: Session, u: int, v: int) -> None:
    if isinstance(session.work, Broken):
        session.tab = "mend"
        session.look(mending=((u, v),))
    else:
        assumptions.tap(session, *session.drawing.graph.pair((u, v)))


@action
def tap_node(session: Session, v: int) -> None:
    if isinstance(session.work, Broken):
        return
    if session.tab == "experiments":
        experiments.aim(session, v)
    elif session.view.scope.kind == "around":
        session.look(scope=Scope("around", (v,)))
    else:
        cliques.select_next_at(session, session.mec.nodes[v])


@action
def drag(session: Session, v: int, x: float, y: float) -> None:
    session.picture.move(v, (float(x), float(y)))


@action
def type_knowledge(session: Session, fields: dict[str, str]) -> None:
    assumptions.give(session, Upload("", fields["knowledge"].encode()))


@action
def enlarge(session: Session) -> None:
    session.look(enlarged=not session.view.enlarged)


@action
def pick_scope(session: Session, choice: str) -> None:
    kind, *vertices = choice.split()
    nodes = [session.drawing.graph.nodes[int(v)] for v in vertices]
    session.look(scope=session.drawing.scope(kind, nodes))


@action
def look_around(session: Session, fields: dict[str, str]) -> None:
    session.look(scope=session.drawing.scope("around", [fields["node"].strip()]))
