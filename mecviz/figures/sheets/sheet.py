"""Choose the sheet that figures are drawn on: matplotlib's, or plain SVG where there is no matplotlib."""

from typing import cast

from mecviz.figures.sheets import svg_sheet
from mecviz.figures.sheets.marks import PIXELS_PER_INCH, Outline, box, through

try:
    from mecviz.figures.sheets.matplotlib_sheet import Sheet, own_settings, saved
except ModuleNotFoundError:
    from mecviz.figures.sheets.svg_sheet import SvgSheet as Sheet  # type: ignore[assignment]
    from mecviz.figures.sheets.svg_sheet import own_settings, saved  # type: ignore[assignment]

__all__ = ["PIXELS_PER_INCH", "Outline", "Sheet", "box", "own_settings", "page_sheet", "saved", "through"]


def page_sheet(width: float, height: float) -> Sheet:
    """Make a plain SVG sheet on any host, since that is quick enough to follow each tap."""
    return cast(Sheet, svg_sheet.SvgSheet(width, height))
