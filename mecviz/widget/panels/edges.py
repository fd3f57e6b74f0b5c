"""Edges: how many DAGs each direction of each undecided edge would leave."""

from markupsafe import Markup

from mecviz.counting.shares import directions
from mecviz.graphs.basics import Arc
from mecviz.session import assumptions
from mecviz.session.overlay import Overlay
from mecviz.session.state import Session
from mecviz.text import arrow, percent
from mecviz.widget.html import Panel, action, cells, checkbox, h, joined, link, number, table
from mecviz.widget.panels.tree import more


def edges(session: Session) -> Panel:
    mec = session.mec
    total = mec._remaining()
    counts = session.memo("edges", lambda: _undecided(session), session.view.scope)
    rows = [_row(session, arc, count, total) for arc, count in list(counts.items())[: session.view.rows]]
    drawn = "" if session.view.scope.kind == "whole" else " that is drawn"
    html = joined(
        h(
            "div.scroll",
            table(["Assume", "leaves", "", "leaves", "Assume"], rows, look="edges")
            if rows
            else h("p.faint", f"Every edge{drawn} is decided."),
            more(len(counts) - len(rows), "edge"),
        ),
        h(
            "div.bar.note",
            h("span", "A share is a probability only if all DAGs are equally likely."),
            checkbox("Shade the graph", session.view.shaded, shade),
        ),
    )
    shares = {arc: count / total for arc, count in counts.items()}
    return Panel(html, Overlay(shares=shares) if session.view.shaded else None)


def _undecided(session: Session) -> dict[Arc, int]:
    """The likelier direction of each undecided edge that is drawn, the most even edge first."""
    mec = session.mec
    counter, total = mec._cpdag.counter, mec.count()
    drawn, counts = set(session.picture.edges), {}
    with mec._working():
        for tally in counter.tallies(mec._arcs):
            if not session.picture.positions.keys().isdisjoint(tally.flowers.tree.home):
                own = tally.count
                for u, v, dags in directions(tally, counter.adjacent):
                    if 0 < dags < own and (u, v) in drawn:
                        counts[(u, v) if 2 * dags >= own else (v, u)] = max(dags, own - dags) * (total // own)
    return dict(sorted(counts.items(), key=lambda item: item[1]))


def _row(session: Session, arc: Arc, count: int, total: int) -> Markup:
    pair, share = session.mec._cpdag.pair(arc), count / total
    split = h(
        "span.split",
        h("span", style=f"width: {share:.1%}"),
        title=f"{percent(share)} against {percent(1 - share)}",
    )
    one, other = link(arrow(pair), assume, *arc), link(arrow(pair[::-1]), assume, *arc[::-1])
    return h("tr", cells(one, number(count), split, number(total - count), other))


@action
def assume(session: Session, u: int, v: int) -> None:
    assumptions.orient(session, *session.mec._cpdag.pair((u, v)))


@action
def shade(session: Session, shaded: bool) -> None:
    session.look(shaded=shaded)
