"""Writing a site: `index.html`, and beside it a folder of all that the page loads."""

import json
from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path

from markupsafe import Markup

from mecviz.app.frame import opening
from mecviz.app.graph import layouts
from mecviz.app.runtime import screen
from mecviz.app.runtime.assets import STYLES
from mecviz.document.document import Document
from mecviz.document.outputs import subject_of
from mecviz.document.saved import link
from mecviz.errors import MecvizError
from mecviz.figures.export import figure
from mecviz.figures.sheets.svg import inline_svg
from mecviz.public.loading import example
from mecviz.public.mec import document_of
from mecviz.site.contents import Contents, contents, static
from mecviz.site.first_scene import early_guide

PAGE, FOLDER = "index.html", "explorer"
OUR_MARK = b'<meta name="generator" content="mecviz site">'
OF_EARLIER_RELEASES = ("mecviz.zip", "markupsafe.zip")


def is_site(folder: Path) -> bool:
    """Tell whether `build` has written this folder."""
    page = folder / PAGE
    return page.is_file() and OUR_MARK in page.read_bytes()


def build(
    folder: Path, document: Document, panels: Sequence[str], theme: str | None, guide: bool = False
) -> str:
    """Write the site, and return why its Python could not be compiled, or "" if it was.

    In a folder that this has written before, it replaces its own files and leaves all others. With `guide`
    the site opens on the guide, and the document waits behind it.
    """
    if folder.exists() and not is_site(folder) and any(folder.iterdir()):
        raise MecvizError(f"{folder} holds files that `mecviz site` did not write. Name a new folder.")
    session = opening.start(document)
    layouts.centres(session)  # here, where NumPy gives the better layout
    site = contents()
    html = _page(link.write(session.document), panels, theme, guide, site)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / PAGE).write_text(html, encoding="utf-8")
    (folder / FOLDER).mkdir(exist_ok=True)
    for name, content in site.files.items():
        (folder / FOLDER / name).write_bytes(content)
    for name in OF_EARLIER_RELEASES:
        (folder / FOLDER / name).unlink(missing_ok=True)
    return site.why_not_compiled


def _page(fragment: str, panels: Sequence[str], theme: str | None, guide: bool, site: Contents) -> str:
    files = site.files
    # A file's address changes with its content, so that no browser mixes two builds.
    urls = {name: f"{FOLDER}/{name}?{sha256(content).hexdigest()[:8]}" for name, content in files.items()}
    sizes = {name: len(content) for name, content in files.items()}
    settings = {
        "opening": fragment,
        "panels": panels,
        "urls": urls,
        "sizes": sizes,
        "archives": site.archives,
    }
    shown = document_of(example("paper-2").given("1 -> 2; 3 -> 6"))
    return Markup(static(PAGE)).format(
        styles=Markup(STYLES + static("site.css")),
        light=str(theme != "dark").lower(),
        theme="" if theme else "mv-auto-theme",
        rows="mv-one-row" if screen.in_one_row(panels) else "",
        picture=Markup(inline_svg(figure(subject_of(shown), "graph"))),
        guide="mv-guide-first" if guide else "",
        early_guide=early_guide(),
        early_script=urls["first_scene.js"],
        script=urls["site.js"],
        settings=json.dumps(settings),
    )
