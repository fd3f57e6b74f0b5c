"""Compare strategies in a chart of DAGs left against experiments. Sizes are in CSS pixels."""

import math
import statistics
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from mecviz.core.marked import Point
from mecviz.figures.sheets.sheet import Sheet, box, own_settings
from mecviz.figures.sizes import SLACK, Size, shortened, text_width
from mecviz.text import short

Run = list[float]  # the logarithm of the DAGs left, at the start and after each experiment

_FONT = 11
_HEADING_Y = 8
_HEADING_WIDTH = 150
_PAR_WIDTH = 40  # from par's line to where the heading can start
_TOP, _BOTTOM = 22, 32  # the margins around the curves
_FLOOR = 4  # from the base up to one DAG
_COUNT_TICK_ROOM, _EXPERIMENT_TICK_ROOM = 20, 30
_BAND_OPACITY = 0.13
_CURVE_WIDTH = 2
_DOT = 6

_LEGEND_SHARE = 0.3  # of the chart's width, at most, for the names
_LEGEND_ROW = 17
_SAMPLE_START, _SAMPLE_END, _NAME_START = 12, 36, 41  # from the curves' right edge
_LEGEND_MARGIN = 3


class _CurveStyle(NamedTuple):
    colour: str
    dashes: tuple[float, ...]


_STYLES = (
    _CurveStyle("assumed", ()),
    _CurveStyle("implied", (7, 4)),
    _CurveStyle("clique", (2, 3)),
    _CurveStyle("prefix", (9, 3, 2, 3)),
    _CurveStyle("revealed", (13, 4)),
    _CurveStyle("muted", (4, 4)),
)


class _Frame(NamedTuple):
    """Holds the box that the curves are drawn in, and the values at its far sides."""

    left: float
    right: float
    base: float
    most_experiments: int
    highest_log: float

    def x(self, experiments: float) -> float:
        return self.left + (self.right - self.left) * experiments / self.most_experiments

    def y(self, log: float) -> float:
        floor = self.base - _FLOOR
        return floor - (floor - _TOP) * log / self.highest_log

    def trace(self, runs: list[Run], pick: Callable[[list[float]], float]) -> list[Point]:
        """Join what `pick` takes from the runs' sorted values after each experiment."""
        points = []
        for experiments in range(max(map(len, runs))):
            values = sorted(run[experiments] if experiments < len(run) else run[-1] for run in runs)
            points.append((self.x(experiments), self.y(pick(values))))
        return points


@own_settings()
def curves_chart(
    curves: Mapping[str, Sequence[Sequence[int]]],
    size: Size = (440, 150),
    par: float | None = None,
    par_label: str = "",
) -> Sheet:
    """Plot each strategy's median run on a log scale, in a band of its runs, and mark `par`.

    A run holds the DAGs left at the start and after each experiment, and stays at its last value once it
    has finished. The band leaves out the best and the worst tenth.
    """
    width, height = size
    sheet = Sheet(width, height, roomy=True)
    strategies = {name: _logarithms(runs) for name, runs in curves.items() if any(runs)}
    all_runs = [run for runs in strategies.values() for run in runs]
    highest_log = max([math.log10(2), *map(max, all_runs)])
    ticks = _count_ticks(highest_log, most=int((height - _TOP - _BOTTOM + _FLOOR) / _COUNT_TICK_ROOM))
    names_width = min(_LEGEND_SHARE * width, max(map(_width, strategies), default=0))
    frame = _Frame(
        left=10 + max(map(_width, ticks.values())),
        right=width - names_width - _NAME_START - _LEGEND_MARGIN,
        base=height - _BOTTOM,
        most_experiments=max(1, math.ceil(par or 0), *(len(run) - 1 for run in all_runs)),
        highest_log=highest_log,
    )
    _draw_axes(sheet, frame, ticks, par, par_label or f"par {par}")

    styles = {name: _STYLES[i % len(_STYLES)] for i, name in enumerate(strategies)}
    for name, runs in strategies.items():  # all bands first, so that none covers a curve
        low, high = frame.trace(runs, _first_decile), frame.trace(runs, _last_decile)
        sheet.shape(low + high[::-1], styles[name].colour, alpha=_BAND_OPACITY)
    for row, (name, runs) in enumerate(strategies.items()):
        colour, dashes = styles[name]
        median = frame.trace(runs, statistics.median)
        sheet.shape(median, None, colour, _CURVE_WIDTH, dashes)
        if len(runs) == 1:  # a lone run may be a single point
            sheet.shape(box(*median[-1], _DOT, _DOT, _DOT / 2), colour)
        y = _TOP + 2 + row * min(_LEGEND_ROW, (height - _TOP - 4) / len(strategies))
        sample = [(frame.right + _SAMPLE_START, y), (frame.right + _SAMPLE_END, y)]
        sheet.shape(sample, None, colour, _CURVE_WIDTH, dashes)
        label = shortened(name, names_width, _FONT * SLACK)
        sheet.write(frame.right + _NAME_START, y, label, _FONT, align="left")
    return sheet


def _draw_axes(
    sheet: Sheet, frame: _Frame, count_ticks: dict[float, str], par: float | None, par_label: str
) -> None:
    left, right, base = frame.left, frame.right, frame.base
    heading_x = 2.0
    if par is not None and frame.x(par) < _HEADING_WIDTH:  # par's label needs the heading's place
        heading_x = frame.x(par) + _PAR_WIDTH
    sheet.write(heading_x, _HEADING_Y, "DAGs left, log scale", _FONT, "muted", align="left")
    for log, label in count_ticks.items():
        sheet.shape([(left, frame.y(log)), (right, frame.y(log))], stroke="border")
        sheet.write(left - 6, frame.y(log), label, _FONT, "muted", align="right")
    most_ticks = max(1, (right - left) // _EXPERIMENT_TICK_ROOM)
    for experiments in range(0, frame.most_experiments + 1, _round_step(frame.most_experiments / most_ticks)):
        sheet.write(frame.x(experiments), base + 8, str(experiments), _FONT, "muted")
    sheet.write((left + right) / 2, base + 23, "experiments", _FONT, "muted")
    if par is not None:
        sheet.shape([(frame.x(par), _TOP - 5), (frame.x(par), base)], stroke="ink", dashes=(3, 3))
        sheet.write(frame.x(par), _HEADING_Y, par_label, _FONT, bold=True)


def _logarithms(runs: Sequence[Sequence[int]]) -> list[Run]:
    return [[math.log10(max(count, 1)) for count in run] for run in runs if run]


def _first_decile(ordered: list[float]) -> float:
    return ordered[len(ordered) // 10]


def _last_decile(ordered: list[float]) -> float:
    return _first_decile(ordered[::-1])


def _width(text: str) -> float:
    return text_width(text, _FONT * SLACK)


def _count_ticks(highest_log: float, most: int) -> dict[float, str]:
    """List round counts up to 10 ** `highest_log`, by their logarithms."""
    if highest_log < 1.5:  # too few powers of ten
        small = {math.log10(count): str(count) for count in (1, 2, 5, 10, 20)}
        return {log: label for log, label in small.items() if log <= highest_log}
    powers = range(0, int(highest_log) + 1, _round_step(highest_log / max(most, 1)))
    return {power: short(10**power, 5).removeprefix("1.00 × ") for power in powers}


def _round_step(least: float) -> int:
    """Return the first of 1, 2, 5, 10, 20… that is at least `least`."""
    unit = 10 ** int(math.log10(max(least, 1)))
    return next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= least)
