"""The count, the history buttons and the menu of examples."""

from dataclasses import replace
from typing import Any

from markupsafe import Markup

from mecviz.app.frame import opening
from mecviz.app.frame.glossary import term
from mecviz.app.graph import assumptions, editing
from mecviz.app.guide.entrance import guide_button
from mecviz.app.runtime.html import action, button, does, h, joined
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Tab
from mecviz.app.tabs.listing import TABS
from mecviz.app.tabs.question import asking
from mecviz.document.document import Asked, Document
from mecviz.document.random_classes import random_document
from mecviz.document.reading import read_example
from mecviz.document.simulation import SIMULATION_OF_EXAMPLE
from mecviz.examples import NAME_BY_TITLE
from mecviz.examples.networks import NETWORKS
from mecviz.examples.teaching import TEACHING
from mecviz.text import bits_learned, digits, short

LONGEST_COUNT = 12
NEW = "new"
GROUPS = {"For teaching": TEACHING, "Published networks": NETWORKS}
RANDOM = {
    "chordal 10": "Chordal, 10 nodes",
    "chordal 25": "Chordal, 25 nodes",
    "tree 20": "Tree, 20 nodes",
    "dag 20": "Any DAG, 20 nodes",
    "paper 12": "As in the paper, 12 nodes",
}


def header(session: Session) -> Markup:
    document, history, title = session.document, session.history, session.document.title
    return joined(
        h("div.tally", h("b.unfit", "This graph needs mending")) if document.fault else _count(session),
        h(
            "div.tools",
            button("Undo", assumptions.travel, -1, disabled=not history.can_move(-1)),
            button("Redo", assumptions.travel, 1, disabled=not history.can_move(1)),
            button("Reset", assumptions.reset, disabled=not (document.steps or document.challenge)),
            session.cached("examples", lambda: _examples(title), title),
            [_opener(session, tab) for tab in TABS.values() if tab.in_header and tab.name in session.panels],
            guide_button(),
        ),
    )


def _examples(title: str) -> Markup:
    chosen = NAME_BY_TITLE.get(title, "")

    def option(name: str, label: str) -> Markup:
        return h("option", label, value=name, selected=name == chosen, hidden=not name)

    return h(
        "select",
        option(NEW, "New graph"),
        not chosen and option("", title or "Your graph"),
        (
            h("optgroup", (option(name, entry.title) for name, entry in entries.items()), label=label)
            for label, entries in GROUPS.items()
        ),
        h("optgroup", (option(name, label) for name, label in RANDOM.items()), label="A random class"),
        aria_label="Example",
        **does(pick_example),
    )


def _opener(session: Session, tab: Tab) -> Markup:
    return button(tab.title(session), "show_tab", tab.name, aria_pressed=session.tab == tab.name)


def _count(session: Session) -> Markup:
    known = session.known
    count, total = known.count(), known.with_steps(()).count()
    learned: Any = "the knowledge is contradictory"
    if count:
        learned = [f"{bits_learned(total, count):,.2f} ", term(session, "bits"), " learned"]
    source = session.document.learned
    kind = "rival class" if source and source.rival else "learned class"
    verb = " remains" if count == 1 else " remain"
    noun = "DAG" if total == 1 else "DAGs"
    exact = h(
        "div.digits", h("b", "Remaining"), h("p", digits(count)), h("b", "In all"), h("p", digits(total))
    )
    return h(
        "div.tally",
        h(
            "span.count",
            short(count, LONGEST_COUNT),
            stable="mecviz-count",
            classes=None if count else "zero",
        ),
        h(
            "span.of",
            f"of {short(total, LONGEST_COUNT)} ",
            term(session, "DAG", noun),
            [" in a ", term(session, "learned", kind)] if session.document.is_learned else verb,
        ),
        total >= 10**LONGEST_COUNT and h("details.exact", h("summary", "exact"), exact),
        h("span.meter", h("span", style=f"width: {100 * count / total:.1f}%")),
        h("span.learned", learned, " · ", term(session, "k"), f" = {known.max_clique_knowledge}"),
        classes="long" if total >= 10**6 else "longish" if total >= 1000 else None,
    )


def _drawn(name: str) -> Document:
    kind, nodes = name.split()
    return random_document(int(nodes), kind)


@action
def pick_example(session: Session, name: str) -> None:
    if name == NEW:
        editing.new_graph(session)
        return
    tab, kind = session.tab, asking.asked(session).kind
    question = None if kind == asking.NOTHING_YET.kind else Asked(kind)
    document = _drawn(name) if name in RANDOM else read_example(name)
    opening.open_document(
        session, replace(document, question=question, simulation=SIMULATION_OF_EXAMPLE.get(name))
    )
    session.tab = tab
