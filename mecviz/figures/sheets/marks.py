"""What either kind of sheet is given to draw: outlines and lettering, in CSS pixels with y downwards."""

import re
from collections.abc import Sequence

from mecviz.core.marked import Point
from mecviz.errors import MecvizError

PIXELS_PER_INCH = 96
LONGEST_SIDE = 60_000
VIEWER_FONTS = "Arial, Helvetica, 'Liberation Sans', sans-serif"
BASELINE = 0.35  # ems below the middle of a line
_HANDLE = 0.5523  # of the Bézier curve that is closest to a quarter of the unit circle
_NOT_IN_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Outline(list[tuple[str, Point]]):
    """Each point with its SVG command: M, L, Z, or C for each of a curve's three. `+=` adds a piece."""


def through(points: Sequence[Point]) -> Outline:
    return Outline(("L" if i else "M", point) for i, point in enumerate(points))


def box(x: float, y: float, width: float, height: float, radius: float = 0) -> Outline:
    """A rectangle around a centre, with corners that are arcs of a circle."""
    dx, dy = width / 2 - radius, height / 2 - radius
    quarter = (1, 1 + _HANDLE * 1j, _HANDLE + 1j, 1j) if radius else (0,)
    outline = Outline()
    for turn, corner in enumerate([(dx, dy), (-dx, dy), (-dx, -dy), (dx, -dy)]):
        for i, offset in enumerate(quarter):
            point = complex(x, y) + complex(*corner) + radius * offset * 1j**turn
            outline.append(("C" if i else "L" if turn else "M", (point.real, point.imag)))
    outline.append(("Z", outline[0][1]))
    return outline


def printable(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def check_size(width: float, height: float) -> None:
    if max(width, height) > LONGEST_SIDE:
        raise MecvizError(f"The figure is too large to draw: the limit is {LONGEST_SIDE:,} pixels a side.")
