"""Turn a figure into an element of a web page, in the page's font and theme."""

import re
from xml.etree import ElementTree

from mecviz.figures.palette import LIGHT
from mecviz.figures.sheets import svg_sheet
from mecviz.figures.sheets.marks import printable
from mecviz.figures.sheets.sheet import Sheet, saved

_VARIABLES = {colour: f"var(--mv-{role})" for role, colour in LIGHT.items()}
_BACKGROUND = "patch_1"
_NAMESPACE = "{http://www.w3.org/2000/svg}"


def inline_svg(figure: Sheet) -> str:
    """Write an `<svg>` element that fills its container, with a `--mv-<role>` variable for each colour.

    It has no ids, so any number can share a page, and no shape can lie `within` another. A gid such as
    `outcome-3` becomes that class, and the attribute `data-outcome="3"`.
    """
    if isinstance(figure, svg_sheet.SvgSheet):
        root = ElementTree.fromstring(svg_sheet.saved(figure, "svg"))
    else:
        root = ElementTree.fromstring(saved(figure, "svg", as_text=True))
    # A right-to-left page would otherwise put each cause on the right of its arrow.
    style = "display: block; width: 100%; height: 100%; stroke-linejoin: round; direction: ltr"
    svg = ElementTree.Element("svg", viewBox=root.attrib["viewBox"], role="img", style=style)
    for group in root.iterfind("{*}g/{*}g"):
        gid = group.get("id", "")
        if gid == _BACKGROUND:
            continue
        for element in group:
            element.tag = element.tag.removeprefix(_NAMESPACE)
            element.set("style", _themed(element.get("style", "")))
            if gid in figure.tooltips:
                name, _, index = gid.rpartition("-")
                element.attrib |= {"class": gid, f"data-{name}": index, "pointer-events": "all"}
                ElementTree.SubElement(element, "title").text = printable(figure.tooltips[gid])
            elif element.tag == "text":
                element.set("pointer-events", "none")
            svg.append(element)
    return ElementTree.tostring(svg, encoding="unicode")


def _themed(style: str) -> str:
    # Older releases of matplotlib write the `font` shorthand.
    style = re.sub(r"font: (\d+ )?([\d.]+px)[^;]*", _font_longhand, style)
    style = re.sub(r"font-family: [^;]*;? ?", "", style)
    return re.sub(r"#[0-9a-f]{6}", lambda colour: _VARIABLES.get(colour[0], colour[0]), style)


def _font_longhand(font: re.Match[str]) -> str:
    return f"font-weight: {font[1] or 400}; font-size: {font[2]}"
