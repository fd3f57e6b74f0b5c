"""Recording a real experiment on several targets, by directing the edges that it cut."""

from mecviz.app.graph.assumptions import refuse_in_challenge
from mecviz.app.runtime.html import action, does, dropdown, h, joined, more
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.experiments import marks, running
from mecviz.app.tabs.experiments.bench import recording
from mecviz.app.tabs.experiments.view import Directing, ExperimentsView
from mecviz.core.lab import results
from mecviz.errors import MecvizError
from mecviz.text import counted, linked

SIGNS = {"unknown": "—", "out": "→", "in": "←"}
QUESTION = "Which way does each edge point? With several targets, what changed does not tell."


def panel(session: Session, bench: Directing) -> Panel:
    graph = session.graph
    targets, arcs = graph.vertices(bench.targets), set(graph.arcs(bench.arrows))
    edges = [(v, u) for v in targets for u in sorted(graph.neighbours[v].difference(targets))]
    choices = [
        dropdown(
            {way: linked(graph.pair((v, u)), sign) for way, sign in SIGNS.items()},
            "out" if (v, u) in arcs else "in" if (u, v) in arcs else "unknown",
            aria_label=f"The edge between {graph.nodes[v]} and {graph.nodes[u]}",
            **does(direct_edge, v, u),
        )
        for v, u in edges[: session.view.rows]
    ]
    refused, shown = None, {}
    try:
        result = session.cached_for_knowledge(
            "directed", lambda: results.record_arrows(session.known, targets, bench.arrows, True), bench
        )
        silent = len(edges) - len(arcs)
        remark = f" It says nothing of {counted(silent, 'edge')}." if silent else ""
        outlook = recording.consequence(session, result, "That leaves ", remark)
        shown = marks.where_new(session, list(arcs))
    except MecvizError as refusal:
        refused, outlook = refusal, h("p", str(refusal), classes="warning" if arcs else "faint")
    body = joined(
        h("p", QUESTION if edges else "No undirected edge has just one end among these targets."),
        h("div.directions", choices),
        more(session, len(edges) - len(choices), "edge"),
        bool(edges) and outlook,
    )
    overlay = Overlay(shown, nodes=dict.fromkeys(targets, "aimed"), legend="this result")
    return Panel(recording.framed(session, bench.targets, body, refused), overlay)


@action
def direct_result(session: Session) -> None:
    """The arrows start from the bar that is chosen, if one is."""
    refuse_in_challenge(session)
    view = ExperimentsView.of(session)
    arcs = () if view.outcome is None else running.joint_outcomes(session, view.targets)[0][view.outcome][0]
    ExperimentsView.set(session, bench=Directing(view.targets, frozenset(map(session.graph.pair, arcs))))


@action
def direct_edge(session: Session, target: int, other: int, way: str) -> None:
    if isinstance(bench := ExperimentsView.of(session).bench, Directing):
        a, b = session.graph.pair((target, other))
        chosen = {"out": [(a, b)], "in": [(b, a)]}.get(way, [])
        arrows = bench.arrows.difference([(a, b), (b, a)]).union(chosen)
        ExperimentsView.set(session, bench=bench._replace(arrows=arrows))
