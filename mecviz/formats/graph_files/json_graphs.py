"""Other programs' graphs in JSON: networkx's node-link form, and Tetrad's."""

import re
import warnings
from typing import Any

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats import cautions
from mecviz.formats.builder import Builder, check_edge_count, check_node_count, mark_between
from mecviz.formats.objects import networkx_graphs
from mecviz.formats.source import excerpt, parse_json
from mecviz.formats.unread import NOT_RECOGNISED
from mecviz.text import listed

_TETRAD_ENDS = {"TAIL": "-", "ARROW": ">", "CIRCLE": "o", 0: "-", 1: ">", 2: "o"}
_FAULTS = (AttributeError, IndexError, KeyError, TypeError, ValueError)
_OPENING = re.compile(r'\s*+\{\s*+(?:"(?:[^"\\]|\\.)*+"\s*+:|\})')
_OUR_KEY = re.compile(r'"format"\s*+:\s*+"mecviz"')
_TETRADS_KEY = re.compile(r'"edgesSet"\s*+:')
_NODE_LINK_KEY = re.compile(r'"(?:links|edges)"\s*+:')


def is_tetrad(text: str) -> bool:
    """Whether the text is a graph in Tetrad's JSON."""
    return _is_foreign(text) and bool(_TETRADS_KEY.search(text))


def is_node_link(text: str) -> bool:
    """Whether the text is networkx's node-link JSON."""
    return _is_foreign(text) and not _TETRADS_KEY.search(text) and bool(_NODE_LINK_KEY.search(text))


def is_saved_work(text: str) -> bool:
    """Whether the text is any other JSON. The reader of saved work says so if it is not ours."""
    return bool(_OPENING.match(text)) and not is_tetrad(text) and not is_node_link(text)


def is_bare_saved_work(text: str) -> bool:
    """With nothing round it, so that a huge file can meet its limits before any other format is tried."""
    return text[-100:].rstrip().endswith("}") and is_saved_work(text)


def read_node_link(text: str, threshold: float | None = None) -> MarkedGraph:
    """The graph of networkx's JSON. Raises MecvizError if it is damaged, or lacks `directed`."""
    import networkx as nx

    content = _parse(text)
    if "nodes" not in content or not {"edges", "links"} & content.keys():
        raise MecvizError(NOT_RECOGNISED)
    if not isinstance(content.get("directed"), bool):
        raise MecvizError(
            'This JSON does not tell whether its edges are arrows. Add "directed": true or false.'
        )
    try:
        edges = content["edges"] if "edges" in content else content["links"]
        check_node_count(len(content["nodes"]))
        check_edge_count(len(edges))
        with warnings.catch_warnings(action="ignore"):  # networkx has changed which of the keys it expects
            graph = nx.node_link_graph(content | {"edges": edges, "links": edges, "graph": {}})
    except MecvizError:
        raise
    except (nx.NetworkXError, RecursionError, *_FAULTS) as error:
        raise MecvizError(f"Cannot read this as node-link JSON: {_cause(error)}.") from None
    if len(graph) != len(content["nodes"]):
        strays = [*map(excerpt, list(graph)[len(content["nodes"]) :])]
        cause = (
            f"an edge joins {listed(strays, 3)}, which is no node's id" if strays else "two nodes share an id"
        )
        raise MecvizError(f"In this node-link JSON {cause}.")
    return networkx_graphs.read_parsed(graph, threshold)


def read_tetrad(text: str) -> MarkedGraph:
    """The graph of Tetrad's JSON, of any release. Raises MecvizError if it is damaged."""
    content = _parse(text)
    try:
        return _tetrad_graph(content if "edgesSet" in content else content["graph"])
    except MecvizError:
        raise
    except _FAULTS as error:
        raise MecvizError(f"Cannot read this as Tetrad's JSON: {_cause(error)}.") from None


def _is_foreign(text: str) -> bool:
    return bool(_OPENING.match(text)) and not _OUR_KEY.search(text)


def _tetrad_graph(content: dict[str, Any]) -> MarkedGraph:
    nodes = {str(node["name"]): node for node in content["nodes"]}
    builder = Builder(nodes)
    places = {name: (node.get("centerX"), node.get("centerY")) for name, node in nodes.items()}
    if len(set(places.values())) == len(places):  # a graph that was never drawn has them all in one place
        for name, (x, y) in places.items():
            builder.place(name, x, y)
    for edge in content["edgesSet"]:
        u, v = str(edge["node1"]["name"]), str(edge["node2"]["name"])
        ends = [_constant(edge[key]) for key in ("endpoint1", "endpoint2")]
        if ends == ["NULL", "NULL"]:  # a bootstrap graph lists absent edges so
            continue
        if u not in builder or v not in builder or not all(end in _TETRAD_ENDS for end in ends):
            raise MecvizError(f"Tetrad's edge between {u} and {v} has an unknown node or endpoint.")
        builder.edge(u, mark_between(*(_TETRAD_ENDS[end] for end in ends)), v)
    kinds = {name: _constant(node.get("nodeType")) for name, node in nodes.items()}
    return builder.finish(
        latent=[name for name, kind in kinds.items() if kind in ("LATENT", 1)],
        doubts=cautions.of_selection([name for name, kind in kinds.items() if kind == "SELECTION"]),
        claims_class=content.get("pattern") is True,
    )


def _constant(value: Any) -> Any:
    """Older releases of Tetrad write a constant as its number."""
    return value["ordinal"] if isinstance(value, dict) else value


def _cause(error: Exception) -> str:
    return f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:200]


def _parse(text: str) -> dict[str, Any]:
    content = parse_json(text)
    if not isinstance(content, dict):
        raise MecvizError("A graph in JSON is one object, with its nodes and its edges.")
    return content
