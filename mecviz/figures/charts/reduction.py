"""Draw the reduction plot: the DAGs left after each step."""

from collections.abc import Sequence
from contextlib import suppress

from mecviz.core.known import KnownClass
from mecviz.core.marked import Pair
from mecviz.core.questions.question import Question
from mecviz.core.steps import Step, caption
from mecviz.errors import TooHard
from mecviz.figures.charts.bars import Bar, bar_chart
from mecviz.figures.sheets.sheet import Sheet
from mecviz.figures.sizes import Size

MOST_BARS = 24

Counts = tuple[int | None, int | None]  # a bar's `count` and `causes`


def reduction_chart(
    bars: Sequence[Bar],
    size: Size = (480, 150),
    title: str = "",
    pair: Pair | None = None,
    paper: type[Sheet] = Sheet,
) -> Sheet:
    """Plot the DAGs left after each step. A count of None, too hard to find, shows as a question mark.

    With a `pair`, each bar is split by the share of its DAGs in which the first node affects the second.
    """
    return bar_chart(bars, size, "step", foremost=len(bars) - 1, title=title, pair=pair, paper=paper)


def reduction(
    known: KnownClass, counts: dict[tuple[Step, ...], Counts] | None = None, asked: Question | None = None
) -> list[Bar]:
    """Count the DAGs left after each step. Past MOST_BARS, the earliest steps share one bar.

    `counts` has those of the last call on this class and question, and is left with this call's.
    """
    steps = known.steps
    if counts is None:
        counts = {}
    for stale in [taken for taken in counts if taken != steps[: len(taken)]]:
        del counts[stale]

    def bar(label: str, steps_taken: int, colour: str) -> Bar:
        taken = steps[:steps_taken]
        if taken not in counts:
            counts[taken] = _counts(known.with_steps(taken), asked)
        count, causes = counts[taken]
        return Bar(label, count, colour, causes)

    bars = [bar("whole class", 0, "undecided")]
    merged = 0
    if len(steps) >= MOST_BARS:
        with_own_bar = MOST_BARS - 2  # the whole class has one, and the merged steps another
        merged = len(steps) - with_own_bar
        bars.append(bar(f"first {merged:,} steps", merged, "assumed"))
    for steps_taken, step in enumerate(steps[merged:], merged + 1):
        bars.append(bar(caption(step), steps_taken, "revealed" if step.is_experiment else "assumed"))
    return bars


def _counts(known: KnownClass, asked: Question | None) -> Counts:
    count = causes = None
    with suppress(TooHard):  # part of the knowledge can be harder than all of it
        count = known.count()
        if asked and count:
            causes = asked.under(known).causes
    return count, causes
