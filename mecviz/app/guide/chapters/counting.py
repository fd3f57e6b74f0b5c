"""Chapter four, second half: the paper's graph with its clique tree, and then the whole explorer."""

from collections.abc import Sequence
from dataclasses import replace
from math import factorial

from mecviz.app.guide import survey
from mecviz.app.guide.chapters import orders, stories
from mecviz.app.guide.scene import Chapter, Guess, Scene, Task, has_begun
from mecviz.app.runtime.session import Session
from mecviz.app.tree.cliques import TreeView
from mecviz.core.explanation import Term, rooted
from mecviz.document.document import Asked, Document
from mecviz.document.reading import read_example
from mecviz.text import arrow, braces, listed

MIDDLE_CLIQUE = ("3", "4", "5", "6")
KNOWN_ARROW = ("3", "6")


def _paper(_: Session) -> Document:
    return read_example("paper-2")


def _terms(session: Session) -> Sequence[Term]:
    return rooted(session.known.explain(), session.document.roots)[0].terms


def _sum(session: Session) -> str:
    return f"{' + '.join(str(term.count) for term in _terms(session))} = {session.known.count()}"


def _forbidden(session: Session) -> str:
    term = next(term for term in _terms(session) if term.clique == MIDDLE_CLIQUE)
    every = factorial(len(term.clique))
    return (
        f"Each tile is one of its {every} orders. [prefix: {every - term.phi} start with "
        f"{listed(term.separator)}], and the box above has their stories. Each of the [clique: other "
        f"{term.phi}] can be finished in {term.rest} ways, which gives {term.count}. Boxes that are linked "
        "like this form a [term: clique tree]."
    )


CLIQUES = Scene(
    "cliques",
    "The same trick, larger",
    opening="This graph comes from the paper behind mecviz (Sharma, 2023). It too is made of overlapping "
    "[clique: cliques]. Look for those that are part of no larger one.",
    guess=Guess("How many are there?", ("2", "3", "7"), lambda session: str(len(_terms(session)))),
    task=Task(
        f"Each has a box. Tap the top of the one with [clique: {listed(MIDDLE_CLIQUE)}].",
        lambda session: has_begun(session) and TreeView.of(session).clique == MIDDLE_CLIQUE,
    ),
    lesson=_forbidden,
    document=_paper,
    cards=("tree",),
    cards_tell=True,
)

ROOT = Scene(
    "root",
    "Add it all up",
    opening=lambda session: (
        f"With no story counted twice, the boxes add up to {session.known.count()}. The top box is the "
        "[term: root], and keeps all its orders. Any clique could go there."
    ),
    guess=Guess("Would another root change the total?", ("Yes", "No"), "No"),
    task=Task(
        "Tap the top of a lower box, and then press “Make root”.",
        lambda session: bool(session.document.roots),
    ),
    lesson=lambda session: (
        "The [prefix: forbidden prefixes] follow the root, and so do the numbers in the boxes. But each "
        f"story is still counted once: {_sum(session)}."
    ),
    document=_paper,
    cards=("tree",),
)


def _dropped(session: Session) -> Term:
    return next(term for term in _terms(session) if not term.consistent)


def _inconsistent(session: Session) -> str:
    return (
        f"Starting with {listed(_dropped(session).clique)} would force {arrow(KNOWN_ARROW[::-1])}, against "
        f"[assumed: your arrow]. The paper calls your knowledge K, and says that this clique is not "
        f"[term: K-consistent]. The others count only orders that agree with you: {_sum(session)}."
    )


CONSISTENT = Scene(
    "consistent",
    "Counting with knowledge",
    opening="When a clique comes first, the arrows between it and the rest all point away from it. "
    f"Now suppose that you know [assumed: {arrow(KNOWN_ARROW)}].",
    guess=Guess(
        "Which clique can no longer come first?",
        ("{1, 2, 3, 4}", "{3, 4, 5, 6}", "{5, 6, 7}"),
        lambda session: braces(_dropped(session).clique),
    ),
    task=Task(
        "Tap the line between 3 and 6, close to 6.",
        lambda session: KNOWN_ARROW in session.known.knowledge,
        KNOWN_ARROW,
    ),
    lesson=_inconsistent,
    document=_paper,
    cards=("tree",),
)


def _own_graph(session: Session) -> Document:
    return replace(
        survey.document(), class_or_fault=stories.own_class(session), question=Asked("effect", survey.PAIR)
    )


EXPLORER = Scene(
    "explorer",
    "Over to you",
    opening="This is the explorer, on our coffee graph with [assumed: your arrows] from chapter 1. Each "
    "tab is another view of the same stories, which it calls DAGs.",
    guess=None,
    task=Task("Tap a line or an arrow, and watch the tab follow.", lambda session: bool(session.history.now)),
    lesson="That is the guide! Press [term: Explore] to take this graph with you. There you will find more "
    "examples, and can bring a graph or data of your own.",
    document=_own_graph,
    cards=("dags", "question", "experiments", "data"),
)

COUNTING = Chapter(
    "Counting", "How it is counted", (orders.ORDERS, orders.PREFIXES, CLIQUES, ROOT, CONSISTENT, EXPLORER)
)
