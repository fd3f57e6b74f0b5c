"""The page's script and styles, for a host to serve."""

from importlib.resources import files

from mecviz.figures.palette import DARK, LIGHT


def _static(*names: str) -> str:
    return "\n".join((files("mecviz.app") / "static" / name).read_text(encoding="utf-8") for name in names)


def _theme(selector: str, colours: dict[str, str]) -> str:
    return f"{selector} {{ {' '.join(f'--mv-{role}: {colour};' for role, colour in colours.items())} }}\n"


SCRIPT = _static("morph.js", "glossary.js", "decorations.js", "canvas.js", "files.js", "page.js")
STYLES = (
    _theme(".mecviz", LIGHT)
    + _theme('[data-jp-theme-light="false"] .mecviz', DARK)
    + _static("page.css", "panels.css")
)
