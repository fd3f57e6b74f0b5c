"""The cliques on the graph: which have a hull, what the page needs to draw them, and their keys."""

import json
from dataclasses import replace
from itertools import islice
from typing import Any

from markupsafe import Markup

from mecviz.app.frame import glossary
from mecviz.app.graph import canvas, layouts
from mecviz.app.runtime.html import action, checkbox, h
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.tree import cliques
from mecviz.app.tree.cliques import Address, TreeView
from mecviz.core.explanation import Term
from mecviz.figures.hulls import MOST_HULLS, DrawnHull, HullMap

TABS_WITH_HULLS = ("why", "steps")


def key_of(address: Address) -> str:
    """Give the id that a clique's hull, tag and box share."""
    return "{}-{}".format(*address)


def overlay(session: Session) -> Overlay:
    """Mark the selected clique and the open subproblem, where no tab has a use for the graph."""
    view = TreeView.of(session)
    if not view.clique and not view.path:
        return Overlay()
    vertex, forest = session.graph.vertex, cliques.forest(session)
    plain = Overlay(halo=session.graph.vertices(forest.path[-1][1]) if forest.path else ())
    if not (chosen := cliques.selection(session)):
        return plain
    term = chosen[1]
    # With nested prefixes, a badge numbers the smallest that holds the node.
    nested = term.forbidden_prefixes[::-1] if len(term.forbidden_prefixes) > 1 else ()
    badges = {vertex(node): str(len(nested) - i) for i, prefix in enumerate(nested) for node in prefix}
    plain = replace(plain, badges=badges, clique=term.clique, badge_legend="prefix")
    if not view.forced:
        return plain
    known, drawn = set(session.known.arcs), session.on_show.vertices
    arrows = {
        (u, v): "conflict" if (v, u) in known else "shown"
        for u, v in term.forced_arcs()
        if u in drawn and v in drawn and (u, v) not in known
    }
    return replace(plain, arrows=arrows, implied=False, legend="forced")


def marks(session: Session, overlay: Overlay) -> dict[str, Any]:
    """Describe the hulls for the canvas. `near` has the nodes that it is to bring into view."""
    if not _is_counted(session):
        return {"hulls": [], "chosen": None, "scope": None, "near": []}
    addresses, chosen = standing(session), None
    if (
        overlay.clique
        and (found := cliques.forest(session).find(overlay.clique))
        and _in_view(session, found[1])
    ):
        chosen = cliques.forest(session).address(*found)
        addresses = addresses or [chosen]
    terms = [cliques.forest(session).term_at(address) for address in addresses]
    scope = [v for v in overlay.halo if v in session.on_show.vertices]
    near = session.graph.vertices(overlay.clique) if chosen and overlay.clique else scope
    return {
        "hulls": list(map(_for_the_page, addresses, _map(session).hulls(terms))) if terms else [],
        "chosen": chosen and key_of(chosen),
        "scope": _map(session).scope(scope) if scope else None,
        "near": [f"n{v}" for v in near],
    }


def for_a_box(session: Session, address: Address, term: Term) -> str | None:
    """Give a box its own hull, unless the graph has that already. Then pointing needs no message."""
    if standing(session) or not _is_counted(session) or not _in_view(session, term):
        return None
    return json.dumps(_for_the_page(address, _map(session).untagged(term)), separators=(",", ":"))


def standing(session: Session) -> list[Address]:
    """List the cliques that have a hull without being pointed at."""
    return _few_in_view(session) if _is_counted(session) and _are_on(session) else []


def keys(session: Session) -> Markup | None:
    """Make the legend's row on cliques. It is there even when it is empty, so that the graph never shifts."""
    if session.document.in_exercise:
        return None
    if not (_is_counted(session) and any(session.graph.neighbours)):
        return h("div.hull-keys")
    are_on = _are_on(session)
    shown = are_on and [
        h(
            "span",
            h("i.swatch.in", "✓"),
            glossary.term(session, "K-consistent"),
            h("span.wide", ": can come first"),
        ),
        h("span", h("i.swatch.out", "✗"), "cannot"),
        h("span", h("i.swatch.prefix"), glossary.term(session, "forbidden prefix")),
    ]
    return h("div.hull-keys", checkbox("cliques", are_on, show_hulls), shown)


def _is_counted(session: Session) -> bool:
    return not (session.editing or session.document.in_exercise or session.known.against_class)


def _are_on(session: Session) -> bool:
    chosen = TreeView.of(session).hulls
    by_the_tab = session.tab in TABS_WITH_HULLS or (not session.tab and "tree" in session.panels)
    return by_the_tab if chosen is None else chosen


def _in_view(session: Session, term: Term) -> bool:
    return session.on_show.vertices.issuperset(session.graph.vertices(term.clique))


def _few_in_view(session: Session) -> list[Address]:
    """Knowledge changes no clique, so a tap finds this ready."""

    def find() -> list[Address]:
        components = enumerate(cliques.forest(session).components)
        in_view = (
            (i, term.number) for i, each in components for term in each.terms if _in_view(session, term)
        )
        found = sorted(islice(in_view, MOST_HULLS + 1))
        return found if len(found) <= MOST_HULLS else []

    key = session.graph, session.on_show.vertices, TreeView.of(session).path
    return session.cached("cliques in view", find, key)


def _map(session: Session) -> HullMap:
    key = session.graph, session.on_show, layouts.laid_out_part(session), session.document.layouts
    return session.cached("hull map", lambda: HullMap(session.graph, canvas.drawn(session)), key)


def _for_the_page(address: Address, hull: DrawnHull) -> dict[str, Any]:
    return hull._asdict() | {"key": key_of(address), "tag_at": [hull.tag_at.real, hull.tag_at.imag]}


@action
def show_hulls(session: Session, shown: bool) -> None:
    TreeView.set(session, hulls=shown)
    if shown and not _few_in_view(session):
        session.say(
            "Too many cliques are in view to draw them all. Point at a box of the tree, or tap a node."
        )
