"""What the student sees. It covers all else, since nearly every card would give the answer away."""

import re
from dataclasses import dataclass, replace

from markupsafe import Markup

from mecviz.app.frame.status import greet
from mecviz.app.guide.entrance import guide_button
from mecviz.app.runtime.html import action, button, does, dropdown, h, joined
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session, ViewEvent, ViewState, until
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.app.tabs.exercise.solving import Solution, solve, task
from mecviz.core.marked import Node
from mecviz.document.document import Exercise
from mecviz.errors import MecvizError

LONGEST_GUESS = 4000  # digits
EXPLAINING_TABS = {"count": "dags", "causes": "question", "experiment": "experiments"}


@dataclass(frozen=True)
class ExerciseView(ViewState):
    target: Node = None  # of the experiment that the student has in mind
    # It is no part of the document, so a lecturer who tries the exercise does not pass the answer on.
    guess: str | None = until(ViewEvent.STEP, default=None)


def exercise_header(session: Session) -> Markup:
    history = session.history
    set_here = history.can_move(-1) and history.moved(-1).present.origin is session.document.origin
    return joined(
        h("div.tally", h("b.task", "Exercise"), data_mode="exercise"),
        h("div.tools", set_here and button("Back to my work", leave_exercise), guide_button()),
    )


def panel(session: Session) -> Panel:
    exercise, view = _exercise(session), ExerciseView.of(session)
    try:
        question = task(session.document, exercise.predict)
        body = _form(session, exercise) if view.guess is None else _result(session, exercise, view.guess)
    except MecvizError as error:  # the work was changed after the exercise was set
        question, body = str(error), h("div.bar", button("Explore this graph", leave_exercise))
    html = h(
        "div.scroll.exercise", h("p.prompt", exercise.prompt, dir="auto"), h("p", h("b", question)), body
    )
    aimed = {} if view.target is None else {session.graph.index[view.target]: "aimed"}
    return Panel(html, Overlay(nodes=aimed, implied=view.guess is not None))


def _exercise(session: Session) -> Exercise:
    if session.document.exercise is None:
        raise MecvizError("No exercise is set.")
    return session.document.exercise


def _targets(session: Session) -> list[Node]:
    return [node for node in session.graph.nodes if node not in session.document.excluded]


def _form(session: Session, exercise: Exercise) -> Markup:
    if exercise.predict == "experiment":
        target, index = ExerciseView.of(session).target, session.graph.index
        choices = {"": "Choose, or tap a node"} | {str(index[n]): f"do({n})" for n in _targets(session)}
        chosen = "" if target is None else str(index[target])
        field = dropdown(choices, chosen, aria_label="Your answer", **does(choose_target))
    else:
        field = h("input.number", name="guess", inputmode="numeric", required=True, aria_label="Your answer")
    commit = h("button.button.primary", "Commit to it")
    return joined(
        h("form.bar", field, commit, autocomplete="off", **does(commit_guess)),
        h("p.faint.small", "Then you get the right answer and why. Yours is sent to nobody."),
    )


def _result(session: Session, exercise: Exercise, guess: str) -> Markup:
    solution: Solution = session.cached(
        "solution", lambda: solve(session.document, exercise.predict, guess), (session.document, guess)
    )
    is_right = guess in solution.accepted
    said = f"do({guess})" if exercise.predict == "experiment" else guess
    verdict = "✓ Right." if is_right else f"✗ You said {said}."
    return joined(
        h("p.outcome", h("b", verdict, classes="right" if is_right else "warning"), " ", solution.answer),
        h("p", " ".join(solution.reasons)),
        h("div.bar", button("Explore this graph", leave_exercise, classes="primary")),
    )


@action
def choose_target(session: Session, v: int | str) -> None:
    exercise, node = _exercise(session), session.graph.nodes[int(v)]
    if exercise.predict == "experiment" and ExerciseView.of(session).guess is None:
        if node not in _targets(session):
            raise MecvizError(f"{node} cannot be manipulated.")
        ExerciseView.set(session, target=node)


@action
def commit_guess(session: Session, fields: dict[str, str]) -> None:
    exercise = _exercise(session)
    if ExerciseView.of(session).guess is not None:
        return
    if exercise.predict == "experiment":
        if (target := ExerciseView.of(session).target) is None:
            raise MecvizError("Choose an experiment first.")
        guess = str(target)
    else:
        guess = _whole_number(fields.get("guess", ""))
    ExerciseView.set(session, guess=guess)
    session.say("")


def _whole_number(typed: str) -> str:
    """Its digits alone, which may have been grouped in threes."""
    typed = typed.strip()
    if len(typed) > LONGEST_GUESS or not re.fullmatch(r"[0-9]+|[0-9]{1,3}([ ,.'][0-9]{3})+", typed):
        raise MecvizError("The answer is a whole number, such as 12.")
    return re.sub("[^0-9]", "", typed).lstrip("0") or "0"


@action
def leave_exercise(session: Session) -> None:
    session.tab = EXPLAINING_TABS[_exercise(session).predict]
    session.change(replace(session.document, exercise=None))
    greet(session)


EXERCISE = Tab("exercise", "Predict", panel, in_header=True, tap_node=choose_target)
