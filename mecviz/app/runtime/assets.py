"""The page's script and styles, for a host to serve."""

from importlib.resources import files
from pathlib import Path

from mecviz.figures.palette import DARK, LIGHT


def _static(*names: str) -> str:
    return "\n".join((files("mecviz.app") / "static" / name).read_text(encoding="utf-8") for name in names)


def _of_the_guide(name: str) -> str:
    return (files("mecviz.app.guide") / name).read_text(encoding="utf-8")


def _styles_of_the_tabs() -> list[str]:
    sheets = Path(str(files("mecviz.app.tabs"))).glob("*/*.css")
    return [sheet.read_text(encoding="utf-8") for sheet in sorted(sheets)]


def _theme(selector: str, scheme: str) -> str:
    colours = (f"--mv-{role}: {colour};" for role, colour in (DARK if scheme == "dark" else LIGHT).items())
    return f"{selector} {{ color-scheme: {scheme}; {' '.join(colours)} }}\n"


SCRIPT = _of_the_guide("guide.js") + _static(
    "morph.js",
    "drafts.js",
    "glossary.js",
    "decorations.js",
    "labels.js",
    "tiers.js",
    "doubt.js",
    "hulls.js",
    "fitting.js",
    "touch.js",
    "redrawing.js",
    "canvas.js",
    "connection.js",
    "files.js",
    "link.js",
    "narrow.js",
    "page.js",
)
_BROWSERS_THEME = _theme(".mv-standalone:has(.mv-auto-theme), .mv-standalone .mv-auto-theme", "dark")
STYLES = (
    _theme(".mecviz, .mv-standalone", "light")
    + _theme('[data-jp-theme-light="false"] .mecviz, .mv-standalone[data-jp-theme-light="false"]', "dark")
    + f"@media (prefers-color-scheme: dark) {{ {_BROWSERS_THEME} }}\n"
    + "\n".join(
        [
            _static("page.css", "panels.css", "tree.css", "hulls.css", "tiers.css"),
            *_styles_of_the_tabs(),
            _static("narrow.css"),
            _of_the_guide("pictures/pictures.css"),
            _of_the_guide("guide.css"),
            _static("standalone.css"),
        ]
    )
)
