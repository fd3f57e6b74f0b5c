"""Other libraries' graphs, known by their attributes so that none of those libraries is imported."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from mecviz.core.cpdag import in_fixed_order
from mecviz.core.marked import MarkedGraph, Node
from mecviz.errors import MecvizError
from mecviz.formats import matrix, table
from mecviz.formats.builder import ARC, Builder, check_node_count


def read(source: Any, convention: str | None = None) -> MarkedGraph:
    if isinstance(source, MarkedGraph):
        return source
    if is_frame(source):
        return _read_frame(source, convention)
    if isinstance(source, Mapping) and "G" in source:  # causal-learn's ges
        return read(source["G"])
    if hasattr(source, "G"):  # causal-learn's pc
        return read(source.G)
    if isinstance(source, tuple) and source and hasattr(source[0], "get_nodes"):  # causal-learn's fci
        return read(source[0])
    if _has(source, "get_nodes", "graph"):
        names = [plain(node.get_name()) for node in source.get_nodes()]
        return matrix.from_array(source.graph, names, "causal-learn")
    if _has(source, "nodes", "directed_edges", "undirected_edges"):
        return _read_mixed(source)
    if _has(source, "nodes", "arcs"):  # causaldag, whose `edges` are the undirected ones
        return _build(source.nodes, {"->": source.arcs, "--": getattr(source, "edges", ())})
    if _has(source, "nodes", "edges", "is_directed"):
        return read_networkx(source)
    if hasattr(source, "__array__") or hasattr(source, "toarray") or _is_nested_list(source):
        return _read_array(source, convention)
    raise MecvizError(
        f"Cannot read a graph from a {type(source).__name__}. Pass text such as 'a -> b', a path, a matrix, "
        "a data frame, or a graph of networkx, causal-learn, pgmpy or causaldag."
    )


def read_networkx(graph: Any) -> MarkedGraph:
    builder = Builder(map(plain, graph.nodes))
    mark = ARC if graph.is_directed() else "--"
    for u, v in graph.edges():
        builder.edge(plain(u), mark, plain(v))
    for node, data in graph.nodes(data=True):
        point = data.get("pos", (data.get("x"), data.get("y")))
        point = point.rstrip("!").split(",") if isinstance(point, str) else point
        if hasattr(point, "__len__") and len(point) == 2:
            builder.place(plain(node), point[0], point[1], upwards=True)
    return builder.finish()


def to_networkx(graph: MarkedGraph) -> Any:
    import networkx as nx

    result = nx.DiGraph()
    result.add_nodes_from(graph.nodes)
    result.add_edges_from(graph.directed)
    result.add_edges_from(arc for u, v in graph.undirected for arc in [(u, v), (v, u)])
    nx.set_node_attributes(result, {node: (x, 0.0 - y) for node, (x, y) in graph.positions.items()}, "pos")
    return result


def plain(node: Any) -> Node:
    """A NumPy scalar as the Python value, which prints and saves as people expect."""
    return node.item() if type(node).__module__ == "numpy" and node.ndim == 0 else node


def is_frame(source: Any) -> bool:
    return _has(source, "columns", "index", "itertuples")


def frame_entries(frame: Any) -> Iterator[table.Entry]:
    if not table.end_columns(frame.columns):
        raise MecvizError(
            "The data frame needs the columns from and to (or source and target, or cause and effect). "
            "A matrix must be square, with its names in the index."
        )
    filled = frame.astype(object).where(frame.notna(), "")
    rows = ([_cell(value) for value in row] for row in filled.itertuples(index=False, name=None))
    return table.entries_of(list(frame.columns), enumerate(rows, 1), "Row")


def _cell(value: Any) -> Node:
    value = plain(value)
    if isinstance(value, float) and value.is_integer():  # one missing value turns a column to floats
        return int(value)
    return str(value) if isinstance(value, list | dict | set) else value


def _has(source: Any, *attributes: str) -> bool:
    return all(hasattr(source, attribute) for attribute in attributes)


def _is_nested_list(source: Any) -> bool:
    return isinstance(source, list) and all(isinstance(r, list) and len(r) == len(source) for r in source)


def _read_frame(frame: Any, convention: str | None) -> MarkedGraph:
    rows, columns = ([plain(name) for name in side] for side in (frame.index, frame.columns))
    is_table = table.end_columns(columns) and rows != columns
    if convention is None and (is_table or len(rows) != len(columns)):
        return table.graph_of(frame_entries(frame))
    return matrix.from_labelled(frame.to_numpy(), rows, columns, convention)


def _read_array(source: Any, convention: str | None) -> MarkedGraph:
    if hasattr(source, "toarray"):  # SciPy's sparse matrices
        check_node_count(max(source.shape))
        source = source.toarray()
    values = matrix.square(source)
    marks = convention == "causal-learn" or (convention is None and matrix.has_endpoint_marks(values))
    return matrix.from_array(values, None if marks else range(len(values)), convention)


def _read_mixed(source: Any) -> MarkedGraph:
    """pgmpy's PDAG and the graphs of pywhy-graphs."""
    edges = {"->": source.directed_edges, "--": source.undirected_edges}
    edges["<->"] = getattr(source, "bidirected_edges", ())
    circles = in_fixed_order(getattr(source, "circle_edges", ()))  # (u, v) has its circle at v
    if circles:
        arrows, circled = set(edges["->"]), set(circles)
        edges["->"] = [(u, v) for u, v in in_fixed_order(edges["->"]) if (v, u) not in circled]
        edges["o-o"] = [(u, v) for u, v in circles if (v, u) in circled and repr(u) < repr(v)]
        edges["<-o"] = [(u, v) for u, v in circles if (v, u) in arrows]
        edges["--o"] = [(u, v) for u, v in circles if (v, u) not in arrows and (v, u) not in circled]
    return _build(set(source.nodes), edges)  # pgmpy fills its list of nodes from sets


def _build(nodes: Iterable[Node], edges: Mapping[str, Iterable[Any]]) -> MarkedGraph:
    builder = Builder(map(plain, in_fixed_order(nodes)))
    for mark, pairs in edges.items():
        for u, v in map(in_fixed_order, in_fixed_order(set(pairs))):
            builder.edge(plain(u), mark, plain(v))
    return builder.finish()
