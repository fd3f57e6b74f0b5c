"""Charts of counts. Sizes are in CSS pixels; counts stay integers, as they can be too large for a float."""

import math
import statistics
from collections.abc import Callable, Mapping, Sequence

from mecviz.core.marked import Pair
from mecviz.figures.charts.reduction import Bar
from mecviz.figures.sheets.sheet import Sheet, box, own_settings
from mecviz.figures.sizes import shortened, text_width, wrapped
from mecviz.text import short

Size = tuple[float, float]

_SLACK = 1.12  # the page's font may be this much wider than the one that is reckoned with
_BOLD_SLACK = 1.3
_LINE = 13
_LOG_RATIO = 200  # past this, the smallest bar of a linear chart would be under a pixel high
_CURVES = (
    ("assumed", ()),
    ("implied", (7, 4)),
    ("clique", (2, 3)),
    ("prefix", (9, 3, 2, 3)),
    ("revealed", (13, 4)),
    ("muted", (4, 4)),
)


def reduction_chart(
    bars: Sequence[Bar], size: Size = (480, 150), title: str = "", pair: Pair | None = None
) -> Sheet:
    """The DAGs left after each step. A count of None, too hard to find, shows as a question mark.

    With a `pair`, each bar is split by the share of its DAGs in which the first node affects the second.
    """
    return _bar_chart(bars, size, "step", len(bars) - 1, title=title, pair=pair)


def outcomes_chart(bars: Sequence[Bar], size: Size = (440, 110), chosen: int | None = None) -> Sheet:
    """The DAGs left by each outcome of an intervention. A bar's column has the gid `outcome-<index>`."""
    return _bar_chart(bars, size, "outcome", chosen or 0, chosen)


@own_settings()
def _bar_chart(
    bars: Sequence[Bar],
    size: Size,
    noun: str,
    key: int,
    chosen: int | None = None,
    title: str = "",
    pair: Pair | None = None,
) -> Sheet:
    """Where there is no room for every label, bar `key` keeps its own."""
    width, height = size
    sheet = Sheet(width, height, roomy=True)
    if not bars:
        return sheet
    if pair:
        width -= _split_key(sheet, size, pair)
    counts = [bar.count for bar in bars if bar.count] or [1]
    most = max(counts)
    logarithmic = most > _LOG_RATIO * min(counts)
    left = 30.0 if logarithmic else 6.0
    slot = min((width - left - 6) / len(bars), 190)
    left += (width - left - 6 - slot * len(bars)) / 2
    centres = [left + slot * (i + 0.5) for i in range(len(bars))]
    font = 12 if slot >= 70 else 11
    order = list(dict.fromkeys([key, 0, *range(len(bars))]))

    values = ["?" if bar.count is None else short(bar.count, 9 if slot >= 90 else 6) for bar in bars]
    labels = [_label(bar.label, slot, font, 2 if height < 200 else 3) for bar in bars]
    base = height - 6 - _LINE * max(map(len, labels))
    tallest = base - (52 if title else 20)
    if title:
        sheet.write(width / 2, 16, title, 14, bold=True)

    def top(count: int | None) -> float:
        if not count:
            return base
        # One DAG stands on a step, so that it differs from none.
        share = 0.06 + 0.94 * math.log(count) / math.log(most) if logarithmic else count / most
        return base - max(1.5, tallest * share)

    tops = [top(bar.count) for bar in bars]
    for i, (bar, x) in enumerate(zip(bars, centres, strict=True)):
        if i == chosen:
            sheet.shape(box(x, height / 2, slot, height - 1, min(5, slot / 2)), "revealed-wash")
        if bar.count:
            outline = box(x, (base + tops[i]) / 2, min(0.68 * slot, 76), base - tops[i])
            colour = bar.colour if bar.causes is None else "unaffected"
            sheet.shape(outline, colour, alpha=None if chosen in (None, i) else 0.45)
            if bar.causes:
                part, words = max(1, (base - tops[i]) * (bar.causes / bar.count)), short(bar.causes, 6)
                sheet.shape(box(x, base - part / 2, min(0.68 * slot, 76), part), "assumed")
                if part > 12 and text_width(words, 11 * _SLACK) < min(0.68 * slot, 76):
                    sheet.write(x, base - part / 2, words, 11, "paper")
        sheet.shape(box(x, height / 2, slot, height), gid=f"{noun}-{i}")
        sheet.tooltips[f"{noun}-{i}"] = (
            f"{bar.label}: {'too hard to count' if bar.count is None else values[i]}"
        )
    sheet.shape([(left, base), (left + slot * len(bars), base)], stroke="undecided")
    if logarithmic:
        sheet.write(15, base / 2, "log", 10, "muted")
        sheet.write(15, base / 2 + 11, "scale", 10, "muted")

    # A number wider than its column is lifted over the bars beside it, or left out if that would mislead.
    spans = [text_width(value, font * _BOLD_SLACK) for value in values]
    lifted = [
        min(y for y, other in zip(tops, centres, strict=True) if abs(other - x) < span / 2 + 0.3 * slot)
        for x, span in zip(centres, spans, strict=True)
    ]
    close = [i for i in order if i == key or tops[i] - lifted[i] < max(7, tallest / 15)]
    for i, x in sorted(_uncrowded(centres, spans, close, width).items()):
        colour = {0: "conflict", None: "muted"}.get(bars[i].count, "ink")
        sheet.write(x, lifted[i] - 9, values[i], font, colour, bold=True)
    spans = [max(text_width(line, font * _SLACK) for line in lines) for lines in labels]
    named = _uncrowded(centres, spans, order, width)
    for i, x in sorted(named.items()):
        if len(named) < len(bars):
            sheet.shape([(centres[i], base), (centres[i], base + 4)], stroke="muted")
        for row, line in enumerate(labels[i]):
            sheet.write(x, base + 11 + _LINE * row, line, font)
    return sheet


def _split_key(sheet: Sheet, size: Size, pair: Pair) -> float:
    """Names the two parts of a bar at the right edge, and returns the width that it takes."""
    room = min(0.3 * size[0], 150)
    lines = wrapped(f"{pair[0]} affects {pair[1]}", room - 20, 11 * _SLACK, 3)
    x, y = size[0] - room, size[1] / 2 - _LINE * (len(lines) + 1) / 2
    for colour, text in (("unaffected", ["it does not"]), ("assumed", lines)):
        sheet.shape(box(x + 7, y, 10, 10), colour)
        for row, line in enumerate(text):
            sheet.write(x + 17, y + _LINE * row, line, 11, align="left")
        y += _LINE + 5
    return room


def _label(text: str, slot: float, font: float, most_lines: int) -> list[str]:
    """The lines under a bar. Where a column is too narrow to say anything, they take several columns."""
    lines = wrapped(text, slot - 3, font * _SLACK, most_lines)
    if slot < 56 and any(line.endswith("…") for line in lines):
        return wrapped(text, slot * math.ceil(56 / slot) - 3, font * _SLACK, most_lines)
    return lines or [""]


def _uncrowded(centres: list[float], spans: list[float], order: list[int], width: float) -> dict[int, float]:
    """Where to centre the labels that fit side by side, taken in `order` and kept within `width`."""
    kept: dict[int, float] = {}
    for i in order:
        x = min(max(centres[i], spans[i] / 2 + 1), width - spans[i] / 2 - 1)
        if all(abs(x - other) >= (spans[i] + spans[j]) / 2 + 2.9 for j, other in kept.items()):
            kept[i] = x
    return kept


@own_settings()
def curves_chart(
    curves: Mapping[str, Sequence[Sequence[int]]], size: Size = (440, 150), par: int | None = None
) -> Sheet:
    """DAGs left against experiments, on a log scale: each strategy's median run, in a band of its runs.

    The band leaves out the best and the worst tenth. A run that has finished stays at its last value.
    """
    width, height = size
    sheet = Sheet(width, height, roomy=True)
    logs = {
        name: kept
        for name, runs in curves.items()
        if (kept := [[math.log10(max(count, 1)) for count in run] for run in runs if run])
    }
    every = [run for runs in logs.values() for run in runs]
    last = max(1, par or 0, *(len(run) - 1 for run in every))
    highest = max([math.log10(2), *map(max, every)])
    legend = min(0.3 * width, max((text_width(name, 11 * _SLACK) for name in logs), default=0))
    ticks = _count_ticks(highest, int((height - 50) / 20))
    left = 10 + max(text_width(label, 11 * _SLACK) for label in ticks.values())
    right, top, base = width - legend - 44, 22, height - 32

    def x(experiments: float) -> float:
        return left + (right - left) * experiments / last

    def y(log: float) -> float:
        return base - 4 - (base - 4 - top) * log / highest

    crowded = par is not None and x(par) < 150  # par's label needs the title's place
    sheet.write(x(par or 0) + 40 if crowded else 2, 8, "DAGs left, log scale", 11, "muted", align="left")
    for log, label in ticks.items():
        sheet.shape([(left, y(log)), (right, y(log))], stroke="border")
        sheet.write(left - 6, y(log), label, 11, "muted", align="right")
    for experiments in range(0, last + 1, _round_step(last / max(1, (right - left) // 30))):
        sheet.write(x(experiments), base + 8, str(experiments), 11, "muted")
    sheet.write((left + right) / 2, height - 9, "experiments", 11, "muted")
    if par is not None:
        sheet.shape([(x(par), top - 5), (x(par), base)], stroke="ink", dashes=(3, 3))
        sheet.write(x(par), 8, f"par {par}", 11, bold=True)

    def trace(runs: list[list[float]], pick: Callable[[list[float]], float]) -> list[tuple[float, float]]:
        steps = range(max(map(len, runs)))
        return [(x(i), y(pick(sorted(run[min(i, len(run) - 1)] for run in runs)))) for i in steps]

    styles = [_CURVES[i % len(_CURVES)] for i in range(len(logs))]
    for runs, (colour, _) in zip(logs.values(), styles, strict=True):
        low = trace(runs, lambda values: values[len(values) // 10])
        high = trace(runs, lambda values: values[-1 - len(values) // 10])
        sheet.shape(low + high[::-1], colour, alpha=0.13)
    for i, ((name, runs), (colour, dashes)) in enumerate(zip(logs.items(), styles, strict=True)):
        median = trace(runs, statistics.median)
        sheet.shape(median, None, colour, 2, dashes)
        if len(runs) == 1:
            sheet.shape(box(*median[-1], 6, 6, 3), colour)
        row = top + 2 + i * min(17, (height - top - 4) / len(logs))
        sheet.shape([(right + 12, row), (right + 36, row)], None, colour, 2, dashes)
        sheet.write(right + 41, row, shortened(name, legend + 0.01, 11 * _SLACK), 11, align="left")
    return sheet


def _count_ticks(highest: float, most: int) -> dict[float, str]:
    """Round counts up to 10 ** `highest`, by their logarithms."""
    if highest < 1.5:
        return {math.log10(count): str(count) for count in (1, 2, 5, 10, 20) if math.log10(count) <= highest}
    powers = range(0, int(highest) + 1, _round_step(highest / max(most, 1)))
    return {power: short(10**power, 5).removeprefix("1.00 × ") for power in powers}


def _round_step(least: float) -> int:
    """The first of 1, 2, 5, 10, 20… that is at least `least`."""
    unit = 10 ** int(math.log10(max(least, 1)))
    return next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= least)
