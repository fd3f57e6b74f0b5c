"""The adapter for ipycytoscape, and the only file that imports it.

ipycytoscape makes a widget of every node and edge, which costs a message each to draw, restyle or close.
So its widget stays empty here, and `static/canvas.js` hands the elements to its cytoscape.js in one batch.
"""

from typing import Any

from ipycytoscape import CytoscapeWidget

from mecviz.figures.looks import known_looks
from mecviz.figures.palette import STROKES, Stroke
from mecviz.figures.sizes import FONT_SIZE, node_size
from mecviz.graphs.basics import Arc
from mecviz.session.overlay import Overlay
from mecviz.session.state import Broken, Session
from mecviz.text import percent

SHOWN = Stroke("", "clique", 3, (2, 4))  # arrows that a panel shows, such as those of one DAG
FOREIGN_ENDS = {"<": "triangle", ">": "triangle", "o": "circle", "-": "none"}


class Canvas(CytoscapeWidget):
    def __init__(self) -> None:
        self._graphs: list[Any] = []
        super().__init__(cytoscape_layout={"name": "preset"}, cytoscape_style=[], min_zoom=0.03, max_zoom=4)
        self.add_class("mecviz-graph")

    def notify_change(self, change: Any) -> None:
        # The base class makes a Graph widget and then another, and would close neither.
        if change["name"] == "graph" and change["type"] == "change":
            self._graphs += [graph for graph in (change.get("old"), change["new"]) if hasattr(graph, "close")]
        super().notify_change(change)

    def close(self) -> None:
        for part in (*self._graphs, self.layout):
            part.close()
        super().close()


def _colour(role: str) -> str:
    return f"var(--mv-{role})"


def _stroke(stroke: Stroke) -> dict[str, Any]:
    colour = _colour(stroke.colour)
    return {
        "width": stroke.width,
        "line-color": colour,
        "source-arrow-color": colour,
        "target-arrow-color": colour,
        "arrow-scale": 1.35 if stroke.width < 3 else 1.25 if stroke.width < 4 else 1.05,
        "line-style": "dashed" if stroke.dashes else "solid",
        "line-dash-pattern": list(stroke.dashes or (1, 0)),
        "z-index": int(stroke.width),
    }


def _node(fill: str, border: str, width: float) -> dict[str, Any]:
    return {"background-color": _colour(fill), "border-color": _colour(border), "border-width": width}


def stylesheet() -> list[dict[str, Any]]:
    """Colours are CSS variables, which the page looks up for the current theme."""
    rules = {
        "node": {
            **_node("paper", "muted", 1.6),
            "shape": "ellipse",
            "width": "data(width)",
            "height": "data(height)",
            "label": "data(label)",
            "color": _colour("ink"),
            "font-size": FONT_SIZE,
            "font-family": "Helvetica, Arial, sans-serif",
            "text-valign": "center",
            "text-wrap": "wrap",
            "overlay-opacity": 0,
        },
        "node.pill": {"shape": "round-rectangle"},
        "node.circle": {"font-size": FONT_SIZE + 3},
        "node.member": _node("clique-wash", "clique", 2.5),
        "node.prefix": _node("prefix-wash", "prefix", 4),
        "node.done": _node("border", "muted", 1.6),
        "node.current": _node("assumed-wash", "assumed", 4),
        "node.best": _node("paper", "revealed", 3),
        "node.aimed": _node("revealed-wash", "revealed", 5),
        "node.intervened": {**_node("revealed-wash", "revealed", 6), "border-style": "double"},
        "node.excluded": {"border-style": "dashed", "color": _colour("muted")},
        "node.conflict": _node("conflict-wash", "conflict", 3),
        "edge": {
            "curve-style": "straight",
            "overlay-opacity": 0,
            "underlay-color": _colour("assumed"),
            "underlay-padding": 9,
            "font-size": FONT_SIZE - 2,
            "color": _colour("ink"),
            "text-background-color": _colour("paper"),
            "text-background-opacity": 0.9,
            "text-background-padding": 1,
            "source-text-offset": 32,
            "target-text-offset": 32,
        },
        **{f"edge.{kind}": _stroke(stroke) for kind, stroke in {**STROKES, "shown": SHOWN}.items()},
        "edge.forward": {"target-arrow-shape": "triangle"},
        "edge.backward": {"source-arrow-shape": "triangle"},
        # This cytoscape.js reads `.a.b` as one class, hence the joined names.
        "edge.revealed-forward": {"source-arrow-shape": "circle"},
        "edge.revealed-backward": {"target-arrow-shape": "circle"},
        "edge.share": {
            "width": "mapData(share, 0.5, 1, 2, 7)",
            "line-color": f"mapData(share, 0.5, 1, {_colour('undecided')}, {_colour('clique')})",
            "source-arrow-color": _colour("clique"),
            "target-arrow-color": _colour("clique"),
            "arrow-scale": 1,
            "line-opacity": 0.55,
        },
        "edge.share-forward": {"target-arrow-shape": "vee", "target-label": "data(note)"},
        "edge.share-backward": {"source-arrow-shape": "vee", "source-label": "data(note)"},
        "edge.foreign": {
            "source-arrow-shape": "data(start)",
            "target-arrow-shape": "data(end)",
        },
        "edge.twofold": {"curve-style": "bezier"},
        "edge.lit": {"underlay-opacity": 0.25},
        "edge.hover": {"underlay-opacity": 0.15},
        "edge.cursor": {"underlay-opacity": 0.4},
    }
    return [{"selector": selector, "style": style} for selector, style in rules.items()]


def _id(arc: Arc) -> str:
    return f"e{arc[0]}-{arc[1]}"


def scene(session: Session) -> dict[str, Any]:
    """The elements, as they look with no knowledge."""
    graph, picture, work = session.drawing.graph, session.picture, session.work
    foreign = work.source.foreign if isinstance(work, Broken) else []
    marks = {(graph.index[a], graph.index[b]): mark for a, mark, b in foreign}
    elements: list[dict[str, Any]] = []
    for v, (x, y) in picture.positions.items():
        label = str(graph.nodes[v])
        width, height = node_size(label)
        data = {"id": f"n{v}", "vertex": v, "label": label, "width": width, "height": height}
        elements.append(
            {"data": data, "position": {"x": x, "y": y}, "classes": "circle" if width == height else "pill"}
        )
    for u, v in picture.edges:
        data = {"id": _id((u, v)), "source": f"n{u}", "target": f"n{v}", "ends": [u, v]}
        classes = "compelled forward" if u in graph.parents[v] else "undecided"
        if mark := marks.get((u, v)) or marks.get((v, u), "")[::-1]:
            data |= {"start": FOREIGN_ENDS[mark[0]], "end": FOREIGN_ENDS[mark[-1]]}
            classes += " foreign"
        elements.append({"data": data, "classes": classes + " twofold" * (v in graph.parents[u])})
    return {"key": f"{id(session.drawing)} {hash(session.view.scope)}", "elements": elements}


def marks(session: Session, overlay: Overlay) -> dict[str, Any]:
    """How the elements differ from the scene just now."""
    picture, work = session.picture, session.work
    index = session.drawing.graph.index
    arrows: dict[Arc, str] = {}
    nodes: dict[int, str] = {}
    flagged = set()
    if isinstance(work, Broken):
        flagged = {*work.offending, *((v, u) for u, v in work.offending)}
        nodes = {v: "conflict" for arc in work.offending for v in arc}
    else:
        looks = session.memo("looks", lambda: known_looks(session.mec, session.drawn), session.view.scope)
        arrows = {
            (index[a], index[b]): kind
            for (a, b), kind in looks.items()
            if overlay.implied or kind != "implied"
        }
        nodes = {index[node]: "intervened" for step in work.steps for node in step.targets}
    nodes.update(overlay.nodes)
    lit = set(overlay.lit)

    changes: dict[str, dict[str, Any]] = {
        f"n{v}": {"add": look} for v, look in nodes.items() if v in picture.positions
    }
    for u, v in picture.edges:
        change: dict[str, Any] = {}
        for source in (arrows, overlay.arrows):
            ways = [
                (source[arc], way)
                for arc, way in (((u, v), "forward"), ((v, u), "backward"))
                if arc in source
            ]
            if clashing := [way for way in ways if way[0] == "conflict"]:
                ways = clashing
            if ways:
                change = {"classes": " ".join(f"{kind} {way} {kind}-{way}" for kind, way in ways)}
        for arc, way in (((u, v), " share-forward"), ((v, u), " share-backward")):
            if share := overlay.shares.get(arc):
                change = {
                    "classes": "undecided share" + way * (share > 0.5),
                    "data": {"share": share, "note": percent(share)},
                }
        extra = ["conflict"] * ((u, v) in flagged) + ["lit"] * ((u, v) in lit or (v, u) in lit)
        if extra:
            change["add"] = " ".join(extra)
        if change:
            changes[_id((u, v))] = change
    return {
        "changes": changes,
        "halo": [f"n{v}" for v in overlay.halo if v in picture.positions],
        "badges": {f"n{v}": text for v, text in overlay.badges.items() if v in picture.positions},
    }
