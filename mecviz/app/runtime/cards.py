"""Enlarging one card at the cost of the others."""

from markupsafe import Markup

from mecviz.app.runtime.html import action, link
from mecviz.app.runtime.session import Card, Session

NAMES: dict[Card, str] = {"graph": "graph", "tree": "clique tree", "panel": "tab", "plot": "plot"}


def is_shown(session: Session, card: Card) -> bool:
    """Whether a card other than the graph, which always stays, is on show."""
    if session.document.in_exercise and card != "panel":  # the tree and the plot hold its answer
        return False
    return session.view.enlarged in (None, card)


def enlarger(session: Session, card: Card) -> Markup:
    """The button in a card's corner. Its sign, and the room that the card gets, are in page.css."""
    enlarged, name = session.view.enlarged == card, f"Enlarge the {NAMES[card]}"
    return link(
        "",
        enlarge,
        None if enlarged else card,
        classes="enlarge",
        title="Show all the panels again" if enlarged else name,
        aria_label="Enlarge" if card == "graph" else name,
        aria_pressed=enlarged,
    )


@action
def enlarge(session: Session, card: Card | None) -> None:
    """Enlarge a card, or with None give each its usual room."""
    session.set_view(enlarged=card)
