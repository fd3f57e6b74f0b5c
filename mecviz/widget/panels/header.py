"""The count, the history buttons, the chips and the status line."""

from typing import Any

from markupsafe import Markup

from mecviz.core.steps import Step
from mecviz.core.value import MEC
from mecviz.examples import TITLES, example
from mecviz.session import assumptions, opening
from mecviz.session.state import Session
from mecviz.text import bits_learned, digits, short
from mecviz.widget.html import action, button, does, dropdown, h, joined, link

MOST_CHIPS = 100
LONGEST_COUNT = 12


def header(session: Session) -> Markup:
    work = session.work
    title = work._setting.title if isinstance(work, MEC) else ""
    chosen = next((name for name, known in TITLES.items() if known == title), "")
    choices = TITLES if chosen else {"": title or "Your graph", **TITLES}
    changed = isinstance(work, MEC) and bool(work.steps or work._setting.challenge)
    return joined(
        _count(work) if isinstance(work, MEC) else h("div.tally", h("b.unfit", "This graph needs mending")),
        h(
            "div.tools",
            button("Undo", undo, disabled=not session.past),
            button("Redo", redo, disabled=not session.future),
            button("Reset", reset, disabled=not changed),
            dropdown(choices, chosen, aria_label="Example", **does(pick_example)),
        ),
    )


def _count(mec: MEC) -> Markup:
    count, total = mec.count(), mec._replace(steps=()).count()
    learned = f"{bits_learned(total, count):,.2f} bits learned" if count else "the knowledge is contradictory"
    noun = "DAG" if total == 1 else "DAGs"
    exact = h(
        "div.digits", h("b", "Remaining"), h("p", digits(count)), h("b", "In all"), h("p", digits(total))
    )
    return h(
        "div.tally",
        h("span.count", short(count, LONGEST_COUNT), stable="mecviz-count", look=None if count else "zero"),
        h("span.of", f"of {short(total, LONGEST_COUNT)} {noun} {'remains' if count == 1 else 'remain'}"),
        total >= 10**LONGEST_COUNT and h("details.exact", h("summary", "exact"), exact),
        h("span.meter", h("span", style=f"width: {100 * count / total:.1f}%")),
        h(
            "span.learned",
            f"{learned} · k = {mec.max_clique_knowledge}",
            title="k: the most nodes of one clique that the knowledge inside it touches",
        ),
        look="long" * (total >= 10**6),
    )


def story(session: Session, busy: Markup | None, details: bool) -> Markup:
    steps = session.work.steps if isinstance(session.work, MEC) else ()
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
        h("div.status", h("span", message.text), role="status", stable="mecviz-status", look=message.tone),
        h("div.tools", busy or offers),
    )


def _chip(index: int, step: Step, details: bool) -> Markup:
    label: Any = step.label
    if step.kind == "batch" and details:
        label = link(label, show_batch, index, title="What each statement did")
    remove = link("✕", remove_step, index, aria_label=f"Remove {step.label}")
    return h("span.chip", h("span", label), remove, look=step.kind)


@action
def undo(session: Session) -> None:
    assumptions.travel(session, back=True)


@action
def redo(session: Session) -> None:
    assumptions.travel(session, back=False)


reset = action(assumptions.reset)
remove_step = action(assumptions.remove_step)


@action
def pick_example(session: Session, name: str) -> None:
    opening.open_graph(session, example(name))


@action
def show_batch(session: Session, index: int) -> None:
    session.tab = "files"
    session.look(batch=index)
