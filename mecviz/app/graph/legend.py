"""Draw the legend under the graph."""

from functools import lru_cache

from markupsafe import Markup

from mecviz.app.graph import canvas
from mecviz.app.runtime.html import h, joined
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.figures.palette import STROKES, Stroke
from mecviz.text import counted

MOST_KEYS = 4  # at the usual size
GESTURES = "Two fingers move and zoom. Hold a node to drag it."  # shown on a touch screen


def legend(session: Session, overlay: Overlay, cliques: Markup | None) -> Markup:
    if session.document.fault:
        strokes = [STROKES["conflict"]._replace(legend="at fault")]
    else:
        strokes = _while_editing(overlay) if session.editing else _strokes(session, overlay)
    keys = list(map(_key, strokes))
    if not session.editing and any(step.targets for step in session.document.steps):
        keys.append(h("span", h("i.ring"), "was set"))
    if overlay.badges:
        keys.append(
            h("span", h("span.badge", "★" if "★" in overlay.badges.values() else "#"), overlay.badge_legend)
        )
    return joined(
        _not_drawn(session),
        h("div.keys", keys, classes=len(keys) > MOST_KEYS and "crowded"),
        cliques,
        h("div.gestures", GESTURES),
    )


def _while_editing(overlay: Overlay) -> list[Stroke]:
    kinds = dict.fromkeys(["compelled", "reversible", *overlay.arrows.values()])
    return [STROKES["undecided"]._replace(legend="undirected"), *(STROKES[kind] for kind in kinds)]


def _strokes(session: Session, overlay: Overlay) -> list[Stroke]:
    steps, drawn = session.known.steps, set(canvas.kinds(session).values())
    wanted = {"undecided": True, "compelled": True, "assumed": True, "implied": overlay.implied}
    wanted |= {kind: True for kind in STROKES if kind in drawn and kind not in wanted}
    extras = [STROKES["shown"]._replace(legend=overlay.legend)] if overlay.legend else []
    if overlay.lit and overlay.lit_legend:
        extras.append(Stroke(overlay.lit_legend, "assumed-wash", 16, pointed=False))
    if overlay.faint:
        extras.append(Stroke("faint: in doubt", "border", 3, pointed=False))
    if overlay.dotted:
        extras.append(Stroke("a rival has it", "undecided", 2.3, (2, 6), pointed=False))
    if overlay.shares:
        extras.append(Stroke("likelier way", "clique", 4))
    others = len(extras) + bool(overlay.badges) + any(step.targets for step in steps)
    if sum(wanted.values()) + others > MOST_KEYS:  # leave out what is not drawn
        wanted["implied"] = overlay.implied and "implied" in drawn
        wanted["undecided"] = any(session.graph.neighbours) or not overlay.faint
        wanted["compelled"] = any(session.graph.parents)
        wanted["assumed"] = not all(step.is_experiment for step in steps)
    return [STROKES[kind] for kind in wanted if wanted[kind]] + extras


def _not_drawn(session: Session) -> Markup | None:
    nodes = len(session.graph.nodes) - len(session.on_show.vertices)
    edges = session.graph.edge_count - len(session.on_show.edges)
    if not nodes and not edges:
        return None
    left_out = f"{counted(nodes, 'node')} and {counted(edges, 'edge')}"
    is_counted = not session.document.fault
    if is_counted and session.view.part.kind == "undecided":
        return h("div.hidden", f"The undirected part. Not drawn, but counted: {left_out}.")
    return h("div.hidden", f"Not drawn: {left_out}.", is_counted and " The count is of the whole.")


@lru_cache
def _key(stroke: Stroke) -> Markup:
    colour = f"var(--mv-{stroke.colour})"
    dashes = " ".join(str(0.6 * length) for length in stroke.dashes) or "none"
    line = f"stroke: {colour}; stroke-width: {0.7 * stroke.width}; stroke-dasharray: {dashes}"
    sample = h(
        "svg",
        h("path", d=f"M0 6H{18 if stroke.pointed else 26}", style=line),
        stroke.pointed and h("path", d="M17 1.5L26 6L17 10.5Z"),
        viewBox="0 0 26 12",
        style=f"fill: {colour}",
    )
    return h("span", sample, stroke.legend)
