"""The legend under a figure."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from mecviz.figures.sheets.sheet import Sheet
from mecviz.figures.sizes import text_width

_FONT = 12
_ROW = 22
_GAP = 8  # under the drawing
_WIDEST = 480  # past this, it wraps instead of widening the figure
_BESIDE_SAMPLE, _BEFORE_WORDS = 9, 6


class LegendKey(NamedTuple):
    words: str
    width: float  # of its sample
    draw: Callable[[Sheet, complex, float], None]  # the sample, from the middle of its left side, at a zoom

    @property
    def room(self) -> float:
        return self.width + 2 * _BESIDE_SAMPLE + _BEFORE_WORDS + text_width(self.words, _FONT)


class Legend:
    """Sets the keys in rows under a drawing of some width."""

    def __init__(self, keys: Iterable[LegendKey], width: float, zoom: float = 1) -> None:
        keys, self._zoom = list(keys), zoom
        self.width = max(width, min(sum(key.room for key in keys) * zoom, _WIDEST))
        self._rows: list[list[LegendKey]] = []
        for key in keys:
            longer = [*self._rows[-1], key] if self._rows else None
            # The blank ends of a row may reach into the margins.
            if longer and (sum(each.room for each in longer) - 2 * _BESIDE_SAMPLE) * zoom <= self.width:
                self._rows[-1] = longer
            else:
                self._rows.append([key])
        self.height = (_GAP + _ROW * len(self._rows)) * zoom if keys else 0

    def draw(self, sheet: Sheet, middle: float, top: float) -> None:
        zoom = self._zoom
        for i, row in enumerate(self._rows):
            x = middle + (_BESIDE_SAMPLE - sum(key.room for key in row) / 2) * zoom
            y = top + (2 * _GAP + _ROW * (i + 0.4)) * zoom
            for key in row:
                key.draw(sheet, complex(x, y), zoom)
                sheet.write(
                    x + (key.width + _BEFORE_WORDS) * zoom, y, key.words, _FONT * zoom, "muted", align="left"
                )
                x += key.room * zoom
