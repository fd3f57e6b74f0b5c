"""Mend: the edges that keep a graph from standing for a class, each with the ways to change it."""

from markupsafe import Markup

from mecviz.graphs.basics import Arc
from mecviz.session import opening
from mecviz.session.state import Broken, Session
from mecviz.widget.html import Panel, action, button, cells, h, joined, table
from mecviz.widget.panels.tree import more


def mend(session: Session) -> Panel:
    broken, view = session.work, session.view
    assert isinstance(broken, Broken)
    edges = list({frozenset(arc): arc for arc in (*view.mending, *broken.offending)}.values())
    rows = [_row(broken, arc) for arc in edges[: view.rows]]
    html = joined(
        h("p", "Change or drop an edge, and the graph is checked again. Tap any other edge to list it here."),
        h(
            "div.scroll",
            table(["Edge", "Change it to"], rows, look="mend"),
            more(len(edges) - len(rows), "edge"),
        ),
    )
    return Panel(html)


def _row(broken: Broken, arc: Arc) -> Markup:
    (u, v), graph = arc, broken.graph
    a, b = graph.pair(arc)
    foreign = [f"{x} {mark} {y}" for x, mark, y in broken.source.foreign if {x, y} == {a, b}]
    marks = (
        ["->"] * (u in graph.parents[v])
        + ["<-"] * (v in graph.parents[u])
        + ["--"] * (v in graph.neighbours[u])
    )
    text = foreign[0] if foreign else f"{a} {' '.join(opening.MARKS[mark] for mark in marks)} {b}"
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
        for mark, sign in opening.MARKS.items()
        if u != v or mark == "drop"
    ]
    return h("tr", cells(text, h("span.switch", choices)))


@action
def mend_edge(session: Session, u: int, v: int, mark: str) -> None:
    opening.mend(session, *session.drawing.graph.pair((u, v)), mark)
