"""Explain each term on screen with a sentence or two in this graph's own numbers."""

from collections.abc import Callable
from math import factorial

from markupsafe import Markup

from mecviz.app.runtime.html import h
from mecviz.app.runtime.session import Session
from mecviz.app.tree import cliques
from mecviz.core.explanation import Term
from mecviz.document.learned.wording import origin
from mecviz.text import bits_learned, braces, short


def term(session: Session, name: str, label: str = "") -> Markup:
    meaning = _MEANINGS[name]
    text = meaning if isinstance(meaning, str) else meaning(session)
    return h("button.term", label or name, type="button", data_gloss=text)


def within(session: Session, sentence: str) -> list[str]:
    """Make the first "v-structure" in a sentence explain itself."""
    before, found, after = sentence.partition("v-structure")
    return [before, term(session, found), after] if found else [sentence]


def separator(below: Term, label: str) -> Markup:
    text = (
        f"A separator: the nodes that two neighbouring cliques share. DAGs that start with them are "
        f"counted nearer the root, so for {braces(below.clique, 5)} it is a forbidden prefix."
    )
    return h("button.term.separator", label, type="button", data_gloss=text)


def _total(session: Session) -> int:
    return session.known.with_steps(()).count()


def _dag(session: Session) -> str:
    return (
        "A DAG, or directed acyclic graph, is one causal story: each arrow runs from a cause to its effect, "
        f"and no arrows run in a circle. What you know leaves {short(session.known.count())} of the "
        f"{short(_total(session))} in this class."
    )


def _class(session: Session) -> str:
    return (
        "The DAGs that claim the same independences, so that no amount of observing can tell them apart. "
        f"This one has {short(_total(session))}, and an edge has an arrow of its own only where all agree."
    )


def _learned(session: Session) -> str:
    return origin(session.document)


def _bits(session: Session) -> str:
    return (
        "Each bit halves the number of DAGs. Going from all "
        f"{short(_total(session))} to one takes {bits_learned(_total(session), 1):,.2f} bits."
    )


def _k(session: Session) -> str:
    return (
        "The most nodes of one clique that the known arrows inside it touch: here "
        f"{session.known.max_clique_knowledge}. Counting gets hard as k grows, however many arrows are known."
    )


def _example(session: Session) -> Term | None:
    """Pick the selected clique, or the root's first child, which has a forbidden prefix."""
    if chosen := cliques.selection(session):
        return chosen[1]
    components = cliques.forest(session).components
    if not components:
        return None
    root = components[0].terms[0]
    return root.children[0] if root.children else root


def _clique(session: Session) -> str:
    such = f", such as {braces(example.clique, 5)}" if (example := _example(session)) else ""
    return (
        f"A clique is a group of nodes that are all joined to each other{such}. Each DAG is counted under "
        "one clique that it can start with, so the boxes of a tree add up, and separate trees multiply."
    )


def _phi(session: Session) -> str:
    text = "Φ (phi) counts the orders of a clique that agree with what is known and have no forbidden prefix."
    if (example := _example(session)) and example.consistent:
        orders = short(factorial(len(example.clique)))
        text += f" For {braces(example.clique, 5)} that is {short(example.phi)} of {orders}."
    return text


_MEANINGS: dict[str, str | Callable[[Session], str]] = {
    "DAG": _dag,
    "Equivalence class": _class,
    "bits": _bits,
    "k": _k,
    "clique": _clique,
    "forbidden prefix": (
        "Nodes with which a clique's order may not start, since a clique nearer the root counts those DAGs. "
        "Where such bands would overlap on the graph, point at a clique to see its own."
    ),
    "K-consistent": (
        "K is what you know. When a clique comes first, the edges at it point away from it, and others "
        "follow. It is K-consistent if none of those arrows goes against K."
    ),
    "Φ": _phi,
    "adjust": (
        "To adjust for a node is to compare only cases that are alike in it, say by adding it to a "
        "regression. The right set shuts off common causes and leaves the effect's own paths open."
    ),
    "claims": (
        "a ⊥ b | c says that a and b are independent once c is known. Beside it is their partial "
        "correlation, which should be near 0. ✗ marks those that are too far from it to be chance."
    ),
    "learned": _learned,
    "v-structure": (
        "Two arrows that meet while their tails share no edge, as in a → b ← c. It claims other "
        "independences than any other way to direct those edges, so data can show it."
    ),
    "Intervene": (
        "An experiment, written do(x), sets x from outside. Its effects still respond and its causes do not, "
        "which shows the direction of every edge at x."
    ),
    "Outcomes": (
        "The results that the experiment could have: one for each set of parents that the node can have. "
        "Beside them are the DAGs left at worst and on average, and the bits, or halvings, gained on average."
    ),
    "independent": (
        "Two nodes are independent, given some others, if learning one says nothing more about the other "
        "once those are known. In a graph that is so when every path between them is blocked."
    ),
}
