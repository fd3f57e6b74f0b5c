"""Editing the drawn graph. Whatever else the document holds survives where it still applies.

An edit that passes through a graph with a fault ends as the direct edit would. So while there is a fault, the
steps, the declined arrows and the truth only lose what an edit names, and are judged once there is a class.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace

from mecviz.core.cpdag import Numbered
from mecviz.core.data.columns import Data
from mecviz.core.data.preparing import retitled
from mecviz.core.data.recipe import recipe_of
from mecviz.core.diagnosis import class_of
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import as_member
from mecviz.core.marked import MarkedGraph, Node, Pair
from mecviz.core.steps import Origin, Step, arrows_from, without_arrows
from mecviz.document.document import Document, Fault, Truth
from mecviz.document.interpreting import interpret
from mecviz.document.saved import fields
from mecviz.document.truths import uniform_draw, without_challenge, yielding_to_records
from mecviz.errors import MecvizError

EDITED = " (edited)"


def blank() -> Document:
    return Document(KnownClass(class_of(Numbered((), (), ()))), MarkedGraph())


def as_drawn(document: Document) -> MarkedGraph:
    return document.drawn or document.known.with_steps(()).current()


def own_steps(document: Document) -> list[Step]:
    """Less the extra arrows of the drawn graph, which each edit reads anew."""
    return [step for step in document.class_or_fault.steps if step.origin is not Origin.DRAWN]


def redrawn(document: Document, drawn: MarkedGraph, touched: Collection[Pair] = ()) -> Document:
    """With another drawn graph. What was assumed about the `touched` edges gives way to the edit."""
    before = without_challenge(document)
    fresh = interpret(drawn) if drawn.nodes else blank()
    graph, budget = fresh.graph, before.class_or_fault.budget
    edits = set(map(frozenset, touched))

    steps = [kept for step in own_steps(before) if (kept := _on_standing_edges(step, graph, edits))]
    declined = _standing(_declined(before), graph, edits)
    truth = before.truth
    if truth and truth.from_drawing and fresh.truth:  # the DAG that is drawn now takes its place
        truth = None
    after = fields.follow(replace(before, chosen_truth=truth), {node: node for node in graph.nodes})
    after = replace(_marked_as_edited(after), drawn=fresh.drawn, note="")

    if fresh.fault:
        waiting = fresh.fault._replace(steps=tuple(steps), declined=declined, budget=budget)
        return replace(after, class_or_fault=waiting)
    known = KnownClass(fresh.known.cpdag, without_arrows(fresh.steps, set(declined)), budget)
    return yielding_to_records(_with_class(after, known, steps, before.truth))


def renamed(document: Document, old: Node, new: Node) -> Document:
    names = {node: node for node in document.graph.nodes} | {old: new}

    def pairs(edges: Iterable[Pair]) -> tuple[Pair, ...]:
        return tuple((names[a], names[b]) for a, b in edges)

    def renamed_step(step: Step) -> Step:
        return step._replace(
            arcs=pairs(step.arcs),
            statements=tuple(each._replace(arcs=pairs(each.arcs)) for each in step.statements),
            targets=tuple(names[node] for node in step.targets),
        )

    drawn = as_drawn(document)
    graph = MarkedGraph(
        [names[node] for node in drawn.nodes],
        list(pairs(drawn.directed)),
        list(pairs(drawn.undirected)),
        [(names[a], mark, names[b]) for a, mark, b in drawn.foreign],
    )
    fresh, budget = interpret(graph), document.class_or_fault.budget
    steps = tuple(map(renamed_step, document.class_or_fault.steps))
    class_or_fault: KnownClass | Fault
    if fresh.fault and document.fault:
        class_or_fault = fresh.fault._replace(
            steps=steps, declined=pairs(document.fault.declined), budget=budget
        )
    else:
        class_or_fault = KnownClass(fresh.known.cpdag, steps, budget)
    return replace(
        _marked_as_edited(fields.follow(document, names)),
        class_or_fault=class_or_fault,
        drawn=graph if document.drawn else None,
        data=document.data and _data_after_renaming(document.data, old, new),
    )


def _data_after_renaming(data: Data, old: Node, new: Node) -> Data:
    """A node takes its column along, unless the data has one by its new name."""
    if not data.has(old) or data.has(new):
        return data
    after, recipe, title = retitled(data, old, new), recipe_of(data), data.title(old)
    if recipe.source is not data and not recipe.source.has(new):  # an experiment's rows go by its recipe
        logged = frozenset(new if each == title else each for each in recipe.logged)
        recipe._replace(source=retitled(recipe.source, old, new), logged=logged).remember(after)
    return after


def _marked_as_edited(document: Document) -> Document:
    title = document.title and document.title.removesuffix(EDITED) + EDITED
    return replace(document, title=title, edited=True, reading=None)


def _declined(document: Document) -> Iterable[Pair]:
    """Extra arrows that the user has taken out of the knowledge. Only drawing one again brings it back."""
    if document.fault:
        return document.fault.declined
    if not (document.drawn and document.drawn.undirected):
        return ()
    held = {*document.known.knowledge, *document.known.cpdag.directed}
    return (pair for pair in dict.fromkeys(document.drawn.directed) if pair not in held)


def _standing(pairs: Iterable[Pair], graph: Numbered, edits: Collection[frozenset[Node]]) -> tuple[Pair, ...]:
    """Those that lie on an edge of the graph which was not edited."""
    index = graph.index
    return tuple(
        (a, b)
        for a, b in pairs
        if a in index and b in index and graph.adjacent(index[a], index[b]) and frozenset((a, b)) not in edits
    )


def _on_standing_edges(step: Step, graph: Numbered, edits: Collection[frozenset[Node]]) -> Step | None:
    # What was seen outranks what is drawn.
    arcs = _standing(step.arcs, graph, () if step.origin is Origin.RECORDED else edits)
    lost_its_arrows = step.arcs and not arcs
    if lost_its_arrows or any(node not in graph.index for node in step.targets):
        return None
    statements = tuple(each._replace(arcs=_standing(each.arcs, graph, edits)) for each in step.statements)
    return step._replace(arcs=arcs, statements=statements)


def _with_class(
    document: Document, known: KnownClass, steps: list[Step], old_truth: Truth | None
) -> Document:
    """A truth stays if it is a DAG of the class. Otherwise it goes, or its seed draws another."""
    truth = document.chosen_truth
    after = replace(document, class_or_fault=known, chosen_truth=_if_member(truth, known))
    if truth and truth.seed is not None and not after.chosen_truth:
        known = _with_steps_that_fit(known, steps)
        return replace(after, class_or_fault=known, chosen_truth=uniform_draw(known, truth.seed))
    if after.truth:
        steps = _still_answered(steps, old_truth, after.truth)
    return replace(after, class_or_fault=_with_steps_that_fit(known, steps))


def _still_answered(steps: list[Step], old_truth: Truth | None, truth: Truth) -> list[Step]:
    """Less the simulations that the new truth would answer otherwise. An old mistake stays a mistake."""
    allowed = {*truth.arrows, *((b, a) for a, b in (old_truth.arrows if old_truth else ()))}
    return [step for step in steps if step.origin is not Origin.SIMULATED or allowed.issuperset(step.arcs)]


def _if_member(truth: Truth | None, known: KnownClass) -> Truth | None:
    try:
        return truth and truth._replace(arrows=as_member(known.cpdag, truth.arrows))
    except MecvizError:
        return None


def _with_steps_that_fit(known: KnownClass, steps: list[Step]) -> KnownClass:
    """With as much of the steps as leaves a DAG. An experiment stands whole or not at all.

    Recorded results outrank the drawn arrows, which `known` holds, and those outrank the rest.
    """
    cpdag = known.cpdag

    def is_whole(step: Step) -> bool:
        targets, directed = cpdag.vertices(step.targets), set(map(frozenset, cpdag.arcs(step.arcs)))
        return all({t, u} in directed for t in targets for u in cpdag.neighbours[t].difference(targets))

    steps = list(filter(is_whole, steps))
    records = known.with_steps(())
    for step in [step for step in steps if step.origin is Origin.RECORDED]:
        if records.then([step]).conflict:
            steps.remove(step)
        else:
            records = records.then([step])
    recorded = arrows_from(steps, Origin.RECORDED)
    while recorded and (conflict := records.then(known.steps).conflict):
        latest = next(pair for pair in reversed(conflict) if pair not in recorded)
        known = known.with_steps(without_arrows(known.steps, {latest}))
    firm = recorded.union(known.knowledge)
    while conflict := known.then(steps).conflict:
        latest = next(pair for pair in reversed(conflict) if pair not in firm)
        steps = list(without_arrows(steps, {latest}, keep_experiments=True))
        steps = [step for step in steps if latest not in step.arcs]
    return known.then(steps)
