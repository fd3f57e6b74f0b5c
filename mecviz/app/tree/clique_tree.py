"""The clique tree's card: the rooted trees, their sum, and the tools for the selected clique."""

from typing import Any

from markupsafe import Markup

from mecviz.app.frame import glossary
from mecviz.app.runtime.html import button, checkbox, h, joined, link, more, more_rows
from mecviz.app.runtime.session import Session
from mecviz.app.tree import boxes, cliques, ranking
from mecviz.app.tree.cliques import Forest, TreeView
from mecviz.core.explanation import Component, Nodes, Term
from mecviz.figures.drawn_tree import MOST_TERMS, the_sum
from mecviz.figures.hulls import MOST_HULLS
from mecviz.text import braces, counted, listed, short

WIDEST_TIER = 3  # leaves; a wider tree is set as an outline
ROWS_A_SUBPROBLEM = 6  # of a long list's rows


def tree(session: Session, lit: Nodes | None, tab: str) -> Markup:
    """Beside another tab, the page folds the card to its title if the boxes have too little room."""
    forest, reason = cliques.forest(session), session.known.why_no_dag
    is_under_why, beside_a_tab = tab == "why", tab not in ("", "why")
    title = (forest.path or not is_under_why) and _title(session, forest, beside_a_tab)
    if session.known.against_class or not forest.components:  # then no clique has a part in the count
        words = (
            h("p.zero", reason)
            if reason
            else h("p.faint", "The class fixes every edge, so there is no clique to pick.")
        )
        return joined(title, h("span.folded", hidden=True) if beside_a_tab and not reason else words)
    if beside_a_tab and forest.clique_count > MOST_HULLS and not lit:
        return joined(title, h("span.folded", hidden=True))
    return joined(
        title,
        reason and h("p.zero", reason),
        h(
            "div.scroll.forest",
            h("div.trees", _trees(session, forest, lit)),
            classes=beside_a_tab and "beside",
        ),
        _foot(session, forest, beside_a_tab),
    )


def _title(session: Session, forest: Forest, with_sum: bool) -> Markup:
    crumbs = ["Clique tree", *(braces(nodes, 4) for _, nodes in forest.path)]
    way = [[link(crumb, cliques.close_subproblems, i), " › "] for i, crumb in enumerate(crumbs[:-1])]
    here = crumbs[-1] if forest.path else glossary.term(session, "clique", crumbs[0])
    size = with_sum and forest.clique_count > MOST_TERMS and f" · {forest.clique_count:,} cliques"
    nothing = "no edge is undirected" if not forest.components else ""
    return h(
        "div.bar",
        h("h3", way, here, size),
        with_sum and (_sum(session, forest) or h("span.sum.faint", nothing)),
    )


def _sum(session: Session, forest: Forest) -> Markup | None:
    known = session.known
    if known.against_class or not forest.components:  # the components' counts do not multiply to 0
        return None
    count = forest.components[0].count if forest.path else known.count()
    return h(
        "span.sum",
        (h("b", words, classes=role) if role else words for role, words in the_sum(forest.components, count)),
    )


def _trees(session: Session, forest: Forest, lit: Nodes | None) -> list[Any]:
    chosen, room, trees, hidden = forest.find(lit), session.view.rows, [], 0
    for index, component in enumerate(forest.components):
        if room <= 0 and not (chosen and chosen[0] is component):
            hidden += 1
            continue
        is_ranked = component.clique_count > MOST_HULLS
        room -= session.view.rows // 2 if is_ranked else component.clique_count
        drawn = (ranking.ranking if is_ranked else _rooted)(session, index, component, lit)
        trees.append(h("div.factor", drawn, classes=component.clique_count == 1 and "lone"))
    return [trees, more(session, hidden, "component")]


def _rooted(session: Session, index: int, component: Component, lit: Nodes | None) -> Markup:
    leaves = sum(not term.children for term in component.terms)

    def branch(term: Term) -> Markup:
        shared = (
            leaves == 1 and term.parent and glossary.separator(term, f"shares {listed(term.separator, 4)}")
        )
        box = boxes.box(session, (index, term.number), term, term.clique == lit)
        return h(
            "li", h("div.node", shared, box), bool(term.children) and h("ul", map(branch, term.children))
        )

    shape = "outline" if leaves > WIDEST_TIER else "tiers"
    return h("ul.tree", branch(component.terms[0]), classes=shape)


def _foot(session: Session, forest: Forest, beside_a_tab: bool) -> Markup | None:
    chosen = cliques.selection(session)
    if beside_a_tab:
        return chosen and h("div.foot", _tools(session, forest, *chosen))
    words = _tools(session, forest, *chosen) if chosen else h("span.advice", _hint(session, forest))
    return h("div.foot", words, _sum(session, forest))


def _hint(session: Session, forest: Forest) -> list[Any]:
    if forest.path:
        first, nodes = forest.path[-1]
        ways = counted(forest.components[0].count, "way")
        return [f"With {braces(first, 5)} first, {braces(nodes, 5)} is left to orient, in {ways}."]
    is_ranked = forest.components[0].clique_count > MOST_HULLS
    pointing = "a box to see its clique" if is_ranked else "an order to see its arrows"
    return [
        "Each DAG is counted under one first ",
        glossary.term(session, "clique"),
        f". Point at {pointing}.",
    ]


def _tools(session: Session, forest: Forest, component: Component, term: Term) -> Markup:
    parts = [part for part in term.subproblems if len(part.nodes) > 1]
    parts.sort(key=lambda part: (bool(part.count), -len(part.nodes)))
    links = [
        boxes.subproblem_link(session, term, part, braces(part.nodes, 4))
        for part in parts[: session.view.rows // ROWS_A_SUBPROBLEM]
    ]
    return h(
        "span.chosen-tools",
        button(
            "Make root", cliques.make_root, *forest.address(component, term), disabled=term.parent is None
        ),
        checkbox(
            "what it forces", TreeView.of(session).forced, cliques.show_forced, title="The orientation G^C"
        ),
        term.consistent and h("span", glossary.term(session, "Φ"), f" = {short(term.phi, 6)}"),
        links
        and [h("span.faint", "Subproblems:"), links, len(parts) > len(links) and more_rows(session, "…")],
    )
