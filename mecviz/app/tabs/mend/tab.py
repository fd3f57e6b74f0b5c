"""Mend: the fewest edits that give a class, each with the count that it would leave."""

from markupsafe import Markup

from mecviz.app.graph import editing
from mecviz.app.runtime.html import Panel, action, cells, h, joined, link, more, number, table
from mecviz.app.runtime.session import Session
from mecviz.core.repairs import Edit, Repairs, edited, repairs
from mecviz.document.editing import as_drawn, redrawn
from mecviz.errors import TooHard
from mecviz.pausing import checkpoint
from mecviz.text import counted, listed

BY_HAND = "Or tap an edge of the graph to change it yourself."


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
    return session.kept(
        "repairs",
        lambda: repairs(as_drawn(document), document.graph, document.meaning.budget),
        document.graph,
    )


def _row(session: Session, index: int, way: tuple[Edit, ...]) -> Markup:
    document, graph = session.document, session.graph
    counts: dict[int, int | None] = session.kept("repaired counts", dict, document.meaning)
    if index not in counts:
        checkpoint()
        try:
            counts[index] = redrawn(
                document, edited(as_drawn(document), way), [e[:2] for e in way]
            ).known.count()
        except TooHard:
            counts[index] = None
    verbs = ("set " if graph.adjacent(graph.index[a], graph.index[b]) else "add " for a, b, _ in way)
    words = [
        f"{'' if edit.mark == 'drop' else verb}{editing.written(edit)}"
        for verb, edit in zip(verbs, way, strict=True)
    ]
    left = counts[index]
    return h("tr", cells(link(listed(words, 12), repair, index), "?" if left is None else number(left)))


@action
def repair(session: Session, index: int) -> None:
    editing.apply(session, found(session).ways[index])
