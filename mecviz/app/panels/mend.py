"""Mend: the edges that keep a graph from standing for a class, each with the ways to change it."""

from markupsafe import Markup

from mecviz.app import mending
from mecviz.app.html import Panel, action, button, cells, h, joined, more, table
from mecviz.app.session import Session
from mecviz.graphs.basics import Arc


def mend(session: Session) -> Panel:
    fault, view = session.document.fault, session.view
    assert fault
    edges = list({frozenset(arc): arc for arc in session.graph.arcs([*view.mending, *fault.edges])}.values())
    rows = [_row(session, arc) for arc in edges[: view.rows]]
    html = joined(
        h("p", "Change or drop an edge, and the graph is checked again. Tap any other edge to list it here."),
        h(
            "div.scroll",
            table(["Edge", "Change it to"], rows, classes="mend"),
            more(session, len(edges) - len(rows), "edge"),
        ),
    )
    return Panel(html)


def _row(session: Session, arc: Arc) -> Markup:
    (u, v), graph, drawn = arc, session.graph, session.document.drawn
    assert drawn
    a, b = graph.pair(arc)
    foreign = [f"{x} {mark} {y}" for x, mark, y in drawn.foreign if {x, y} == {a, b}]
    present = {"->": u in graph.parents[v], "<-": v in graph.parents[u], "--": v in graph.neighbours[u]}
    marks = [mark for mark in present if present[mark]]
    text = foreign[0] if foreign else f"{a} {' '.join(mending.MARKS[mark] for mark in marks)} {b}"
    choices = [
        button(
            sign,
            mend_edge,
            u,
            v,
            mark,
            disabled=marks == [mark] and not foreign,
            aria_label=f"{a} {sign} {b}",
        )
        for mark, sign in mending.MARKS.items()
        if u != v or mark == "drop"
    ]
    return h("tr", cells(text, h("span.switch", choices)))


@action
def mend_edge(session: Session, u: int, v: int, mark: str) -> None:
    mending.mend(session, *session.graph.pair((u, v)), mark)
