"""Knowledge as it came, step by step.

To add a kind of step, add a member to `Origin`. mypy then points at each `match` that has no case for it.
"""

from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from typing import Literal, NamedTuple, assert_never

from mecviz.core.knowledge.rules import Rule, renamed_rule
from mecviz.core.marked import Node, Pair
from mecviz.text import arrow, listed


class Origin(StrEnum):
    """Where a step came from. The values are those of saved work."""

    ASSUMED = "assumed"  # one arrow that the user gave
    BATCH = "batch"  # a file, tiers, or other arrows that were given together
    DRAWN = "drawn"  # the drawn graph's own arrows, which each edit reads anew
    SIMULATED = "simulated"  # an experiment that the truth answered
    SUPPOSED = "supposed"  # an experiment whose outcome was picked
    RECORDED = "recorded"  # a real experiment


class Statement(NamedTuple):
    """One statement of a knowledge file or tier list, and what became of it."""

    text: str
    effect: Literal["directed", "held", "contradicted", "unused"]
    arcs: tuple[Pair, ...] = ()


class Step(NamedTuple):
    """Knowledge that came at once: one chip, one undo, one bar of the reduction plot.

    Attributes
    ----------
    origin : str
        "assumed", "batch", "drawn", "simulated", "supposed" or "recorded".
    arcs : tuple of (node, node)
        The arrows that it asserts on this graph.
    name : str
        Of a batch: its file, or "tiers".
    statements : tuple of Statement
        Of a batch: what each of its statements did.
    targets : tuple of nodes
        Of an experiment: the nodes that were set.
    """

    origin: Origin
    arcs: tuple[Pair, ...]
    name: str = ""
    statements: tuple[Statement, ...] = ()
    targets: tuple[Node, ...] = ()
    # The rest is not public. A step with no rules says just its arrows.
    rules: tuple[Rule, ...] = ()  # what was said or seen, from which `arcs` is derived for each graph
    taken_back: tuple[Pair, ...] = ()  # the user's exceptions to the rules
    overruled: tuple[Pair, ...] = ()  # arrows of the rules that gave way on this graph
    warning: str = ""  # what spoke against a result when it was recorded

    @property
    def kind(self) -> Literal["assumption", "batch", "experiment"]:
        """Its shape: one arrow, several that were given together, or what an experiment showed."""
        match self.origin:
            case Origin.ASSUMED:
                return "assumption"
            case Origin.BATCH | Origin.DRAWN:
                return "batch"
            case Origin.SIMULATED | Origin.SUPPOSED | Origin.RECORDED:
                return "experiment"
            case _:
                assert_never(self.origin)

    @property
    def label(self) -> str:
        """The words on its chip."""
        match self.origin:
            case Origin.ASSUMED:
                return arrow(self.arcs[0])
            case Origin.BATCH:
                exceptions = [arrow((b, a)) for a, b in (*self.taken_back, *self.overruled)]
                return f"{self.name}, except {listed(exceptions, 3)}" if exceptions else self.name
            case Origin.DRAWN:
                return "extra arrows"
            case Origin.SIMULATED | Origin.RECORDED:
                return f"do({listed(self.targets, 4)})"
            case Origin.SUPPOSED:
                return f"do({listed(self.targets, 4)})?"
            case _:
                assert_never(self.origin)

    @property
    def is_experiment(self) -> bool:
        return self.kind == "experiment"

    @property
    def is_made_up(self) -> bool:
        """Whether it is an experiment that nobody has done."""
        return self.is_experiment and self.origin is not Origin.RECORDED

    @property
    def is_from_rows(self) -> bool:
        """Whether it was learned from the rows of an experiment. `name` is then their column of targets."""
        return self.origin is Origin.RECORDED and bool(self.name)

    @property
    def supposed(self) -> bool:
        """Whether it is an experiment whose outcome was picked."""
        return self.origin is Origin.SUPPOSED


def origin_word(step: Step) -> str:
    """What tells an experiment's label from that of another kind. The other labels speak for themselves."""
    match step.origin:
        case Origin.ASSUMED | Origin.BATCH | Origin.DRAWN:
            return ""
        case Origin.SIMULATED:
            return "simulated"
        case Origin.SUPPOSED:
            return "supposed"
        case Origin.RECORDED:
            return "recorded"
        case _:
            assert_never(step.origin)


def caption(step: Step) -> str:
    """Its label, with where it came from."""
    return f"{step.label} {word}" if (word := origin_word(step)) else step.label


def arrows_from(steps: Iterable[Step], origin: Origin) -> set[Pair]:
    return {pair for step in steps if step.origin is origin for pair in step.arcs}


def without_arrows(steps: Iterable[Step], gone: set[Pair]) -> Iterator[Step]:
    """Take these arrows out of the steps. A step that has no other arrow goes too."""
    for step in steps:
        if gone.isdisjoint(step.arcs):
            yield step
        elif (rest := _less(step, gone)).arcs:
            yield rest


def with_exceptions(steps: Iterable[Step], gone: set[Pair]) -> Iterator[Step]:
    """Take these arrows back as a tap does: an experiment keeps them, and rules stay for other graphs."""
    for step in steps:
        if step.is_experiment or gone.isdisjoint(step.arcs):
            yield step
        elif (rest := _less(step, gone)).arcs or rest.rules:
            yield rest


def _less(step: Step, gone: set[Pair]) -> Step:
    taken_back = tuple(pair for pair in step.arcs if pair in gone) if step.rules else ()
    arcs = tuple(pair for pair in step.arcs if pair not in gone)
    return step._replace(arcs=arcs, taken_back=step.taken_back + taken_back)


def renamed_step(step: Step, changes: Mapping[Node, Node]) -> Step:
    """Put the new name of each node in place of its old one."""

    def pairs(edges: Iterable[Pair]) -> tuple[Pair, ...]:
        return tuple((changes.get(a, a), changes.get(b, b)) for a, b in edges)

    return step._replace(
        arcs=pairs(step.arcs),
        statements=tuple(each._replace(arcs=pairs(each.arcs)) for each in step.statements),
        targets=tuple(changes.get(node, node) for node in step.targets),
        rules=tuple(renamed_rule(rule, changes) for rule in step.rules),
        taken_back=pairs(step.taken_back),
        overruled=pairs(step.overruled),
    )
