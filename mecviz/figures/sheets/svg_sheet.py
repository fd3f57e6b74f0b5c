"""Offer the members of `matplotlib_sheet`, for SVG alone and with no library."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from xml.etree.ElementTree import Element, SubElement, tostring

from mecviz.core.marked import Point
from mecviz.errors import MissingLibrary
from mecviz.figures.palette import LIGHT
from mecviz.figures.sheets.marks import BASELINE, VIEWER_FONTS, Outline, box, check_size, printable, through

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


@contextmanager
def own_settings() -> Iterator[None]:
    yield


class SvgSheet:
    """Groups its shapes as matplotlib groups its SVG, so that `svg.inline_svg` takes either."""

    def __init__(self, width: float, height: float, *, roomy: bool = False) -> None:
        check_size(width, height)
        size = {"width": f"{width:g}", "height": f"{height:g}", "viewBox": f"0 0 {width:g} {height:g}"}
        self.svg = Element("svg", size, xmlns="http://www.w3.org/2000/svg", style="stroke-linejoin: round")
        self.tooltips: dict[str, str] = {}  # by gid
        self._figure = SubElement(self.svg, "g")
        self.shape(box(width / 2, height / 2, width, height), "paper", gid="patch_1")

    def write(
        self,
        x: float,
        y: float,
        line: str,
        size: float = 12,
        colour: str = "ink",
        *,
        align: str = "center",
        bold: bool = False,
    ) -> None:
        style = (
            f"font-family: {VIEWER_FONTS}; font-size: {size:g}px; font-weight: {700 if bold else 400}; "
            f"text-anchor: {_ANCHORS[align]}; fill: {LIGHT[colour]}"
        )
        place = {"x": f"{x:g}", "y": f"{y + BASELINE * size:g}"}
        SubElement(SubElement(self._figure, "g"), "text", place, style=style).text = printable(line)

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
        style = {
            "fill": LIGHT[fill] if fill else "none",
            "stroke": stroke and LIGHT[stroke],
            "stroke-width": stroke and width,
            "stroke-dasharray": ",".join(map(str, dashes)),
            "opacity": alpha,
        }
        if within:
            clip = SubElement(self.svg, "clipPath", id=f"within-{len(self.svg)}")
            SubElement(clip, "path", d=" ".join(_commands(within)))
            style["clip-path"] = f"url(#{clip.get('id')})"
        SubElement(
            SubElement(self._figure, "g", {"id": gid} if gid else {}),
            "path",
            d=" ".join(_commands(outline if isinstance(outline, Outline) else through(outline))),
            style="; ".join(f"{name}: {value}" for name, value in style.items() if value),
        )


def _commands(outline: Outline) -> Iterator[str]:
    last = ""
    for command, (x, y) in outline:
        point = f"{x:.2f},{y:.2f}"
        if command == "Z":
            yield command
        elif command == last == "C":  # a curve's three points share one letter
            yield point
        else:
            yield command + point
        last = command


def saved(figure: SvgSheet, format: str, scale: float = 1, *, as_text: bool = False) -> bytes:
    if format != "svg":
        raise MissingLibrary("matplotlib")
    return tostring(figure.svg, "utf-8", xml_declaration=True)
