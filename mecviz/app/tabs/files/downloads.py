"""What can be downloaded, and making it."""

import re
from dataclasses import replace
from typing import Any

from mecviz.app.graph import layouts
from mecviz.app.runtime.html import Download, action
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.dags import gallery
from mecviz.app.tree import cliques, hulls
from mecviz.document import outputs
from mecviz.document.document import WHOLE
from mecviz.figures.sheets import svg_sheet
from mecviz.figures.sheets.sheet import Sheet
from mecviz.figures.subject import KINDS, Subject
from mecviz.formats.catalogue import BY_NAME
from mecviz.formats.exporting import EXPORTS


def choices() -> dict[str, str]:
    """Where there is no matplotlib, as in the site, a figure can only be SVG or TikZ."""
    images = outputs.IMAGES if Sheet is not svg_sheet.SvgSheet else ("svg",)
    formats = {image: image.upper() for image in images} | {"tikz": "TikZ"}
    figures = {
        f"{format} {kind}": f"{label}, {name}"
        for kind, label in KINDS.items()
        for format, name in formats.items()
    }
    return {name: label for name, (label, _) in EXPORTS.items()} | figures


def content(
    session: Session, overlay: Overlay | None, format: str, figure: str, sight: list[int] | None = None
) -> bytes:
    """Make a file. A picture has what is on show, with a tab's `overlay`, as far as it is in `sight`."""
    on_show = (
        _on_show(session, overlay or hulls.overlay(session), sight) if format in outputs.PICTURES else None
    )
    return outputs.render(session.document, format, figure, on_show)


def _on_show(session: Session, overlay: Overlay, sight: list[int] | None) -> Subject:
    centres = {v: at for v, at in layouts.centres(session).items() if not sight or v in sight}
    edges = [(u, v) for u, v in session.on_show.edges if u in centres and v in centres]
    forest = cliques.forest(session)
    is_paged = session.tab == "dags" and session.known.count() and gallery.is_paged(session)
    return replace(
        outputs.subject_of(session.document),
        part=(centres, edges),
        shown=overlay.arrows,
        implied=overlay.implied,
        subproblem=forest.components[0] if forest.path else None,
        selected=cliques.TreeView.of(session).clique,
        dag_numbers=gallery.numbers(session) if is_paged else (),
    )


@action
def download(session: Session, fields: dict[str, Any]) -> Download:
    format, _, figure = fields["format"].partition(" ")
    sight, suffix = fields.get("sight"), BY_NAME[format].suffixes[0]
    stem = re.sub(r"\W+", "-", session.document.title).strip("-").lower() or "class"
    made = Download(
        f"{stem}{figure and f'-{figure}'}{suffix}", content(session, None, format, figure or "graph", sight)
    )
    is_part = figure not in ("", "tree", "reduction") and (sight or session.view.part != WHOLE)
    nodes = f", with the {len(sight or session.on_show.vertices):,} nodes in view" if is_part else ""
    session.say(f"Downloaded {made.name}{nodes}.")
    return made
