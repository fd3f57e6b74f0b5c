"""What the tab draws on the graph."""

from collections.abc import Collection
from itertools import islice

from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.experiments import running
from mecviz.app.tabs.experiments.view import ExperimentsView
from mecviz.core.marked import Node
from mecviz.graphs.basics import Arc

MOST_BADGES = 5
BADGES = {"worst": "left at worst", "expected": "expected left", "entropy": "bits"}


def overlay(session: Session, styles: dict[int, str], badges: dict[int, str]) -> Overlay:
    """With the targets marked, and the edges that a chosen outcome or the truth would direct.

    `badges` come best first.
    """
    view, cpdag, truth = ExperimentsView.of(session), session.known.cpdag, session.document.truth
    arcs, legend = [], ""
    if view.outcome is not None and len(view.targets) > 1:
        shown, _ = running.joint_outcomes(session, view.targets)[0][view.outcome]
        arcs, legend = list(shown), "this outcome"
    elif view.outcome is not None:
        (node,) = view.targets
        parents, _ = running.outcomes(session, node).likeliest[view.outcome]
        arcs, legend = _arcs_at(session, node, parents), "this outcome"
    elif view.truth_shown and truth and not truth.hidden:
        arcs, legend = list(cpdag.free_arcs(truth.arrows)), "the truth"
    on_show = filter(session.on_show.vertices.__contains__, badges)
    return Overlay(
        where_new(session, arcs),
        nodes=styles | dict.fromkeys(cpdag.vertices(view.targets), "aimed"),
        badges={v: badges[v] for v in islice(on_show, MOST_BADGES)},
        legend=legend,
        badge_legend=BADGES[view.by],
    )


def outcome(session: Session, node: Node, parents: Collection[Node] | None, legend: str) -> Overlay:
    """A target, with the arrows that it would get from these parents, if there is such an outcome."""
    aimed = {session.graph.index[node]: "aimed"}
    if parents is None:
        return Overlay(nodes=aimed)
    return Overlay(where_new(session, _arcs_at(session, node, parents)), nodes=aimed, legend=legend)


def _arcs_at(session: Session, node: Node, parents: Collection[Node]) -> list[Arc]:
    graph, v = session.graph, session.graph.index[node]
    return [(u, v) if graph.nodes[u] in parents else (v, u) for u in graph.neighbours[v]]


def where_new(session: Session, arcs: list[Arc]) -> dict[Arc, str]:
    decided = set() if session.known.conflict else set(session.known.closure(session.among).arcs)
    return {arc: "shown" for arc in arcs if arc not in decided}
