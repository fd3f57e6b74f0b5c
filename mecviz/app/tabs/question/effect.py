"""Does x affect y? The answer, its cases, and the experiment that would tell most."""

from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from mecviz.app.frame import glossary
from mecviz.app.graph.assumptions import take_steps
from mecviz.app.runtime.html import (
    action,
    between,
    button,
    cells,
    does,
    h,
    joined,
    link,
    more_rows,
    number,
    table,
)
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import FIRST_ROWS, Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.experiments import challenge, running
from mecviz.app.tabs.experiments.view import ExperimentsView
from mecviz.app.tabs.question import asking, measurements
from mecviz.app.tabs.question.view import QuestionView
from mecviz.core.questions import answers
from mecviz.core.questions.question import Case, Fit, Largest, Question
from mecviz.errors import MecvizError, TooHard
from mecviz.pausing import Paused
from mecviz.text import arrow

FIRST_CASES = 8
MOST_ARROWS = 5
ADVISED_AT_ONCE = 40  # edges; in a larger graph the answer does not wait for the ranking


def answer(session: Session) -> Panel:
    session.known.remaining()
    if not (question := asking.effect(session)):
        return Panel(
            h(
                "p.faint",
                "Choose a cause and an effect" if session.editing else "Tap a cause and then an effect",
                ", to see in how many DAGs the one affects the other.",
            )
        )
    return Panel(lambda: _answer(session, question), _overlay(session, question))


def _cases(session: Session, question: Question) -> Largest:
    return question.largest(FIRST_CASES + (session.view.rows - FIRST_ROWS) // 4)


def _answer(session: Session, question: Question) -> Iterator[Markup]:
    verdict, detail = answers.answer(question)
    sentence = h("p.verdict", h("b", verdict), " ", detail)
    try:
        body = joined(sentence, _table(session, question))
    except Paused:
        yield joined(sentence, h("p.faint", "The cases are not worked out yet."))
        raise
    advised: dict[str, Any] = session.cached_for_knowledge(
        "advised", dict, (question, session.document.excluded)
    )
    if not advised and session.graph.edge_count > ADVISED_AT_ONCE:
        yield joined(body, h("p.note.faint", "The best experiment is not worked out yet."))
    advised["line"] = _advice(session, question)
    yield joined(body, h("p.note", advised["line"]))


def _table(session: Session, question: Question) -> Markup:
    (cases, rest), data = _cases(session, question), session.document.data
    fit, remark = None, ""
    if data:
        try:
            fit = session.cached_for_knowledge("fit", lambda: question.fit(data, cases), (data, cases))
            remark = f"{fit.sample.note} {answers.CAVEAT}"
        except (MecvizError, ImportError) as error:
            remark = measurements.refusal(error)
    headings = [
        "If",
        glossary.term(session, "adjust", "Adjust for"),
        *(["Estimate (95%)"] if fit else []),
        "DAGs",
    ]
    rows = [_row(session, i, case, cases[0].count, fit) for i, case in enumerate(cases)]
    return joined(
        h(
            "div.scroll",
            bool(rows) and table(headings, rows, classes="cases"),
            rest > 0
            and h(
                "p.faint",
                answers.the_rest(rest, question.count),
                " ",
                bool(rows) and more_rows(session, "Show more"),
            ),
            h(
                "p.faint",
                bool(rows) and "Choose a row to see it on the graph. ",
                measurements.control(session, "estimates"),
            ),
        ),
        bool(remark) and h("p.small.remark", remark, classes="faint" if fit else "warning"),
    )


def _row(session: Session, index: int, case: Case, largest: int, fit: Fit | None) -> Markup:
    chosen, estimate = index == QuestionView.of(session).case, []
    if fit:
        value, interval = answers.figures(fit.estimates[case])
        estimate = [[value, bool(interval) and h("span.faint", f" ({interval})")]]
    choice = None if chosen else index
    condition = [
        link(_arrows(case), pick_case, choice, aria_pressed=chosen, classes="plain"),
        chosen
        and bool(case.arcs)
        and not session.document.in_challenge
        and [" ", button("Assume", assume_case, index)],
    ]
    adjustment = h("span", answers.adjustment(case, 4), classes=not case.affects and "faint")
    bar = h(
        "span.amount",
        style=f"width: {max(0.2, 4 * (case.count / largest)):.2f}em",
        classes=case.affects and "affects",
    )
    return h(
        "tr",
        cells(condition, adjustment, *estimate, [bar, number(case.count, 6)]),
        classes=chosen and "chosen",
        **does(pick_case, choice),
    )


def _arrows(case: Case) -> list[Any]:
    words: list[Any] = [h("span.set", arrow(pair)) for pair in case.arcs[:MOST_ARROWS]]
    if len(case.arcs) > MOST_ARROWS:
        words.append(f"and {len(case.arcs) - MOST_ARROWS:,} more")
    return between(", ", words) or ["always"]


def _overlay(session: Session, question: Question) -> Overlay | None:
    chosen = QuestionView.of(session).case
    if chosen is None:
        return None
    case, graph = _cases(session, question).cases[chosen], session.graph
    decided, held = set(session.known.closure(session.among).arcs), graph.vertices(case.adjust or ())
    return Overlay(
        {arc: "shown" for arc in case.known.closure(session.among).arcs if arc not in decided},
        graph.arcs(case.paths),
        dict.fromkeys(held, "held"),
        captions=dict.fromkeys(held, "adjust"),
        legend="this case",
        lit_legend="causal path",
    )


def _advice(session: Session, question: Question) -> list[Any]:
    if question.identified:
        return [answers.no_experiment_needed(question)]
    if challenge.playing(session):
        return ["In the challenge, the choice of experiment is yours."]
    graph, excluded = session.graph, session.document.excluded

    def do(node: object) -> Markup:
        return h(
            "b",
            link(f"do({node})", plan_experiment, graph.index[node], classes="experiment")
            if "experiments" in session.panels
            else f"do({node})",
        )

    words = [do(question.x), " would settle it. "] if question.x not in excluded else []
    try:
        best = next(
            (row for row in asking.useful_experiments(session, question) if row.node != question.x), None
        )
    except TooHard:
        return [*words, "The other experiments have too many outcomes to rank."]
    if not best:
        return [*words, f"No {'other' if words else 'allowed'} experiment tells anything about it."]
    if question.settled_by(best.node):
        return [*words, "So would ", do(best.node), "."] if words else [do(best.node), " would settle it."]
    return [
        *words,
        bool(words) and "Failing that, ",
        do(best.node),
        " tells most",
        best.outcomes is None and ", by an estimate",
        ".",
    ]


@action
def pick_case(session: Session, index: int | None) -> None:
    QuestionView.set(session, case=index)


@action
def assume_case(session: Session, index: int) -> None:
    question = asking.effect(session)
    assert question
    case = _cases(session, question).cases[index]
    take_steps(session, case.known.steps, f"Assuming {answers.condition(case, 3)}")


@action
def plan_experiment(session: Session, v: int) -> None:
    session.tab = "experiments"
    ExperimentsView.set(session, about=True)
    running.preview(session, session.graph.nodes[v])
