"""The bars of the reduction plot."""

from dataclasses import dataclass

from mecviz.core.known import KnownClass
from mecviz.core.steps import Step
from mecviz.errors import TooHard

MOST_BARS = 24


@dataclass(frozen=True)
class Bar:
    label: str
    count: int | None  # None: too hard to count
    colour: str  # a role of the palette


def reduction(known: KnownClass, counts: dict[tuple[Step, ...], int | None] | None = None) -> list[Bar]:
    """The DAGs left after each step. Past MOST_BARS, the earliest steps share one bar.

    `counts` has those of the last call on this class, and is left with this call's.
    """
    steps, counts = known.steps, {} if counts is None else counts
    for stale in [taken for taken in counts if taken != steps[: len(taken)]]:
        del counts[stale]

    def after(taken: int) -> int | None:
        if steps[:taken] not in counts:
            try:
                counts[steps[:taken]] = known.with_steps(steps[:taken]).count()
            except TooHard:  # part of the knowledge can be harder than all of it
                counts[steps[:taken]] = None
        return counts[steps[:taken]]

    merged = len(steps) - MOST_BARS + 2 if len(steps) >= MOST_BARS else 0
    bars = [Bar("whole class", after(0), "undecided")]
    if merged:
        bars.append(Bar(f"first {merged:,} steps", after(merged), "assumed"))
    for taken in range(merged + 1, len(steps) + 1):
        step = steps[taken - 1]
        bars.append(Bar(step.label, after(taken), "revealed" if step.kind == "experiment" else "assumed"))
    return bars
