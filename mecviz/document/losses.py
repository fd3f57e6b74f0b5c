"""What could not be carried to another graph, in sentences. A loss is told when it happens."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from mecviz.core.knowledge.loopholes import loophole_warning
from mecviz.core.knowledge.rules import required_arrows
from mecviz.core.lab.results import open_edges
from mecviz.core.marked import Pair
from mecviz.core.steps import Origin, Step, arrows_from
from mecviz.document.document import Document, Truth
from mecviz.document.truths import REDRAWN, contradicts_records, describe, without_challenge
from mecviz.text import arrow, isolated, linked, listed


def losses(before: Document, after: Document) -> list[str]:
    sentences = [
        _knowledge(before, after),
        *_set_aside(before, after),
        _drawn_in_vain(before, after),
        *_newly_open(before, after),
        *_new_loopholes(before, after),
        _truth(before, after),
        _question(before, after),
        _settings(before, after),
    ]
    return list(filter(None, sentences))


def _knowledge(before: Document, after: Document) -> str:
    """Name the steps and the required arrows that are gone. Names count as text, since 1 may now be "1"."""
    arrows = {arrow(pair) for step in after.class_or_fault.steps for pair in (*step.arcs, *step.overruled)}
    left = Counter(map(_identity, after.class_or_fault.steps))
    lost = []
    for step in before.own_steps:
        if step.rules or step.is_experiment:
            left[_identity(step)] -= 1
            if left[_identity(step)] < 0:
                lost.append(step.label)
                continue
        lost += [arrow(pair) for pair in _required(step, before) if arrow(pair) not in arrows]
    if not lost:
        return ""
    return f"{listed(lost, 3)} no longer {'applies' if len(lost) == 1 else 'apply'}."


def _identity(step: Step) -> tuple[object, ...]:
    return step.origin, step.name, *map(str, step.targets)


def _required(step: Step, document: Document) -> list[Pair]:
    """Find the step's arrows that need their edge. Tiers and results lose nothing when an edge goes."""
    if not step.rules:
        return [] if step.is_experiment else list(step.arcs)
    required = set(required_arrows(step.rules, document.graph))
    return [pair for pair in step.arcs if pair in required]


def _set_aside(before: Document, after: Document) -> Iterator[str]:
    earlier = {pair for step in before.class_or_fault.steps for pair in step.overruled}
    for step in after.steps:
        if not (arrows := [arrow(pair) for pair in step.overruled if pair not in earlier]):
            continue
        if step.is_experiment:
            yield f"This graph contradicts what {step.label} showed, so that result is set aside."
        else:
            verb = "is" if len(arrows) == 1 else "are"
            yield f"{listed(arrows, 3)}, from {isolated(step.name)}, cannot hold here and {verb} set aside."


def _drawn_in_vain(before: Document, after: Document) -> str:
    """Name the arrows that were just drawn against a real experiment, or in a DAG against a batch."""
    if not after.drawn or not after.steps:
        return ""
    earlier = set(before.drawn.directed if before.drawn else ())
    new = [pair for pair in after.drawn.directed if pair not in earlier]
    if not after.drawn.undirected:  # a whole DAG is no knowledge, so it overrules nothing
        stated = arrows_from(after.steps, Origin.BATCH)
        against = [arrow((a, b)) for a, b in new if (b, a) in stated]
        return (
            f"Your knowledge rules out {listed(against, 3)}, and the count follows that." if against else ""
        )
    decided = set(after.known.current().directed) if arrows_from(after.steps, Origin.RECORDED) else set()
    against = [arrow((a, b)) for a, b in new if (b, a) in decided]
    return f"{listed(against, 3)} is not assumed: a recorded result rules it out." if against else ""


def _newly_open(before: Document, after: Document) -> Iterator[str]:
    earlier = {edge for step in before.steps for edge in open_edges(before.known.cpdag, step)}
    for step in after.steps:
        if edges := [
            linked(edge, "—") for edge in open_edges(after.known.cpdag, step) if edge not in earlier
        ]:
            yield f"The result of {step.label} says nothing of {listed(edges, 3)}."


def _new_loopholes(before: Document, after: Document) -> list[str]:
    earlier = {loophole_warning(before.known, step) for step in before.steps}
    return [words for step in after.steps if (words := loophole_warning(after.known, step)) not in earlier]


def _settings(before: Document, after: Document) -> str:
    """Name what was set for nodes that are gone."""
    before = without_challenge(before)
    settings = {
        "the cost of {}": before.costs,
        "the exclusion of {} from experiments": before.excluded,
        "the mark on {} as not measured": before.unmeasured,
    }
    lost = [
        words.format(listed(gone, 3))
        for words, nodes in settings.items()
        if (gone := [node for node in nodes if after.graph.find(node) is None])
    ]
    return f"That drops {listed(lost)}." if lost else ""


def _truth(before: Document, after: Document) -> str:
    old, new = before.truth, after.truth
    is_newly_hidden = new and new.hidden and not (old and old.hidden)
    if is_newly_hidden and contradicts_records(_drawn_truth(after), after.steps):
        return REDRAWN
    if not (old and old.arrows) or (new and set(new.arrows) == set(old.arrows)):
        return ""
    if old.from_drawing and new and new.from_drawing:  # the drawing answers, as it did
        return ""
    if before.challenge:
        return "The challenge's DAG no longer answers experiments."
    if old.seed is not None:
        return "The DAG that was drawn as the truth does not fit this graph, so its seed draws another."
    if not old.from_drawing:
        return "The truth that you gave is not used: it is no DAG of this class."
    return f"Experiments were answered by {describe(before)}. It does not fit, so a hidden draw will answer."


def _drawn_truth(document: Document) -> Truth | None:
    return replace(document, chosen_truth=None).truth


def _question(before: Document, after: Document) -> str:
    if before.question and before.question.pair and not after.question:
        return f"The question about {listed(before.question.pair)} is dropped."
    return ""
