"""Graphviz's DOT. An edge is what its two ends look like when drawn."""

import html
import re

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats import cautions
from mecviz.formats.builder import ARC, Builder, mark_between
from mecviz.formats.graph_files import braces
from mecviz.formats.graph_files.openings import COMMENTS, opens_with
from mecviz.formats.names import written_names
from mecviz.formats.objects.networkx_graphs import is_latent
from mecviz.formats.source import excerpt
from mecviz.text import linked

_ENDS = {"none": "-", "odot": "o", "dot": "o"}  # every other shape is an arrowhead
_OPENING = rf'{COMMENTS}(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"]*+"|[\w.]*+){COMMENTS}\{{'


def recognises(text: str) -> bool:
    """Whether the text opens as `digraph {` does."""
    return opens_with(_OPENING, text)


def read(text: str) -> MarkedGraph:
    """The graph with its positions and latent nodes. Raises MecvizError for bad syntax."""
    parsed = braces.parse(text, "DOT")
    name = _names(parsed)
    builder = Builder(name.values())
    for node, attributes in parsed.nodes.items():
        x, _, rest = attributes.get("pos", "").rstrip("!").partition(",")
        builder.place(name[node], x, rest.partition(",")[0], upwards=True)
    for edge in parsed.edges:
        if "invis" in edge.attributes.get("style", ""):  # only there to steer the layout
            continue
        mark = _mark(edge)
        u, v = (edge.head, edge.tail) if mark == "<-" else (edge.tail, edge.head)
        builder.edge(name[u], ARC if mark in ("->", "<-") else mark, name[v])
    latent = [name[node] for node, attributes in parsed.nodes.items() if is_latent(attributes)]
    selected = [
        name[node] for node, attributes in parsed.nodes.items() if attributes.get("selected") == "true"
    ]
    return builder.finish(latent=latent, doubts=cautions.of_selection(selected))


def write(graph: MarkedGraph) -> str:
    """A `digraph` with its positions, and `dir=none` on the undirected edges."""
    names = written_names(graph.nodes, "DOT", refused="^$")
    name = {node: braces.quoted(text) for node, text in names.items()}
    rows = []
    for node in graph.nodes:
        attributes = []
        if "&" in name[node]:  # Graphviz would draw &lt; as <
            attributes.append(f"label={name[node].replace('&', '&amp;')}")
        if node in graph.positions:
            x, y = graph.positions[node]
            attributes.append(f'pos="{x},{0.0 - y}"')
        rows.append(name[node] + (f" [{', '.join(attributes)}]" if attributes else ""))
    rows += (f"{name[u]} -> {name[v]}" for u, v in graph.directed)
    rows += (f"{name[u]} -> {name[v]} [dir=none]" for u, v in graph.undirected)
    return "digraph {\n" + "".join(f"  {row};\n" for row in rows) + "}\n"


def _names(parsed: braces.Parsed) -> dict[str, str]:
    """The labels where the ids merely number the nodes, as causal-learn's do; else the ids."""
    labels = {
        node: html.unescape(attributes.get("label", node)).replace("\\N", node) or node
        for node, attributes in parsed.nodes.items()
    }
    if len(set(labels.values())) == len(labels) and all(re.fullmatch(r"(?i:n|node)?\d+", n) for n in labels):
        return labels
    return {node: node for node in labels}


def _mark(edge: braces.Edge) -> str:
    direction = edge.attributes.get("dir", "forward" if edge.operator == "->" else "none")
    if edge.operator not in ("->", "--") or direction not in ("forward", "back", "both", "none"):
        shown = excerpt(linked((edge.tail, edge.head), edge.operator))
        raise MecvizError(f"{shown} is not DOT: edges are -> or --, and dir is forward, back, both or none.")
    tail = _ENDS.get(edge.attributes.get("arrowtail", ""), ">") if direction in ("back", "both") else "-"
    head = _ENDS.get(edge.attributes.get("arrowhead", ""), ">") if direction in ("forward", "both") else "-"
    return mark_between(tail, head)
