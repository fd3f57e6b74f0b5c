"""Plot people as dots. Each keeps its element from one state to the next, so that the page can move it."""

from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import Any

from markupsafe import Markup

from mecviz.app.guide.pictures.diagram import colour_of
from mecviz.app.guide.pictures.prose import coloured
from mecviz.app.runtime.html import h
from mecviz.core.data.columns import Data
from mecviz.core.marked import Node

X, Y = "coffee", "focus"
REACH = 3.3  # standard deviations from the middle to each side
GROUP_SHARE = 0.16  # of the people; a wider group would hold people who are not alike
THREE_GROUPS = {"little": 0.15, "some": 0.5, "much": 0.85}  # the share of people below each group's middle
MIDDLE_GROUP = {"some": 0.5}
_GOLDEN = 0.618  # steps of this spread the dots evenly over a strip's height


def slope(data: Data, alike_in: Node | None = None) -> float:
    given = [alike_in] if alike_in else []
    return data.complete([X, Y, *given]).slope(X, Y, given).value


def cloud(
    data: Data, alike_in: Node | None = None, side_by_side: bool = True, compare: bool = False
) -> Markup:
    """Plot focus against coffee, for everyone or within groups who are alike in a third thing.

    Three groups go side by side, or else the middle one stays in its place. A group's line has the slope
    that is left when that thing is held equal. With `compare`, the slope for everyone is dashed beside it.
    """
    xs, ys = data.column(X), data.column(Y)
    levels = THREE_GROUPS if side_by_side else MIDDLE_GROUP
    groups = [_group(data.column(alike_in), at) for at in levels.values()] if alike_in else [range(data.rows)]
    frame_of = {person: frame for frame, group in enumerate(groups) for person in group}

    def place(x: float, y: float, frame: int | None) -> tuple[float, float]:
        across = _percent(x) if frame is None else (100 * frame + _percent(x)) / len(groups)
        return across, 100 - _percent(y)

    def trend(frame: int, rise: float, kind: str) -> Markup:
        x, y = (fmean(values[i] for i in groups[frame]) for values in (xs, ys))
        ends = (
            place(x + step, y + rise * step, frame) for step in ((-1.6, 1.6) if alike_in else (-2.8, 2.8))
        )
        (x1, y1), (x2, y2) = ends
        return h("line", x1=f"{x1:.1f}%", y1=f"{y1:.1f}%", x2=f"{x2:.1f}%", y2=f"{y2:.1f}%", classes=kind)

    dots = (_dot(*place(xs[i], ys[i], frame_of.get(i)), i not in frame_of) for i in range(data.rows))
    rise, frames = slope(data, alike_in), range(len(groups))
    lines = [trend(frame, slope(data), "former") for frame in frames if compare and alike_in]
    lines += [trend(frame, rise, "fit") for frame in frames]
    among = f" among people who are alike in {alike_in}" if alike_in else ""
    titles = [coloured(f"{level} {alike_in}") for level in levels] if len(groups) > 1 else [""]
    return h(
        "div.cloud",
        h("span.upward", coloured(f"more {Y}"), " →"),
        h(
            "div.frames",
            h("div", (h("span", title) for title in titles)),
            h(
                "svg",
                h("g.people", dots, classes=alike_in and colour_of(alike_in)),
                h("g", lines, data_tab=f"lines {alike_in}"),  # a new element for each, which fades in
                role="img",
                aria_label=f"A scatterplot of {Y} against {X}{among}, with a slope of {rise:z.2f}",
            ),
            classes=len(groups) > 1 and "apart",
        ),
        h("span.across", coloured(f"more {X}"), " →"),
    )


def strip(node: Node, values: Sequence[float], before: Sequence[float] = (), luck: float = 0) -> Markup:
    """Plot one thing's values along a line, with their mean, over faint ones from `before`.

    `luck` is half the width of a band round the usual level.
    """
    mean = fmean(values)

    def dots(row: Iterable[float]) -> list[Markup]:
        return [_dot(_percent(value), 18 + 64 * ((0.5 + i * _GOLDEN) % 1)) for i, value in enumerate(row)]

    def bar(kind: str, left: float, right: float) -> Markup:
        return h(
            "span", classes=kind, style=f"left: {_percent(left):.1f}%; right: {100 - _percent(right):.1f}%"
        )

    return h(
        "div.strip-of-dots",
        bar("luck", -luck, luck),
        h("svg", h("g.earlier", dots(before)), h("g.people", dots(values))),
        bar("usual", 0, 0),
        bar("mean", mean, mean),
        classes=colour_of(node),
        role="img",
        aria_label=f"The mean of {node} is {mean:z.1f}, where 0 is usual",
    )


def scale(*middle: Any) -> Markup:
    """Label the ends and the middle of a strip."""
    return h("p.less-more", h("span", "← less"), h("span", middle), h("span", "more →"))


def _group(values: Sequence[float], share_below: float) -> list[int]:
    ranked = sorted(range(len(values)), key=values.__getitem__)
    first, last = (round(len(values) * (share_below + side * GROUP_SHARE / 2)) for side in (-1, 1))
    return ranked[first:last]


def _percent(value: float) -> float:
    return min(99, max(1, 50 + 50 * value / REACH))


def _dot(x: float, y: float, is_aside: bool = False) -> Markup:
    """There are hundreds, for which `h` is slow."""
    aside = ' class="mv-set-aside"' if is_aside else ""
    return Markup(f'<circle cx="{x:.1f}%" cy="{y:.1f}%" r="3"{aside}/>')
