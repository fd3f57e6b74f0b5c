"""GraphML, through networkx. Two opposite arcs are an undirected edge."""

import io
import warnings
from typing import Any

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats.graph_files.openings import opens_with
from mecviz.formats.limits import MAX_NESTING, check_markup_size
from mecviz.formats.names import written_names
from mecviz.formats.objects import networkx_graphs
from mecviz.formats.unread import NOT_RECOGNISED
from mecviz.pausing import checkpoint

_NEEDED = {"node": ["id"], "edge": ["source", "target"]}
_OPENING = r"\s*+<[?!a-z]"


def recognises(text: str) -> bool:
    """Tell whether the text is XML. The reader refuses other kinds of it."""
    return opens_with(_OPENING, text)


def read(text: str, threshold: float | None = None) -> MarkedGraph:
    """The graph, less the edges whose weight is below the threshold. Raises MecvizError if damaged."""
    from xml.etree.ElementTree import tostring

    import networkx as nx

    root = _parse(text.lstrip())
    if "graphml" not in text:  # some other XML
        raise MecvizError(NOT_RECOGNISED)
    _spell_out_directions(root)
    try:
        with warnings.catch_warnings(action="ignore"):  # about ports and untyped keys, which are not used
            graph = nx.parse_graphml(tostring(root, encoding="unicode"))
    except (nx.NetworkXError, AttributeError, KeyError, TypeError, ValueError) as error:
        raise MecvizError(f"Cannot read this as GraphML: {error}.") from None
    return networkx_graphs.read_parsed(graph, threshold)


def write(graph: MarkedGraph) -> str:
    """A directed graph with its positions, and each undirected edge both ways."""
    import networkx as nx

    names = written_names(graph.nodes, "GraphML", refused="^$")
    result = nx.relabel_nodes(networkx_graphs.to_networkx(graph), names)
    for _, data in result.nodes(data=True):
        if "pos" in data:
            data["x"], data["y"] = map(float, data.pop("pos"))
    return "\n".join(nx.generate_graphml(result)) + "\n"


def _spell_out_directions(root: Any) -> None:
    """Give each edge its mark as data: networkx reads neither mixed graphs (Gephi) nor yEd's arrowheads."""
    from xml.etree.ElementTree import SubElement

    key = networkx_graphs.MARK_KEY
    space = root.tag.removesuffix("graphml")
    for graph in root.findall(f"{space}graph"):
        by_default = "true" if graph.get("edgedefault") == "directed" else "false"
        graph.set("edgedefault", "directed")
        for edge in graph.findall(f"{space}edge"):
            mark = "->" if edge.attrib.pop("directed", by_default).lower() in ("true", "1") else "--"
            if (arrows := edge.find(".//{*}Arrows")) is not None:
                mark = networkx_graphs.drawn_mark(arrows.get("source"), arrows.get("target"))
            SubElement(edge, f"{space}data", key=key).text = mark
    SubElement(root, f"{space}key", {"id": key, "for": "edge", "attr.name": key, "attr.type": "string"})


def _parse(text: str) -> Any:
    """The root element. Entities, deep nesting and what networkx would misread are refused on the way."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import ParseError, iterparse

    check_markup_size("GraphML", text)
    depth = graphs = 0
    try:
        for event, element in iterparse(io.StringIO(text), events=("start", "end")):
            checkpoint()
            depth += 1 if event == "start" else -1
            tag = element.tag.rpartition("}")[2]
            if event == "start" and tag == "graph":
                graphs += 1
            if depth > MAX_NESTING:
                raise MecvizError(f"The XML is nested more than {MAX_NESTING} deep, which is the limit.")
            if graphs > 1:
                raise MecvizError(
                    "The GraphML holds several graphs, or groups of nodes. Keep one plain graph."
                )
            if not all(element.get(key) for key in _NEEDED.get(tag, ())):
                raise MecvizError(f"A GraphML {tag} lacks its {' or '.join(_NEEDED[tag])}.")
    except DefusedXmlException:
        raise MecvizError("The XML declares entities, which are not read, for safety.") from None
    except (ParseError, UnicodeError) as error:
        raise MecvizError(f"The XML is damaged: {error}.") from None
    return element
