"""Draw a bar chart, in CSS pixels. Counts stay integers, since they can be too large for a float."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from mecviz.core.marked import Pair
from mecviz.figures.sheets.sheet import Sheet, box, own_settings
from mecviz.figures.sizes import BOLD_SLACK, SLACK, Size, text_width, wrapped
from mecviz.text import END_OF_ISOLATE, isolated, short

_MARGIN = 6
_LINE = 13  # from one line of a label to the next
_FONT, _SMALL_FONT, _TITLE_FONT, _AXIS_FONT = 12, 11, 14, 10

_LOG_RATIO = 200  # past this, the smallest bar of a linear chart would be under a pixel high
_LOG_MARGIN = 30  # on the left, for the words "log scale"
_LOG_STEP = 0.06  # the share of the height that one DAG gets on a log scale, so that it differs from none

_WIDEST_COLUMN = 190
_COLUMN_FOR_FONT = 70  # a narrower column has the small font
_COLUMN_FOR_DIGITS = 90  # a narrower one turns to powers of ten sooner
_MOST_DIGITS, _FEWER_DIGITS = 9, 6
_NARROWEST_LABEL = 56  # that still says something
_HEIGHT_FOR_THREE_LINES = 200  # a lower chart has labels of two lines

_BAR_SHARE = 0.68  # of its column's width
_WIDEST_BAR = 76
_LOWEST_BAR = 1.5
_FADED = 0.45  # the opacity of the bars that are not chosen
_NUMBER_ROOM, _TITLE_ROOM = 20, 32  # above the tallest bar
_NUMBER_RISE = 9  # from the top of a bar to the middle of its number
_LABEL_DROP = 11  # from the base to the middle of a label's first line
_LABEL_GAP = 3
_TICK = 4

_KEY_SHARE = 0.3  # of the chart's width
_WIDEST_KEY = 150
_SWATCH = 10


@dataclass(frozen=True)
class Bar:
    """Holds a count of DAGs, and the words under it."""

    label: str
    count: int | None  # None: too hard to count
    colour: str  # a role of the palette
    causes: int | None = None  # the DAGs in which the question's cause affects its effect


@own_settings()
def bar_chart(
    bars: Sequence[Bar],
    size: Size,
    noun: str,
    foremost: int,
    chosen: int | None = None,
    title: str = "",
    pair: Pair | None = None,
    paper: type[Sheet] = Sheet,
) -> Sheet:
    """Draw bars side by side, on a log scale if their counts are far apart.

    A column has the gid `<noun>-<index>`. The `foremost` bar keeps its label and number where there is no
    room for all, and the `chosen` one is highlighted. `pair` names the cause and the effect in a key.
    """
    width, height = size
    sheet = paper(width, height, roomy=True)
    if not bars:
        return sheet
    if pair:
        width -= _draw_key(sheet, size, pair)
    if title:
        sheet.write(width / 2, 16, title, _TITLE_FONT, bold=True)
    headroom = _NUMBER_ROOM + (_TITLE_ROOM if title else 0)
    columns = _Columns(sheet, bars, (width, height), headroom)
    for i in range(len(bars)):
        columns.draw_column(i, f"{noun}-{i}", chosen)
    columns.draw_axis()
    by_priority = list(dict.fromkeys([foremost, 0, *range(len(bars))]))
    columns.write_numbers(by_priority)
    columns.write_labels(by_priority)
    return sheet


class _Columns:
    """Draws a column for each bar, with its number above it and its label below."""

    def __init__(self, sheet: Sheet, bars: Sequence[Bar], size: Size, headroom: float) -> None:
        self.sheet, self.bars = sheet, bars
        self.width, self.height = size
        counts = [bar.count for bar in bars if bar.count] or [1]
        self.largest = max(counts)
        self.logarithmic = self.largest > _LOG_RATIO * min(counts)

        margin = _LOG_MARGIN if self.logarithmic else _MARGIN
        room = self.width - margin - _MARGIN
        self.column_width = min(room / len(bars), _WIDEST_COLUMN)
        self.bar_width = min(_BAR_SHARE * self.column_width, _WIDEST_BAR)
        self.left = margin + (room - self.column_width * len(bars)) / 2
        self.centres = [self.left + self.column_width * (i + 0.5) for i in range(len(bars))]

        self.font = _FONT if self.column_width >= _COLUMN_FOR_FONT else _SMALL_FONT
        digits = _MOST_DIGITS if self.column_width >= _COLUMN_FOR_DIGITS else _FEWER_DIGITS
        self.numbers = ["?" if bar.count is None else short(bar.count, digits) for bar in bars]
        self.labels = [self._lines(bar.label) for bar in bars]

        self.base = self.height - _MARGIN - _LINE * max(map(len, self.labels))
        self.tallest = self.base - headroom
        self.tops = [self.base - self._bar_height(bar.count) for bar in bars]

    def _lines(self, label: str) -> list[str]:
        """Where a column is too narrow to say anything, the lines take several columns."""
        most_lines = 3 if self.height >= _HEIGHT_FOR_THREE_LINES else 2

        def across(columns: int) -> list[str]:
            return wrapped(label, self.column_width * columns - _LABEL_GAP, self.font * SLACK, most_lines)

        lines = across(1)
        if any(line.rstrip(END_OF_ISOLATE).endswith("…") for line in lines):
            return across(math.ceil(_NARROWEST_LABEL / self.column_width))
        return lines

    def _bar_height(self, count: int | None) -> float:
        if not count:
            return 0
        if self.logarithmic:
            share = _LOG_STEP + (1 - _LOG_STEP) * math.log(count) / math.log(self.largest)
        else:
            share = count / self.largest
        return max(_LOWEST_BAR, self.tallest * share)

    def draw_column(self, i: int, gid: str, chosen: int | None) -> None:
        bar, x, middle = self.bars[i], self.centres[i], self.height / 2
        if i == chosen:
            radius = min(5, self.column_width / 2)
            self.sheet.shape(box(x, middle, self.column_width, self.height - 1, radius), "revealed-wash")
        if bar.count:
            bar_height = self.base - self.tops[i]
            colour = bar.colour if bar.causes is None else "unaffected"
            self._draw_block(x, bar_height, colour, alpha=None if chosen in (None, i) else _FADED)
            if bar.causes:
                self._draw_causes(x, max(1, bar_height * (bar.causes / bar.count)), bar.causes)
        self.sheet.shape(box(x, middle, self.column_width, self.height), gid=gid)  # unseen, for the pointer
        number = "too hard to count" if bar.count is None else self.numbers[i]
        self.sheet.tooltips[gid] = f"{isolated(bar.label)}: {number}"

    def _draw_block(self, x: float, height: float, colour: str, alpha: float | None = None) -> None:
        self.sheet.shape(box(x, self.base - height / 2, self.bar_width, height), colour, alpha=alpha)

    def _draw_causes(self, x: float, height: float, causes: int) -> None:
        self._draw_block(x, height, "assumed")
        number = short(causes, _FEWER_DIGITS)
        if height > _SMALL_FONT + 1 and text_width(number, _SMALL_FONT * SLACK) < self.bar_width:
            self.sheet.write(x, self.base - height / 2, number, _SMALL_FONT, "paper")

    def draw_axis(self) -> None:
        right = self.left + self.column_width * len(self.bars)
        self.sheet.shape([(self.left, self.base), (right, self.base)], stroke="undecided")
        if self.logarithmic:
            x, y = _LOG_MARGIN / 2, self.base / 2
            self.sheet.write(x, y, "log", _AXIS_FONT, "muted")
            self.sheet.write(x, y + _AXIS_FONT + 1, "scale", _AXIS_FONT, "muted")

    def write_numbers(self, by_priority: list[int]) -> None:
        """A number wider than its column rises over the bars beside it, or goes if that would mislead."""
        widths = [text_width(number, self.font * BOLD_SLACK) for number in self.numbers]
        lifted = [self._highest_top_under(x, width) for x, width in zip(self.centres, widths, strict=True)]
        unnoticed_lift = max(7, self.tallest / 15)
        foremost = by_priority[0]
        honest = [i for i in by_priority if i == foremost or self.tops[i] - lifted[i] < unnoticed_lift]
        for i, x in self._uncrowded(widths, honest):
            colour = {0: "conflict", None: "muted"}.get(self.bars[i].count, "ink")
            self.sheet.write(x, lifted[i] - _NUMBER_RISE, self.numbers[i], self.font, colour, bold=True)

    def _highest_top_under(self, x: float, width: float) -> float:
        reach = width / 2 + 0.3 * self.column_width  # to a bar's centre from just inside its side
        return min(
            top for top, centre in zip(self.tops, self.centres, strict=True) if abs(centre - x) < reach
        )

    def write_labels(self, by_priority: list[int]) -> None:
        widths = [max(text_width(line, self.font * SLACK) for line in lines) for lines in self.labels]
        shown = self._uncrowded(widths, by_priority)
        for i, x in shown:
            if len(shown) < len(self.bars):  # a tick says whose label it is
                centre = self.centres[i]
                self.sheet.shape([(centre, self.base), (centre, self.base + _TICK)], stroke="muted")
            for row, line in enumerate(self.labels[i]):
                self.sheet.write(x, self.base + _LABEL_DROP + _LINE * row, line, self.font)

    def _uncrowded(self, widths: list[float], by_priority: list[int]) -> list[tuple[int, float]]:
        """List the columns whose texts fit side by side, each with the centre of its text."""
        gap = _LABEL_GAP - 0.1  # so that rounding does not drop a label that just fills its column
        placed: dict[int, float] = {}
        for i in by_priority:
            inset = widths[i] / 2 + 1
            x = min(max(self.centres[i], inset), self.width - inset)
            if all(abs(x - other) >= (widths[i] + widths[j]) / 2 + gap for j, other in placed.items()):
                placed[i] = x
        return sorted(placed.items())


def _draw_key(sheet: Sheet, size: Size, pair: Pair) -> float:
    """Name the two parts of a bar at the right edge, and return the width that it takes."""
    width, height = size
    cause, effect = map(isolated, pair)
    room = min(_KEY_SHARE * width, _WIDEST_KEY)
    affects = wrapped(f"{cause} affects {effect}", room - 2 * _SWATCH, _SMALL_FONT * SLACK, 3)
    swatch_x, text_x = width - room + 7, width - room + 7 + _SWATCH
    y = height / 2 - _LINE * (len(affects) + 1) / 2
    for colour, lines in (("unaffected", ["it does not"]), ("assumed", affects)):
        sheet.shape(box(swatch_x, y, _SWATCH, _SWATCH), colour)
        for row, line in enumerate(lines):
            sheet.write(text_x, y + _LINE * row, line, _SMALL_FONT, align="left")
        y += _LINE + _SWATCH / 2
    return room
