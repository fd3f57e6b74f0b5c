"""Knowledge as it came, step by step."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from mecviz.core.marked import Node, Pair
from mecviz.text import arrow, listed


class Statement(NamedTuple):
    """One statement of a knowledge file or tier list, and what became of it."""

    text: str
    effect: Literal["directed", "held", "contradicted", "unused"]
    arcs: tuple[Pair, ...] = ()


class Step(NamedTuple):
    """Knowledge that came at once: one chip, one undo, one bar of the reduction plot."""

    kind: Literal["assumption", "batch", "experiment"]
    arcs: tuple[Pair, ...]
    name: str = ""  # of a batch: its file, or "tiers"
    statements: tuple[Statement, ...] = ()  # of a batch
    targets: tuple[Node, ...] = ()  # of an experiment
    supposed: bool = False  # the experiment's outcome was picked, not observed

    @property
    def label(self) -> str:
        if self.kind == "experiment":
            return f"do({listed(self.targets, 4)}){'?' if self.supposed else ''}"
        return self.name if self.kind == "batch" else arrow(self.arcs[0])


def less(steps: Iterable[Step], gone: set[Pair], spared: str = "") -> Iterator[Step]:
    """The steps without these arrows, but for those of the `spared` kind. One that is emptied goes too."""
    for step in steps:
        if step.kind == spared or gone.isdisjoint(step.arcs):
            yield step
        elif kept := tuple(pair for pair in step.arcs if pair not in gone):
            yield step._replace(arcs=kept)
