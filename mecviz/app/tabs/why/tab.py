"""Explain the count as a sum over cliques and a product over components, with the real numbers."""

from math import factorial
from typing import Any

from markupsafe import Markup

from mecviz.app.frame import glossary
from mecviz.app.runtime.html import (
    action,
    between,
    cells,
    does,
    h,
    joined,
    link,
    more,
    more_rows,
    number,
    table,
)
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.app.tree import clique_tree, cliques
from mecviz.core.explanation import Component, Term
from mecviz.figures.drawn_tree import DrawnClique, drawn_tree, prefixes
from mecviz.text import arrow, braces, counted, listed, short

MOST_FACTORS = 3  # in a row
MOST_TERMS, MOST_COMPONENTS = 6, 8  # in the note's sum, and in its product
LARGEST_IN_LABEL = 99_999
FEW_CLIQUES = 30  # in a larger tree, only the selected row lists its subproblems


def why(session: Session) -> Panel:
    return Panel(lambda: [_table_and_note(session)])


def _table_and_note(session: Session) -> Markup:
    shown, hidden = cliques.listing(session)
    forest, chosen = cliques.forest(session), cliques.selection(session)
    rows = []
    for component, terms in shown:
        for term, clique in drawn_tree(terms).items():
            rows.append(_row(session, component, term, clique, chosen == (component, term)))
        if len(forest.components) > 1 and len(component.terms) > 1:
            label = h("td", f"sum for {braces(component.nodes, 5)}", colspan=4)
            rows.append(h("tr.sum", label, cells(number(component.count))))
    headings = [
        ["First ", glossary.term(session, "clique")],
        glossary.term(session, "forbidden prefix", "Forbidden"),
        glossary.term(session, "Φ", "Orders Φ"),
        "× the rest",
        "DAGs",
    ]
    note = _about_term(session, *chosen) if chosen else _about_all(session, forest)
    reason = session.known.why_no_dag
    return joined(
        h("div.scroll", bool(rows) and table(headings, rows, classes="why"), more(session, hidden, "clique")),
        h("p.note", reason and [h("span.zero", reason), " "], note),
    )


def _row(session: Session, component: Component, term: Term, clique: DrawnClique, chosen: bool) -> Markup:
    address = clique_tree.address(session, component, term)
    figures: list[Any] = ["–", "–", 0]
    if term.consistent:
        in_full = chosen or len(component.terms) <= FEW_CLIQUES
        rest = (in_full and _factors(session, term)) or number(term.rest, 6)
        figures = [number(term.phi, 6), rest, number(term.count, 7)]
    return h(
        "tr",
        cells(clique.name, clique_tree.coloured(prefixes(term, " ")) or "none", *figures),
        classes=f"{clique.standing} chosen" if chosen else clique.standing,
        **does(clique_tree.select_clique, *address),
    )


def _factors(session: Session, term: Term) -> list[Any]:
    """Link the subproblems' counts, if they fit. Lone nodes, which count 1, are the first to give way."""
    parts = list(term.subproblems)
    if len(parts) > MOST_FACTORS:
        parts = [part for part in parts if len(part.nodes) > 1]
    if len(parts) > MOST_FACTORS:
        return []
    links = [
        link(
            short(part.count, 6),
            open_subproblem,
            *_address(session, term, part),
            title=f"Open the subproblem {braces(part.nodes)}",
        )
        for part in parts
    ]
    return between(" × ", links)


def _about_all(session: Session, forest: cliques.Forest) -> str:
    known, components = session.known, forest.components
    if forest.path:
        first, nodes = forest.path[-1]
        ways = counted(components[0].count, "way")
        return f"With {braces(first, 5)} first, {braces(nodes, 5)} is left to orient, in {ways}."
    if known.conflict:
        return ""
    if not components:
        return "Every edge is fixed by the class, so it holds one DAG."
    if len(components) == 1:
        terms = components[0].terms
        formula = ""
        if 1 < len(terms) <= MOST_TERMS:
            formula = f": {' + '.join(short(term.count) for term in terms)} = {short(known.count())}"
        return f"Each DAG is counted under one first clique{formula}. Select a clique to see how."
    factors = [short(part.count) for part in components[:MOST_COMPONENTS]]
    if len(components) > MOST_COMPONENTS:
        factors.append("…")
    product = f"{' × '.join(factors)} = {short(known.count())}"
    return f"The {len(components):,} components are oriented independently: {product}."


def _about_term(session: Session, component: Component, term: Term) -> list[Any]:
    name = braces(term.clique, 6)
    if term.ruled_out_by:
        against = term.ruled_out_by
        return [
            f"Starting with {name} would force {arrow(against[::-1])}, ",
            f"against {arrow(against)}: it is not K-consistent.",
        ]
    everything, agreeing = factorial(len(term.clique)), term.consistent_orders
    text: list[Any] = [f"{name} has {counted(everything, 'order')}"]
    if agreeing < everything:
        inside = [pair for pair in session.known.knowledge if set(pair) <= set(term.clique)]
        text.append(f"; {short(agreeing)} agree with {listed(map(arrow, inside), 3)}")
    if agreeing > term.phi:
        text += [
            f". Of those, {short(agreeing - term.phi)} start with ",
            clique_tree.coloured(prefixes(term, " or ")),
        ]
        text.append(f" and are counted nearer the root: {short(term.phi)} remain")
    text.append(". ")
    if not term.count:
        text.append("It is K-consistent, yet adds 0" + (": a subproblem has no DAG. " if term.phi else ". "))
    parts = sorted(term.subproblems, key=lambda part: (bool(part.count), -len(part.nodes)))
    links = [
        [" ", link(braces(part.nodes, 4), open_subproblem, *_address(session, term, part))]
        for part in parts[: session.view.rows // 4]
    ]
    return [
        *text,
        links and "Subproblems:",
        links,
        len(parts) > len(links) and [" ", more_rows(session, "…")],
    ]


@action
def open_subproblem(session: Session, clique: list[int], v: int) -> None:
    """Open the clique's subproblem that holds this vertex, unless a first click has done so."""
    names = session.graph.names(clique)
    if cliques.forest(session).find(names):
        cliques.open_subproblem(session, names, session.graph.nodes[v])


def _address(session: Session, term: Term, part: Component) -> tuple[list[int], int]:
    return session.graph.vertices(term.clique), session.graph.index[part.nodes[0]]


def _label(session: Session) -> str:
    count = session.known.count()
    return f"Why {short(count)}" if count <= LARGEST_IN_LABEL else "Why"


WHY = Tab("why", _label, why)
