"""A verdict, a table and notes, for a terminal or a notebook."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol
from unicodedata import category, east_asian_width

from markupsafe import Markup

from mecviz.formats.names import UNPRINTABLE
from mecviz.text import for_console


@dataclass(frozen=True)
class ResultTable:
    """All its words are text, never markup. With no rows, the headings are left out too."""

    verdict: str  # a short sentence, to be stressed
    detail: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()
    word_columns: int = 2  # the first columns, which are set flush left; the others hold numbers
    cautions: Sequence[str] = ()  # unlike the notes, they come before the rows

    def text(self) -> str:
        """As `print` can write it."""
        rows = [[printable(cell) for cell in row] for row in (self.headings, *self.rows)]
        widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
        lines = [self._text_row(row, widths) for row in rows] if self.rows else []
        opening = [f"{self.verdict} {self.detail}", *self.cautions]
        parts = list(map(printable, opening)), lines, list(map(printable, self.notes))
        return "\n\n".join("\n".join(part) for part in parts if part)

    def html(self) -> str:
        """The classes keep MathJax from reading a name between dollar signs as a formula."""
        parts = [Markup("<p><strong>{}</strong> {}</p>").format(self.verdict, self.detail)]
        parts += [Markup("<p>{}</p>").format(caution) for caution in self.cautions]
        if self.rows:
            body = Markup().join(self._html_row("td", row) for row in self.rows)
            table = Markup('<table style="margin-left:0"><thead>{}</thead><tbody>{}</tbody></table>')
            scrolling = Markup('<div style="overflow-x:auto">{}</div>')
            parts.append(scrolling.format(table.format(self._html_row("th", self.headings), body)))
        if self.notes:
            parts.append(Markup("<p><small>{}</small></p>").format(Markup("<br>").join(self.notes)))
        return str(Markup('<div class="tex2jax_ignore mathjax_ignore">{}</div>').format(Markup().join(parts)))

    def _text_row(self, cells: Sequence[str], widths: list[int]) -> str:
        padded = []
        for i, (cell, width) in enumerate(zip(cells, widths, strict=True)):
            gap = " " * (width - _width(cell))
            padded.append(cell + gap if i < self.word_columns else gap + cell)
        return "  ".join(padded).rstrip()

    def _html_row(self, tag: str, cells: Sequence[str]) -> Markup:
        words = Markup('<{0} style="text-align:left;overflow-wrap:anywhere;min-width:7em">{1}</{0}>')
        number = Markup('<{0} style="text-align:right;white-space:nowrap">{1}</{0}>')
        written = (
            (words if i < self.word_columns else number).format(tag, text) for i, text in enumerate(cells)
        )
        return Markup("<tr>{}</tr>").format(Markup().join(written))


class _Printer(Protocol):
    def text(self, text: str, /) -> None: ...


class ShownAsTable:
    """A result that prints, and shows in a notebook, as the `ResultTable` that its `_table` makes."""

    def _table(self) -> ResultTable:
        raise NotImplementedError

    def __str__(self) -> str:
        return self._table().text()

    def _repr_pretty_(self, printer: _Printer, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return self._table().html()


def printable(text: str) -> str:
    """Text that fits the console's code page, and in which no name moves the cursor."""
    return for_console(re.sub(UNPRINTABLE, lambda match: ascii(match[0])[1:-1], text))


def _width(text: str) -> int:
    """In a terminal's columns. Accents and the marks that isolate a name take none."""
    visible = (char for char in text if category(char) not in ("Mn", "Me", "Cf"))
    return sum(2 if east_asian_width(char) in "WF" else 1 for char in visible)
