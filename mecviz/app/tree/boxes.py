"""A clique's box: its nodes with their prefix, its orders, and its part of the count."""

from functools import lru_cache
from typing import Any

from markupsafe import Markup

from mecviz.app.runtime.html import does, h, joined, link, number
from mecviz.app.runtime.session import Session
from mecviz.app.tree import cliques, hulls
from mecviz.app.tree.cliques import Address
from mecviz.core.explanation import Component, Term
from mecviz.figures.drawn_tree import DrawnClique, Order
from mecviz.figures.hulls import MOST_HULLS
from mecviz.text import braces, short


def box(
    session: Session, address: Address, term: Term, is_chosen: bool, share: float | None = None
) -> Markup:
    """In a ranking, a bar of the clique's `share` of the count takes the place of its orders."""
    clique, select = DrawnClique(term), does(cliques.select_clique, *address)
    name = h(
        "button.names",
        h("b.sign", clique.sign),
        _names(clique),
        bool(term.children) and not term.parent and h("i", "root"),
        type="button",
        title=braces(term.clique, 60),
        aria_label=clique.name,
        aria_pressed=is_chosen,
        classes=clique.has_short_names and "discs",
        **select,
    )
    is_brief = share is not None and not is_chosen
    return h(
        "div.clique",
        h("div.head", name, h("span.product", _product(session, clique))),
        share is not None and h("div.portion", h("span", style=f"width: {share:.1%}")),
        not is_brief and clique.standing != "out" and _orders(session, clique),
        not is_brief and h("p.remarks", (h(f"span.{role}", words) for role, words in clique.remarks)),
        classes=f"{clique.standing} chosen" if is_chosen else clique.standing,
        data_clique=hulls.key_of(address),
        data_hull=hulls.for_a_box(session, address, term),
        **select,
    )


def subproblem_link(session: Session, term: Term, part: Component, label: Any) -> Markup:
    where = session.graph.vertices(term.clique), session.graph.index[part.nodes[0]]
    return link(label, cliques.enter_subproblem, *where, title=f"Open the subproblem {braces(part.nodes)}")


def _names(clique: DrawnClique) -> Markup:
    """Wrap each forbidden prefix in a band, the smaller within the larger."""
    *prefixes, rest = ([h("b", name) for name in group] for group in clique.groups)
    band = Markup()
    for names in prefixes:
        band = h("span.prefix", band, names)
    return joined(band, rest)


def _product(session: Session, clique: DrawnClique) -> list[Any]:
    term = clique.term
    if clique.standing == "out":
        return [h("b", 0)]
    orders, ways = (
        f" {noun}{'' if n == 1 else 's'}" for noun, n in (("order", term.phi), ("way", term.rest))
    )
    rest: Any = number(term.rest, 6)
    # A large tree's cliques can have thousands of subproblems, which selecting one lists.
    is_small = cliques.forest(session).clique_count <= MOST_HULLS
    if is_small and len(parts := [part for part in term.subproblems if len(part.nodes) > 1]) == 1:
        rest = subproblem_link(session, term, parts[0], short(term.rest, 6))
    return [
        number(term.phi, 6),
        h("span.wordy", orders),
        " × ",
        rest,
        h("span.wordy", ways, " to finish"),
        " = ",
        h("b", number(term.count, 7)),
    ]


def _orders(session: Session, clique: DrawnClique) -> Markup:
    """The remarks say the same in words, so a screen reader passes over these."""
    if not clique.orders:
        total = sum(clique.tally.values())
        parts = (h(f"i.{fate}", style=f"flex-grow: {n / total:.3f}") for fate, n in clique.tally.items() if n)
        return h("div.orders.in-parts", parts, aria_hidden=True)
    vertices = tuple(session.graph.vertices(clique.term.clique))
    tiles = (_tile(vertices, order, *clique.lettering(order)) for order in clique.orders)
    letters = "".join(clique.lettering(clique.orders[0]))
    classes = "lettered spaced" if " " in letters else "lettered" if letters else ""
    return h("div.orders", tiles, aria_hidden=True, classes=classes)


@lru_cache(maxsize=2048)  # a tap changes the fate of just a few
def _tile(vertices: tuple[int, ...], order: Order, prefix: str, rest: str) -> Markup:
    in_order = " ".join(str(vertices[place]) for place in order.places)
    return h(f"i.{order.fate}", h("span", bool(prefix) and h("u", prefix), rest), data_order=in_order)
