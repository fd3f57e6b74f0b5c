"""Show the rooted clique trees, with their separators, forbidden prefixes and terms."""

from dataclasses import replace
from typing import Any

from markupsafe import Markup

from mecviz.app.frame import glossary
from mecviz.app.runtime.html import action, button, checkbox, does, h, joined, link, more
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.tree import cliques
from mecviz.app.tree.cliques import TreeView
from mecviz.core.explanation import Component, Nodes, Term
from mecviz.figures.drawn_tree import Prefix, drawn_tree
from mecviz.text import braces, short

WIDEST_TIER = 3  # leaves; a wider tree is set as an outline
MOST_FACTORS = 4  # in the title


def tree(session: Session, lit: Nodes | None) -> Markup:
    shown, hidden = cliques.listing(session)
    chosen = cliques.selection(session)
    forest = cliques.forest(session)
    tools = chosen and [
        checkbox("what it forces", TreeView.of(session).forced, show_forced, title="The orientation G^C"),
        button("Make root", reroot, *address(session, *chosen), disabled=chosen[1].parent is None),
    ]
    trees = [_component(session, component, terms, lit) for component, terms in shown]
    if len(forest.components) > 1:
        trees = [
            h("div.factor", h("b.times", i > 0 and "× ", short(component.count, 6)), drawn)
            for i, ((component, _), drawn) in enumerate(zip(shown, trees, strict=True))
        ]
    reason = session.known.why_no_dag
    return joined(
        h("div.bar", _title(session, forest, brief=bool(chosen)), h("span.tools", tools)),
        reason and h("div.zero", reason),
        h(
            "div.scroll.forest",
            trees or h("p.faint", "No edge is undirected, so there is no clique to pick."),
            more(session, hidden, "clique"),
        ),
    )


def address(session: Session, component: Component, term: Term) -> tuple[int, int]:
    """Name a clique to the page in two numbers, however large it is."""
    return cliques.forest(session).components.index(component), term.number


def term_at(session: Session, component: int, number: int) -> Term:
    return cliques.forest(session).components[component].term_of[number]


def coloured(words: list[str]) -> list[Any]:
    return [h("span.prefix", word) if isinstance(word, Prefix) else word for word in words]


def overlay(session: Session) -> Overlay:
    """Mark the selected clique in the graph, or else the subproblem that is open."""
    view = TreeView.of(session)
    if not view.clique and not view.path:
        return Overlay()
    vertex, forest = session.known.cpdag.vertex, cliques.forest(session)
    chosen = cliques.selection(session)
    if chosen is None:
        return Overlay(halo=list(map(vertex, forest.path[-1][1])) if forest.path else ())
    term = chosen[1]
    members = list(map(vertex, term.clique))
    styles = dict.fromkeys(members, "member") | dict.fromkeys(map(vertex, term.separator), "prefix")
    # With nested prefixes, a badge numbers the smallest that holds the node.
    nested = term.forbidden_prefixes[::-1] if len(term.forbidden_prefixes) > 1 else ()
    badges = {vertex(node): str(len(nested) - i) for i, prefix in enumerate(nested) for node in prefix}
    plain = Overlay(nodes=styles, badges=badges, halo=members, clique=term.clique, badge_legend="prefix")
    if not view.forced:
        return plain
    known, drawn = set(session.known.arcs), session.on_show.vertices
    arrows = {
        (u, v): "conflict" if (v, u) in known else "shown"
        for u, v in term.forced_arcs()
        if u in drawn and v in drawn and (u, v) not in known
    }
    return replace(plain, arrows=arrows, implied=False, legend="forced")


def _title(session: Session, forest: cliques.Forest, brief: bool) -> Markup:
    if not forest.path:
        return h(
            "h3", glossary.term(session, "clique", "Clique tree"), not brief and _product(session, forest)
        )
    crumbs = ["Clique tree", *(braces(nodes, 4) for _, nodes in forest.path)]
    return h(
        "h3",
        [[link(crumb, cliques.close_subproblems, i), " › "] for i, crumb in enumerate(crumbs[:-1])],
        crumbs[-1],
    )


def _product(session: Session, forest: cliques.Forest) -> str:
    if session.known.against_class:  # the components' counts do not multiply to 0
        return ""
    if len(forest.components) < 2:
        return "" if session.known.conflict else " · ✓ consistent with the knowledge"
    factors = [short(component.count, 6) for component in forest.components[:MOST_FACTORS]]
    if len(forest.components) > MOST_FACTORS:
        factors.append("…")
    return (
        f" · {len(forest.components):,} components: {' × '.join(factors)} = {short(session.known.count(), 6)}"
    )


def _component(session: Session, component: Component, terms: list[Term], lit: Nodes | None) -> Markup:
    drawn = drawn_tree(terms)
    branches: dict[Term, Markup] = {}
    leaves = 0
    for term, clique in reversed(drawn.items()):
        below = [branches[child] for child in clique.children]
        leaves += not below
        box = h(
            "button.clique",
            h("b", clique.name, term.parent is None and bool(term.children) and h("i", " root")),
            h("span", coloured(clique.caption)),
            classes=clique.standing,
            title=braces(term.clique, 60),
            aria_pressed=term.clique == lit,
            **does(select_clique, *address(session, component, term)),
        )
        separator = clique.separator and glossary.separator(term, clique.separator)
        branches[term] = h("li", h("div.node", separator, box), below and h("ul", below))
    top = next(term for term in terms if term.parent not in drawn)
    shape = "outline" if leaves > WIDEST_TIER else "tiers" if leaves > 1 else "tiers chain"
    return h("ul.tree", branches[top], classes=shape)


@action
def select_clique(session: Session, component: int, number: int) -> None:
    clique = term_at(session, component, number).clique
    cliques.select(session, None if clique == TreeView.of(session).clique else clique)


@action
def reroot(session: Session, component: int, number: int) -> None:
    cliques.reroot(session, term_at(session, component, number).clique)


@action
def show_forced(session: Session, forced: bool) -> None:
    TreeView.set(session, forced=forced)
