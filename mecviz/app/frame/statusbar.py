"""The chips and the status line."""

from typing import Any

from markupsafe import Markup

from mecviz.app.frame.glossary import within
from mecviz.app.frame.status import doubted
from mecviz.app.graph import assumptions
from mecviz.app.runtime.html import action, button, h, joined, link
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.files.tab import FILES, list_statements
from mecviz.core.lab.results import open_edges
from mecviz.core.steps import Step, origin_word
from mecviz.text import linked, listed

MOST_CHIPS = 100


def statusbar(session: Session, busy: Markup | None) -> Markup:
    steps, details = session.document.steps, FILES.name in session.panels
    first = max(0, len(steps) - MOST_CHIPS)
    chips = [_chip(session, step, details) for step in steps[first:]]
    message = session.message
    offers = [button(label, "offer", label) for label, _ in message.offers]
    return joined(
        h(
            "div.chips",
            h("div", first > 0 and h("span.faint", f"{first:,} earlier"), chips),
            hidden=not chips or bool(offers),
        ),
        h(
            "div.status",
            h("span", within(session, message.text)),
            role="status",
            stable="mecviz-status",
            classes=message.tone,
        ),
        h("div.tools", offers, busy),
    )


def _chip(session: Session, step: Step, details: bool) -> Markup:
    key = assumptions.step_key(step)
    label: Any = step.label
    if step.kind == "batch" and details:
        label = link(label, list_statements, key, title="What each statement did")
    remove = link("✕", assumptions.remove_step, key, aria_label=f"Remove {step.label}")
    remarks = ", ".join(filter(None, [origin_word(step), _gaps(session, step)]))
    return h(
        "span.chip",
        h("span", label),
        bool(remarks) and h("span.origin", f" {remarks}"),
        bool(step.warning)
        and link("⚠", repeat_warning, key, aria_label="Why it may be wrong", classes="caveat"),
        remove,
        classes=step.kind,
        data_origin=step.origin,
    )


def _gaps(session: Session, step: Step) -> str:
    """Say where a recorded result does not direct all the edges at its target."""
    if not step.is_experiment:
        return ""
    if step.overruled:
        return "set aside: this graph contradicts it"
    edges = [linked(edge, "—") for edge in open_edges(session.known.cpdag, step)]
    return f"{listed(edges, 2)} open" if edges else ""


@action
def repeat_warning(session: Session, key: str) -> None:
    if (place := assumptions.place_of(session, key)) is not None:
        session.say(doubted(session.known.steps[place : place + 1]), "warning")
