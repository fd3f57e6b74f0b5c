"""Which edges are in doubt: faint on the graph, and listed under Data."""

from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from markupsafe import Markup

from mecviz.app.doubt import working
from mecviz.app.runtime.html import cells, h, joined, more, table
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.core.learned.doubt import HALVES, Uncertainty
from mecviz.document.learned.wording import SURE, in_percent
from mecviz.graphs.basics import Arc
from mecviz.text import arrow, linked

LIKELY_ENOUGH = 0.25  # from which a pair with no edge gets a dotted one
MOST_DOTTED = 4
MOST_FIGURES = 3  # on the graph; the list has them all


class EdgesInDoubt(NamedTuple):
    """The shares of the draws, for the edges that are drawn, and for pairs that have none."""

    arrows: dict[Arc, float]  # that have the arrow as it is drawn
    lines: dict[Arc, float]  # that have an undecided edge, in either direction
    absent: dict[Arc, float]


def in_doubt(session: Session, doubt: Uncertainty) -> EdgesInDoubt:
    def find() -> EdgesInDoubt:
        graph, current, dags = session.graph, session.known.current(), doubt.work_out()
        arrows = {arc: dags.arrow(*arc) for arc in graph.arcs(current.directed)}
        lines = {edge: dags.joined(*edge) for edge in graph.arcs(current.undirected)}
        apart = (pair for pair in combinations(range(len(graph.nodes)), 2) if not graph.adjacent(*pair))
        absent = {pair: share for pair in apart if (share := dags.joined(*pair)) >= LIKELY_ENOUGH}
        return EdgesInDoubt(
            {arc: share for arc, share in arrows.items() if share < SURE},
            {edge: share for edge, share in lines.items() if share < SURE},
            dict(sorted(absent.items(), key=lambda item: -item[1])),
        )

    return session.cached_for_knowledge("edges in doubt", find, doubt)


def marked(session: Session, overlay: Overlay) -> Overlay:
    """Make the edges in doubt faint, and add the likeliest that the class lacks."""
    if not (doubt := working.ready(session)):
        return overlay
    arrows, lines, absent = in_doubt(session, doubt)
    faint = arrows | lines
    figures = {arc: _figure(doubt, faint[arc]) for arc in sorted(faint, key=faint.__getitem__)[:MOST_FIGURES]}
    return replace(overlay, faint=dict.fromkeys(faint, "") | figures, dotted=list(absent)[:MOST_DOTTED])


def listing(session: Session, doubt: Uncertainty) -> Markup:
    """List them, the least sure first."""
    (arrows, lines, absent), pair = in_doubt(session, doubt), session.graph.pair
    entries = [(share, arrow(pair(arc))) for arc, share in arrows.items()]
    entries += [(share, linked(pair(edge), "—")) for edge, share in lines.items()]
    entries.sort()
    entries += [
        (share, f"{linked(pair(ends), '—')}, which this class lacks") for ends, share in absent.items()
    ]
    measure = "Probability" if doubt.exact else "Half-samples"
    if not entries:
        sure = (
            "has a probability of 95% or more"
            if doubt.exact
            else f"is in {SURE:.0%} of {HALVES} half-samples"
        )
        return h("p", f"Each edge {sure}.")
    rows = [h("tr", cells(words, _figure(doubt, share))) for share, words in entries[: session.view.rows]]
    return joined(
        table(["Edges in doubt", measure], rows, classes="doubted"),
        more(session, len(entries) - len(rows), "edge"),
    )


def _figure(doubt: Uncertainty, share: float) -> str:
    return in_percent(share) if doubt.exact else f"{round(HALVES * share)} of {HALVES}"
