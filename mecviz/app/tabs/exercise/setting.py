"""Setting an exercise, from Python or under Share."""

from markupsafe import Markup

from mecviz.app.runtime.html import action, does, dropdown, h
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.question import asking
from mecviz.document.exercises.setting import LONGEST_PROMPT, with_exercise


def form(session: Session) -> Markup:
    """The part of the Share dialog that sets one."""
    if session.document.fault:
        return Markup()
    if session.document.exercise:
        return h("p", "It opens as an exercise. No answers are collected.")
    choices = {"count": "The number of DAGs", "experiment": "The best experiment"}
    if session.document.steps:
        choices |= {"implied": "The arrows that are implied", "consistent": "The K-consistent cliques"}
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
            not session.document.steps
            and h("p.faint", "To ask for implied arrows or K-consistent cliques, first assume an arrow."),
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
