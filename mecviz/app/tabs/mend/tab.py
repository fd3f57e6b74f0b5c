"""Mend: the fewest edits that give a class, each with the count that it would leave."""

from markupsafe import Markup

from mecviz.app.graph import editing
from mecviz.app.runtime.html import action, cells, h, joined, link, more, number, table
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.core.repairs import Edit, Repairs, edited, repairs
from mecviz.document.editing import as_drawn, redrawn
from mecviz.errors import TooHard
from mecviz.pausing import checkpoint
from mecviz.text import counted, listed

BY_HAND = "Or tap an edge of the graph to change it yourself."
FEWEST_CHECKS = 12  # of the whole graph, however small the budget is beside it


def mend(session: Session) -> Panel:
    ways, fewest, complete = found(session)
    if not ways:
        text = f"This takes at least {counted(fewest, 'edit')}, and no repair was found within the budget."
        return Panel(h("p", text, " Tap a red edge to change it, and the graph is checked again."))
    size = "One edit gives a class" if fewest == 1 else f"It takes {fewest} edits to get a class"
    rows = [_row(session, i, way) for i, way in enumerate(ways[: session.view.rows])]
    return Panel(
        joined(
            h("p", h("b", size), f", in {counted(len(ways), 'way')}", "." if complete else " or more."),
            h(
                "div.scroll",
                table(["Change", "DAGs"], rows, classes="mend"),
                more(session, len(ways) - len(rows), "way"),
            ),
            h("p.note.faint", "Only the data, or what you know, can say which is right. ", BY_HAND),
        )
    )


def found(session: Session) -> Repairs:
    document = session.document
    graph = document.graph
    budget = max(document.class_or_fault.budget, FEWEST_CHECKS * graph.edge_count)
    return session.cached("repairs", lambda: repairs(as_drawn(document), graph, budget), graph)


def _row(session: Session, index: int, way: tuple[Edit, ...]) -> Markup:
    document = session.document
    counts: dict[int, int | None] = session.cached("repaired counts", dict, document.class_or_fault)
    if index not in counts:
        checkpoint()
        try:
            repaired = redrawn(document, edited(as_drawn(document), way), [edit[:2] for edit in way])
            counts[index] = repaired.document.known.count()
        except TooHard:
            counts[index] = None
    words = [f"{_verb(session, edit)} {editing.edge_in_words(edit)}" for edit in way]
    left = counts[index]
    edits = [(session.graph.index[a], session.graph.index[b], mark) for a, b, mark in way]
    return h("tr", cells(link(listed(words, 12), repair, edits), "?" if left is None else number(left)))


def _verb(session: Session, edit: Edit) -> str:
    if edit.mark == "drop":
        return "drop"
    graph = session.graph
    return "set" if graph.adjacent(graph.index[edit.a], graph.index[edit.b]) else "add"


@action
def repair(session: Session, edits: list[tuple[int, int, str]]) -> None:
    if session.document.fault:  # a double click has mended it with its first
        editing.apply(session, [Edit(*session.graph.pair((u, v)), mark) for u, v, mark in edits])


MEND = Tab("mend", "Mend", mend, needs_a_class=False)
