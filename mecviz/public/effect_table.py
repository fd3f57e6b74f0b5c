"""An effect's answer and cases as a table, for a terminal or a notebook."""

import re
from unicodedata import combining, east_asian_width

from markupsafe import Markup

from mecviz.core.questions import answers
from mecviz.core.questions.question import Fit, Largest, Question
from mecviz.formats.names import UNPRINTABLE
from mecviz.text import counted, short

_HEADINGS = ("If", "Adjust for", "DAGs", "Share")
_WITH_DATA = ("Estimate", "95% interval")
_WORDY = 2  # the first columns, which are set flush left


class Table:
    def __init__(self, question: Question, largest: Largest, fit: Fit | None) -> None:
        self.cases, self._answer = largest.cases, answers.answer(question)
        self._rows: list[tuple[str, ...]] = [
            (
                answers.condition(case),
                answers.adjustment(case),
                short(case.count),
                answers.share(case.count, question.count),
                *(answers.figures(fit.estimates[case]) if fit else ()),
            )
            for case in self.cases
        ]
        self._headings = _HEADINGS + _WITH_DATA if fit else _HEADINGS
        self.notes = [answers.the_rest(largest.rest, question.count)] if largest.rest else []
        if fit and self.cases:
            rows = f"Least squares on {counted(fit.sample.rows, 'row')}. {fit.sample.note}"
            self.notes += [rows.strip(), answers.CAVEAT]

    def text(self) -> str:
        rows = [[_printable(cell) for cell in row] for row in (self._headings, *self._rows)]
        widths = [max(map(_columns, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(_padded(row, widths)).rstrip() for row in rows] if self._rows else []
        parts = [_printable(" ".join(self._answer))], lines, list(map(_printable, self.notes))
        return "\n\n".join("\n".join(part) for part in parts if part)

    def html(self) -> str:
        """The classes keep MathJax from reading a name between dollar signs as a formula."""
        parts = [Markup("<p><strong>{}</strong> {}</p>").format(*self._answer)]
        if self._rows:
            body = Markup().join(_html_row("td", row) for row in self._rows)
            table = Markup('<table style="margin-left:0"><thead>{}</thead><tbody>{}</tbody></table>')
            parts.append(table.format(_html_row("th", self._headings), body))
        if self.notes:
            parts.append(Markup("<p><small>{}</small></p>").format(" ".join(self.notes)))
        return str(Markup('<div class="tex2jax_ignore mathjax_ignore">{}</div>').format(Markup().join(parts)))


def _html_row(tag: str, cells: tuple[str, ...]) -> Markup:
    words = Markup('<{0} style="text-align:left;overflow-wrap:anywhere">{1}</{0}>')
    number = Markup('<{0} style="text-align:right;white-space:nowrap">{1}</{0}>')
    written = ((words if i < _WORDY else number).format(tag, text) for i, text in enumerate(cells))
    return Markup("<tr>{}</tr>").format(Markup().join(written))


def _printable(text: str) -> str:
    """A name may not move a terminal's cursor."""
    return re.sub(UNPRINTABLE, lambda match: ascii(match[0])[1:-1], text)


def _columns(text: str) -> int:
    return sum(0 if combining(char) else 2 if east_asian_width(char) in "WF" else 1 for char in text)


def _padded(row: list[str], widths: list[int]) -> list[str]:
    gaps = [" " * (width - _columns(cell)) for cell, width in zip(row, widths, strict=True)]
    return [cell + gaps[i] if i < _WORDY else gaps[i] + cell for i, cell in enumerate(row)]
