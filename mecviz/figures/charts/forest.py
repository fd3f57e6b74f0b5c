"""The forest plot of an effect: a row for each case, with its estimate, interval and share of the DAGs."""

from collections.abc import Sequence

from mecviz.core.marked import Node
from mecviz.core.questions import answers
from mecviz.core.questions.question import Case, Fit, Question
from mecviz.figures.sheets.sheet import Sheet, box, own_settings
from mecviz.figures.sizes import shortened, text_width, wrapped

_SLACK = 1.12  # the font may be this much wider than the one that is reckoned with
_MARGIN, _GAP, _TOP, _ROW = 10, 22, 52, 38
_WIDEST_NAME, _WIDEST_LABEL, _PLOT, _BAR = 110, 340, 280, 56


@own_settings()
def forest_plot(question: Question, cases: Sequence[Case], fit: Fit, notes: Sequence[str]) -> Sheet:
    """`notes` go beneath it, a paragraph each."""
    from matplotlib.ticker import MaxNLocator

    labels = list(map(_label, cases))
    numbers = [answers.figures(fit.estimates[case]) for case in cases]
    left = _MARGIN + _width(labels) + _GAP
    column = left + _PLOT + _GAP  # of the estimates
    bars = column + max(_width(numbers), 70) + _GAP
    width = bars + _BAR + 44 + _MARGIN
    base = _TOP + _ROW * len(cases)
    lines = [line for note in notes for line in wrapped(note, width - 2 * _MARGIN, 11 * _SLACK, 4)]
    sheet = Sheet(width, base + 32 + 15 * len(lines), roomy=True)

    title = f"The effect of {question.x} on {question.y}"
    sheet.write(_MARGIN, 16, shortened(title, width - 2 * _MARGIN, 14 * 1.3), 14, align="left", bold=True)
    for x, heading in ((_MARGIN, "Case"), (column, "Estimate, 95%"), (bars, "Share of DAGs")):
        sheet.write(x, _TOP - 11, heading, 11, "muted", align="left")

    ends = [0.0, *(end for case in cases for end in fit.estimates[case].interval)]
    ticks = MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(
        *((min(ends), max(ends)) if any(ends) else (-1, 1))
    )

    def place(value: float) -> float:
        return left + _PLOT * (value - ticks[0]) / (ticks[-1] - ticks[0])

    for tick in ticks:
        sheet.shape([(place(tick), _TOP), (place(tick), base)], stroke="border" if tick else "muted")
        sheet.write(place(tick), base + 10, f"{tick:z,.8g}".replace("-", "−"), 11, "muted")
    for i, case in enumerate(cases):
        y, colour = _TOP + _ROW * (i + 0.5), "assumed" if case.affects else "undecided"
        for x, (first, second) in ((_MARGIN, labels[i]), (column, numbers[i])):
            sheet.write(x, y - 7 if second else y, first, align="left")
            sheet.write(x, y + 8, second, 11, "muted", align="left")
        value, (low, high) = fit.estimates[case]
        sheet.shape([(place(low), y), (place(high), y)], stroke=colour, width=2)
        sheet.shape(box(place(value), y, 8, 8, 4), colour)
        length = max(1.5, _BAR * (case.count / question.count))
        sheet.shape(box(bars + _BAR / 2, y, _BAR, 10), "wash")
        sheet.shape(box(bars + length / 2, y, length, 10), colour)
        sheet.write(width - _MARGIN, y, answers.share(case.count, question.count), align="right")
    for i, line in enumerate(lines):
        sheet.write(_MARGIN, base + 33 + 15 * i, line, 11, "muted", align="left")
    return sheet


def _label(case: Case) -> tuple[str, str]:
    """Its condition and its adjustment, each with as many items as fit and the number of the others."""
    lead = "adjust for " if case.affects else ""
    return (
        _fitting([answers.condition(case, most, _name) for most in range(8, 1, -1)]),
        _fitting([lead + answers.adjustment(case, most, _name) for most in range(12, 1, -1)]),
    )


def _name(node: Node) -> str:
    return shortened(str(node), _WIDEST_NAME, 12 * _SLACK)


def _fitting(texts: list[str]) -> str:
    return next((text for text in texts if text_width(text, 12 * _SLACK) <= _WIDEST_LABEL), texts[-1])


def _width(cells: Sequence[tuple[str, str]]) -> float:
    return max((text_width(line, 12 * _SLACK) for lines in cells for line in lines), default=40)
