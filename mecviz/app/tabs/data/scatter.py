"""The scatterplot of two columns, with any others taken out of both."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from markupsafe import Markup

from mecviz.app.runtime.html import h
from mecviz.core.data.columns import Data
from mecviz.core.data.fit import LEVEL
from mecviz.core.marked import Node
from mecviz.core.questions import verdicts
from mecviz.text import isolated, listed

MOST_POINTS = 1_000
_SIDE = 300  # of the drawing's own grid, which is stretched to the room that there is


class Scatter(NamedTuple):
    picture: Markup
    words: str  # what it shows


class _Axis(NamedTuple):
    low: float
    high: float

    def place(self, value: float) -> int:
        return round(_SIDE * (value - self.low) / (self.high - self.low or 1))


def scatter(data: Data, a: Node, b: Node, given: Sequence[Node], rejected: bool | None = None) -> Scatter:
    """The words follow `rejected` where the class claims this independence. Raises MecvizError."""
    sample = data.complete([a, b, *given])
    slope = sample.slope(a, b, given)
    xs, ys = (sample.residuals(node, given) if given else sample.columns[node] for node in (a, b))
    drawn = sorted(Random(0).sample(range(sample.rows), min(sample.rows, MOST_POINTS)))
    across, up = (_Axis(min(values[i] for i in drawn), max(values[i] for i in drawn)) for values in (xs, ys))
    dots = dict.fromkeys(f"M{across.place(xs[i])} {_SIDE - up.place(ys[i])}h.1" for i in drawn)
    intercept = (sum(ys) - slope.value * sum(xs)) / sample.rows
    left, right = (_SIDE - up.place(intercept + slope.value * x) for x in across)

    words = _in_words(a, b, given, slope.correlation, slope.p <= LEVEL if rejected is None else rejected)
    drawing = h(
        "svg",
        h("path.dots", d="".join(dots)),
        h("path.trend", d=f"M0 {left}L{_SIDE} {right}"),
        viewBox=f"-8 -8 {_SIDE + 16} {_SIDE + 16}",
        preserveAspectRatio="none",
        role="img",
        aria_label=f"A scatterplot. {words}",
    )
    remarks = [sample.note, len(drawn) < sample.rows and f"{len(drawn):,} rows are drawn, at random."]
    picture = h(
        "div.scatter",
        h("div.axis.upright", _labels(b, up, given)),
        h("div.points", drawing),
        h("div.axis", _labels(a, across, given)),
    )
    return Scatter(picture, " ".join(remark for remark in [words, *remarks] if remark))


def _labels(node: Node, axis: _Axis, given: Sequence[Node]) -> list[Markup]:
    low, high = (h("span.faint.small", _rounded(end)) for end in axis)
    return [low, h("span.title", f"what is left of {node}" if given else str(node)), high]


def _rounded(value: float) -> str:
    style = "z,.0f" if 10 <= abs(value) < 1e7 else "z.2g"
    return format(value, style).replace("-", "−")


def _in_words(a: Node, b: Node, given: Sequence[Node], correlation: float, is_clear: bool) -> str:
    pair, figure = f"{isolated(a)} and {isolated(b)}", verdicts.correlation(correlation)
    link = "go together" if is_clear else "show no clear link"
    if given:
        return f"With {listed(given, 4)} taken out, {pair} {link} (partial correlation {figure})."
    return f"{pair} {link} (correlation {figure})."
