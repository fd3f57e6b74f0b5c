"""Offer the members of `matplotlib_sheet`, for a TikZ picture."""

from collections.abc import Sequence

from mecviz.core.marked import Point
from mecviz.errors import MecvizError
from mecviz.figures.sheets import tex
from mecviz.figures.sheets.marks import BASELINE, Outline, printable, through

_ANCHORS = {"left": "base west", "center": "base", "right": "base east"}


class TikzSheet:
    """Collects a line of TikZ for each shape and each text."""

    def __init__(self, width: float, height: float, *, roomy: bool = False) -> None:
        if max(width, height) * tex.CENTIMETRES > tex.LONGEST:
            raise MecvizError(f"The figure is too large for TikZ: the limit is {tex.LONGEST} cm a side.")
        self.tooltips: dict[str, str] = {}  # which TikZ has no use for
        self._lines = [rf"  \useasboundingbox (0, 0) rectangle {_point((width, height))};"]
        self._roles: list[str] = []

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
        font = rf"\sffamily\fontsize{{{tex.length(size)}}}{{{tex.length(size)}}}\selectfont"
        font += r"\bfseries" if bold else ""
        options = f"{self._colour(colour)}, anchor={_ANCHORS[align]}, font={font}"
        place = _point((x, y + BASELINE * size))
        self._lines.append(rf"  \node[{options}] at {place} {{{tex.escaped(printable(line))}}};")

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
        options = [f"fill={self._colour(fill)}"] if fill else []
        if stroke:
            options += [f"draw={self._colour(stroke)}", f"line width={tex.length(width)}"]
            options += [tex.dash_pattern(dashes)] if dashes else []
        if not options:  # it is there for a pointer alone
            return
        options += [f"opacity={alpha}"] if alpha else []
        path = _path(outline if isinstance(outline, Outline) else through(outline))
        line = rf"\path[{', '.join(options)}] {path};"
        self._lines.append(
            rf"  \begin{{scope}} \clip {_path(within)}; {line} \end{{scope}}" if within else f"  {line}"
        )

    def picture(self) -> str:
        unit = f"{tex.POINTS}pt"
        opening = [
            r"% Needs \usepackage{tikz, amssymb}.",
            rf"\begin{{tikzpicture}}[x={unit}, y=-{unit}, inner sep=0pt, line join=round]",
        ]
        return "\n".join(
            [*opening, *tex.colour_definitions(self._roles), *self._lines, r"\end{tikzpicture}", ""]
        )

    def _colour(self, role: str) -> str:
        self._roles.append(role)
        return f"mv-{role}"


def _point(point: Point) -> str:
    return "({:.1f}, {:.1f})".format(*point)


def _path(outline: Outline) -> str:
    words, curve = [], []
    for command, point in outline:
        if command == "C":
            curve.append(_point(point))
        else:
            words.append({"M": _point(point), "L": f"-- {_point(point)}", "Z": "-- cycle"}[command])
        if len(curve) == 3:
            words.append(".. controls {} and {} .. {}".format(*curve))
            curve = []
    return " ".join(words)
