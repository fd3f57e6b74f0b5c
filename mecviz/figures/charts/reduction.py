"""The bars of the reduction plot."""

from contextlib import suppress
from dataclasses import dataclass

from mecviz.core.known import KnownClass
from mecviz.core.questions.question import Question
from mecviz.core.steps import Step
from mecviz.errors import TooHard

MOST_BARS = 24


@dataclass(frozen=True)
class Bar:
    label: str
    count: int | None  # None: too hard to count
    colour: str  # a role of the palette
    causes: int | None = None  # the DAGs in which the question's cause affects its effect


Counts = tuple[int | None, int | None]


def reduction(
    known: KnownClass, counts: dict[tuple[Step, ...], Counts] | None = None, asked: Question | None = None
) -> list[Bar]:
    """The DAGs left after each step. Past MOST_BARS, the earliest steps share one bar.

    `counts` has those of the last call on this class and question, and is left with this call's.
    """
    steps, counts = known.steps, {} if counts is None else counts
    for stale in [taken for taken in counts if taken != steps[: len(taken)]]:
        del counts[stale]

    def bar(label: str, taken: int, colour: str) -> Bar:
        if steps[:taken] not in counts:
            earlier, count, causes = known.with_steps(steps[:taken]), None, None
            with suppress(TooHard):  # part of the knowledge can be harder than all of it
                count = earlier.count()
                causes = asked.under(earlier).causes if asked and count else None
            counts[steps[:taken]] = count, causes
        count, causes = counts[steps[:taken]]
        return Bar(label, count, colour, causes)

    merged = len(steps) - MOST_BARS + 2 if len(steps) >= MOST_BARS else 0
    bars = [bar("whole class", 0, "undecided")]
    if merged:
        bars.append(bar(f"first {merged:,} steps", merged, "assumed"))
    for taken, step in enumerate(steps[merged:], merged + 1):
        bars.append(bar(step.label, taken, "revealed" if step.is_experiment else "assumed"))
    return bars
