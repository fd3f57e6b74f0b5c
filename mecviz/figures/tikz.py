"""Write the graph as a TikZ picture that is easy to edit, with named nodes and styles."""

from mecviz.figures.drawn_graph import DrawnGraph, DrawnNode, unit
from mecviz.figures.palette import HEAD_WIDTH, STROKES, TARGET_LEGEND
from mecviz.figures.sheets.tex import CENTIMETRES, LONGEST, colour_definitions, dash_pattern, escaped, length
from mecviz.figures.sizes import to_outline


def tikz(graph: DrawnGraph) -> str:
    """Write a `tikzpicture` for a document with the tikz package and its arrows.meta library.

    Names in scripts other than Latin and Greek need XeLaTeX or LuaLaTeX, and a font that has them.
    """
    corner, extent = graph.box()
    kinds = graph.by_kind()
    scale = min(CENTIMETRES, LONGEST / max(extent.real, extent.imag, 1))

    def place(point: complex) -> str:
        return f"({(point - corner).real * scale:.2f}, {(corner + extent - point).imag * scale:.2f})"

    lines = [
        r"% Needs \usepackage{tikz} and \usetikzlibrary{arrows.meta}.",
        r"\begin{tikzpicture}[",
        r"  vertex/.style={draw, line width=0.8pt, inner sep=0pt, align=center,",
        r"    font=\sffamily\fontsize{9}{11}\selectfont},",
        *([f"  target/.style={{draw=mv-revealed, double}}, % {TARGET_LEGEND}"] if graph.targets else []),
        *(f"  {kind}/.style={{{_edge_style(kind)}}},{_meaning(kind)}" for kind in kinds),
        "]",
        *colour_definitions(
            [*(STROKES[kind].colour for kind in kinds), *("revealed" for _ in graph.targets)]
        ),
    ]
    for v, (label, centre, size) in graph.nodes.items():
        name = r"\\".join(f"{{{escaped(line)}}}" for line in label.split("\n"))
        style = "vertex, target" if v in graph.targets else "vertex"
        lines.append(rf"  \node[{style}, {_shape(*size)}] (n{v + 1}) at {place(centre)} {{{name}}};")
    for kind, edges in kinds.items():
        for u, v in edges:
            tail, head, bend = graph.nodes[u], graph.nodes[v], graph.bend(u, v)
            way, middle = "--", (tail.centre + head.centre) / 2 if bend is None else bend
            if bend is not None:  # the same quadratic curve, as a cubic one
                handles = (place((node.centre + 2 * bend) / 3) for node in (tail, head))
                way = ".. controls {} and {} ..".format(*handles)
            options = kind + _reach(tail, middle, "<") + _reach(head, middle, ">")
            lines.append(rf"  \draw[{options}] (n{u + 1}) {way} (n{v + 1});")
    return "\n".join([*lines, r"\end{tikzpicture}", ""])


def _shape(width: float, height: float) -> str:
    if width == height:
        return f"circle, minimum size={length(width)}"
    size = f"minimum width={length(width)}, minimum height={length(height)}"
    return f"rounded corners={length(height / 2)}, {size}"


def _meaning(kind: str) -> str:
    """Write a comment, where a style's name is not its words in the legend."""
    legend = STROKES[kind].legend
    return "" if legend in (kind, "") else f" % {legend}"


def _edge_style(kind: str) -> str:
    stroke = STROKES[kind]
    options = [f"mv-{stroke.colour}", f"line width={length(stroke.width)}"]
    if kind != "undecided":
        head = f"{{Triangle[length={length(stroke.head)}, width={length(HEAD_WIDTH * stroke.head)}]}}"
        options.append(f"-{head}")
    if stroke.dashes:
        options.append(dash_pattern(stroke.dashes))
    return ", ".join(options)


def _reach(node: DrawnNode, towards: complex, end: str) -> str:
    """TikZ stops an edge at the rectangle around a pill, which near a corner is short of the pill."""
    (width, height), along = node.size, unit(towards - node.centre)
    if width == height:  # a circle
        return ""
    to_rectangle = 0.5 / max(abs(along.real) / width, abs(along.imag) / height)
    short_by = to_rectangle - to_outline(node.size, along)
    return f", shorten {end}={length(-short_by)}" if short_by > 0.5 else ""
