"""GML, through networkx. Two opposite arcs are an undirected edge."""

import re

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats.graph_files.openings import COMMENTS, opens_with
from mecviz.formats.limits import MAX_NESTING, check_markup_size
from mecviz.formats.objects import networkx_graphs

_OPENING = rf"{COMMENTS}(?:(?:creator|version)\s.*+\s*+)*+graph\s*+\[\s*+[a-z]++[\s\[]"


def recognises(text: str) -> bool:
    """Whether the text opens as `graph [ node` does."""
    return opens_with(_OPENING, text)


def read(text: str, threshold: float | None = None) -> MarkedGraph:
    """The graph, less the edges whose weight is below the threshold. Raises MecvizError if damaged."""
    import networkx as nx

    check_markup_size("GML", text)
    if "multigraph" not in text:  # as a multigraph it may list an edge twice, which networkx would refuse
        text = re.sub(r"(?m)^[ \t]*+graph\s*+\[", r"\g<0>multigraph 1 ", text, count=1)
    try:
        graph = nx.parse_gml(text, label=None)
    except RecursionError:
        raise MecvizError(f"The GML is nested more than {MAX_NESTING} deep, which is the limit.") from None
    except (nx.NetworkXError, AttributeError, IndexError, KeyError, TypeError, ValueError) as error:
        raise MecvizError(f"Cannot read this as GML: {str(error)[:200]}.") from None
    drawn = [data for _, _, data in graph.edges(data=True) if isinstance(data.get("graphics"), dict)]
    has_arrowheads = any(data["graphics"].keys() & {"sourceArrow", "targetArrow"} for data in drawn)
    if graph.is_directed() and has_arrowheads:
        for data in drawn:  # yEd calls every graph directed, and leaves out the arrowheads that are not drawn
            ends = (str(data["graphics"].get(end, "none")) for end in ("sourceArrow", "targetArrow"))
            data[networkx_graphs.MARK_KEY] = networkx_graphs.drawn_mark(*ends)
    return networkx_graphs.read_parsed(graph, threshold)
