"""Prepare what either kind of sheet draws: outlines and lettering, in CSS pixels with y downwards."""

import re
from collections.abc import Sequence

from mecviz.core.marked import Point
from mecviz.errors import MecvizError
from mecviz.text import END_OF_ISOLATE, ISOLATE

PIXELS_PER_INCH = 96
LONGEST_SIDE = 60_000
VIEWER_FONTS = "Arial, Helvetica, 'Liberation Sans', sans-serif"
BASELINE = 0.35  # ems below the middle of a line
_HANDLE = 0.5523  # of the Bézier curve that is closest to a quarter of the unit circle
_QUARTER_CIRCLE = (1, 1 + _HANDLE * 1j, _HANDLE + 1j, 1j)
_NOT_IN_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Outline(list[tuple[str, Point]]):
    """Lists each point with its SVG command: M, L, Z, or C for each of a curve's three. `+=` adds a piece."""


def through(points: Sequence[Point]) -> Outline:
    """Draw straight lines from each point to the next."""
    return Outline(("M" if i == 0 else "L", point) for i, point in enumerate(points))


def box(x: float, y: float, width: float, height: float, radius: float = 0) -> Outline:
    """Draw a rectangle around a centre, with corners that are arcs of a circle."""
    dx, dy = width / 2 - radius, height / 2 - radius
    outline = Outline()
    for quarter_turns, corner in enumerate([(dx, dy), (-dx, dy), (-dx, -dy), (dx, -dy)]):
        centre = complex(x, y) + complex(*corner)
        arc = [centre + radius * point * 1j**quarter_turns for point in _QUARTER_CIRCLE]
        start, *curve = [(point.real, point.imag) for point in arc]
        outline.append(("L" if outline else "M", start))
        if radius:
            outline.extend(("C", point) for point in curve)
    _, first_point = outline[0]
    outline.append(("Z", first_point))
    return outline


def printable(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def without_isolates(text: str) -> str:
    """Remove the isolates, for a renderer that would draw them as boxes."""
    return text.replace(ISOLATE, "").replace(END_OF_ISOLATE, "")


def check_size(width: float, height: float) -> None:
    if max(width, height) > LONGEST_SIDE:
        raise MecvizError(f"The figure is too large to draw: the limit is {LONGEST_SIDE:,} pixels a side.")
