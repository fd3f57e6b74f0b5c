"""Choose the sheet that figures are drawn on: matplotlib's, or plain SVG where there is no matplotlib."""

from typing import cast

from mecviz.figures.sheets import svg_sheet
from mecviz.figures.sheets.marks import PIXELS_PER_INCH, Outline, box, through
from mecviz.figures.sheets.tikz_sheet import TikzSheet

try:
    from mecviz.figures.sheets.matplotlib_sheet import Sheet, own_settings, saved
except ModuleNotFoundError:
    from mecviz.figures.sheets.svg_sheet import SvgSheet as Sheet  # type: ignore[assignment]
    from mecviz.figures.sheets.svg_sheet import own_settings, saved  # type: ignore[assignment]

__all__ = ["PIXELS_PER_INCH", "Outline", "Sheet", "box", "own_settings", "saved", "through"]

# A figure is drawn on the `paper` that it is given. These two offer what `Sheet` does, on any host.
PAGE_PAPER = cast(type[Sheet], svg_sheet.SvgSheet)  # quick enough to follow each tap
TIKZ_PAPER = cast(type[Sheet], TikzSheet)
