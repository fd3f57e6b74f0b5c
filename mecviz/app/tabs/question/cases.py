"""The cases of an effect that are listed, and the one that is drawn on the graph."""

from collections.abc import Mapping
from dataclasses import replace

from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import FIRST_ROWS, Session
from mecviz.app.tabs.question import own_sets
from mecviz.app.tabs.question.view import QuestionView
from mecviz.core.questions.case import EffectCase, Flaw
from mecviz.core.questions.question import Largest, Question
from mecviz.document.own_dag import own_dag

FIRST_CASES = 8


def own_case(session: Session, question: Question) -> EffectCase | None:
    """That of the DAG that the user drew or loaded, where there are other cases to tell it from."""

    def find() -> EffectCase | None:
        dag = own_dag(session.document)
        return question.case_of(dag) if dag and not question.identified else None

    return session.cached("own case", find, (question, session.document.in_challenge))


def on_show(session: Session, question: Question) -> Largest:
    """The largest, and the user's own however small it is."""
    cases, rest = question.largest(FIRST_CASES + (session.view.rows - FIRST_ROWS) // 4)
    own = own_case(session, question)
    return Largest((*cases, own), rest - own.count) if own and own not in cases else Largest(cases, rest)


def flaws_of(session: Session, question: Question) -> Mapping[EffectCase, Flaw] | None:
    """Why the user's set fails in the cases on show; None if no set is being tried."""
    held = own_sets.held(session)
    return None if held is None else question.trial(held, on_show(session, question).cases).flaws


def in_focus(session: Session, question: Question) -> EffectCase | None:
    """The chosen case, or else the largest in which the user's set fails."""
    chosen, cases = QuestionView.of(session).case, on_show(session, question).cases
    if chosen is not None and chosen < len(cases):
        return cases[chosen]
    return next(iter(flaws_of(session, question) or ()), None)


def overlay(session: Session, question: Question) -> Overlay | None:
    graph, tried = session.graph, own_sets.held(session)
    unmeasured = graph.vertices(session.document.unmeasured)
    case = None if tried is None and QuestionView.of(session).case is None else in_focus(session, question)
    if not (case or tried or unmeasured):
        return None
    held = graph.vertices(case.adjust or () if case and tried is None else tried or ())
    marks = Overlay(
        nodes=dict.fromkeys(unmeasured, "excluded") | dict.fromkeys(held, "held"),
        captions=dict.fromkeys(held, "adjust") | dict.fromkeys(unmeasured, "not measured"),
    )
    if not case:
        return marks
    flaw = (flaws_of(session, question) or {}).get(case)
    lit = graph.arcs(flaw.arrows if flaw else case.paths)
    decided = set(session.known.closure(session.among).arcs)
    arcs = [*case.known.closure(session.among).arcs, *((u, v) for u, v in lit if v in graph.neighbours[u])]
    return replace(
        marks,
        arrows={arc: "shown" for arc in arcs if arc not in decided},
        lit=lit,
        legend="this case",
        lit_legend="why it fails" if flaw else "causal path",
    )
