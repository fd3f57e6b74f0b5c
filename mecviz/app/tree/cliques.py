"""Look into the count: select a clique, re-root its tree, or open a subproblem."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Session, ViewEvent, ViewState
from mecviz.core.explanation import Component, Nodes, Term, rooted
from mecviz.core.marked import Node
from mecviz.document.document import Part
from mecviz.errors import MecvizError
from mecviz.text import braces, short

Address = tuple[int, int]  # names a clique to the page, however large it is: its component, and its number


@dataclass(frozen=True)
class TreeView(ViewState):
    path: tuple[tuple[Nodes, Nodes], ...] = ()  # opened subproblems, each after its first clique
    roots: Mapping[Nodes, Nodes] = field(default_factory=dict)  # of subproblems; the document has the others
    clique: Nodes | None = None
    forced: bool = False  # whether the selected clique's orientation is drawn
    hulls: bool | None = None  # whether the graph shows its cliques; None leaves that to the tab


class Forest(NamedTuple):
    """Holds the trees on show: the class's components, largest first, or one opened subproblem."""

    components: list[Component]
    path: tuple[tuple[Nodes, Nodes], ...]  # as much of the view's path as the knowledge allows

    @property
    def clique_count(self) -> int:
        return sum(component.clique_count for component in self.components)

    def address(self, component: Component, term: Term) -> Address:
        return self.components.index(component), term.number

    def term_at(self, address: Address) -> Term:
        return self.components[address[0]].term_of[address[1]]

    def find(self, clique: Nodes | None) -> tuple[Component, Term] | None:
        if clique:
            for component in self.components:
                if clique[0] in component.nodes and (term := component.find(clique)):
                    return component, term
        return None


def forest(session: Session) -> Forest:
    view = TreeView.of(session)

    def descend() -> Forest:
        shown = Forest(rooted(session.known.explain(), session.document.roots), ())
        for clique, nodes in view.path:
            found = shown.find(clique)
            parts = [part for part in found[1].subproblems if part.nodes == nodes] if found else []
            if not parts:
                break
            roots = [view.roots[nodes]] if nodes in view.roots else []
            shown = Forest(rooted(parts, roots), (*shown.path, (clique, nodes)))
        return shown

    return session.cached_for_knowledge("forest", descend, (view.path, view.roots, session.document.roots))


def selection(session: Session) -> tuple[Component, Term] | None:
    return forest(session).find(TreeView.of(session).clique)


def select(session: Session, clique: Iterable[Node] | None, forced: bool | None = None) -> None:
    names = None if clique is None else _find(session, clique)[1].clique
    _look(session, clique=names)
    if forced is not None:
        TreeView.set(session, forced=forced)
    if names and not session.on_show.vertices.issuperset(session.graph.vertices(names)):
        session.set_view(part=Part("around", names))


def select_next_at(session: Session, node: Node) -> None:
    """Go through the cliques that hold a node, and then back to none."""
    holding = [
        term.clique
        for component in forest(session).components
        if node in component.nodes
        for term in component.terms
        if node in term.clique
    ]
    if not holding:
        session.say(f"{node} has no undirected edge here, so it is in none of these cliques.")
    selected = TreeView.of(session).clique
    position = holding.index(selected) + 1 if selected in holding else 0
    _look(session, clique=holding[position] if position < len(holding) else None)


def reroot(session: Session, clique: Iterable[Node]) -> None:
    component, term = _find(session, clique)
    if forest(session).path:
        _look(session, roots={**TreeView.of(session).roots, component.nodes: term.clique})
    else:
        others = (root for root in session.document.roots if root[0] not in component.nodes)
        session.amend_graph(roots=(*others, term.clique))
        _look(session)
    session.say(
        f"Rooted at {braces(term.clique)}. The forbidden prefixes and the terms follow the root; "
        f"their sum is still {short(component.count)}."
    )


def open_subproblem(session: Session, clique: Iterable[Node], node: Node) -> None:
    term = _find(session, clique)[1]
    graph = session.graph
    node = graph.nodes[graph.vertex(node)]
    part = next((part for part in term.subproblems if node in part.nodes), None)
    if part is None:
        raise MecvizError(f"{node} is in no subproblem of {braces(term.clique)}.")
    _look(session, path=(*forest(session).path, (term.clique, part.nodes)), clique=None)


@action
def select_clique(session: Session, component: int, number: int) -> None:
    clique = forest(session).term_at((component, number)).clique
    select(session, None if clique == TreeView.of(session).clique else clique)


@action
def make_root(session: Session, component: int, number: int) -> None:
    reroot(session, forest(session).term_at((component, number)).clique)


@action
def show_forced(session: Session, forced: bool) -> None:
    TreeView.set(session, forced=forced)


@action
def enter_subproblem(session: Session, clique: list[int], v: int) -> None:
    """Open the clique's subproblem that holds this vertex, unless a first click has done so."""
    names = session.graph.names(clique)
    if forest(session).find(names):
        open_subproblem(session, names, session.graph.nodes[v])


@action
def close_subproblems(session: Session, depth: int = 0) -> None:
    path = forest(session).path
    if depth < len(path):
        _look(session, path=path[:depth], clique=path[depth][0])


def forget_what_has_closed(session: Session) -> None:
    """New knowledge can close a subproblem, and with it the selection."""
    opened = TreeView.of(session).path
    if opened and forest(session).path != opened:
        TreeView.set(session, path=forest(session).path, clique=None)


def _look(session: Session, **changes: object) -> None:
    TreeView.set(session, **changes)
    session.notify(ViewEvent.NEW_SELECTION)


def _find(session: Session, clique: Iterable[Node]) -> tuple[Component, Term]:
    graph = session.graph
    names = graph.names(graph.vertices(clique))
    found = forest(session).find(names)
    if found is None:
        raise MecvizError(f"{braces(names)} is not a clique of the tree on show.")
    return found
