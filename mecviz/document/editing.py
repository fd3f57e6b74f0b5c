"""Editing the drawn graph, and renaming its nodes."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from mecviz.core.cpdag import Numbered
from mecviz.core.diagnosis import class_of
from mecviz.core.knowledge.deriving import rederived
from mecviz.core.knowledge.precedence import reconciled
from mecviz.core.known import KnownClass
from mecviz.core.marked import MarkedGraph, Node, Pair
from mecviz.core.steps import renamed_step
from mecviz.document.carrying import Carried, carry
from mecviz.document.document import Document, Fault
from mecviz.document.interpreting import interpret
from mecviz.document.learned.measurements import after_renaming
from mecviz.document.saved import fields
from mecviz.formats.knowledge import typed

EDITED = " (edited)"


def blank() -> Document:
    return Document(KnownClass(class_of(Numbered((), (), ()))), MarkedGraph())


def as_drawn(document: Document) -> MarkedGraph:
    return document.drawn or document.known.with_steps(()).current()


def redrawn(document: Document, drawn: MarkedGraph, touched: Collection[Pair] = ()) -> Carried:
    """Carry the work to another drawn graph, in which the `touched` edges were edited."""
    after, losses = carry(document, interpret(drawn) if drawn.nodes else blank(), touched)
    return Carried(replace(_marked_as_edited(after), note=""), losses)


def retyped(document: Document, read: MarkedGraph) -> Carried:
    """Carry the work to the graph that its text stands for, once the user has changed that."""
    graph = document.graph
    own = {name: name if (v := graph.find(name)) is None else graph.nodes[v] for name in read.nodes}
    drawn = _with_names(read, own)
    before, after = _marks(as_drawn(document)), _marks(drawn)
    return redrawn(document, drawn, [(a, b) for a, _, b in before ^ after])


def renamed(document: Document, old: Node, new: Node) -> Document:
    """Give a node another name, in the graph and in all that speaks of it."""
    names = {node: node for node in document.graph.nodes} | {old: new}
    graph = _with_names(as_drawn(document), names)
    fresh, budget = interpret(graph), document.class_or_fault.budget
    # A rule that was given before the node was there has its name as text.
    changes = {old: new} if str(old) in names else {old: new, str(old): new}
    steps = tuple(
        renamed_step(step, changes)._replace(name=typed.renamed(step.name, document.graph, old, new))
        for step in document.class_or_fault.steps
    )
    class_or_fault: KnownClass | Fault
    if fresh.fault and document.fault:
        declined = tuple((names[a], names[b]) for a, b in document.fault.declined)
        class_or_fault = fresh.fault._replace(steps=steps, declined=declined, budget=budget)
    else:
        class_or_fault = rederived(KnownClass(fresh.known.cpdag, (), budget), steps)
        if not document.known.conflict:  # a rule may have been waiting for the new name
            class_or_fault = reconciled(class_or_fault).known
    after = replace(
        fields.follow(document, names), class_or_fault=class_or_fault, drawn=document.drawn and graph
    )
    # A new name does not make a learned class another one.
    return after_renaming(after if document.is_learned else _marked_as_edited(after), old, new)


def _with_names(drawn: MarkedGraph, names: Mapping[Node, Node]) -> MarkedGraph:
    return MarkedGraph(
        [names[node] for node in drawn.nodes],
        [(names[a], names[b]) for a, b in drawn.directed],
        [(names[a], names[b]) for a, b in drawn.undirected],
        [(names[a], mark, names[b]) for a, mark, b in drawn.foreign],
    )


def _marks(drawn: MarkedGraph) -> set[tuple[Node, str, Node]]:
    lines = (*drawn.undirected, *((b, a) for a, b in drawn.undirected))
    return {*((a, "->", b) for a, b in drawn.directed), *((a, "--", b) for a, b in lines), *drawn.foreign}


def _marked_as_edited(document: Document) -> Document:
    title = document.title and document.title.removesuffix(EDITED) + EDITED
    return replace(document, title=title, edited=True, reading=None)
