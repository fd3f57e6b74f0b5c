"""Does x affect y? The answer, its cases, and the experiment that would tell most."""

from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from mecviz.app.doubt import probability, rivals, working
from mecviz.app.frame import glossary, opening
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
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.question import asking, measurements, own_sets, reporting
from mecviz.app.tabs.question.advice import advice
from mecviz.app.tabs.question.cases import flaws_of, in_focus, on_show, overlay, own_case
from mecviz.app.tabs.question.view import QuestionView
from mecviz.core.marked import MAX_NODES
from mecviz.core.questions import answers
from mecviz.core.questions.case import EffectCase
from mecviz.core.questions.intervals import interval_note
from mecviz.core.questions.question import CaseEstimates, Question
from mecviz.document.learned import wording
from mecviz.errors import MecvizError
from mecviz.graphs.basics import Arc
from mecviz.pausing import Paused
from mecviz.text import arrow, listed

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
    return Panel(lambda: _answer(session, question), overlay(session, question))


def _answer(session: Session, question: Question) -> Iterator[Markup]:
    doubt = working.ready(session)
    verdict, detail = wording.answer(session.document, question, doubt)
    gauge = probability.gauge(session, question)
    said = (
        joined(h("p.verdict.headline", h("b", verdict)), gauge)
        if gauge
        else h("p.verdict", h("b", verdict), " ", detail)
    )
    sentence = joined(measurements.cautions(session, (question.x, question.y)), own_sets.bar(session) or said)
    try:
        body = joined(
            sentence, _validity(session, question), _table(session, question, detail if gauge else "")
        )
    except Paused:
        yield joined(sentence, h("p.faint", "The cases are not worked out yet."))
        raise
    if own_sets.held(session) is not None:
        yield joined(body, h("p.note", _why_not(session, question)))
        return
    advised: dict[str, Any] = session.cached_for_knowledge(
        "advised", dict, (question, session.document.excluded)
    )
    if not advised and session.graph.edge_count > ADVISED_AT_ONCE:
        yield joined(body, h("p.note.faint", "The best experiment is not worked out yet."))
    advised["line"] = advice(session, question)
    yield joined(body, h("p.note", advised["line"], " ", reporting.copy_button(session, question)))


def _validity(session: Session, question: Question) -> Markup | None:
    if (held := own_sets.held(session)) is None:
        return None
    cases = dict.fromkeys([*on_show(session, question).cases, *question.largest().cases])
    lacking = [node for node in held if node in measurements.unmeasured(session)]
    return h(
        "p.verdict",
        answers.validity(question, question.trial(held, cases)),
        bool(lacking) and h("span.warning", f" Not measured: {listed(lacking)}."),
    )


def _why_not(session: Session, question: Question) -> str:
    case = in_focus(session, question)
    if not case:
        return "It is valid in every case that is listed."
    flaw = (flaws_of(session, question) or {}).get(case)
    where = f"If {answers.condition(case, 3)}: " if case.arcs else ""
    return where + (answers.why_not(flaw) if flaw else "Your set gives the true effect.")


def _table(session: Session, question: Question, opening: str) -> Markup:
    cases, rest = on_show(session, question)
    fit, remark = _estimates(session, question, cases)
    trying = own_sets.held(session) is not None
    headings = [
        "If",
        "Your set" if trying else glossary.term(session, "adjust", "Adjust for"),
        *([measurements.heading(session, "Estimate (95%)")] if fit else []),
        "DAGs",
    ]
    rows = [_row(session, question, i, cases, fit) for i in range(len(cases))]
    remarks = [answers.no_measured_set(cases), remark, wording.origin(session.document)]
    estimate = not trying and reporting.estimate(session, question, fit)
    leads = bool(opening) or question.identified  # otherwise the cases are the answer, and come first
    return h(
        "div.scroll",
        reporting.on_show(session, question),
        rivals.state(session),
        bool(opening) and h("p", opening),
        leads and estimate,
        not trying and rivals.listing(session, question),
        bool(rows) and table(headings, rows, classes="cases estimated" if fit else "cases"),
        rest > 0
        and h(
            "p.faint",
            answers.the_rest(rest, question.count),
            " ",
            bool(rows) and more_rows(session, "Show more"),
        ),
        not leads and estimate,
        own_case(session, question)
        and h("p.faint", answers.OWN_DAG_NOTE, " ", link("Keep its arrows", keep_own_arrows)),
        not own_sets.mode(session) and h("p", own_sets.ways_in(session)),
        h(
            "p.faint",
            bool(rows) and "Choose a row to see it on the graph. ",
            not trying and measurements.control(session, "estimates"),
        ),
        any(remarks)
        and h("p.small.remark", " ".join(remarks), classes="warning" if remark and not fit else "faint"),
        name=own_sets.mode(session) or None,  # a new name takes the list back to its top
    )


def _estimates(
    session: Session, question: Question, cases: tuple[EffectCase, ...]
) -> tuple[CaseEstimates | None, str]:
    """With a remark on them, or on why there are none. They are not those of a set that is being tried."""
    in_use = measurements.rows_for_figures(session)
    if not in_use or own_sets.held(session) is not None:
        return None, ""
    try:
        fit = session.cached("fit", lambda: question.fit(in_use.data, cases), (question, in_use.data, cases))
    except MecvizError as error:
        return None, str(error)
    notes = [*in_use.data.notes, *in_use.data.changes, fit.sample.note, interval_note(question, fit)]
    return fit, " ".join([*filter(None, notes), answers.CAVEAT])


def _row(
    session: Session, question: Question, index: int, cases: tuple[EffectCase, ...], fit: CaseEstimates | None
) -> Markup:
    case, chosen, estimate = cases[index], index == QuestionView.of(session).case, []
    if fit:
        value, interval = answers.figures(fit.estimates.get(case))
        estimate = [[value, bool(interval) and [" ", h("span.faint.interval", f"({interval})")]]]
    choice = None if chosen else index
    condition = [
        link(_arrows(case), pick_case, choice, aria_pressed=chosen, classes="plain"),
        case is own_case(session, question) and [" ", h("span.tag.own", answers.OWN_DAG)],
        chosen
        and bool(case.arcs)
        and not session.document.in_challenge
        and [" ", button("Assume", assume_case, session.graph.arcs(case.arcs))],
    ]
    if (flaws := flaws_of(session, question)) is None:
        adjustment = h(
            "span",
            answers.advice(case, MAX_NODES if fit else 4, estimated=bool(fit)),
            classes=not case.affects and "faint",
        )
    else:
        adjustment = h("span.failed", "✗ fails") if case in flaws else h("span.passed", "✓ valid")
    bar = h(
        "span.amount",
        style=f"width: {max(0.2, 4 * (case.count / cases[0].count)):.2f}em",
        classes=case.affects and "affects",
    )
    return h(
        "tr",
        cells(condition, adjustment, *estimate, [bar, number(case.count, 6)]),
        classes=chosen and "chosen",
        **does(pick_case, choice),
    )


def _arrows(case: EffectCase) -> list[Any]:
    words = [arrow(pair) for pair in case.arcs[:MOST_ARROWS]]
    if len(case.arcs) > MOST_ARROWS:
        words.append(f"and {len(case.arcs) - MOST_ARROWS:,} more")
    if not words:
        return ["always"]
    return between(" ", [h("span.set", each) for each in (*(f"{word}," for word in words[:-1]), words[-1])])


@action
def pick_case(session: Session, index: int | None) -> None:
    QuestionView.set(session, case=index)


@action
def assume_case(session: Session, arcs: list[Arc]) -> None:
    pairs = list(map(session.graph.pair, arcs))
    if not set(pairs).issubset(session.known.knowledge):
        take_steps(session, session.known.assuming(pairs).steps, f"Assuming {listed(map(arrow, pairs), 3)}")


@action
def keep_own_arrows(session: Session) -> None:
    opening.keep_arrows(session)
