"""The widget that shows the panels' HTML and reports what the user does."""

from importlib.resources import files

from anywidget import AnyWidget
from traitlets import Dict, List, Unicode

from mecviz.figures.palette import DARK, LIGHT


def _static(*names: str) -> str:
    return "\n".join((files("mecviz.widget") / "static" / name).read_text(encoding="utf-8") for name in names)


def _theme(selector: str, colours: dict[str, str]) -> str:
    return f"{selector} {{ {' '.join(f'--mv-{role}: {colour};' for role, colour in colours.items())} }}\n"


class Page(AnyWidget):
    """A trait for each region, so that only those that change are sent."""

    _esm = _static("morph.js", "canvas.js", "files.js", "page.js")
    _css = (
        _theme(".mecviz", LIGHT)
        + _theme('[data-jp-theme-light="false"] .mecviz', DARK)
        + _static("page.css", "panels.css")
    )

    header = Unicode().tag(sync=True)
    story = Unicode().tag(sync=True)
    graphbar = Unicode().tag(sync=True)
    legend = Unicode().tag(sync=True)
    tree = Unicode().tag(sync=True)
    panel = Unicode().tag(sync=True)
    plot = Unicode().tag(sync=True)
    scene = Dict().tag(sync=True)
    marks = Dict().tag(sync=True)
    stylesheet: List[dict[str, object]] = List().tag(sync=True)

    def close(self) -> None:
        self.layout.close()
        super().close()
