"""GraphML, through networkx. Two opposite arcs are an undirected edge."""

import io
import warnings

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats import objects
from mecviz.formats.limits import MAX_NESTING, check_markup_size
from mecviz.formats.names import written_names

_NEEDED = {"node": ["id"], "edge": ["source", "target"]}


def read(text: str) -> MarkedGraph:
    import networkx as nx

    text = text.lstrip()
    _check_xml(text)
    try:
        with warnings.catch_warnings(action="ignore"):  # about ports and untyped keys, which are not used
            graph = nx.parse_graphml(text)
    except (nx.NetworkXError, AttributeError, KeyError, TypeError, ValueError) as error:
        raise MecvizError(f"Cannot read this as GraphML: {error}.") from None
    for key in ("name", "label"):  # igraph, Gephi and yEd number the ids
        names = {node: str(name) for node, name in nx.get_node_attributes(graph, key).items() if name != ""}
        if len(set(names.values())) == len(graph):
            return objects.read_networkx(nx.relabel_nodes(graph, names))
    return objects.read_networkx(graph)


def write(graph: MarkedGraph) -> str:
    import networkx as nx

    names = written_names(graph.nodes, "GraphML", refused="^$")
    result = nx.relabel_nodes(objects.to_networkx(graph), names)
    for _, data in result.nodes(data=True):
        if "pos" in data:
            data["x"], data["y"] = map(float, data.pop("pos"))
    return "\n".join(nx.generate_graphml(result)) + "\n"


def _check_xml(text: str) -> None:
    """Refuse entities, deep nesting and what networkx would misread, before it parses anything."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import ParseError, iterparse

    check_markup_size("GraphML", text)
    depth = graphs = 0
    try:
        for event, element in iterparse(io.StringIO(text), events=("start", "end")):
            depth += 1 if event == "start" else -1
            tag = element.tag.rpartition("}")[2]
            graphs += event == "start" and tag == "graph"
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
