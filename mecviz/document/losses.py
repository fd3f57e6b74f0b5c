"""What an edit has cost, in sentences. It is told when it goes, be the graph broken or not."""

from collections import Counter
from dataclasses import replace

from mecviz.core.steps import Origin, arrows_from
from mecviz.document.document import Document, Truth
from mecviz.document.editing import own_steps
from mecviz.document.truths import REDRAWN, contradicts_records, describe
from mecviz.text import arrow, listed


def losses(before: Document, after: Document) -> list[str]:
    return list(filter(None, (lost(before, after) for lost in (_knowledge, _overruled, _truth, _question))))


def _knowledge(before: Document, after: Document) -> str:
    arrows = {pair for step in after.class_or_fault.steps for pair in step.arcs}
    experiments = Counter((step.origin, step.targets) for step in after.class_or_fault.steps)
    lost = []
    for step in own_steps(before):
        if not step.is_experiment:
            lost += [arrow(pair) for pair in step.arcs if pair not in arrows]
        elif experiments[step.origin, step.targets]:
            experiments[step.origin, step.targets] -= 1
        else:
            lost.append(step.label)
    if not lost:
        return ""
    return f"{listed(lost, 3)} no longer {'applies' if len(lost) == 1 else 'apply'}."


def _overruled(before: Document, after: Document) -> str:
    """Arrows that were just drawn against what a real experiment showed."""
    recorded = arrows_from(after.steps, Origin.RECORDED)
    if not recorded or not after.drawn:
        return ""
    earlier, decided = set(before.drawn.directed if before.drawn else ()), set(after.known.current().directed)
    against = [(a, b) for a, b in after.drawn.directed if (b, a) in decided and (a, b) not in earlier]
    if not against or not after.drawn.undirected:  # a whole DAG is no knowledge
        return ""
    return f"{listed(map(arrow, against), 3)} is not assumed: a recorded result rules it out."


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
