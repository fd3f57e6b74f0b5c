"""The one way from a document to another graph, be it edited, typed anew or learned.

An edit that passes through a graph with a fault ends as the direct edit would. So while there is a fault, the
steps, the declined arrows and the truth only lose what an edit names, and are judged once there is a class.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from mecviz.core.cpdag import Numbered
from mecviz.core.knowledge.deriving import rederived
from mecviz.core.knowledge.precedence import reconciled
from mecviz.core.knowledge.rules import names_in
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import as_member
from mecviz.core.lab.results import open_edges
from mecviz.core.marked import Node, Pair
from mecviz.core.steps import Origin, Step, renamed_step, without_arrows
from mecviz.document.document import Document, Truth
from mecviz.document.losses import losses
from mecviz.document.saved import fields
from mecviz.document.truths import uniform_draw, without_challenge, yielding_to_records
from mecviz.errors import MecvizError


class Carried(NamedTuple):
    document: Document
    losses: list[str]  # a sentence for each kind of thing that could not be carried


def carry(work: Document, fresh: Document, touched: Collection[Pair] = ()) -> Carried:
    """Put the graph of `fresh` in place of the work's, and keep all else that still applies.

    A single assumption about one of the `touched` edges gives way, since the user has just redrawn it.
    """
    before, graph = without_challenge(work), fresh.graph
    budget, names = before.class_or_fault.budget, _new_names(before.graph, graph)
    changes = {old: new for old, new in names.items() if old != new}  # such as 1 for a column "1"
    edits = set(map(frozenset, touched))

    steps = [renamed_step(step, changes) if changes else step for step in before.own_steps]
    steps = [
        _on_standing_edges(step, graph, edits) for step in steps if _applies(step, before.graph, graph, edits)
    ]
    declined = _standing(_declined(before), graph, edits)
    truth = before.truth
    if truth and truth.from_drawing and fresh.truth:  # the DAG that is drawn now takes its place
        truth = None
    after = replace(fields.follow(replace(before, chosen_truth=truth), names), drawn=fresh.drawn)

    if fresh.fault:
        waiting = fresh.fault._replace(steps=tuple(steps), declined=declined, budget=budget)
        after = replace(after, class_or_fault=waiting)
    else:
        drawn = KnownClass(fresh.known.cpdag, without_arrows(fresh.steps, set(declined)), budget)
        after = yielding_to_records(_with_class(after, drawn, steps, before.truth))
    return Carried(after, losses(work, after))


def _new_names(before: Numbered, after: Numbered) -> dict[Node, Node]:
    """Match each node to itself or, failing that, to a new node that is written the same."""
    names = {}
    for node in before.nodes:
        v = after.find(node)
        if v is not None and (node in after.index or after.nodes[v] not in before.index):
            names[node] = after.nodes[v]
    return names


def _declined(document: Document) -> Iterable[Pair]:
    """List the extra arrows that the user took out of the knowledge. Only drawing one brings it back."""
    if document.fault:
        return document.fault.declined
    if not (document.drawn and document.drawn.undirected):
        return ()
    held = {*document.known.knowledge, *document.known.cpdag.directed}
    return (pair for pair in dict.fromkeys(document.drawn.directed) if pair not in held)


def _standing(
    pairs: Iterable[Pair], graph: Numbered, edits: Collection[frozenset[Node]] = ()
) -> tuple[Pair, ...]:
    """Keep those that lie on an edge of the graph which was not edited."""
    index = graph.index
    return tuple(
        (a, b)
        for a, b in pairs
        if a in index and b in index and graph.adjacent(index[a], index[b]) and frozenset((a, b)) not in edits
    )


def _applies(step: Step, before: Numbered, after: Numbered, edits: Collection[frozenset[Node]]) -> bool:
    """Tell whether the new graph has anything that the step speaks of."""
    if any(node not in after.index for node in step.targets):
        return False
    if not step.rules:
        return not step.arcs or bool(_standing(step.arcs, after, edits))
    had_a_node, has_a_node = (
        any(graph.find(name) is not None for name in names_in(step.rules)) for graph in (before, after)
    )
    return has_a_node or not had_a_node


def _on_standing_edges(step: Step, graph: Numbered, edits: Collection[frozenset[Node]]) -> Step:
    edits = () if step.rules else edits
    return step._replace(
        arcs=_standing(step.arcs, graph, edits),
        statements=tuple(each._replace(arcs=_standing(each.arcs, graph, edits)) for each in step.statements),
        taken_back=tuple((a, b) for a, b in step.taken_back if a in graph.index and b in graph.index),
        overruled=_standing(step.overruled, graph),
    )


def _with_class(
    document: Document, drawn: KnownClass, steps: list[Step], old_truth: Truth | None
) -> Document:
    """A truth stays if it is a DAG of the class. Otherwise it goes, or its seed draws another."""
    truth = document.chosen_truth
    after = replace(document, class_or_fault=drawn, chosen_truth=_if_member(truth, drawn))
    if truth and truth.seed is not None and not after.chosen_truth:
        known = _with_steps_that_fit(drawn, steps)
        return replace(after, class_or_fault=known, chosen_truth=uniform_draw(known, truth.seed))
    if after.truth:
        steps = _still_answered(steps, old_truth, after.truth)
    return replace(after, class_or_fault=_with_steps_that_fit(drawn, steps))


def _still_answered(steps: list[Step], old_truth: Truth | None, truth: Truth) -> list[Step]:
    """Drop the simulations that the new truth would answer otherwise. An old mistake stays a mistake."""
    allowed = {*truth.arrows, *((b, a) for a, b in (old_truth.arrows if old_truth else ()))}
    return [step for step in steps if step.origin is not Origin.SIMULATED or allowed.issuperset(step.arcs)]


def _if_member(truth: Truth | None, known: KnownClass) -> Truth | None:
    try:
        return truth and truth._replace(arrows=as_member(known.cpdag, truth.arrows))
    except MecvizError:
        return None


def _with_steps_that_fit(drawn: KnownClass, steps: list[Step]) -> KnownClass:
    """Add as much of the steps as leaves a DAG. A made-up experiment that misses a new edge goes."""
    kept = (step for step in steps if not (step.is_made_up and open_edges(drawn.cpdag, step)))
    # What gave way on the last graph gets another chance on this one.
    whole = (step._replace(arcs=step.arcs + step.overruled, overruled=()) for step in kept)
    return reconciled(rederived(drawn, whole)).known
