"""The words for how the intervals of an effect were worked out, which Python and the explorer share."""

from collections import Counter

from mecviz.core.data.sample import Sample
from mecviz.core.marked import Node
from mecviz.core.questions.question import CaseEstimates, Question
from mecviz.statistics.regression import Spread
from mecviz.text import counted, isolated

FEWEST_OUTCOMES = 5  # of each kind in each arm, below which no interval by least squares can be relied on


def interval_note(question: Question, fit: CaseEstimates) -> str:
    """Say which intervals are not the classical ones and why, and where the rows are too few; or give ""."""
    x, y = question.x, question.y
    spreads = Counter(
        fit.sample.slope(x, y, case.adjust).spread for case in fit.estimates if case.adjust is not None
    )
    several = spreads.total() > 1
    robust = "the intervals are robust (HC3)" if several else "the interval is robust (HC3)"
    notes = []
    if spreads[Spread.YES_OR_NO]:
        notes.append(f"As {isolated(y)} has just two values, {robust}.")
        notes.append(_few_outcomes(fit.sample, x, y))
    if unequal := spreads[Spread.UNEQUAL]:
        if unequal < spreads.total():
            robust = f"robust intervals (HC3) are given in {unequal:,} of {counted(spreads.total(), 'case')}"
        notes.append(f"As the spread of {isolated(y)} is unequal across the rows, {robust}.")
    if spreads[Spread.UNKNOWN]:
        notes.append(f"One row alone decides the slope on {isolated(x)}, so do not rely on its interval.")
    return " ".join(filter(None, notes))


def _few_outcomes(sample: Sample, x: Node, y: Node) -> str:
    outcomes = sample.columns[y]
    arms = sample.columns[x] if sample.is_category(x) else [0.0] * sample.rows
    counts = Counter(zip(arms, outcomes, strict=True))
    fewest = min(counts[arm, outcome] for arm in set(arms) for outcome in set(outcomes))
    if fewest >= FEWEST_OUTCOMES:
        return ""
    where = f" at one value of {isolated(x)}" if sample.is_category(x) else ""
    return f"Even that may be too narrow: one outcome has {counted(fewest, 'row')}{where}."
