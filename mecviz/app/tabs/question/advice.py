"""Which experiment would settle a question, or tell most about it."""

from math import isclose
from typing import Any

from markupsafe import Markup

from mecviz.app.doubt import working
from mecviz.app.runtime.html import action, between, h, link
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.experiments import challenge, running
from mecviz.app.tabs.experiments.view import ExperimentsView
from mecviz.app.tabs.question import asking, measurements
from mecviz.core.marked import Node
from mecviz.core.questions import answers
from mecviz.core.questions.question import Question
from mecviz.document.learned.wording import is_settled
from mecviz.errors import TooHard
from mecviz.text import isolated

MOST_TIES = 3  # that are named


def advice(session: Session, question: Question) -> list[Any]:
    if question.identified:
        doubt = working.ready(session)
        if doubt and doubt.exact and not is_settled(doubt.affects(question.x, question.y)):
            return []  # the verdict names the experiment
        in_doubt = session.document.learned or measurements.rejection(session, (question.x, question.y))
        return [answers.no_experiment_needed(question, bool(in_doubt))]
    if challenge.playing(session):
        return ["In the challenge, the choice of experiment is yours."]
    allowed = question.x not in session.document.excluded
    words = [_do(session, question.x), " would settle it. "] if allowed else []
    try:
        rows = [row for row in asking.useful_experiments(session, question) if row.node != question.x]
    except TooHard:
        return [*words, "The other experiments have too many outcomes to rank."]
    if not rows:
        return [*words, f"No {'other' if words else 'allowed'} experiment tells anything about it."]
    best = rows[0]
    ties = [row.node for row in rows if isclose(row.bits or 0, best.bits or 0)]
    if question.settled_by(best.node):
        settling = _named(session, [node for node in ties if question.settled_by(node)])
        return [*words, "So would ", settling, "."] if words else [settling, " would settle it."]
    return [
        *words,
        f"If you cannot set {isolated(question.x)}, the next best" if words else "The best",
        " experiment on one node is ",
        _named(session, ties),
        best.outcomes is None and ", by an estimate",
        ".",
    ]


def _named(session: Session, nodes: list[Node]) -> list[Any]:
    names: list[Any] = [_do(session, node) for node in nodes[:MOST_TIES]]
    if len(nodes) > MOST_TIES:
        names.append(f"{len(nodes) - MOST_TIES:,} more")
    return [between(", ", names[:-1]), len(names) > 1 and " or ", names[-1]]


def _do(session: Session, node: Node) -> Markup:
    if "experiments" not in session.panels:
        return h("b", f"do({node})")
    return h("b", link(f"do({node})", plan_experiment, session.graph.index[node], classes="experiment"))


@action
def plan_experiment(session: Session, v: int) -> None:
    session.tab = "experiments"
    ExperimentsView.set(session, about=True)
    running.preview(session, session.graph.nodes[v])
