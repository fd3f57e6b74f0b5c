"""Editing the drawn graph. Whatever else the document holds survives where it still applies."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from mecviz.core.cpdag import Numbered
from mecviz.core.data.columns import Data
from mecviz.core.diagnosis import class_of
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import as_member
from mecviz.core.marked import MarkedGraph, Node, Pair
from mecviz.core.steps import Origin, Step, without_arrows
from mecviz.document.document import Document, Part, Truth
from mecviz.document.interpreting import interpret
from mecviz.document.truths import uniform_draw, without_challenge
from mecviz.errors import MecvizError

EDITED = " (edited)"


def blank() -> Document:
    return Document(KnownClass(class_of(Numbered((), (), ()))), MarkedGraph())


def as_drawn(document: Document) -> MarkedGraph:
    return document.drawn or document.known.with_steps(()).current()


def redrawn(document: Document, drawn: MarkedGraph, touched: Collection[Pair] = ()) -> Document:
    """With another drawn graph. What was assumed about the `touched` edges gives way to the edit."""
    document, read = without_challenge(document), interpret(drawn) if drawn.nodes else blank()
    graph, question, old = read.graph, document.question, document.meaning
    steps = [kept for step in own_steps(document) if (kept := _on_edges(step, graph, touched))]
    changed = replace(
        document,
        drawn=read.drawn,
        title=_edited_title(document),
        note="",
        reading=None,
        positions=_within(document.positions, graph),
        layouts={
            part: _within(layout, graph)
            for part, layout in document.layouts.items()
            if graph.index.keys() >= set(part.nodes)
        },
        excluded=tuple(node for node in document.excluded if node in graph.index),
        question=question._replace(given=tuple(node for node in question.given if node in graph.index))
        if question and graph.index.keys() >= set(question.pair)
        else None,
    )
    wish = document.truth
    if wish and wish.from_drawing and read.truth:
        wish = None
    if read.fault:
        if wish and wish.seed is not None:
            wish = Truth((), wish.seed, hidden=True)
        elif wish and not graph.index.keys() >= {node for pair in wish.arrows for node in pair}:
            wish = None
        fault = read.fault._replace(steps=tuple(steps), budget=old.budget)
        return replace(changed, meaning=fault, chosen_truth=wish)
    known = KnownClass(read.known.cpdag, without_arrows(read.steps, _declined(document, touched)), old.budget)
    changed = replace(changed, meaning=known, chosen_truth=_if_member(wish, known))
    if wish and wish.seed is not None and not changed.chosen_truth:
        known = _fitted(known, steps, None)
        return replace(changed, meaning=known, chosen_truth=uniform_draw(known, wish.seed))
    return replace(changed, meaning=_fitted(known, steps, changed.truth))


def own_steps(document: Document) -> list[Step]:
    """Less the extra arrows of the drawn graph, which each edit reads anew."""
    return [step for step in document.meaning.steps if step.origin is not Origin.DRAWN]


def _declined(document: Document, touched: Collection[Pair]) -> set[Pair]:
    """Extra arrows that the user has taken out of the knowledge. Only drawing one again brings it back."""
    if document.fault or not (document.drawn and document.drawn.undirected):
        return set()
    kept = {
        *document.known.knowledge,
        *document.known.cpdag.directed,
        *touched,
        *(pair[::-1] for pair in touched),
    }
    return set(document.drawn.directed) - kept


def renamed(document: Document, old: Node, new: Node) -> Document:
    def name(node: Node) -> Node:
        return new if node == old else node

    def names(nodes: Collection[Node]) -> Any:
        return tuple(map(name, nodes))

    def with_arcs(item: Any) -> Any:
        return item._replace(arcs=tuple(map(names, item.arcs)))

    document = without_challenge(document)
    drawn, truth, question = as_drawn(document), document.chosen_truth, document.question
    graph = MarkedGraph(
        list(names(drawn.nodes)),
        list(map(names, drawn.directed)),
        list(map(names, drawn.undirected)),
        [(name(a), mark, name(b)) for a, mark, b in drawn.foreign],
    )
    steps = tuple(
        with_arcs(step)._replace(
            targets=names(step.targets), statements=tuple(map(with_arcs, step.statements))
        )
        for step in document.meaning.steps
    )
    meaning = interpret(graph).meaning
    return replace(
        document,
        meaning=KnownClass(meaning.cpdag, steps, document.meaning.budget)
        if isinstance(meaning, KnownClass)
        else meaning._replace(steps=steps, budget=document.meaning.budget),
        drawn=document.drawn and graph,
        reading=None,
        title=_edited_title(document),
        positions={name(node): point for node, point in document.positions.items()},
        layouts={
            Part(part.kind, names(part.nodes)): {name(node): point for node, point in layout.items()}
            for part, layout in document.layouts.items()
        },
        chosen_truth=truth and truth._replace(arrows=tuple(map(names, truth.arrows))),
        data=document.data and _with_column_renamed(document.data, old, new),
        excluded=names(document.excluded),
        question=question and question._replace(pair=names(question.pair), given=names(question.given)),
    )


def _edited_title(document: Document) -> str:
    return document.title and document.title.removesuffix(EDITED) + EDITED


def _with_column_renamed(data: Data, old: Node, new: Node) -> Data:
    if str(old) == str(new) or str(old) not in map(str, data.columns):
        return data
    kept = {title: column for title, column in data.columns.items() if str(title) != str(new)}
    return replace(data, columns={new if str(title) == str(old) else title: kept[title] for title in kept})


def _within(layout: Any, graph: Numbered) -> Any:
    return {node: point for node, point in layout.items() if node in graph.index}


def _on_edges(step: Step, graph: Numbered, touched: Collection[Pair]) -> Step | None:
    def standing(pairs: tuple[Pair, ...]) -> tuple[Pair, ...]:
        return tuple(
            (a, b)
            for a, b in pairs
            if (a, b) not in touched and (b, a) not in touched
            if a in graph.index and b in graph.index and graph.adjacent(graph.index[a], graph.index[b])
        )

    arcs = standing(step.arcs)
    if (step.arcs and not arcs) or not graph.index.keys() >= set(step.targets):
        return None
    return step._replace(
        arcs=arcs, statements=tuple(s._replace(arcs=standing(s.arcs)) for s in step.statements)
    )


def _if_member(truth: Truth | None, known: KnownClass) -> Truth | None:
    try:
        return truth and truth._replace(arrows=as_member(known.cpdag, truth.arrows))
    except MecvizError:
        return None


def _fitted(read: KnownClass, steps: list[Step], truth: Truth | None) -> KnownClass:
    """With as much of the steps as leaves a DAG. An experiment stands whole or not at all."""
    cpdag, true = read.cpdag, set(truth.arrows if truth else ())

    def stands(step: Step) -> bool:
        targets, edges = cpdag.vertices(step.targets), set(map(frozenset, cpdag.arcs(step.arcs)))
        whole = all({t, u} in edges for t in targets for u in cpdag.neighbours[t].difference(targets))
        return whole and (step.origin is not Origin.SIMULATED or not truth or true.issuperset(step.arcs))

    steps = list(filter(stands, steps))
    while conflict := read.then(steps).conflict:
        latest = next(pair for pair in reversed(conflict) if pair not in read.knowledge)
        steps = [
            step for step in without_arrows(steps, {latest}, keep_experiments=True) if latest not in step.arcs
        ]
    return read.then(steps)
