"""Place the nodes on show. Undo moves none of them, so a layout goes into all of the history."""

from dataclasses import replace

from mecviz.app.graph import columns
from mecviz.app.graph.parts import LEGIBLE_NODES
from mecviz.app.runtime.session import Session
from mecviz.core.marked import Node, Point
from mecviz.document.document import IN_TIERS, WHOLE, Document, Part
from mecviz.figures.drawn_graph import laid_out
from mecviz.figures.layout.tiers import is_in_columns, place_in_columns

KEPT_LAYOUTS = 20


def centres(session: Session) -> dict[int, Point]:
    """Return the nodes' centres, laying the part out the first time that it is on show."""
    graph, document, part = session.graph, session.document, laid_out_part(session)
    layout, nodes = document.layouts.get(part, {}), graph.nodes
    if (tiers := columns.shown(session)) and not is_in_columns(layout, tiers.columns):
        layout = place_in_columns(tiers.columns, map(graph.pair, session.on_show.edges))
        move(session, layout)
    elif any(nodes[v] not in layout for v in session.on_show.vertices):
        vertices, edges = session.on_show if part == session.view.part else session.parts.subgraph(part)
        # A part of a graph that can be drawn whole is clearer with a layout of its own.
        placed = not session.parts.fits(WHOLE) and all(nodes[v] in document.positions for v in vertices)
        layout = laid_out(
            graph, vertices, edges, layout or (document.positions if placed or part == WHOLE else {})
        )
        move(session, layout)
    return {v: layout[nodes[v]] for v in sorted(session.on_show.vertices)}


def move(session: Session, places: dict[Node, Point]) -> None:
    origin, part = session.document.origin, laid_out_part(session)

    def moved(document: Document) -> Document:
        if document.origin is not origin or not document.graph.index.keys() >= set(part.nodes):
            return document
        layouts = dict(document.layouts)
        own = {node: point for node, point in places.items() if node in document.graph.index}
        layouts[part] = {**layouts.pop(part, {}), **own}
        if len(layouts) > KEPT_LAYOUTS:
            del layouts[next(old for old in layouts if old.nodes)]
        return replace(document, layouts=layouts)

    session.amend(moved)


def pointed_at(x: float, y: float) -> Point:
    """Round the point, since further digits would only lengthen a link."""
    return round(float(x), 1), round(float(y), 1)


def laid_out_part(session: Session) -> Part:
    """Choose the part to lay out. The nodes of a small graph stay put, whichever part is on show."""
    if columns.shown(session):
        return IN_TIERS
    small = len(session.graph.nodes) <= LEGIBLE_NODES and session.parts.fits(WHOLE)
    return WHOLE if small else session.view.part
