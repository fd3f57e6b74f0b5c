"""The drawn graph as cytoscape.js wants it: a stylesheet, the elements, and their present classes."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from mecviz.app.graph import columns, layouts
from mecviz.app.graph.node_styles import NODE_STYLES, colour, node_style
from mecviz.app.graph.parts import LEGIBLE_NODES
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.figures.drawn_graph import DrawnEdge, DrawnGraph, arrow_kinds
from mecviz.figures.hulls import FRAME
from mecviz.figures.palette import STROKES, Stroke
from mecviz.figures.sizes import FONT_SIZE
from mecviz.graphs.basics import Arc
from mecviz.text import percent

MOST_HUBS = 6
HUB_DEGREE = 2  # times the mean
FOREIGN_ENDS = {"<": "triangle", ">": "triangle", "o": "circle", "-": "none"}


def _stroke(stroke: Stroke) -> dict[str, Any]:
    ink = colour(stroke.colour)
    return {
        "width": stroke.width,
        "line-color": ink,
        "source-arrow-color": ink,
        "target-arrow-color": ink,
        "arrow-scale": 1.35 if stroke.width < 3 else 1.25 if stroke.width < 4 else 1.05,
        "line-style": "dashed" if stroke.dashes else "solid",
        "line-dash-pattern": list(stroke.dashes or (1, 0)),
        "z-index": int(stroke.width),
    }


def stylesheet() -> list[dict[str, Any]]:
    """Colours are CSS variables, which the page looks up for the current theme."""
    rules = {
        "node": {
            **node_style("paper", "muted", 1.6),
            "shape": "ellipse",
            "width": "data(width)",
            "height": "data(height)",
            "label": "data(label)",
            "color": colour("ink"),
            "font-size": FONT_SIZE,
            "font-family": "Helvetica, Arial, sans-serif",
            "text-valign": "center",
            "text-wrap": "wrap",
            "overlay-opacity": 0,
        },
        "node.pill": {"shape": "round-rectangle"},
        "node.circle": {"font-size": FONT_SIZE + 3},
        **{f"node.{name}": style for name, style in NODE_STYLES.items()},
        "node.cursor": {"overlay-color": colour("assumed"), "overlay-opacity": 0.25, "overlay-padding": 5},
        "edge": {
            "curve-style": "straight",
            "overlay-opacity": 0,
            "underlay-color": colour("assumed"),
            "underlay-padding": 9,
            "font-size": FONT_SIZE - 2,
            "color": colour("ink"),
            "text-background-color": colour("paper"),
            "text-background-opacity": 0.9,
            "text-background-padding": 1,
            "source-text-offset": 32,
            "target-text-offset": 32,
        },
        **{f"edge.{kind}": _stroke(stroke) for kind, stroke in STROKES.items()},
        # In a large graph, what is left to decide keeps its width on screen, so that it stands out.
        "edge.bold": {"width": "var(--mv-bold)", "z-index": 3},
        "edge.forward": {"target-arrow-shape": "triangle"},
        "edge.backward": {"source-arrow-shape": "triangle"},
        "edge.share": {
            "width": "mapData(share, 0.5, 1, 2, 7)",
            "line-color": f"mapData(share, 0.5, 1, {colour('undecided')}, {colour('clique')})",
            "source-arrow-color": colour("clique"),
            "target-arrow-color": colour("clique"),
            "arrow-scale": 1,
            "line-opacity": 0.55,
        },
        "edge.share-forward": {"target-arrow-shape": "vee", "target-label": "data(note)"},
        "edge.share-backward": {"source-arrow-shape": "vee", "source-label": "data(note)"},
        "edge.foreign": {
            "source-arrow-shape": "data(start)",
            "target-arrow-shape": "data(end)",
        },
        "edge.faint": {"line-opacity": 0.35},
        "edge.figured": {"label": "data(note)", "color": colour("muted"), "font-weight": "bold"},
        "edge.twofold": {"curve-style": "bezier"},
        "edge.lit": {"underlay-opacity": 0.25},
        "edge.hover": {"underlay-opacity": 0.15},
        "edge.cursor": {"underlay-opacity": 0.4},
    }
    return [{"selector": selector, "style": style} for selector, style in rules.items()]


def kinds(session: Session) -> dict[Arc, str]:
    if session.document.fault:
        return {}
    return session.cached_for_knowledge(
        "kinds", lambda: arrow_kinds(session.known, session.among), session.view.part
    )


def is_large(session: Session) -> bool:
    return len(session.on_show.vertices) > LEGIBLE_NODES


def drawn(session: Session, *layers: Mapping[Arc, str]) -> DrawnGraph:
    return DrawnGraph(session.graph, layouts.centres(session), session.on_show.edges, *layers)


def scene(session: Session) -> dict[str, Any]:
    """The elements, as they look with no knowledge."""
    graph, plain, source = session.graph, drawn(session), session.document.drawn
    foreign = {(graph.index[a], graph.index[b]): mark for a, mark, b in source.foreign} if source else {}
    elements: list[dict[str, Any]] = []
    named = _named_from_afar(session)
    for v, (label, centre, (width, height)) in plain.nodes.items():
        data = {"id": f"n{v}", "vertex": v, "label": label, "width": width, "height": height}
        position = {"x": centre.real, "y": centre.imag}
        classes = ("circle" if width == height else "pill") + (" hub" if v in named else "")
        elements.append({"data": data, "position": position, "classes": classes})
    for edge in plain.edges:
        u, v = edge.ends
        data = {"id": f"e{u}-{v}", "source": f"n{u}", "target": f"n{v}", "ends": [u, v]}
        classes = _classes(edge)
        if is_large(session) and edge.kind == "undecided":
            classes += " bold"
        if mark := foreign.get((u, v)) or foreign.get((v, u), "")[::-1]:
            data |= {"start": FOREIGN_ENDS[mark[0]], "end": FOREIGN_ENDS[mark[-1]]}
            classes += " foreign"
        elements.append({"data": data, "classes": f"{classes} twofold" if v in graph.parents[u] else classes})
    # The page fits the graph afresh when the frame changes.
    frame = f"{id(session.document.origin)} {hash(session.view.part)}"
    key, tiers = f"{id(graph)} {hash(tuple(session.on_show.edges))}", columns.shown(session)
    if tiers:  # here Python moves nodes too, as when one is dropped where it cannot stay
        frame, key = f"{frame} {hash(tiers)}", f"{key} {hash(tuple(plain.nodes.values()))}"
    return {
        "key": f"{frame} {key}",
        "bands": columns.for_the_canvas(tiers) if tiers else None,
        "frame": frame,
        "margin": 0 if is_large(session) or not any(graph.neighbours) else FRAME,  # the room for hulls
        "elements": elements,
        "large": len(graph.nodes) > LEGIBLE_NODES,  # so names show only at a size that can be read
    }


def _named_from_afar(session: Session) -> set[int]:
    """Choose the nodes of a large graph that keep their names at any zoom: hubs, and one that was found."""
    degrees = Counter(v for edge in session.on_show.edges for v in edge)
    least = HUB_DEGREE * degrees.total() / max(1, len(degrees))
    return {v for v, degree in degrees.most_common(MOST_HUBS) if degree >= least} | _found(session)


def _found(session: Session) -> set[int]:
    part = session.view.part
    return (
        set(session.graph.vertices(part.nodes)) if part.kind == "around" and len(part.nodes) == 1 else set()
    )


def marks(session: Session, overlay: Overlay) -> dict[str, Any]:
    """How the elements differ from the scene just now."""
    document, graph = session.document, session.graph
    arrows = {arc: kind for arc, kind in kinds(session).items() if overlay.implied or kind != "implied"}
    if session.editing:
        arrows = {}
    now, faulty = (
        drawn(session, arrows, overlay.arrows),
        graph.arcs(document.fault.edges if document.fault else ()),
    )
    styles = dict.fromkeys(_found(session), "found")
    styles |= {graph.index[node]: "intervened" for step in document.steps for node in step.targets}
    styles |= {v: "conflict" for arc in faulty for v in arc} | dict(overlay.nodes)
    added = dict.fromkeys(map(frozenset, faulty), "conflict") | dict.fromkeys(
        map(frozenset, overlay.lit), "lit"
    )

    changes: dict[str, Any] = {f"n{v}": {"add": style} for v, style in styles.items() if v in now.nodes}
    for edge in now.edges:
        u, v = edge.ends
        change: dict[str, Any] = (
            {} if edge.kind in ("undecided", "compelled") else {"classes": _classes(edge)}
        )
        for arc, way in (((u, v), "share-forward"), ((v, u), "share-backward")):
            if share := overlay.shares.get(arc):
                classes = f"undecided share {way if share > 0.5 else ''}"
                change = {"classes": classes, "data": {"share": share, "note": percent(share)}}
        if frozenset(edge.ends) in added:
            change["add"] = added[frozenset(edge.ends)]
        if (
            figure := overlay.faint.get((u, v), overlay.faint.get((v, u)))
        ) is not None and "data" not in change:
            change["add"] = f"{change.get('add', '')} faint {figure and 'figured'}".strip()
            change["data"] = {"note": figure}
        if change:
            changes[f"e{u}-{v}"] = change
    return {
        "changes": changes,
        "badges": {f"n{v}": text for v, text in overlay.badges.items() if v in now.nodes},
        "captions": {f"n{v}": text for v, text in overlay.captions.items() if v in now.nodes},
        "dotted": list(overlay.dotted),
        "editing": session.editing,
        "assumable": not (session.editing or document.in_challenge or document.in_exercise),
    }


def _classes(edge: DrawnEdge) -> str:
    ways = ["forward" if arc == edge.ends else "backward" for arc in edge.arrows]
    return " ".join([edge.kind, *ways])
