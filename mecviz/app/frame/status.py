"""The sentence that says what a change of knowledge did."""

from collections.abc import Iterable

from mecviz.app.graph.parts import LEGIBLE_NODES
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.question.asking import in_a_sentence
from mecviz.core.known import KnownClass
from mecviz.core.questions.answers import simulated_beside_data
from mecviz.core.steps import Step
from mecviz.document.document import Document
from mecviz.document.learned.wording import name_of_the_rows
from mecviz.examples import TITLES
from mecviz.text import arrow, counted, listed, short


def commit(session: Session, after: Document, doing: str, warning: str = "") -> None:
    """`doing` is the sentence's subject, such as "Assuming a → b"."""
    before = session.known
    session.change(after)
    report(session, before, doing, warning)


def report(session: Session, before: KnownClass, doing: str, warning: str = "") -> None:
    warning = f"{warning} {made_up_beside_data(session)}".strip()
    sentence = f"{warning} {doing} {_consequence(session, before)}. {in_a_sentence(session)}".strip()
    session.say(sentence, "warning" if warning or not session.known.count() else "plain")


def made_up_beside_data(session: Session) -> str:
    """The notice that is due while the user's own data stands beside a simulated step, or ""."""
    return simulated_beside_data(session.document.steps) if session.document.data else ""


def greet(session: Session) -> None:
    """For a graph that has just been opened."""
    if fault := session.document.fault:
        session.say(fault.problem, "warning")
    elif session.document.exercise:  # a note can hold the count
        session.say("Look at the graph, and commit to an answer.")
    elif session.document.in_challenge and session.known.count() > 1:
        session.say(hiding(session.known))
    elif session.known.conflict:
        session.say(session.known.why_no_dag, "warning")
    else:
        hint = "Every edge is fixed; tap one to see why."
        if not session.graph.edge_count:
            hint = "The graph has no edge yet. Edit draws nodes and arrows."
        if any(session.graph.neighbours):
            hint = "Tap an edge to assume its direction."
        if len(session.graph.nodes) > LEGIBLE_NODES:
            hint = f"{hint.removesuffix('.')}, or + to look closer."
        warning = doubted(
            step for step in session.known.steps if not (session.document.reading and step.is_from_rows)
        )
        if session.document.awaits_rows:
            hint = f"Data is never saved: add {name_of_the_rows(session.document)} again under Data."
        words = " ".join(filter(None, [warning, session.document.note, _heads_lost(session), hint]))
        session.say(words, "warning" if warning else "plain")


def doubted(steps: Iterable[Step]) -> str:
    """Repeat the warnings with which results were recorded, or give ""."""
    return " ".join(
        f"{step.label} was recorded with a warning. {step.warning}" for step in steps if step.warning
    )


def hiding(known: KnownClass) -> str:
    """How a challenge begins."""
    return f"One of these {short(known.count())} DAGs is hidden. Tap a node, then simulate the experiment."


def _heads_lost(session: Session) -> str:
    """An example has a note of its own."""
    drawn, cpdag = not session.known.knowledge and session.document.drawn, session.known.cpdag
    if (
        not drawn
        or drawn.undirected
        or session.document.title in TITLES.values()
        or not any(cpdag.neighbours)
    ):
        return ""
    return (
        f"This DAG's class leaves {counted(len(cpdag.undirected), 'arrow')} undecided: "
        "other directions claim the same independences."
    )


def _consequence(session: Session, before: KnownClass) -> str:
    after, among = session.known, session.among
    if not after.count():
        return f"left no DAG: {after.contradiction}"
    if not (change := after.count() - before.count()):
        return f"left the count at {short(after.count())}"
    words = f"took {counted(before.count(), 'DAG')} to {short(after.count())}"
    if short(before.count()) == short(after.count()):  # the change is past the digits that are shown
        words = f"{'brought back' if change > 0 else 'ruled out'} {counted(abs(change), 'DAG')}"
    earlier = set(before.closure(among).arcs) if before.count() else set()
    forced = [
        arrow(after.cpdag.pair(arc))
        for arc in after.closure(among).firings
        if arc not in earlier and (not among or among.issuperset(arc))
    ]
    if forced:
        words += f" and forced {listed(forced, 3)}{' in what is drawn' if among else ''}"
    return words
