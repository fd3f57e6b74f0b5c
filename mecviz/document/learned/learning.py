"""From rows, and what the user has said, to the document of their class."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from mecviz.core.cpdag import Numbered
from mecviz.core.data.columns import Data
from mecviz.core.data.recipe import Recipe
from mecviz.core.knowledge.constraints import constraints_of
from mecviz.core.knowledge.rules import ArrowRule, names_in, vertices_of
from mecviz.core.known import KnownClass
from mecviz.core.learned.choosing import checked_titles
from mecviz.core.learned.doubt import Rival, Uncertainty, steering
from mecviz.core.learned.experiments import told_by_experiments, with_misfits
from mecviz.core.learned.searching import FoundClass, Learning
from mecviz.core.marked import Node
from mecviz.core.steps import Origin, Step, caption, with_exceptions
from mecviz.document.carrying import Carried, carry
from mecviz.document.document import Document, Fault, Learned, Reading
from mecviz.document.editing import blank
from mecviz.document.learned.measurements import source_of
from mecviz.document.learned.wording import origin
from mecviz.document.truths import without_challenge
from mecviz.errors import MecvizError
from mecviz.formats.knowledge import reading
from mecviz.formats.knowledge.batch import Batch
from mecviz.text import linked, listed


def recipe_of_options(table: Data, categories: Any, targets: Node) -> Recipe:
    """Turn the options of `mecviz.learn` into a recipe. Raises MecvizError if they name no columns."""
    names = () if categories is None else [categories] if isinstance(categories, str | int) else categories
    if not isinstance(targets, Hashable):
        raise MecvizError(f"Expected targets= as the title of one column, not {targets!r}.")
    return Recipe(
        categories=frozenset(map(str, checked_titles(table, names))),
        targets=None if targets is None else str(table.title(targets)),
    )


def with_knowledge(work: Document, columns: Numbered, *knowledge: Any) -> tuple[Document, list[str]]:
    """Add knowledge about the columns that are to be learned from, and say what may have been misread.

    `knowledge` is the three arguments of `MEC.given`. The steps get their arrows once there is a class.
    """
    batch = Batch(columns, edges_are_known=False)
    steps = reading.stated_steps(batch, *knowledge)
    cautions = [f"The knowledge ({steps[0].name}) {doubt}." for doubt in batch.doubts]
    if absent := [name for name in dict.fromkeys(names_in(batch.rules)) if columns.find(name) is None]:
        cautions.append(
            f"The knowledge ({steps[0].name}) names what is no column in use: {listed(absent, 50)}."
        )
    assumed = {step.arcs: step for step in steps if step.origin is Origin.ASSUMED}
    # An assumption that is given again moves to the end, and one that is turned round gives way.
    turned = {(b, a) for ((a, b),) in assumed}
    earlier = (
        step
        for step in with_exceptions(work.class_or_fault.steps, turned)
        if step.is_experiment or step.rules or step.arcs not in assumed
    )
    return waiting(work, [*earlier, *(assumed.values() or steps)]), cautions


def waiting(work: Document, steps: Iterable[Step]) -> Document:
    """Give the work with these steps, which need not fit its graph, since they wait for the next class."""
    fault = Fault(work.graph, "It is yet to be learned.", (), tuple(steps), budget=work.class_or_fault.budget)
    return replace(without_challenge(work), class_or_fault=fault, drawn=None, chosen_truth=None)


def learned_anew(
    table: Data, columns: Iterable[Node] | None, penalty: float, recipe: Recipe, *knowledge: Any
) -> Document:
    """Learn with no earlier work, as `mecviz.learn` does. `reading.cautions` has all that is to be told."""
    learning = Learning(recipe.prepared(table), columns, penalty)
    work, cautions = with_knowledge(blank(), learning.graph, *knowledge)
    document, losses = learned_document(learning, table, recipe, work)
    assert document.reading
    told = (*document.reading.cautions, *cautions, *losses)
    return replace(document, reading=document.reading._replace(cautions=told))


def stated_steps(work: Document) -> list[Step]:
    """List the steps as learning takes them. Drawn arrows outlast their drawing, as a batch."""
    return [
        step._replace(origin=Origin.BATCH, name=step.label) if step.origin is Origin.DRAWN else step
        for step in work.class_or_fault.steps
    ]


def learned_document(learning: Learning, table: Data, recipe: Recipe, work: Document) -> Carried:
    """Search under the work's knowledge, which may pause, and carry the work to the class that fits best.

    `reading.cautions` holds what the user must be told: columns left out, groups pooled, rows dropped.
    """
    data = learning.data
    found = learning.result(constraints_of(steering(stated_steps(work), data), learning.graph))
    source = source_of(table, recipe)
    learned = Learned(learning.sample.rows, learning.greedy, learning.penalty, source)
    document, losses = _in_class(
        replace(work, table=table, data=data, source=source), learned, learning, found
    )
    misfits = [step.warning for step in document.steps if step.is_from_rows]
    cautions = filter(None, (*data.notes, *learning.chosen.cautions(), *misfits))
    title = PurePath(data.name).stem
    return Carried(replace(document, title=title, reading=Reading("measurements", tuple(cautions))), losses)


def rival_document(work: Document, doubt: Uncertainty, rival: Rival) -> Carried:
    """Carry the work to another of the classes that fit its rows."""
    learning = doubt.learning
    is_best = learning.result(doubt.constraints).cpdag.same_class(rival.found.cpdag)
    learned = work.learned or Learned(learning.sample.rows)
    work = replace(work, data=learning.data, table=work.table if work.data is learning.data else None)
    return _in_class(work, learned._replace(rival=not is_best), learning, rival.found)


def _in_class(work: Document, learned: Learned, learning: Learning, found: FoundClass) -> Carried:
    """Carry the work to a class that was found in its rows. No DAG of it is the truth."""
    whole = KnownClass(found.cpdag)
    document, losses = carry(waiting(work, steering(stated_steps(work), learning.data)), Document(whole))
    if made_up := [caption(step) for step in work.class_or_fault.steps if step.is_made_up]:
        losses.append(f"What was made up cannot steer learning, so that drops {listed(made_up, 3)}.")
    if rows := learning.data.experiments:
        told = [with_misfits(whole, step, rows) for step in told_by_experiments(learning, found)]
        document = replace(document, class_or_fault=document.known.then(told))
    joins = (
        rule
        for step in document.steps
        for rule in step.rules
        if isinstance(rule, ArrowRule) and rule.kind == "joined"
    )
    if apart := [
        linked(ends, "—") for rule in joins if _are_apart(ends := (*rule.tails, *rule.heads), found.cpdag)
    ]:
        losses.append(
            f"Learning cannot require an edge with no direction, and this class lacks {listed(apart, 3)}."
        )
    if 2 * len(document.placed) < len(found.cpdag.nodes):  # those are the places of another graph
        document = replace(document, positions={}, layouts={})
    document = replace(document, learned=learned, edited=False, simulation=None, exercise=None, reading=None)
    document = replace(document, in_columns=document.in_columns or (document.has_tiers and not work.learned))
    note = " ".join([origin(document), *learning.data.changes])
    return Carried(replace(document, note=note), losses)


def _are_apart(ends: tuple[Node, ...], graph: Numbered) -> bool:
    vertices = vertices_of(ends, graph)
    return len(vertices) == 2 and not graph.adjacent(*vertices)
