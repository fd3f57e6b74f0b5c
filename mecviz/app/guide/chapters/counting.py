"""Chapter four: cliques, forbidden prefixes and K-consistency, and then the whole explorer."""

from collections.abc import Sequence
from math import factorial

from mecviz.app.guide import pictures
from mecviz.app.guide.chapters import coffee
from mecviz.app.guide.scene import Chapter, Guess, Scene, Task, assumes, example, total
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.listing import TABS
from mecviz.app.tree import cliques
from mecviz.app.tree.cliques import TreeView
from mecviz.core.explanation import Term
from mecviz.document.document import Document
from mecviz.text import arrow, braces

MIDDLE_CLIQUE = ("3", "4", "5", "6")
KNOWN_ARROW = ("3", "6")
WITH_CAPTIONS = ("graph", "count", "captions")
WHOLE_EXPLORER = ("tree", "plot", *(name for name, tab in TABS.items() if tab.needs_a_class))


def _paper() -> Document:
    return example("paper-2")


def _show_the_tree(session: Session) -> None:
    session.panels = ("tree",)


def _terms(session: Session) -> Sequence[Term]:
    return cliques.forest(session).components[0].terms


def _sum(session: Session) -> str:
    return f"{' + '.join(str(term.count) for term in _terms(session))} = {session.known.count()}"


def _order(session: Session) -> str:
    dag = session.known.nth_dag(0)
    order = sorted(session.graph.nodes, key=lambda node: sum(head == node for _, head in dag))
    product = " × ".join(map(str, range(len(order), 0, -1)))
    return (
        f"Your arrows put them in an order: [assumed: {', '.join(map(str, order))}]. Each order of a clique "
        f"gives one DAG, so there are {product} = {total(session)}. We can count them without drawing them."
    )


ORDERS = Scene(
    "orders",
    "Counting without listing",
    lambda: example("triangle"),
    opening="A large class has too many DAGs to list, so how are they counted? Start with a [term: clique]: "
    "a group in which each is joined to all the others.",
    guess=Guess("How many DAGs does this one have?", ("3", "6", "8"), lambda session: str(total(session))),
    task=Task("Tap lines until one DAG is left.", lambda session: session.known.count() == 1),
    lesson=_order,
    shows=("graph",),
    panel=pictures.dags_once_guessed,
    tap_edge=None,
)


def _selected(session: Session) -> str:
    chosen = cliques.selection(session)
    assert chosen
    return (
        f"[clique: {braces(chosen[1].clique)}] is one of {len(_terms(session))}. They link up in a "
        "[term: clique tree], through [prefix: what they share]. Every DAG here has an order that "
        "starts with one of them, so we count clique by clique."
    )


CLIQUES = Scene(
    "cliques",
    "Find the cliques",
    _paper,
    opening="This class comes from the paper behind mecviz (Sharma, 2023). It is made of overlapping "
    "[clique: cliques]. Look for those that are part of no larger one.",
    guess=Guess("How many are there?", ("2", "3", "7"), lambda session: str(len(_terms(session)))),
    task=Task("Tap a [clique: green box] to see its clique.", lambda s: bool(TreeView.of(s).clique)),
    lesson=_selected,
    on_guess=_show_the_tree,
)


def _middle(session: Session) -> Term:
    return next(term for term in _terms(session) if term.clique == MIDDLE_CLIQUE)


def _forbidden(session: Session) -> str:
    term = _middle(session)
    orders = factorial(len(term.clique))
    return (
        f"Of its {orders} orders, {orders - term.phi} start with [prefix: {braces(term.separator)}], and "
        "their DAGs are counted in the box above. So that start is a [prefix: forbidden prefix]. The other "
        f"{term.phi} orders, times {term.rest} ways to direct the rest, give {term.count} DAGs."
    )


PREFIXES = Scene(
    "prefixes",
    "Count nothing twice",
    _paper,
    opening="The cliques overlap: [prefix: 3 and 4] are in two of them. Suppose that we count the DAGs that "
    "can start with each clique, and just add up.",
    guess=Guess("What would we get?", ("Too few", "Just right", "Too many"), "Too many"),
    task=Task(
        f"Tap the box [clique: {braces(MIDDLE_CLIQUE)}].",
        lambda session: TreeView.of(session).clique == MIDDLE_CLIQUE,
    ),
    lesson=_forbidden,
    shows=WITH_CAPTIONS,
    on_guess=_show_the_tree,
)

ROOT = Scene(
    "root",
    "Add it all up",
    _paper,
    opening=lambda session: (
        f"With no DAG counted twice, the boxes add up: {_sum(session)}. The top box is the [term: root], and "
        "any clique could go there."
    ),
    guess=Guess("Would another root change the total?", ("Yes", "No"), "No"),
    task=Task("Tap a lower box, and then press “Make root”.", lambda session: bool(session.document.roots)),
    lesson=lambda session: (
        "The [prefix: forbidden prefixes] follow the root, and so do the numbers in the boxes. But each DAG "
        f"is still counted once: {_sum(session)}."
    ),
    shows=(*WITH_CAPTIONS, "reroot"),
    cards=("tree",),
)


def _dropped(session: Session) -> Term:
    return next(term for term in _terms(session) if not term.consistent)


def _inconsistent(session: Session) -> str:
    return (
        f"Starting with {braces(_dropped(session).clique)} would force {arrow(KNOWN_ARROW[::-1])}, against "
        f"[assumed: your arrow]. The paper calls your knowledge K, and says that this clique is not "
        f"[term: K-consistent]. The others count only orders that agree with you: {_sum(session)}."
    )


CONSISTENT = Scene(
    "consistent",
    "Counting with knowledge",
    _paper,
    opening="When a clique comes first, the arrows between it and the rest all point away from it. "
    f"Now suppose that you know [assumed: {arrow(KNOWN_ARROW)}].",
    guess=Guess(
        "Which clique can no longer come first?",
        ("{1, 2, 3, 4}", "{3, 4, 5, 6}", "{5, 6, 7}"),
        lambda session: braces(_dropped(session).clique),
    ),
    task=Task("Tap the line between 3 and 6, close to 6.", assumes(KNOWN_ARROW), KNOWN_ARROW),
    lesson=_inconsistent,
    shows=WITH_CAPTIONS,
    cards=("tree",),
    tap_edge=None,
)

EXPLORER = Scene(
    "explorer",
    "The whole explorer",
    lambda: coffee.survey(asked=True),
    opening="Here is all of it together, on our coffee question. Each tab is another view of the same DAGs, "
    "and a word with a dotted line explains itself.",
    guess=None,
    task=Task("Tap a grey line, and watch every panel follow.", lambda session: bool(session.document.steps)),
    lesson="That is the guide! Try the tabs here, or go on to the explorer, which has more examples and "
    "takes your own graph or data. Its [term: ?] button brings you back.",
    shows=(*WITH_CAPTIONS, "legend", "status", "reroot"),
    cards=WHOLE_EXPLORER,
    tap_edge=None,
    tap_node=None,
)

COUNTING = Chapter("How it is counted", (ORDERS, CLIQUES, PREFIXES, ROOT, CONSISTENT, EXPLORER))
