"""One door to every output, whether `formats` or `figures` makes it."""

import os
from pathlib import Path

from mecviz import formats
from mecviz.core.value import MEC

IMAGES = ("svg", "pdf", "png")


def export(mec: MEC, format: str) -> str:
    if format == "tikz":
        from mecviz.figures.tikz import tikz

        return tikz(mec)
    return formats.export(mec, format)


def render(mec: MEC, format: str, figure: str = "graph") -> bytes:
    if format in IMAGES:
        from mecviz.figures.export import figure_bytes

        return figure_bytes(mec, figure, format)
    return export(mec, format).encode()


def save(mec: MEC, path: str | os.PathLike[str], format: str | None, figure: str) -> None:
    suffix = Path(path).suffix.lower().removeprefix(".")
    drawn = format or ("tikz" if suffix == "tex" else suffix)
    if drawn in (*IMAGES, "tikz"):
        formats.write_atomically(path, render(mec, drawn, figure))
    else:
        formats.save(mec, path, format)
