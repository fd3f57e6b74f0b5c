"""The keys that hold the graph: its nodes, its class, and how it was drawn."""

from typing import Any

from mecviz.core.cpdag import Numbered
from mecviz.core.diagnosis import exactly_a_cpdag
from mecviz.core.known import KnownClass
from mecviz.core.marked import MarkedGraph, Node, Pair
from mecviz.document.document import Document
from mecviz.document.interpreting import interpret
from mecviz.document.saved.strict_json import REQUIRED, JsonObject, each_once
from mecviz.errors import MecvizError
from mecviz.formats.names import check_literal

FOREIGN_MARKS = ("<->", "o->", "o-o", "o--")


def write(document: Document) -> dict[str, Any]:
    graph, drawn = document.graph, document.drawn
    check_literal(graph.nodes, "JSON")

    def edges(pairs: list[Pair]) -> list[Pair]:
        return [graph.pair(arc) for arc in dict.fromkeys(graph.arcs(pairs))]

    keys: dict[str, Any] = {"nodes": graph.nodes, "directed": None, "undirected": None, "drawn": None}
    if not document.fault:
        keys |= {"directed": document.known.cpdag.directed, "undirected": document.known.cpdag.undirected}
    if drawn:
        keys["drawn"] = {
            "directed": edges(drawn.directed),
            "undirected": edges(drawn.undirected),
            "foreign": list(dict.fromkeys(drawn.foreign)),
        }
    return keys


def read(keys: JsonObject) -> Document:
    """A document with the class, or with a drawn graph that has a fault, and nothing else."""
    nodes = keys.take_the_nodes()
    drawn = keys.inner("drawn")
    default = None if drawn else REQUIRED  # a graph that needs mending has no class
    directed, undirected = keys.take("directed", list, default), keys.take("undirected", list, default)
    cpdag = None
    if directed is not None and undirected is not None:
        arrows = each_once(keys.as_pairs(directed), "directed")
        lines = each_once(keys.as_pairs(undirected), "undirected")
        cpdag = exactly_a_cpdag(Numbered(nodes, arrows, lines))
    if cpdag and not (drawn and nodes):
        return Document(KnownClass(cpdag))

    assert drawn
    document = interpret(_drawn_graph(drawn, nodes))  # whose class numbers its DAGs as the saved one did
    if cpdag is None and document.fault:
        return document
    if cpdag and not document.fault and document.known.cpdag.same_class(cpdag):
        return document
    raise MecvizError('"drawn" is no graph of the class.')


def _drawn_graph(keys: JsonObject, nodes: tuple[Node, ...]) -> MarkedGraph:
    with keys:
        directed, undirected = keys.pairs_as_drawn("directed"), keys.pairs_as_drawn("undirected")
        foreign = dict.fromkeys(_foreign_edge(edge, keys) for edge in keys.take("foreign", list, []))
    return MarkedGraph(list(nodes), list(directed), list(undirected), list(foreign))


def _foreign_edge(edge: Any, keys: JsonObject) -> tuple[Node, str, Node]:
    if not (isinstance(edge, list) and len(edge) == 3 and edge[1] in FOREIGN_MARKS):
        raise MecvizError('each "foreign" edge must be a node, one of <->, o->, o-o and o--, and a node.')
    return keys.node(edge[0]), edge[1], keys.node(edge[2])
