"""Edges: how many DAGs each direction of each undecided edge would leave."""

from dataclasses import dataclass

from markupsafe import Markup

from mecviz.app.graph import assumptions
from mecviz.app.runtime.html import action, cells, checkbox, h, joined, link, more, number, table
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session, ViewState
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.counting.shares import directions
from mecviz.graphs.basics import Arc
from mecviz.text import arrow, percent


@dataclass(frozen=True)
class EdgesView(ViewState):
    shaded: bool = False


def edges(session: Session) -> Panel:
    total, shaded = session.known.remaining(), EdgesView.of(session).shaded
    counts = session.cached_for_knowledge("edges", lambda: _undecided(session), session.view.part)
    rows = [_row(session, arc, count, total) for arc, count in list(counts.items())[: session.view.rows]]
    drawn = "" if session.view.part.kind == "whole" else " that is drawn"
    html = joined(
        h(
            "div.scroll",
            table(["Assume", "leaves", "", "leaves", "Assume"], rows, classes="edges")
            if rows
            else h("p.faint", f"Every edge{drawn} is decided."),
            more(session, len(counts) - len(rows), "edge"),
        ),
        h(
            "div.bar.note",
            h("span", "A share is a probability only if all DAGs are equally likely."),
            checkbox("Shade the graph", shaded, shade),
        ),
    )
    shares = {arc: count / total for arc, count in counts.items()}
    return Panel(html, Overlay(shares=shares) if shaded else None)


def _undecided(session: Session) -> dict[Arc, int]:
    """The likelier direction of each undecided edge that is drawn, the most even edge first."""
    known = session.known
    counter, total = known.cpdag.counter, known.count()
    drawn, counts = set(session.on_show.edges), {}
    with known.working():
        for tally in counter.tallies(known.arcs):
            if not session.on_show.vertices.isdisjoint(tally.flowers.tree.home):
                own = tally.count
                for u, v, dags in directions(tally, counter.adjacent):
                    if 0 < dags < own and (u, v) in drawn:
                        counts[(u, v) if 2 * dags >= own else (v, u)] = max(dags, own - dags) * (total // own)
    return dict(sorted(counts.items(), key=lambda item: item[1]))


def _row(session: Session, arc: Arc, count: int, total: int) -> Markup:
    pair, share = session.known.cpdag.pair(arc), count / total
    split = h(
        "span.split",
        h("span", style=f"width: {share:.1%}"),
        title=f"{percent(share)} against {percent(1 - share)}",
    )
    one, other = link(arrow(pair), assume, *arc), link(arrow(pair[::-1]), assume, *arc[::-1])
    return h("tr", cells(one, number(count), split, number(total - count), other))


@action
def assume(session: Session, u: int, v: int) -> None:
    assumptions.orient(session, *session.known.cpdag.pair((u, v)))


@action
def shade(session: Session, shaded: bool) -> None:
    EdgesView.set(session, shaded=shaded)


EDGES = Tab("edges", "Edges", edges)
