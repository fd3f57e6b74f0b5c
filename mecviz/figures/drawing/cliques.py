"""Draw the cliques behind a graph: their hulls, their forbidden prefixes and their tags."""

from collections.abc import Sequence
from functools import partial

from mecviz.figures.convex import rounded
from mecviz.figures.drawing.legend import LegendKey
from mecviz.figures.drawn_graph import DrawnGraph
from mecviz.figures.hulls import MOAT, TAG_FONT, TAG_HEIGHT, DrawnHull, Region, shape_of
from mecviz.figures.layout.packing import bounding_box
from mecviz.figures.palette import CLIQUE_LEGENDS
from mecviz.figures.sheets.sheet import Outline, Sheet, box, through
from mecviz.figures.sizes import BOLD_SLACK, text_width

DASHES = (5, 4)
_WASH = 0.5  # the opacity of a hull, so that those under it show
_HATCH = 9  # from one line to the next, along a side
_SWATCH = 24
_FAR = 5000  # from a region's first corner to beyond its outline


def draw_cliques(sheet: Sheet, graph: DrawnGraph, hulls: Sequence[DrawnHull], shift: complex) -> None:
    """Draw the hulls, and over them the bands, the largest first."""
    for hull in hulls:
        _draw_region(sheet, graph, hull.region, "out" if hull.standing == "out" else "in", shift)
    bands = [(band, hull.standing != "out") for hull in hulls for band in _bands(hull, hulls)]
    for band, is_active in sorted(bands, key=lambda each: (-len(each[0].members), each[1])):
        _draw_region(sheet, graph, band, "prefix" if is_active else "idle prefix", shift)


def draw_tags(sheet: Sheet, hulls: Sequence[DrawnHull], shift: complex) -> None:
    for hull in hulls:
        at, colour = hull.tag_at + shift, "muted" if hull.standing == "out" else "clique"
        sheet.shape(box(at.real, at.imag, _tag_width(hull), TAG_HEIGHT, TAG_HEIGHT / 2), "paper", colour, 1.2)
        sheet.write(at.real, at.imag, hull.tag, TAG_FONT, colour, bold=True)


def extremes(graph: DrawnGraph, hulls: Sequence[DrawnHull]) -> list[complex]:
    """List points whose box holds the hulls and their tags."""
    points = []
    for hull in hulls:
        corners, radius = shape_of(graph, hull.region)
        for side in (-1, 1):
            points += [corner + side * complex(radius, radius) for corner in corners]
            points.append(hull.tag_at + side * complex(_tag_width(hull), TAG_HEIGHT) / 2)
    return points


def keys_of(hulls: Sequence[DrawnHull]) -> list[LegendKey]:
    used = {"out" if hull.standing == "out" else "in" for hull in hulls}
    used |= {"prefix" for hull in hulls if _bands(hull, hulls)}
    return [
        LegendKey(words, _SWATCH, partial(_draw_swatch, style))
        for style, words in CLIQUE_LEGENDS.items()
        if style in used
    ]


def _bands(hull: DrawnHull, hulls: Sequence[DrawnHull]) -> list[Region]:
    """A clique that stands alone shows all its prefixes."""
    return hull.bands if len(hulls) == 1 else hull.bands[:1] if hull.shows_band else []


def _tag_width(hull: DrawnHull) -> float:
    return text_width(hull.tag, TAG_FONT) * BOLD_SLACK + 6


def _draw_swatch(style: str, sheet: Sheet, at: complex, zoom: float) -> None:
    radius = 7 * zoom
    _draw_shape(sheet, [at + radius, at + _SWATCH * zoom - radius], radius, style, [])


def _draw_region(sheet: Sheet, graph: DrawnGraph, region: Region, style: str, shift: complex) -> None:
    corners, radius = shape_of(graph, region)
    shapes = (shape_of(graph, Region((v,), MOAT, ())) for v in region.strangers)
    moats = [rounded([end + shift for end in ends], width, backwards=True) for ends, width in shapes]
    _draw_shape(sheet, [corner + shift for corner in corners], radius, style, moats)


def _draw_shape(
    sheet: Sheet, corners: list[complex], radius: float, style: str, moats: list[Outline]
) -> None:
    outline, ashore = rounded(corners, radius), None
    if moats:
        ashore = box(corners[0].real, corners[0].imag, 2 * _FAR, 2 * _FAR)
        ashore += [step for moat in moats for step in moat]
    fill, alpha, line, dashes = {
        "in": ("clique-wash", _WASH, "clique", ()),
        "out": (None, None, "muted", DASHES),
        "prefix": ("prefix-wash", 0.9, "prefix", ()),
        "idle prefix": ("prefix-wash", _WASH, "prefix", DASHES),
    }[style]
    if fill:
        sheet.shape(outline, fill, alpha=alpha, within=ashore)
    else:
        sheet.shape(_hatching(corners, radius), None, "border", within=outline)
        for moat in moats:  # a shape can lie within just one other, so these are painted over
            sheet.shape(moat, "paper", within=outline)
    sheet.shape(outline, None, line, 1.3, dashes, within=ashore)
    for moat in moats:
        sheet.shape(moat, None, line, 1, dashes, within=outline)


def _hatching(corners: list[complex], radius: float) -> Outline:
    corner, size = bounding_box(corners)
    left, top, height = corner.real - radius, corner.imag - radius, size.imag + 2 * radius
    lines = Outline()
    for x in range(0, round(size.real + 2 * radius + height), _HATCH):
        lines += through([(left + x, top), (left + x - height, top + height)])
    return lines
