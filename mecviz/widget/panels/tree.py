"""The rooted clique trees, with their separators, forbidden prefixes and terms."""

from dataclasses import replace
from typing import Any

from markupsafe import Markup

from mecviz.core.explanation import Component, Nodes, Term
from mecviz.session import cliques
from mecviz.session.overlay import Overlay
from mecviz.session.state import Session
from mecviz.text import arrow, braces, counted
from mecviz.widget.html import action, between, button, checkbox, does, h, joined, link

WIDEST_TIER = 3  # leaves; a wider tree is set as an outline
MORE_ROWS = 100


def tree(session: Session, lit: Nodes | None) -> Markup:
    shown, hidden = cliques.listing(session)
    chosen = cliques.selection(session)
    forest = cliques.forest(session)
    tools = chosen and [
        checkbox("what it forces", session.view.forced, show_forced, title="The orientation G^C"),
        button("Make root", reroot, *address(session, *chosen), disabled=chosen[1].parent is None),
    ]
    trees = [_component(session, component, terms, lit) for component, terms in shown]
    return joined(
        h("div.bar", _title(forest, brief=bool(chosen)), h("span.tools", tools)),
        h(
            "div.scroll.forest",
            trees or h("p.faint", "No edge is undirected, so there is no clique to pick."),
            more(hidden, "clique"),
        ),
    )


def more(hidden: int, noun: str) -> Markup | None:
    return (
        h("p.more", link(f"Show more ({counted(hidden, noun)} not listed)", more_rows))
        if hidden > 0
        else None
    )


def address(session: Session, component: Component, term: Term) -> tuple[int, int]:
    """Names a clique to the page in two numbers, however large it is."""
    return cliques.forest(session).components.index(component), term._c


def term_at(session: Session, component: int, c: int) -> Term:
    return cliques.forest(session).components[component]._terms[c]


def standing(term: Term) -> str:
    return "out" if not term.consistent else "in" if term.count else "empty"


def name(term: Term) -> str:
    return f"{'✓' if term.consistent else '✗'} {braces(term.clique, 6)}"


def prefixes(term: Term, separator: str) -> list[Any]:
    sets = [h("span.prefix", braces(prefix, 5)) for prefix in term.forbidden_prefixes[-4:]]
    return between(separator, ["…"] * (len(term.forbidden_prefixes) > 4) + sets)


def overlay(session: Session) -> Overlay:
    """The selected clique in the graph; else the subproblem that is open."""
    if not session.view.clique and not session.view.path:
        return Overlay()
    vertex, forest = session.mec._cpdag.vertex, cliques.forest(session)
    chosen = cliques.selection(session)
    if chosen is None:
        return Overlay(halo=list(map(vertex, forest.path[-1][1])) if forest.path else ())
    term = chosen[1]
    members = list(map(vertex, term.clique))
    looks = dict.fromkeys(members, "member") | dict.fromkeys(map(vertex, term.separator), "prefix")
    # With nested prefixes, a badge numbers the smallest that holds the node.
    nested = term.forbidden_prefixes[::-1] if len(term.forbidden_prefixes) > 1 else ()
    badges = {vertex(node): str(len(nested) - i) for i, prefix in enumerate(nested) for node in prefix}
    plain = Overlay(nodes=looks, badges=badges, halo=members, clique=term.clique, badge_legend="prefix")
    if not session.view.forced:
        return plain
    known, drawn = set(session.mec._arcs), session.picture.positions
    arrows = {
        (u, v): "conflict" if (v, u) in known else "shown"
        for u, v in term._forced()
        if u in drawn and v in drawn and (u, v) not in known
    }
    return replace(plain, arrows=arrows, implied=False, legend="forced")


def _title(forest: cliques.Forest, brief: bool) -> Markup:
    if not forest.path:
        return h("h3", "Clique tree", not brief and " · ✓ consistent with the knowledge")
    crumbs = ["Clique tree", *(braces(nodes, 4) for _, nodes in forest.path)]
    return h(
        "h3", [[link(crumb, close_subproblems, i), " › "] for i, crumb in enumerate(crumbs[:-1])], crumbs[-1]
    )


def _component(session: Session, component: Component, terms: list[Term], lit: Nodes | None) -> Markup:
    listed = set(terms)
    branches: dict[Term, Markup] = {}
    leaves = 0
    for term in reversed(terms):
        below = [branches[child] for child in term.children if child in listed]
        leaves += not below
        box = h(
            "button.clique",
            h("b", name(term), term.parent is None and bool(term.children) and h("i", " root")),
            h("span", _caption(term)),
            look=standing(term),
            title=braces(term.clique, 60),
            aria_pressed=str(term.clique == lit).lower(),
            **does(select_clique, *address(session, component, term)),
        )
        separator = term.parent and h("span.separator", braces(term.separator, 5))
        branches[term] = h("li", h("div.node", separator, box), below and h("ul", below))
    top = next(term for term in terms if term.parent not in listed)
    return h("ul.tree", branches[top], look="tiers" if leaves <= WIDEST_TIER else "outline")


def _caption(term: Term) -> list[Any]:
    if term.ruled_out_by:
        return [f"0 DAGs · ruled out by {arrow(term.ruled_out_by)}"]
    rule = ["may not start with ", prefixes(term, " or ")] if term.parent else "no forbidden prefix"
    return [counted(term.count, "DAG"), " · ", rule]


@action
def select_clique(session: Session, component: int, c: int) -> None:
    clique = term_at(session, component, c).clique
    cliques.select(session, None if clique == session.view.clique else clique)


@action
def reroot(session: Session, component: int, c: int) -> None:
    cliques.reroot(session, term_at(session, component, c).clique)


@action
def show_forced(session: Session, shown: bool) -> None:
    session.look(forced=shown)


@action
def more_rows(session: Session) -> None:
    session.look(rows=session.view.rows + MORE_ROWS)


close_subproblems = action(cliques.close_subproblems)
