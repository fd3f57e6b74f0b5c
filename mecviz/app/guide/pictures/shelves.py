"""Set small diagrams out in labelled groups. One with a key glides to its place when the groups change."""

from collections.abc import Sequence
from math import ceil
from typing import Any, NamedTuple

from markupsafe import Markup

from mecviz.app.runtime.html import h

HIGHEST_PILE = 3


class Shelf(NamedTuple):
    label: Any
    tiles: Sequence[Markup]
    columns: int = 4
    kind: str = ""  # "fallen" for small and faint tiles, "row" for a row to itself, or "pile"


class Grid(NamedTuple):
    """The room that some shelves need, in tiles and in rows of labels."""

    across: float
    down: float
    labels: float = 1


def tile(diagram: Markup, name: str, key: str = "", tone: str = "", **control: Any) -> Markup:
    """Frame a small diagram. With the attributes of a `control` it is a button."""
    common = {"aria_label": name, "data_key": key or None, "classes": tone}
    if control:
        return h("button.story", diagram, type="button", **common, **control)
    return h("div.story", diagram, role="img", **common)


def pile(tiles: Sequence[Markup]) -> Shelf:
    return Shelf(len(tiles), tiles, ceil(len(tiles) / HIGHEST_PILE), "pile")


def shelves(groups: Sequence[Shelf], grid: Grid | None = None, over: Any = None, kind: str = "") -> Markup:
    """Make the tiles as large as the grid allows. With no grid they have one size, and flow like words."""
    drawn = [
        h(
            "div.shelf",
            bool(label) and h("p", label),
            h("div", tiles, style=f"--mv-columns: {min(columns, len(tiles))}"),
            classes=style and f"as-{style}",
        )
        for label, tiles, columns, style in groups
        if tiles
    ]
    return h(
        "div.shelves",
        h("div", drawn, over, classes=kind),
        classes="fitted" if grid else "flowing",
        style=grid and f"--mv-across: {grid.across}; --mv-down: {grid.down}; --mv-labels: {grid.labels}",
    )
