"""Setting an exercise, from Python or under Share."""

from dataclasses import replace

from markupsafe import Markup

from mecviz.app.runtime.html import action, does, dropdown, h
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.exercise.solving import solve
from mecviz.app.tabs.question import asking
from mecviz.document.document import PREDICTIONS, Document, Exercise
from mecviz.document.truths import without_challenge
from mecviz.errors import MecvizError
from mecviz.text import listed

LONGEST_PROMPT = 2000  # characters


def with_exercise(document: Document, prompt: str, predict: str) -> Document:
    """Refuses one that has no exact answer, so that a student never meets it."""
    if not isinstance(prompt, str) or not prompt.strip():
        raise MecvizError("An exercise needs a prompt: some text for the student to read.")
    if len(prompt) > LONGEST_PROMPT:
        raise MecvizError(f"A prompt can have {LONGEST_PROMPT:,} characters, and this has {len(prompt):,}.")
    for kind in PREDICTIONS:
        if kind == predict:
            plain = without_challenge(document)
            solve(plain, kind)
            return replace(plain, exercise=Exercise(prompt.strip(), kind))
    raise MecvizError(f"Cannot predict {predict!r}; choose {listed(map(repr, PREDICTIONS), last='or')}.")


def form(session: Session) -> Markup:
    """The part of the Share dialog that sets one."""
    if session.document.fault:
        return Markup()
    if session.document.exercise:
        return h("p", "It opens as an exercise. No answers are collected.")
    choices = {"count": "The number of DAGs", "experiment": "The best experiment"}
    if question := asking.effect(session):
        choices["causes"] = f"DAGs in which {question.x} affects {question.y}"
    prompt = h("textarea", name="prompt", rows=3, required=True, maxlength=LONGEST_PROMPT)
    predict = h("label", "Predict ", dropdown(choices, "count", name="predict"))
    failure = session.message.text if session.message.tone == "error" else ""
    return h(
        "details",
        h("summary", "Set an exercise"),
        h(
            "form.setting",
            h("label", "Prompt", prompt),
            h("div.bar.wrapping", predict, h("button.button", "Set it")),
            not question and h("p.faint", "To have an effect predicted, first ask it under Question."),
            failure and h("p.warning", failure, role="alert"),
            **does(submit_exercise),
        ),
        open=bool(failure),
    )


@action
def submit_exercise(session: Session, fields: dict[str, str]) -> None:
    set_exercise(session, fields["prompt"], fields["predict"])


def set_exercise(session: Session, prompt: str, predict: str) -> None:
    session.change(with_exercise(session.document, prompt, predict))
    session.set_view(editing=False, picked=(), enlarged=None)
    session.say("This is what a student sees. Its link, or its saved JSON, opens the same.")
