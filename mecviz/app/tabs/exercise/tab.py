"""What the student sees. It covers all else, since nearly every card would give the answer away."""

from dataclasses import replace
from typing import Any, cast

from markupsafe import Markup

from mecviz.app.graph import layouts
from mecviz.app.guide.entrance import guide_button
from mecviz.app.guide.pictures import diagram
from mecviz.app.guide.pictures.prose import unbroken
from mecviz.app.runtime.html import button, does, dropdown, h, joined
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.app.tabs.exercise import answering
from mecviz.app.tabs.exercise.answering import ExerciseView, choose_target, exercise_of, leave_exercise
from mecviz.app.tabs.exercise.feedback import Feedback
from mecviz.core.lab.interventions import ranking
from mecviz.core.marked import Pair
from mecviz.document.document import Predict
from mecviz.document.exercises.solving import nudge, task, terms_of, what_it_leaves
from mecviz.errors import MecvizError
from mecviz.text import arrow, braces, listed

HOW_TO_POINT = "Tap a grey line near the end that it must point to. Tap there again to take it back."


def exercise_header(session: Session) -> Markup:
    history = session.history
    set_here = history.can_move(-1) and history.moved(-1).present.origin is session.document.origin
    return joined(
        h("div.tally", h("b.task", "Exercise"), data_mode="exercise"),
        h("div.tools", set_here and button("Back to my work", leave_exercise), guide_button()),
    )


def panel(session: Session) -> Panel:
    exercise, view = exercise_of(session), ExerciseView.of(session)
    try:
        answering.solution(session)
        question = task(session.document, exercise.predict)
        body, controls = (_result if view.committed else _form)(session, exercise.predict)
    except MecvizError as error:  # the work was changed after the exercise was set
        question, body, controls = (
            str(error),
            None,
            h("div.bar", button("Explore this graph", leave_exercise)),
        )
    asked = h("div.asked-of-you", h("p.prompt", exercise.prompt, dir="auto"), h("p", h("b", question)))
    words = h(
        "div.scroll", asked, body, tabindex=0, data_tab=f"{view.committed} {view.told}"
    )  # each starts at the top
    html = h(
        "div.exercise", words, controls, classes=view.committed and "committed", data_nodes=_how_many(session)
    )
    return Panel(html, _overlay(session, exercise.predict))


def _how_many(session: Session) -> str:
    """Class the graph by its size, since more nodes need larger diagrams."""
    nodes = len(session.graph.nodes)
    return "few" if nodes <= 4 else "some" if nodes <= 8 else "many"


def _overlay(session: Session, predict: Predict) -> Overlay:
    view, graph = ExerciseView.of(session), session.graph
    aimed = dict.fromkeys(graph.vertices(view.chosen if predict == "experiment" else ()), "aimed")
    plain = Overlay(nodes=diagram.node_styles(graph.nodes) | aimed, implied=view.told)
    if predict != "implied":
        return plain
    arrows = cast(frozenset[Pair], view.chosen)
    if view.told:
        differing = arrows.symmetric_difference(session.known.implied())
        return replace(plain, lit=graph.arcs(differing), lit_legend="yours differed")
    return replace(plain, arrows=dict.fromkeys(graph.arcs(arrows), "shown"), legend="yours")


def _feedback(session: Session) -> Feedback:
    places = {session.graph.nodes[v]: complex(*at) for v, at in layouts.centres(session).items()}
    return Feedback(session.document, places)


def _form(session: Session, predict: Predict) -> tuple[Any, Markup]:
    chosen, index = ExerciseView.of(session).chosen, session.graph.index
    body = field = None
    if predict == "experiment":
        choices = {"": "Choose, or tap a node"} | {
            str(index[n]): f"Set {n}" for n in answering.targets(session)
        }
        now = "".join(str(index[node]) for node in chosen)
        field = dropdown(choices, now, aria_label="Your answer", **does(choose_target))
    elif predict == "implied":
        body = h("p", f"You say {_said(session, predict)}." if chosen else HOW_TO_POINT, role="status")
    elif predict == "consistent":
        body = _cliques(session)
    else:
        field = h("input.number", name="guess", inputmode="numeric", required=True, aria_label="Your answer")
    commit = h("button.button.primary", "Commit to it")
    note = h("span.faint.small", "Your answer is sent to nobody.")
    return body, h("form.bar", field, commit, note, autocomplete="off", **does(answering.commit_guess))


def _cliques(session: Session) -> Markup:
    feedback, chosen = _feedback(session), ExerciseView.of(session).chosen
    choices = (
        h(
            "button.clique-choice",
            feedback.clique(term),
            h("span", braces(term.clique)),
            type="button",
            aria_pressed=term.clique in chosen,
            **does(answering.choose_clique, place),
        )
        for place, term in enumerate(terms_of(session.known))
    )
    return h("div.clique-choices", choices, role="group", aria_label="Tap each clique that is K-consistent")


def _said(session: Session, predict: Predict) -> str:
    written: Any = {"implied": arrow, "consistent": braces}.get(predict, str)
    return listed(sorted(map(written, ExerciseView.of(session).chosen)), 8)


def _result(session: Session, predict: Predict) -> tuple[Any, Markup]:
    view, solution, feedback = ExerciseView.of(session), answering.solution(session), _feedback(session)
    is_right = view.chosen in solution.accepted
    verdict = (
        h("b.right", "✓ Right.") if is_right else h("b.warning", f"✗ You said {_said(session, predict)}.")
    )
    again = button("Try again", answering.try_again, classes=not view.told and "primary")
    if not view.told:
        outcome = h("p.outcome", verdict, " ", nudge(predict, solution, view.chosen), role="status")
        picture = _cliques(session) if predict == "consistent" else feedback.hint(predict, view.chosen)
        return [outcome, picture], h("div.bar", again, button("Show the answer", answering.tell_answer))
    reasons = list(solution.reasons)
    if predict == "experiment" and view.chosen != solution.accepted[0]:
        rows = session.cached_for_knowledge(
            "every experiment", lambda: ranking(session.known, "expected", ())
        )
        reasons[-1:-1] = [
            what_it_leaves(r, session.known.count()) for r in rows if r.node in view.chosen and r.outcomes
        ]
    body = [
        h("p.outcome", verdict, " ", solution.answer, role="status"),
        feedback.answer(predict, solution.accepted, view.chosen),
        h("ul.reasons", (h("li", unbroken(reason)) for reason in reasons)),
    ]
    return body, h("div.bar", again, button("Explore this graph", leave_exercise, classes="primary"))


EXERCISE = Tab("exercise", "Predict", panel, in_header=True, tap_node=choose_target)
