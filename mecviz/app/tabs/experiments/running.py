"""Choosing, running and supposing experiments, and the truth that answers them."""

from collections.abc import Iterable
from dataclasses import replace

from mecviz.app.frame.status import commit
from mecviz.app.graph.assumptions import refuse_in_challenge, take_steps
from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.experiments.challenge import announce_win, give_up, playing
from mecviz.app.tabs.experiments.view import ExperimentsView
from mecviz.core.lab import interventions
from mecviz.core.marked import Node
from mecviz.core.steps import Origin, Step
from mecviz.document import truths
from mecviz.document.document import Truth
from mecviz.errors import MecvizError
from mecviz.text import braces, counted, listed


def advice(session: Session) -> interventions.Advice:
    excluded = session.graph.vertices(session.document.excluded)
    return session.cached_for_knowledge(
        "advice", lambda: interventions.Advice(session.known, excluded), excluded
    )


def outcomes(session: Session, node: Node) -> interventions.Shown:
    v = session.graph.index[node]
    return session.cached_for_knowledge("preview", lambda: interventions.Preview(session.known, v), v).shown


@action
def aim(session: Session, v: int) -> None:
    """Choose the next experiment's target, or one more of them."""
    view, node = ExperimentsView.of(session), session.graph.nodes[v]
    others = tuple(other for other in view.targets if other != node and view.several and view.mode == "rank")
    ExperimentsView.set(session, targets=others if node in view.targets else (*others, node), outcome=None)
    if not playing(session):
        ExperimentsView.set(session, mode="rank")


def preview(session: Session, node: Node) -> None:
    cpdag = session.known.cpdag
    ExperimentsView.set(session, mode="rank", targets=cpdag.names([cpdag.vertex(node)]), outcome=None)


def run(session: Session, targets: Iterable[Node]) -> None:
    truth, vertices = _some_truth(session), _allowed(session, targets)
    document = session.document
    if document.in_challenge and not playing(session):
        raise MecvizError("The hidden DAG has been found. Start another puzzle, or Reset.")
    if document.in_challenge and len(vertices) != 1:
        raise MecvizError("In the challenge an experiment has one target.")
    after = interventions.after_experiment(session.known, vertices, truth.arrows)
    names = listed(session.graph.names(vertices), 4)
    commit(session, replace(document, class_or_fault=after), f"Intervening on {names}")
    ExperimentsView.set(session, targets=())
    if document.in_challenge and after.count() == 1:
        announce_win(session)


def suppose(session: Session, node: Node, parents: Iterable[Node]) -> None:
    refuse_in_challenge(session)
    cpdag, (v,) = session.known.cpdag, _allowed(session, [node])
    node, above = cpdag.nodes[v], set(cpdag.vertices(parents))
    arcs = tuple(cpdag.pair((u, v) if u in above else (v, u)) for u in sorted(cpdag.neighbours[v]))
    after = session.known.then([Step(Origin.SUPPOSED, arcs, targets=(node,))])
    if above - cpdag.neighbours[v] != cpdag.parents[v] or after.conflict:
        raise MecvizError(f"In no remaining DAG does {node} have the parents {braces(cpdag.names(above))}.")
    take_steps(session, after.steps, f"Supposing that {node} has the parents {braces(cpdag.names(above))}")
    ExperimentsView.set(session, targets=())


def exclude(session: Session, nodes: Iterable[Node]) -> None:
    refuse_in_challenge(session)
    excluded = session.known.cpdag.names(session.graph.vertices(nodes))
    session.change(replace(session.document, excluded=excluded))
    ExperimentsView.set(
        session, targets=tuple(node for node in ExperimentsView.of(session).targets if node not in excluded)
    )
    session.say(
        f"{listed(excluded)} cannot be manipulated." if excluded else "Every node can be manipulated."
    )


def draw_truth(session: Session, seed: int) -> None:
    refuse_in_challenge(session)
    session.change(truths.with_truth(session.document, seed=seed))
    ExperimentsView.set(session, truth_shown=False)
    left = counted(session.known.count(), "DAG")
    session.say(f"The truth is now a hidden, uniform draw from the {left} left.")


@action
def reveal(session: Session, shown: bool = True) -> None:
    if shown and _some_truth(session).hidden:
        if session.document.challenge:
            give_up(session)
        else:
            session.change(truths.revealed(session.document))
        session.say("The truth is revealed.")
    ExperimentsView.set(session, truth_shown=shown, mode="rank", outcome=None)


def compare(session: Session, truths: int, seed: int) -> None:
    refuse_in_challenge(session)
    ExperimentsView.set(session, mode="compare", comparing=(truths, seed))
    comparison(session)  # refuses a bad plan now


def comparison(session: Session) -> interventions.Comparison | None:
    known, plan = session.known, ExperimentsView.of(session).comparing
    excluded = session.graph.vertices(session.document.excluded)
    if plan is None:
        return None
    return session.cached_for_knowledge(
        "comparison", lambda: interventions.Comparison(known, *plan, excluded), (plan, excluded)
    )


def _some_truth(session: Session) -> Truth:
    """For want of any, one is drawn, and it answers for this class from then on, whatever is undone."""
    if truth := session.document.truth:
        return truth
    graph, drawn = session.graph, truths.uniform_draw(session.known, 0)
    session.amend(lambda old: truths.with_default(old, drawn) if old.graph is graph else old)
    return drawn


def _allowed(session: Session, targets: Iterable[Node]) -> list[int]:
    vertices = session.graph.vertices(targets)
    if barred := [node for node in session.graph.names(vertices) if node in session.document.excluded]:
        raise MecvizError(f"{listed(barred)} cannot be manipulated. Include it again to intervene on it.")
    return vertices
