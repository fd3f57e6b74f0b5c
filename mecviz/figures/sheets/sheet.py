"""The sheet that figures are drawn on: matplotlib's, or plain SVG where there is no matplotlib."""

from mecviz.figures.sheets.marks import PIXELS_PER_INCH, Outline, box, through

try:
    from mecviz.figures.sheets.matplotlib_sheet import Sheet, own_settings, saved
except ModuleNotFoundError:
    from mecviz.figures.sheets.svg_sheet import Sheet, own_settings, saved  # type: ignore[assignment]

__all__ = ["PIXELS_PER_INCH", "Outline", "Sheet", "box", "own_settings", "saved", "through"]
