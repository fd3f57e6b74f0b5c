"""Data: a plot of the rows, the class's claims against them, and the way to learning a class."""

import re
from collections.abc import Iterator

from markupsafe import Markup

from mecviz.app.doubt import edges, rivals, working
from mecviz.app.runtime.html import Download, action, does, h, joined, link
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.app.tabs.data import choosing, claims, learned, rows, sources
from mecviz.app.tabs.data.rows import RowsInUse
from mecviz.app.tabs.data.scatter import Scatter, scatter
from mecviz.app.tabs.data.view import DataView
from mecviz.app.tabs.question import asking
from mecviz.core.data.columns import Data
from mecviz.core.data.fit import ClassFit
from mecviz.core.data.preparing import pooling_note
from mecviz.core.lab.world import MOST_VALUES, too_large
from mecviz.core.marked import Node
from mecviz.core.questions import verdicts
from mecviz.document.document import Simulation
from mecviz.document.learned import wording
from mecviz.document.simulation import simulated_csv, simulation_of
from mecviz.errors import MecvizError
from mecviz.learning.search import MOST_EXACT
from mecviz.text import counted


def data_tab(session: Session) -> Panel:
    view = DataView.of(session)
    if choices := view.choices:
        return Panel(lambda: choosing.versions(session, choices))
    if session.document.awaits_rows:
        return Panel(_asking_again(session))
    if len(session.graph.nodes) < 2:
        return Panel(h("p", rows.upload("Upload measurements"), " (CSV or Excel) to learn their class."))
    DataView.set(session, seen=not too_large(session.known.cpdag))
    return Panel(lambda: _versions(session), _overlay(session) if view.claim else None)


def _asking_again(session: Session) -> Markup:
    document = session.document
    name = wording.name_of_the_rows(document)
    return joined(
        h("p", wording.origin(document)),
        h(
            "p",
            "Data is never saved. ",
            rows.upload(f"Add {name} again"),
            ", and it is prepared as it was before.",
        ),
        h(
            "p.faint",
            "Or ",
            link("simulate rows", sources.simulate_rows, Simulation().rows),
            ", which give no finding.",
        ),
    )


def _overlay(session: Session) -> Overlay:
    a, b, *given = session.graph.vertices(DataView.of(session).claim)
    return Overlay(
        nodes={a: "asked", b: "asked"} | dict.fromkeys(given, "held"), captions=dict.fromkeys(given, "given")
    )


def _versions(session: Session) -> Iterator[Markup]:
    try:
        in_use = rows.in_use(session)
    except MecvizError as refusal:
        yield _no_rows(session, refusal)
        return
    around = None if DataView.of(session).all_claims else _pair(session, in_use.data)
    fit = rows.class_fit(session, in_use.data, around)
    yield _page(session, in_use, fit)


def _no_rows(session: Session, refusal: MecvizError) -> Markup:
    usual = Simulation().rows
    can_do_fewer = simulation_of(session.document).rows > usual and not too_large(session.known.cpdag)
    return joined(
        h("p", f"No rows can be simulated. {refusal}"),
        h(
            "div.bar",
            can_do_fewer and link(f"Simulate {usual} rows", sources.simulate_rows, usual),
            rows.upload("Use my own"),
        ),
    )


def _page(session: Session, in_use: RowsInUse, fit: ClassFit) -> Markup:
    """Knowledge has no bearing on most of it, so a tap finds that ready."""
    (data, own), view = in_use, DataView.of(session)
    plotted = view.claim or (*_pair(session, data), *asking.asked(session).given)
    plot = session.cached("scatter", lambda: _plot(fit, plotted), (fit, plotted))
    tested = session.cached("tested", lambda: claims.claims(session, fit), (fit, view, session.view.rows))
    is_open = not own and len(plotted) == 2 and any(session.graph.neighbours)
    cautions = rows.cautions(session, in_use)
    said = h(
        "div.said",
        bool(cautions) and h("p.warning", cautions, " ", _one_group(session, data)),
        claims.headline(fit, own),
        bool(origin := wording.origin(session.document)) and h("p", origin),
        rivals.state(session),
        (doubt := working.ready(session)) and edges.listing(session, doubt),
        rivals.listing(session),
        h("p.faint", plot.words, is_open and " That holds whichever way the arrows point."),
        tested,
        h("p.small.faint", _small_print(session, in_use)),
        not own and _seed(session),
    )
    return joined(
        _bar(session, in_use),
        h("div.evidence", plot.picture, h("div.scroll", said, tabindex=0)),
        h("div.bar.note", _footer(session, in_use)),
    )


def _pair(session: Session, data: Data) -> tuple[Node, ...]:
    """The question's, or else the ends of an edge that has columns."""
    if len(pair := asking.asked(session).pair) == 2:
        return pair

    def first_edge() -> tuple[Node, ...]:
        cpdag = session.known.cpdag
        edges = (edge for edge in (*cpdag.undirected, *cpdag.directed) if all(map(data.has, edge)))
        return next(edges, tuple(filter(data.has, cpdag.nodes))[:2])

    return session.cached("first edge", first_edge, (session.graph, data))


def _plot(fit: ClassFit, nodes: tuple[Node, ...]) -> Scatter:
    if len(nodes) < 2:
        return Scatter(Markup(), "A plot needs columns for two nodes.")
    a, b, *given = nodes
    claim = next((c for c in fit.tests.claims if {c.a, c.b} == {a, b} and c.given == set(given)), None)
    try:
        return scatter(fit.data, a, b, given, claim in fit.tests.rejected if claim else None)
    except MecvizError as refusal:
        return Scatter(Markup(), str(refusal))


def _one_group(session: Session, data: Data) -> Markup | None:
    return link("Keep one group", choosing.choose_data) if pooling_note(data, session.graph.nodes) else None


def _small_print(session: Session, in_use: RowsInUse) -> str:
    data, own = in_use
    if not own:
        return "These rows are made up from the class, so they cannot confirm it."
    flattered = verdicts.SAME_DATA if session.document.is_learned else ""
    return " ".join(
        [*data.changes, *data.notes, verdicts.CAVEAT, flattered, "Data is not saved with your work."]
    )


def _seed(session: Session) -> Markup:
    seed = simulation_of(session.document).seed
    field = h("input.number", type="number", name="world", value=seed, **does(sources.choose_world))
    return h("label.check.small", "Seed of this world", field)


def _bar(session: Session, in_use: RowsInUse) -> Markup:
    data, own = in_use
    size = counted(data.rows, "row")
    if own:
        source = [size, bool(data.name) and f" of {data.name}"]
        tools = [link("Rows and columns", choosing.choose_data), link("Remove", sources.drop_data)]
    else:
        more = min(2 * data.rows, MOST_VALUES // len(data.columns))
        source = [size, " ", rows.simulated_tag()]
        tools = [
            link("More rows", sources.simulate_rows, more, disabled=more == data.rows),
            rows.upload("Use my own"),
            link("Download", download_rows),
        ]
    return h("div.bar.sources", h("span.source", source), h("span.tools", tools))


def _footer(session: Session, in_use: RowsInUse) -> list[Markup]:
    if not in_use.own and len(session.graph.nodes) > MOST_EXACT:
        return [h("span.faint", f"The exact search for a class takes up to {MOST_EXACT} columns.")]
    learn = choosing.learn_class if in_use.own else learned.learn_from_simulation
    return [h("span", learned.own_class(session, in_use.data)), link("Learn from the data", learn)]


@action
def download_rows(session: Session) -> Download:
    stem = re.sub(r"\W+", "-", session.document.title).strip("-").lower() or "rows"
    name = f"{stem}-simulated.csv"
    session.say(f"Downloaded {name}. Its first line, behind a #, says that the rows are made up.")
    return Download(name, simulated_csv(rows.in_use(session).data).encode())


DATA = Tab(sources.TAB, "Data", data_tab, tall=True, tap_node=asking.pick_node)
