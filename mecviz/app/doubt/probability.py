"""The probability of an effect: as a gauge, and after each thing that the user said."""

from markupsafe import Markup

from mecviz.app.doubt import working
from mecviz.app.doubt.working import Stage
from mecviz.app.runtime.html import h, joined
from mecviz.app.runtime.session import Session
from mecviz.core.questions.question import Question
from mecviz.document.learned.wording import SURE, chance_of, misfit
from mecviz.text import isolated


def gauge(session: Session, question: Question) -> Markup | None:
    """Draw the probability on a scale from No to Yes. The verdict beside it has the figure."""
    doubt = working.ready(session)
    if not (doubt and doubt.exact) or misfit(session.document):
        return None
    filled = h("span", style=f"width: {doubt.affects(question.x, question.y):.1%}")
    limits = (h("i", style=f"left: {limit:.0%}") for limit in (1 - SURE, SURE))
    return h(
        "div.chance",
        h("div.scale", filled, limits),
        h("div.ends", h("b", "No"), h("span", "The rows cannot settle it"), h("b", "Yes")),
        aria_hidden=True,
    )


def plot(session: Session, question: Question) -> Markup | None:
    """Draw a bar for each stage. It takes the place of the plot of DAGs, on a learned class."""
    stages = working.stages(session)
    if not stages:
        return None
    title = f"How likely it is that {isolated(question.x)} affects {isolated(question.y)}"
    hint = "Say what you know, such as Tiers, and a bar will show what that changes."
    return joined(
        h("div.bar", h("h3", title if len(stages) == 1 else f"{title}, after each thing that you said")),
        h(
            "div.columns-of-bars",
            (_bar(stage, question) for stage in stages),
            len(stages) == 1 and h("p.faint", hint),
        ),
    )


def _bar(stage: Stage, question: Question) -> Markup:
    is_done = stage.doubt.done
    height = stage.doubt.affects(question.x, question.y) if is_done else 0
    return h(
        "div.tall-bar",
        h("b", chance_of(question, stage.doubt) if is_done else "…"),
        h("div", h("span", style=f"height: {height:.1%}")),
        h("span", stage.words, title=stage.words),
    )
