"""What a value holds beside its class: the steps of knowledge, and the setting that they were taken in."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from mecviz.core.marked import Node, Pair, Point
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


@dataclass(frozen=True)
class Setting:
    """What is saved with a value and changes no count."""

    title: str = ""
    note: str = ""  # an example's credit, or how a graph that was no CPDAG was read
    positions: Mapping[Node, Point] = field(default_factory=dict)
    truth: tuple[Pair, ...] | None = None  # how the true DAG directs the undirected edges
    seed: int | None = None  # set where the truth is a uniform draw
    hidden: bool = False  # the drawn truth is not revealed yet
    challenge: bool = False
    excluded: tuple[Node, ...] = ()  # nodes that cannot be manipulated
