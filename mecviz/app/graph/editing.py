"""Drawing and mending: each edit is one step, with a sentence on what it did to the class."""

from collections.abc import Collection
from dataclasses import replace
from itertools import chain, count
from string import ascii_lowercase

from mecviz.app.frame.status import greet
from mecviz.app.graph import layouts
from mecviz.app.graph.assumptions import refuse_in_challenge, take_steps
from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Message, Session
from mecviz.app.tabs.question.asking import in_a_sentence
from mecviz.core.cpdag import plain
from mecviz.core.data.columns import Data
from mecviz.core.knowledge.rules import names_in
from mecviz.core.marked import MarkedGraph, Node, Pair, Point
from mecviz.core.reasons import in_v_structure, why_compelled
from mecviz.core.repairs import MARKS, Edit, edited
from mecviz.core.steps import Origin
from mecviz.document.carrying import Carried
from mecviz.document.document import WHOLE, Document, Layout, Part
from mecviz.document.editing import as_drawn, blank, redrawn, renamed, retyped
from mecviz.errors import MecvizError
from mecviz.figures.sizes import node_size
from mecviz.text import arrow, counted, isolated, linked, listed, short

HINT = "Tap the background for a node, and two nodes for an arrow. Tap a node or an edge to change it."
GRID = 60  # between the places tried for a node that comes with none


def new_graph(session: Session) -> None:
    session.change(blank())
    session.say(HINT)


@action
def edit(session: Session, editing: bool) -> None:
    refuse_in_challenge(session)
    session.set_view(editing=editing, picked=())
    if not editing:
        greet(session)
        return
    if session.view.part.kind == "open":
        session.set_view(part=Part("undecided"))
    session.say(HINT)


def pick_node(session: Session, node: Node) -> None:
    picked = session.view.picked
    if len(picked) == 1 and picked != (node,):
        mend(session, picked[0], node, "->")
    else:
        session.set_view(picked=() if picked == (node,) else (node,))
        session.say(f"Tap another node for an arrow from {node}." if session.view.picked else HINT)


def pick_edge(session: Session, a: Node, b: Node) -> None:
    session.set_view(picked=() if set(session.view.picked) == {a, b} else (a, b))


@action
def delete_picked(session: Session) -> None:
    match session.view.picked:
        case [node]:
            remove_node(session, node)
        case [a, b]:
            mend(session, a, b, "drop")


def mend(session: Session, a: Node, b: Node, mark: str) -> None:
    if not isinstance(mark, str) or mark not in MARKS:
        raise MecvizError(f"Unknown mark {mark!r}; the choices are {listed(map(repr, MARKS))}.")
    u, v = session.graph.vertex(a), session.graph.vertex(b)
    if mark == "drop" and not session.graph.adjacent(u, v):
        raise MecvizError(f"There is no edge between {a} and {b}.")
    apply(session, [Edit(*session.graph.pair((u, v)), mark)])


def apply(session: Session, edits: Collection[Edit], nodes: Collection[Node] = ()) -> None:
    """Several edits as one step. Names that are new become nodes."""
    if loops := [a for a, b, mark in edits if a == b and mark != "drop"]:
        raise MecvizError(f"An edge from {loops[0]} to itself is a self-loop, which no DAG has.")
    before = as_drawn(session.document)
    drawn = edited(replace(before, nodes=list(dict.fromkeys([*before.nodes, *nodes]))), edits)
    words = [f"{'dropped' if edit.mark == 'drop' else 'set'} {edge_in_words(edit)}" for edit in edits]
    new = [node for node in drawn.nodes if node not in session.graph.index]
    _commit(session, drawn, words or [f"added {listed(new) or 'nothing'}"], [edit[:2] for edit in edits])
    for node in new:
        _put(session, node)


def edge_in_words(edit: Edit) -> str:
    """The edge that it draws, or the one that it drops."""
    a, b, mark = edit
    if mark in ("--", "drop"):
        return linked((a, b), "—")
    return arrow((a, b) if mark == "->" else (b, a))


def add_node(session: Session, name: Node, point: Point | None = None) -> None:
    name, drawn = _unused(session, name), as_drawn(session.document)
    _commit(session, replace(drawn, nodes=[*drawn.nodes, name]), [f"added {name}"])
    _put(session, name, point)


@action
def add_node_at(session: Session, x: float, y: float) -> None:
    if any(abs(complex(x - u, y - v)) < GRID / 2 for u, v in layouts.centres(session).values()):
        return  # the second tap of a double click
    names = chain(ascii_lowercase, (f"x{i}" for i in count(1)))
    add_node(
        session, next(name for name in names if session.graph.find(name) is None), layouts.pointed_at(x, y)
    )


def remove_node(session: Session, name: Node) -> None:
    node, drawn = session.graph.nodes[session.graph.vertex(name)], as_drawn(session.document)
    cut_off = edited(drawn, [Edit(node, other, "drop") for other in drawn.nodes])
    others = [other for other in drawn.nodes if other != node]
    _commit(session, replace(cut_off, nodes=others), [f"deleted {node}"])


def rename_node(session: Session, old: Node, new: Node) -> None:
    refuse_in_challenge(session)
    old = session.graph.nodes[session.graph.vertex(old)]
    if new != old:
        new, before = _unused(session, new, but=old), session.document
        session.change(renamed(before, old, new))
        waiting = [step.name for step in before.steps if str(new) in names_in(step.rules)]
        news = f" What {listed(waiting, 3)} said of {new} now applies to it." if waiting else ""
        session.say(f"You renamed {old} to {new}.{_column_in_use(before.data, old, new)}{news}")
    session.set_view(picked=())


def _column_in_use(data: Data | None, old: Node, new: Node) -> str:
    if data and data.has(new) and str(new) != str(old):
        return f" It now uses the data's column {new}."
    return " It keeps its column of the data." if data and data.has(old) else ""


def _unused(session: Session, name: Node, but: Node = None) -> Node:
    try:
        hash(name)
    except TypeError:
        name = None
    if name is None or not str(name).strip():
        raise MecvizError("A node needs a name: any hashable value but None or blank text.")
    if (v := session.graph.find(name)) is not None and session.graph.nodes[v] != but:
        raise MecvizError(f"There is a node called {name} already.")
    return plain(name)


def _put(session: Session, node: Node, point: Point | None = None) -> None:
    """Where it was tapped in, or in the first free place from the top left; no other node moves."""
    if session.view.part != WHOLE and session.view.part.kind != "around":
        session.set_view(part=WHOLE if session.parts.fits(WHOLE) else Part("around", (node,)))
    elif session.view.part != WHOLE:
        shown, wider = session.view.part, Part("around", (node, *session.view.part.nodes))
        session.amend_present(
            layouts={**session.document.layouts, wider: session.document.layouts.get(shown, {})}
        )
        session.set_view(part=wider)
    layouts_now, part = session.document.layouts, layouts.laid_out_part(session)
    layout = layouts_now.get(part, {})
    session.amend_present(layouts={**layouts_now, part: {**layout, node: point or _free_place(layout, node)}})


def _free_place(layout: Layout, node: Node) -> Point:
    width = node_size(str(node))[0]
    taken = [(x, y, (width + node_size(str(other))[0]) / 2) for other, (x, y) in layout.items()]
    left, top = (min((point[axis] for point in taken), default=2 * GRID) for axis in (0, 1))
    columns = int(max([6 * GRID, *(x - left for x, _, _ in taken)]) / GRID) + 1
    # Every other column lies lower, so that three nodes in a row do not hide an edge.
    places = (
        (left + GRID * column, top + GRID * (row + column % 4 / 5))
        for row in count()
        for column in range(min(columns, 40))
    )
    return next(
        (x, y)
        for x, y in places
        if all(abs(x - u) > room + GRID or abs(y - v) > 1.7 * GRID for u, v, room in taken)
    )


def retype(session: Session, read: MarkedGraph) -> None:
    """Turn to the graph's own text, once the user has changed it."""
    new = [node for node in read.nodes if session.graph.find(node) is None]
    _turn_to(session, retyped(session.document, read), ["edited the graph as text"])
    for node in new:
        _put(session, node)


def _commit(session: Session, drawn: MarkedGraph, words: list[str], touched: Collection[Pair] = ()) -> None:
    _turn_to(session, redrawn(session.document, drawn, touched), words)


def _turn_to(session: Session, edit: Carried, words: list[str]) -> None:
    refuse_in_challenge(session)
    before, (after, lost) = session.document, edit
    edits = (*before.fault.edits, *words) if before.fault else tuple(words)
    if fault := after.fault:
        if before.fault:  # the edit that mends it will tell of all those that were tried
            after = replace(after, class_or_fault=fault._replace(edits=edits))
        session.change(after)
        session.say(" ".join([*lost, fault.problem]), "warning")
        return
    session.change(after)
    sentences = [
        f"You {listed(edits, 4)}.",
        *_consequences(before, after),
        *_newly_directed(before, after),
        *lost,
        in_a_sentence(session, "Here "),
    ]
    offers = (("Free the arrows", free_arrows),) if _newly_extra(before, after) else ()
    session.message = Message(" ".join(sentences).strip(), "warning" if lost else "plain", offers)


def free_arrows(session: Session) -> None:
    take_steps(session, session.document.own_steps, "Freeing the arrows")


def _newly_extra(before: Document, after: Document) -> list[Pair]:
    known = {pair for step in (*before.steps, *after.own_steps) for pair in step.arcs}
    return [pair for pair in after.known.knowledge if pair not in known]


def _newly_directed(before: Document, after: Document) -> list[str]:
    """Say which edges the batches direct that they did not before."""
    earlier = {pair for step in before.class_or_fault.steps for pair in step.arcs}
    return [
        f"From {isolated(step.name)} follows {listed(arrows, 3)}."
        for step in after.steps
        if step.origin is Origin.BATCH
        and (arrows := [arrow(pair) for pair in step.arcs if pair not in earlier])
    ]


def _consequences(before: Document, after: Document) -> list[str]:
    """Why arrows were kept or freed."""
    cpdag, were_fixed = after.known.cpdag, set(() if before.fault else before.known.cpdag.directed)
    were_free = set() if before.fault else set(as_drawn(before).directed) - were_fixed
    sentences = []
    if fixed := [pair for pair in cpdag.directed if pair not in were_fixed]:
        colliding = (pair for pair in fixed if in_v_structure(cpdag, *cpdag.arc(*pair)))
        first = next(colliding, fixed[0])  # a v-structure explains the rest
        sentences.append(f"Now {arrow(first)} is fixed: {why_compelled(cpdag, *cpdag.arc(*first))}.")
        if others := [arrow(pair) for pair in fixed if pair != first]:
            sentences.append(f"So {'is' if len(others) == 1 else 'are'} {listed(others, 3)}.")
    drawn = as_drawn(after)
    free = [arrow(cpdag.pair(arc)) for arc in cpdag.free_arcs(drawn.directed)]
    if extra := _newly_extra(before, after):
        verb = "counts" if len(extra) == 1 else "count"
        sentences.append(
            f"Beside an undirected edge, {listed(map(arrow, extra), 3)} {verb} as knowledge, which leaves "
            f"{short(after.known.count())} of {counted(after.known.with_steps(()).count(), 'DAG')}."
        )
    elif not drawn.undirected and set(free) - set(map(arrow, were_free)):
        verb, them = ("is", "it") if len(free) == 1 else ("are", "them")
        sentences.append(
            f"Now {listed(free, 3)} {verb} reversible: no v-structure holds {them}, "
            "so other directions claim the same independences."
        )
    return sentences
