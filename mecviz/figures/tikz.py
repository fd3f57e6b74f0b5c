"""Write the graph as a TikZ picture."""

import unicodedata

from mecviz.figures.drawn_graph import DrawnGraph, DrawnNode
from mecviz.figures.palette import HEAD_WIDTH, LIGHT, STROKES
from mecviz.figures.sheets.marks import without_isolates
from mecviz.figures.sizes import to_outline

_POINTS = 0.6  # in a drawing unit, so that names are set in 9 pt
_CENTIMETRES = _POINTS * 2.54 / 72.27
_LONGEST = 500  # centimetres; TeX has no length past 575

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma "
    "tau upsilon varphi chi psi omega"
)
_SYMBOLS = dict(zip("αβγδεζηθικλμνξπρςστυφχψω", _GREEK.split(), strict=True))
_SYMBOLS |= {char: _SYMBOLS[char.lower()].removeprefix("var").title() for char in "ΓΔΘΛΞΠΣΥΦΨΩ"}
_CONTROLS = [chr(code) for code in (*range(32), *range(127, 160))]
_ESCAPES = str.maketrans(
    {char: rf"\ensuremath{{\{name}}}" for char, name in _SYMBOLS.items()}
    | {char: f"\\{char}" for char in "#$%&_{}"}
    | {char: f"{{{char}}}" for char in "-',!?:;[]*"}  # braces stop ligatures and optional arguments
    | dict.fromkeys(_CONTROLS, " ")
    | {
        "ο": "o",  # TeX has no omicron
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "`": r"\textasciigrave{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
    }
)


def tikz(graph: DrawnGraph) -> str:
    """Write a `tikzpicture` for a document with the tikz package and its arrows.meta library.

    Names in scripts other than Latin and Greek need XeLaTeX or LuaLaTeX, and a font that has them.
    """
    corner, extent = graph.box()
    kinds = graph.by_kind()
    unit = min(_CENTIMETRES, _LONGEST / max(extent.real, extent.imag, 1))
    lines = [
        r"% Needs \usepackage{tikz} and \usetikzlibrary{arrows.meta}.",
        r"\begin{tikzpicture}[",
        r"  vertex/.style={draw, line width=0.8pt, inner sep=0pt, align=center,",
        r"    font=\sffamily\fontsize{9}{11}\selectfont},",
        *(f"  {kind}/.style={{{_edge_style(kind)}}},{_meaning(kind)}" for kind in kinds),
        "]",
    ]
    for role in dict.fromkeys(STROKES[kind].colour for kind in kinds):
        lines.append(rf"  \definecolor{{mv-{role}}}{{HTML}}{{{LIGHT[role][1:].upper()}}}")
    for v, (label, centre, size) in graph.nodes.items():
        at = centre - corner
        where = f"{at.real * unit:.2f}, {(extent.imag - at.imag) * unit:.2f}"
        name = r"\\".join(f"{{{_escaped(line)}}}" for line in label.split("\n"))
        lines.append(rf"  \node[vertex, {_shape(*size)}] (n{v + 1}) at ({where}) {{{name}}};")
    for kind, edges in kinds.items():
        for u, v in edges:
            along = graph.direction(u, v)
            options = kind + _reach(graph.nodes[u], along, "<") + _reach(graph.nodes[v], along, ">")
            lines.append(rf"  \draw[{options}] (n{u + 1}) -- (n{v + 1});")
    return "\n".join([*lines, r"\end{tikzpicture}", ""])


def _escaped(line: str) -> str:
    return unicodedata.normalize("NFC", without_isolates(line)).translate(_ESCAPES)


def _length(units: float) -> str:
    return f"{round(units * _POINTS, 1):g}pt"


def _shape(width: float, height: float) -> str:
    if width == height:
        return f"circle, minimum size={_length(width)}"
    size = f"minimum width={_length(width)}, minimum height={_length(height)}"
    return f"rounded corners={_length(height / 2)}, {size}"


def _meaning(kind: str) -> str:
    """Write a comment, where a style's name is not its words in the legend."""
    legend = STROKES[kind].legend
    return "" if legend in (kind, "") else f" % {legend}"


def _edge_style(kind: str) -> str:
    stroke = STROKES[kind]
    options = [f"mv-{stroke.colour}", f"line width={_length(stroke.width)}"]
    if kind != "undecided":
        tail = f"{{Circle[length={_length(2 * stroke.dot_radius)}]}}" if stroke.tail_dot else ""
        head = f"{{Triangle[length={_length(stroke.head)}, width={_length(HEAD_WIDTH * stroke.head)}]}}"
        options.append(f"{tail}-{head}")
    if stroke.dashes:
        options.append("dash pattern=on {} off {}".format(*map(_length, stroke.dashes)))
    return ", ".join(options)


def _reach(node: DrawnNode, along: complex, end: str) -> str:
    """TikZ stops an edge at the rectangle around a pill, which near a corner is short of the pill."""
    width, height = node.size
    if width == height:  # a circle
        return ""
    to_rectangle = 0.5 / max(abs(along.real) / width, abs(along.imag) / height)
    short_by = to_rectangle - to_outline(node.size, along)
    return f", shorten {end}={_length(-short_by)}" if short_by > 0.5 else ""
