"""The chips and the status line."""

from typing import Any

from markupsafe import Markup

from mecviz.app.frame.glossary import within
from mecviz.app.graph import assumptions
from mecviz.app.runtime.html import button, h, joined, link
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.files.tab import FILES, list_statements
from mecviz.core.steps import Step, origin_word

MOST_CHIPS = 100


def statusbar(session: Session, busy: Markup | None) -> Markup:
    steps, details = session.document.steps, FILES.name in session.panels
    first = max(0, len(steps) - MOST_CHIPS)
    chips = [_chip(i, step, details) for i, step in enumerate(steps[first:], first)]
    message = session.message
    offers = [button(label, "offer", i) for i, (label, _) in enumerate(message.offers)]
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
        h("div.tools", busy or offers),
    )


def _chip(index: int, step: Step, details: bool) -> Markup:
    label: Any = step.label
    if step.kind == "batch" and details:
        label = link(label, list_statements, index, title="What each statement did")
    remove = link("✕", assumptions.remove_step, index, aria_label=f"Remove {step.label}")
    origin = h("span.origin", f" {word}") if (word := origin_word(step)) else None
    return h("span.chip", h("span", label), origin, remove, classes=step.kind, data_origin=step.origin)
