"""Draw on a matplotlib figure in CSS pixels, with y downwards and colours named by role."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import cache
from typing import Any, Literal

import matplotlib
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from mecviz.core.marked import Point
from mecviz.figures.palette import LIGHT
from mecviz.figures.sheets.marks import (
    BASELINE,
    LONGEST_SIDE,
    PIXELS_PER_INCH,
    VIEWER_FONTS,
    Outline,
    check_size,
    printable,
    without_isolates,
)

# Older releases set every letter from left to right, so names keep their order there with no isolates.
KNOWS_ISOLATES = matplotlib.__version_info__ >= (3, 11)

_POINTS_PER_PIXEL = 72 / PIXELS_PER_INCH
_MOST_PIXELS = 16e6  # of a PNG: 64 MB while it is drawn
_ARIAL_LIKE = ("Arial", "Liberation Sans", "Arimo", "Helvetica")
_CJK = ("Noto Sans CJK JP", "Hiragino Sans", "Microsoft YaHei", "Malgun Gothic", "Arial Unicode MS")
_EXPONENT = re.compile("10[⁰¹²³⁴⁵⁶⁷⁸⁹]")
_CODES = {"M": Path.MOVETO, "L": Path.LINETO, "C": Path.CURVE4, "Z": Path.CLOSEPOLY}
_SETTINGS: dict[Any, Any] = {
    key: value
    for key, value in matplotlib.rcParamsDefault.items()
    if key.startswith(("figure.", "font.", "patch.", "path.", "pdf.", "savefig.", "svg.", "text."))
} | {"svg.hashsalt": "mecviz", "pdf.fonttype": 42}


@contextmanager
def own_settings() -> Iterator[None]:
    """Set the user's matplotlib style aside for a while. Also a decorator."""
    with matplotlib.rc_context(_SETTINGS):
        yield


@cache
def _font(size: float, bold: bool, roomy: bool, exponent: bool) -> FontProperties:
    installed = {font.name for font in fontManager.ttflist}
    # Arial's kin may lack most superscript digits, and an exponent in two fonts looks broken.
    narrow = [name for name in _ARIAL_LIKE if name in installed and not exponent][:1]
    families = [*narrow, "DejaVu Sans", *(name for name in _CJK if name in installed)]
    # Room is reckoned for Arial. DejaVu, which matplotlib always has, is wider.
    points = size * _POINTS_PER_PIXEL * (1 if narrow or roomy else 0.9)
    return FontProperties(family=families, size=points, weight="bold" if bold else "normal")


class Sheet(Figure):
    """Shapes go straight on the figure, in the order drawn: axes and ticks would cost most of the time."""

    def __init__(self, width: float, height: float, *, roomy: bool = False) -> None:
        """`roomy` says that there is space for a font wider than Arial."""
        check_size(width, height)
        super().__init__(
            (width / PIXELS_PER_INCH, height / PIXELS_PER_INCH), PIXELS_PER_INCH, facecolor=LIGHT["paper"]
        )
        self.pixels = Affine2D().scale(1 / width, -1 / height).translate(0, 1) + self.transFigure
        self.roomy = roomy
        self.tooltips: dict[str, str] = {}  # by gid
        self._stripped: dict[Text, str] = {}  # the lines that were written without their isolates
        self.lines.append(Line2D([], [], visible=False))  # IPython skips a figure with no axes and no lines

    def write(
        self,
        x: float,
        y: float,
        line: str,
        size: float = 12,
        colour: str = "ink",
        *,
        align: Literal["left", "center", "right"] = "center",
        bold: bool = False,
    ) -> None:
        """Write one line of plain text, with its middle at height `y`."""
        line = printable(line)
        text = Text(x, y + BASELINE * size, line, color=LIGHT[colour], usetex=False, parse_math=False)
        if not KNOWS_ISOLATES and line != without_isolates(line):
            self._stripped[text] = line
            text.set_text(without_isolates(line))
        text.set_fontproperties(_font(size, bold, self.roomy, bool(_EXPONENT.search(line))))
        text.set_horizontalalignment(align)
        self._add(text)

    def shape(
        self,
        outline: Outline | Sequence[Point],
        fill: str | None = None,
        stroke: str | None = None,
        width: float = 1,
        dashes: Sequence[float] = (),
        *,
        alpha: float | None = None,
        gid: str | None = None,
        within: Outline | None = None,
    ) -> None:
        """Fill and outline a shape, or as much of it as lies `within` another."""
        patch = PathPatch(
            _path(outline) if isinstance(outline, Outline) else Path(outline),
            facecolor=LIGHT[fill] if fill else "none",
            edgecolor=LIGHT[stroke] if stroke else "none",
            linewidth=width * _POINTS_PER_PIXEL,
            linestyle=(0, [dash / width for dash in dashes]) if dashes else "solid",
            joinstyle="round",
            snap=False,
            alpha=alpha,
            gid=gid,
        )
        self._add(patch)
        if within:
            patch.set_clip_path(_path(within), self.pixels)

    @contextmanager
    def lettered_by_viewer(self) -> Iterator[None]:
        """Restore the isolates while the lettering is saved as text, for a viewer with its own fonts."""
        for text, line in self._stripped.items():
            text.set_text(line)
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
                yield
        finally:
            for text, line in self._stripped.items():
                text.set_text(without_isolates(line))

    def _add(self, artist: Artist) -> None:
        artist.set_transform(self.pixels)
        artist.set_zorder(1)
        self.add_artist(artist)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return saved(self, "png", scale=2), {"width": round(self.get_figwidth() * PIXELS_PER_INCH)}


def _path(outline: Outline) -> Path:
    return Path([point for _, point in outline], [_CODES[command] for command, _ in outline])


@own_settings()
def saved(figure: Sheet, format: str, scale: float = 1, *, as_text: bool = False) -> bytes:
    """Save the figure as a file with no date in it. `as_text` leaves an SVG's lettering to its viewer."""
    undated: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    width, height = figure.get_size_inches() * PIXELS_PER_INCH
    scale = min(scale, (_MOST_PIXELS / (width * height)) ** 0.5, LONGEST_SIDE / max(width, height))
    file = io.BytesIO()
    matplotlib.rcParams["svg.fonttype"] = "none" if as_text else "path"
    with figure.lettered_by_viewer() if as_text else nullcontext():
        figure.savefig(file, format=format, dpi=PIXELS_PER_INCH * scale, metadata=undated.get(format))
    if as_text:  # the viewer may lack the fonts that are installed here
        return re.sub(rb"(<text [^>']*)'[^;\"]*", rb"\1" + VIEWER_FONTS.encode(), file.getvalue())
    return file.getvalue()
