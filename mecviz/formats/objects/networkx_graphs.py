"""networkx's graphs, with the marks that other libraries and files keep in their edge data."""

from collections.abc import Iterable, Mapping
from typing import Any

from mecviz.core.cpdag import plain
from mecviz.core.marked import MarkedGraph, Node
from mecviz.errors import MecvizError
from mecviz.formats import weights
from mecviz.formats.builder import ARC, MARKS_AND_WORDS, Builder, mark_between
from mecviz.formats.objects.classes import class_names, is_of
from mecviz.formats.tables.table import TRUTH
from mecviz.text import linked

MARK_KEY = "mecviz mark"  # where a reader of files leaves the mark that it has worked out

_MARKS = {spelling: mark for spelling, mark in MARKS_AND_WORDS.items() if spelling != "-"}  # a sign
_DRAWN_ENDS = {None: "-", "none": "-", "circle": "o", "transparent_circle": "o"}  # all else is an arrowhead


def read(graph: Any, threshold: float | None = None) -> MarkedGraph:
    """The graph with its positions and latent nodes, less the edges whose weight is below the threshold."""
    builder = Builder(map(plain, graph.nodes))
    weighted = add_edges(builder, graph.edges(data=True), graph.is_directed(), threshold)
    latent = []
    for node, data in graph.nodes(data=True):
        point = data.get("pos", (data.get("x"), data.get("y")))
        point = point.rstrip("!").split(",") if isinstance(point, str) else point
        if isinstance(point, Iterable) and len(coordinates := list(point)) == 2:
            builder.place(plain(node), coordinates[0], coordinates[1], upwards=True)
        if node in getattr(graph, "latents", ()) or is_latent(data):  # pgmpy's graphs list them
            latent.append(plain(node))
    return builder.finish(latent=latent, weighted=weighted)


def is_edge_view(source: object) -> bool:
    """Whether `source` is a graph's `edges`, `in_edges` or `out_edges`, with or without their data."""
    return is_of(source, "networkx", "OutEdgeView", "OutEdgeDataView")  # the bases of all the others


def is_directed_view(view: object) -> bool:
    """A directed graph's views are named OutEdgeView, InMultiEdgeDataView and so on."""
    return class_names(view, "networkx")[0].startswith(("Out", "In"))


def is_latent(data: Mapping[Any, Any]) -> bool:
    """Whether a node's attributes say that it is unobserved, as DoWhy's `observed="no"` does."""
    return bool(_truth(data, "latent") or _truth(data, "unobserved")) or _truth(data, "observed") is False


def to_networkx(graph: MarkedGraph) -> Any:
    """A `DiGraph` with each undirected edge both ways, and positions whose y grows upwards."""
    import networkx as nx

    result = nx.DiGraph()
    result.add_nodes_from(graph.nodes)
    result.add_edges_from(graph.directed)
    result.add_edges_from(arc for u, v in graph.undirected for arc in [(u, v), (v, u)])
    nx.set_node_attributes(result, {node: (x, 0.0 - y) for node, (x, y) in graph.positions.items()}, "pos")
    return result


def add_edges(builder: Builder, edges: Iterable[Any], directed: bool, threshold: float | None) -> bool:
    """Add edges with their data, and tell whether any has a weight. Only a threshold drops one."""
    weighted = False
    for u, v, data in edges:
        u, v = builder.node(plain(u)), builder.node(plain(v))
        weight = weights.number(data["weight"]) if "weight" in data else None
        weighted |= weight is not None
        if weight is not None and threshold is not None and not weights.is_edge(weight, threshold):
            continue
        mark = mark_of(u, v, data, directed)
        if mark == "<-":
            u, v = v, u
        builder.edge(u, ARC if mark in ("->", "<-") else mark, v)
    return weighted


def mark_of(u: Node, v: Node, data: Mapping[Any, Any], directed: bool) -> str:
    """The mark that an edge's data gives it, or else that of its graph, which may be `directed`."""
    if not data:
        return "->" if directed else "--"
    ends = data.get("marks", data)  # pgmpy's MAGs and PAGs give each end its mark
    if isinstance(ends, Mapping) and all(str(ends.get(node)) in ("-", ">", "o") for node in (u, v)):
        return mark_between(ends[u], ends[v])
    words = (str(data.get(key)).lower() for key in ("type", "Type", "edge_type", "mark"))
    mark = next((_MARKS[word] for word in words if word in _MARKS), None)
    if mark and not directed and mark not in ("--", "<->", "o-o"):
        edge = linked((u, v), "–")
        raise MecvizError(f"The edge {edge} is marked {mark}, but an undirected graph keeps no direction.")
    if _truth(data, "directed") is False or "none" in (str(data.get("dir")), str(data.get("arrowhead"))):
        return mark or "--"
    return mark or data.get(MARK_KEY) or ("->" if directed else "--")


def drawn_mark(source: str | None, target: str | None) -> str:
    """The mark of an edge that yEd draws with these shapes at its ends."""
    return mark_between(_DRAWN_ENDS.get(source, ">"), _DRAWN_ENDS.get(target, ">"))


def read_parsed(graph: Any, threshold: float | None) -> MarkedGraph:
    """The graph of a file, with text for names. igraph, Gephi and yEd number the ids, and label the nodes."""
    import networkx as nx

    choices = [nx.get_node_attributes(graph, key) for key in ("name", "label")] + [{n: n for n in graph}]
    for choice in choices:
        names = {node: str(name) for node, name in choice.items() if name != ""}
        if len(set(names.values())) == len(graph):
            return read(nx.relabel_nodes(graph, names), threshold)
    raise MecvizError("Each node needs an id of its own, and one here is empty or written like another.")


def _truth(data: Mapping[Any, Any], key: str) -> bool | None:
    return TRUTH.get(str(data.get(key)).strip('"').lower())  # pydot leaves the quotes on
