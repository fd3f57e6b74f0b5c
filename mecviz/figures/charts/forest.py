"""Draw an effect's forest plot: a row for each case, with its estimate, interval and share of DAGs."""

from collections.abc import Sequence

from mecviz.core.marked import Node
from mecviz.core.questions import answers
from mecviz.core.questions.question import CaseEstimates, EffectCase, Question
from mecviz.figures.sheets.sheet import Sheet, box, own_settings
from mecviz.figures.sizes import BOLD_SLACK, SLACK, shortened, text_width, wrapped
from mecviz.text import isolated

_TITLE_FONT, _FONT, _SMALL_FONT = 14, 12, 11
_MARGIN = 10
_GAP = 22  # between columns
_TOP = 52  # of the first row
_ROW = 38
_AXIS_HEIGHT = 32
_NOTE_LINE = 15
_WIDEST_NAME, _WIDEST_LABEL = 110, 340
_PLOT_WIDTH, _NARROWEST_ESTIMATES, _BAR_WIDTH, _PERCENT_WIDTH = 280, 70, 56, 44
_BAR_HEIGHT, _SHORTEST_BAR = 10, 1.5
_DOT = 8
_MOST_ARROWS, _MOST_ADJUSTED = 8, 12  # named in a label


@own_settings()
def forest_plot(
    question: Question, cases: Sequence[EffectCase], fit: CaseEstimates, notes: Sequence[str]
) -> Sheet:
    """Draw the plot with the `notes` beneath it, a paragraph each."""
    labels = list(map(_label, cases))
    numbers = [answers.figures(fit.estimates[case]) for case in cases]
    plot_x = _MARGIN + _width(labels) + _GAP
    estimates_x = plot_x + _PLOT_WIDTH + _GAP
    shares_x = estimates_x + max(_width(numbers), _NARROWEST_ESTIMATES) + _GAP
    width = shares_x + _BAR_WIDTH + _PERCENT_WIDTH + _MARGIN
    base = _TOP + _ROW * len(cases)
    text_room = width - 2 * _MARGIN
    note_lines = [line for note in notes for line in wrapped(note, text_room, _SMALL_FONT * SLACK, most=4)]
    sheet = Sheet(width, base + _AXIS_HEIGHT + _NOTE_LINE * len(note_lines), roomy=True)

    title = f"The effect of {isolated(question.x)} on {isolated(question.y)}"
    title = shortened(title, text_room, _TITLE_FONT * BOLD_SLACK)
    sheet.write(_MARGIN, 16, title, _TITLE_FONT, align="left", bold=True)
    for x, heading in ((_MARGIN, "Case"), (estimates_x, "Estimate, 95%"), (shares_x, "Share of DAGs")):
        _write_small(sheet, x, _TOP - _SMALL_FONT, heading)

    ticks = _ticks([end for case in cases for end in fit.estimates[case].interval])

    def place(value: float) -> float:
        return plot_x + _PLOT_WIDTH * (value - ticks[0]) / (ticks[-1] - ticks[0])

    for tick in ticks:
        sheet.shape([(place(tick), _TOP), (place(tick), base)], stroke="muted" if tick == 0 else "border")
        sheet.write(place(tick), base + 10, f"{tick:z,.8g}".replace("-", "−"), _SMALL_FONT, "muted")
    for i, case in enumerate(cases):
        y = _TOP + _ROW * (i + 0.5)
        colour = "assumed" if case.affects else "undecided"
        _write_cell(sheet, _MARGIN, y, *labels[i])
        _write_cell(sheet, estimates_x, y, *numbers[i])
        value, (low, high) = fit.estimates[case]
        sheet.shape([(place(low), y), (place(high), y)], stroke=colour, width=2)
        sheet.shape(box(place(value), y, _DOT, _DOT, _DOT / 2), colour)
        length = max(_SHORTEST_BAR, _BAR_WIDTH * (case.count / question.count))
        sheet.shape(box(shares_x + _BAR_WIDTH / 2, y, _BAR_WIDTH, _BAR_HEIGHT), "wash")
        sheet.shape(box(shares_x + length / 2, y, length, _BAR_HEIGHT), colour)
        sheet.write(width - _MARGIN, y, answers.share(case.count, question.count), _FONT, align="right")
    for i, line in enumerate(note_lines):
        _write_small(sheet, _MARGIN, base + _AXIS_HEIGHT + 1 + _NOTE_LINE * i, line)
    return sheet


def _ticks(values: list[float]) -> list[float]:
    """List round numbers that span the values and 0."""
    from matplotlib.ticker import MaxNLocator

    low, high = min([0.0, *values]), max([0.0, *values])
    if low == high:
        low, high = -1, 1
    return list(MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(low, high))


def _write_cell(sheet: Sheet, x: float, y: float, first: str, second: str) -> None:
    sheet.write(x, y - 7 if second else y, first, _FONT, align="left")
    _write_small(sheet, x, y + 8, second)


def _write_small(sheet: Sheet, x: float, y: float, line: str) -> None:
    sheet.write(x, y, line, _SMALL_FONT, "muted", align="left")


def _label(case: EffectCase) -> tuple[str, str]:
    """Write the case's condition and adjustment, each with as many items as fit."""
    lead = "adjust for " if case.affects else ""
    return (
        _first_that_fits([answers.condition(case, most, _name) for most in range(_MOST_ARROWS, 1, -1)]),
        _first_that_fits(
            [lead + answers.adjustment(case, most, _name) for most in range(_MOST_ADJUSTED, 1, -1)]
        ),
    )


def _name(node: Node) -> str:
    return shortened(str(node), _WIDEST_NAME, _FONT * SLACK)


def _first_that_fits(texts: list[str]) -> str:
    return next((text for text in texts if text_width(text, _FONT * SLACK) <= _WIDEST_LABEL), texts[-1])


def _width(cells: Sequence[tuple[str, str]]) -> float:
    return max((text_width(line, _FONT * SLACK) for lines in cells for line in lines), default=40)
