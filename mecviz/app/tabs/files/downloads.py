"""What can be downloaded, and making it."""

import re
from typing import Any

from mecviz.app.graph import canvas, layouts
from mecviz.app.runtime.html import Download, action
from mecviz.app.runtime.session import Session
from mecviz.document import outputs
from mecviz.document.document import WHOLE
from mecviz.figures.drawn_graph import DrawnGraph
from mecviz.figures.sheets import svg_sheet
from mecviz.figures.sheets.sheet import Sheet
from mecviz.formats.catalogue import BY_NAME
from mecviz.formats.exporting import EXPORTS

FIGURES = {"graph": "Graph", "tree": "Clique tree", "reduction": "Reduction plot"}


def choices() -> dict[str, str]:
    """Where there is no matplotlib, as in the site, a figure can only be SVG."""
    images = outputs.IMAGES if Sheet is not svg_sheet.SvgSheet else ("svg",)
    figures = {
        f"{image} {kind}": f"{label}, {image.upper()}" for kind, label in FIGURES.items() for image in images
    }
    return {name: label for name, (label, _) in EXPORTS.items()} | {"tikz": "Graph, TikZ"} | figures


def _in_view(session: Session, sight: list[int] | None) -> DrawnGraph | None:
    """What is on show, less what the user has zoomed away from; None if that is the whole graph."""
    if not sight and session.view.part == WHOLE:
        return None
    centres = {v: at for v, at in layouts.centres(session).items() if not sight or v in sight}
    edges = [(u, v) for u, v in session.on_show.edges if u in centres and v in centres]
    return DrawnGraph(session.graph, centres, edges, canvas.kinds(session))


@action
def download(session: Session, fields: dict[str, Any]) -> Download:
    format, _, figure = fields["format"].partition(" ")
    in_view = _in_view(session, fields.get("sight")) if format == "tikz" or figure == "graph" else None
    content = outputs.render(session.document, format, figure, in_view)
    suffix = f"-{figure}.{format}" if figure else BY_NAME[format].suffixes[0]
    name = (re.sub(r"\W+", "-", session.document.title).strip("-").lower() or "class") + suffix
    session.say(f"Downloaded {name}{f', with the {len(in_view.nodes):,} nodes in view' if in_view else ''}.")
    return Download(name, content)
