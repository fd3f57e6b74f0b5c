"""The truth that answers simulations: drawing it, revealing it, and the line that says which it is."""

from markupsafe import Markup

from mecviz.app.graph.assumptions import refuse_in_challenge
from mecviz.app.runtime.html import action, button, does, h, joined, link, number_field, read_number
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.experiments.challenge import give_up
from mecviz.app.tabs.experiments.view import ExperimentsView
from mecviz.core.lab import interventions
from mecviz.document import truths
from mecviz.document.document import Truth
from mecviz.text import arrow, counted, listed


def some_truth(session: Session) -> tuple[Truth, str]:
    """The truth, and a notice if it has just given way to a recorded result.

    For want of any, one is drawn, and it answers for this class from then on, whatever is undone.
    """
    if not session.document.truth:
        graph, drawn = session.graph, truths.uniform_draw(session.known, 0)
        session.amend(lambda old: truths.with_default(old, drawn) if old.graph is graph else old)
    settled, notice = truths.yielding_to_records(session.document), ""
    if settled is not session.document:
        session.amend_present(chosen_truth=settled.truth)
        notice = truths.REDRAWN
    assert settled.truth
    return settled.truth, notice


def mistakes(session: Session) -> str:
    """A sentence on outcomes that were wrongly accepted, or "". A hidden truth keeps that to itself."""
    truth = session.document.truth
    if not truth or truth.hidden or not (wrong := truths.mistaken(session.known.steps, truth)):
        return ""
    a, b = interventions.ruling_out(session.known.with_steps(wrong), truth.arrows)[0]
    labels = listed((step.label for step in wrong), 3)
    return f"A wrong outcome was accepted for {labels}: the truth has {arrow((b, a))}."


def line(session: Session) -> Markup:
    view, truth = ExperimentsView.of(session), session.document.truth
    hidden = not truth or truth.hidden
    if wrong := mistakes(session):
        text = h("span.warning", wrong)
    elif truth and not hidden and (against := interventions.ruling_out(session.known, truth.arrows)):
        text = h("span.warning", f"You have ruled the truth out: it lacks {listed(map(arrow, against), 2)}.")
    else:
        text = h("span", f"Truth: {truths.describe(session.document)}")
    label = "Reveal" if hidden else "Hide" if view.truth_shown else "Show"
    more = link("Less" if view.more else "More", show_lab_options, not view.more, aria_expanded=view.more)
    return joined(
        h("div.bar.note", text, button(label, reveal, label != "Hide"), more), view.more and _redraw(truth)
    )


def _redraw(truth: Truth | None) -> Markup:
    seed = number_field("Hide another truth, from the seed", "seed", (truth.seed or 0) if truth else 0)
    return h("form.bar", seed, h("button.button", "Draw", title="Draw a hidden truth"), **does(draw_truth))


@action
def show_lab_options(session: Session, shown: bool) -> None:
    ExperimentsView.set(session, more=shown)


@action
def draw_truth(session: Session, fields: dict[str, str]) -> None:
    seed = read_number(fields, "seed")
    refuse_in_challenge(session)
    session.change(truths.with_truth(session.document, seed=seed))
    ExperimentsView.set(session, truth_shown=False)
    left = counted(session.known.count(), "DAG")
    session.say(f"The truth is now a hidden, uniform draw from the {left} left.")


@action
def reveal(session: Session, shown: bool = True) -> None:
    if shown and some_truth(session)[0].hidden:
        if session.document.challenge:
            give_up(session)
        else:
            session.change(truths.revealed(session.document))
        wrong = mistakes(session)
        session.say(f"The truth is revealed. {wrong}".strip(), "warning" if wrong else "plain")
    ExperimentsView.set(session, truth_shown=shown, mode="rank", outcome=None, bench=None)
