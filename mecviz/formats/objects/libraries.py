"""Other libraries' graphs, known by their attributes so that none of those libraries is imported."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

from mecviz.core.cpdag import in_fixed_order, plain
from mecviz.core.marked import MarkedGraph, Node
from mecviz.errors import MecvizError
from mecviz.formats.builder import Builder, check_edge_count, check_node_count
from mecviz.formats.limits import MAX_EDGES
from mecviz.formats.objects import networkx_graphs, pairs
from mecviz.formats.tables import headers, matrix, rules, table
from mecviz.formats.typed import typed_graph
from mecviz.formats.typed.statements import EDGE_SIGN


def read(source: Any, convention: str | None = None, threshold: float | None = None) -> MarkedGraph:
    try:
        return _read(source, convention, threshold)
    except MecvizError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError) as error:  # it only looked like a known kind
        raise _unknown(source) from error


def is_frame(source: Any) -> bool:
    return _has(source, "columns", "index", "itertuples")


def frame_table(frame: Any) -> table.Table:
    return table.of_rows(list(frame.columns), _frame_rows(frame), "Row")


def _read(source: Any, convention: str | None, threshold: float | None) -> MarkedGraph:
    if isinstance(source, MarkedGraph):
        return source
    if is_frame(source):
        return _read_frame(source, convention, threshold)
    if isinstance(source, dict) and "G" in source:  # causal-learn's ges
        return replace(read(source["G"]), claims_class=True)
    if hasattr(source, "G"):  # causal-learn's pc
        return replace(read(source.G), claims_class=True)
    if isinstance(source, tuple) and source and hasattr(source[0], "get_nodes"):  # causal-learn's fci
        return _read_causal_learn(source[0])
    if _has(source, "get_nodes", "graph"):
        return _read_causal_learn(source)
    if _has(source, "nodes", "directed_edges", "undirected_edges"):
        return _read_mixed(source)
    if _has(source, "nodes", "edges", "is_directed"):
        return networkx_graphs.read(source, threshold)
    if callable(getattr(source, "nodes", None)) and (hasattr(source, "arcs") or hasattr(source, "edges")):
        return _read_pyagrum(source)
    if _has(source, "nodes", "arcs"):  # causaldag, whose `edges` are the undirected ones
        graph = _build(source.nodes, {"->": source.arcs, "--": getattr(source, "edges", ())})
        return replace(graph, claims_class=_is_named_a_class(source))
    if any(hasattr(source, name) for name in ("fit", "causal_graph_", "adjacency_matrix_")):
        return _read_estimator(source, convention, threshold)
    if type(source).__name__.endswith(("EdgeView", "EdgeDataView")):
        return _read_edge_view(source, threshold)
    if hasattr(source, "__array__") or hasattr(source, "toarray") or pairs.is_matrix(source):
        return _read_array(source, convention, threshold)
    if isinstance(source, Iterator):  # which may have no end
        return _read_list(list(islice(source, MAX_EDGES + 1)), True, threshold)
    if isinstance(source, list | tuple | set | frozenset):
        return _read_list(in_fixed_order(source), True, threshold)
    raise _unknown(source)


def _unknown(source: Any) -> MecvizError:
    library = type(source).__module__.partition(".")[0]
    kind = type(source).__name__ + ("" if library in ("builtins", "__main__") else f" ({library})")
    return MecvizError(
        f"Cannot read a graph from a {kind}. Pass text such as 'a -> b', a path, a list of pairs, a matrix, "
        "a pandas data frame, or a graph of networkx, causal-learn, pgmpy or pyAgrum."
    )


def _frame_rows(frame: Any) -> Iterator[tuple[int, list[Node]]]:
    filled = frame.astype(object).where(frame.notna(), "")
    return enumerate(([*map(_cell, row)] for row in filled.itertuples(index=False, name=None)), 1)


def _cell(value: Any) -> Node:
    value = plain(value)
    if isinstance(value, float) and value.is_integer():  # one missing value turns a column to floats
        return int(value)
    return str(value) if isinstance(value, list | dict | set) else value


def _has(source: Any, *attributes: str) -> bool:
    return all(hasattr(source, attribute) for attribute in attributes)


def _is_named_a_class(source: Any) -> bool:
    return any(kind.__name__.endswith(("PDAG", "EssentialGraph")) for kind in type(source).__mro__)


def _read_frame(frame: Any, convention: str | None, threshold: float | None) -> MarkedGraph:
    rows, columns = ([plain(name) for name in side] for side in (frame.index, frame.columns))
    top = [row for _, row in _frame_rows(frame.head())]
    is_table = headers.end_columns(columns, top) and rows != columns
    if not is_table and rows and rules.is_numbering(rows) and len(columns) > len(rows):
        firsts = [plain(name) for name in frame.iloc[:, 0]]
        if all(isinstance(name, str) and name in columns for name in firsts):  # read without index_col=0
            return matrix.from_labelled(frame.to_numpy()[:, 1:], firsts, columns[1:], convention, threshold)
    is_matrix = len(rows) == len(columns) or any(isinstance(row, str) and row in columns for row in rows)
    if convention is None and (is_table or not is_matrix):
        return table.graph_of(frame_table(frame), threshold)
    return matrix.from_labelled(frame.to_numpy(), rows, columns, convention, threshold)


def _read_array(source: Any, convention: str | None, threshold: float | None) -> MarkedGraph:
    if hasattr(source, "columns"):  # another library's data frame, whose names an array would lose
        raise _unknown(source)
    if hasattr(source, "toarray"):  # SciPy's sparse matrices
        check_node_count(max(source.shape))
        source = source.toarray()
    values = matrix.square(source)
    marks = convention == "causal-learn" or (convention is None and matrix.has_causal_learn_marks(values))
    return matrix.from_array(values, None if marks else range(len(values)), convention, threshold)


def _read_list(items: list[Any], directed: bool, threshold: float | None) -> MarkedGraph:
    check_edge_count(len(items))
    if items and all(isinstance(item, str) and EDGE_SIGN.search(item) for item in items):
        return typed_graph.read("\n".join(items))
    header, rows = pairs.as_table(items, directed)
    return table.graph_of(table.of_rows(header, enumerate(rows, 1), "Item"), threshold)


def _read_edge_view(view: Any, threshold: float | None) -> MarkedGraph:
    """networkx's `G.edges`. Those of a directed graph are named OutEdgeView, InEdgeView and so on."""
    directed = type(view).__name__.startswith(("Out", "In"))
    if not callable(view):
        return _read_list(list(view), directed, threshold)
    builder = Builder()
    return builder.finish(weighted=networkx_graphs.add_edges(builder, view(data=True), directed, threshold))


def _read_estimator(estimator: Any, convention: str | None, threshold: float | None) -> MarkedGraph:
    if (graph := getattr(estimator, "causal_graph_", None)) is not None:  # pgmpy
        return read(graph, None, threshold)
    if (values := getattr(estimator, "adjacency_matrix_", None)) is None:
        raise MecvizError(
            f"This {type(estimator).__name__} holds no graph. Fit it first, or pass its matrix."
        )
    if hasattr(estimator, "causal_order_") or "lingam" in type(estimator).__module__:
        convention = "pcalg"  # column → row
    return read(values, convention, threshold)


def _read_causal_learn(graph: Any) -> MarkedGraph:
    names = [plain(node.get_name()) for node in graph.get_nodes()]
    kinds = (str(getattr(node, "node_type", "")) for node in graph.get_nodes())
    latent = [name for name, kind in zip(names, kinds, strict=True) if kind.endswith("LATENT")]
    return replace(matrix.from_array(graph.graph, names, "causal-learn"), latent=latent)


def _read_pyagrum(source: Any) -> MarkedGraph:
    """Its graphs give ids. A model names them by its variables, and a bare graph may not name them at all."""
    ids = sorted(source.nodes())
    name = {i: i for i in ids}
    if hasattr(source, "variable"):
        name = {i: source.variable(i).name() for i in ids}
    elif hasattr(source, "nameFromId"):
        given = {i: source.nameFromId(i) for i in ids}
        name = given if all(given.values()) and len(set(given.values())) == len(ids) else name
    edges = {
        mark: [(name[u], name[v]) for u, v in getattr(source, method, list)()]
        for mark, method in [("->", "arcs"), ("--", "edges")]
    }
    return replace(_build(name.values(), edges), claims_class=_is_named_a_class(source))


def _read_mixed(source: Any) -> MarkedGraph:
    """pgmpy's PDAG and the graphs of pywhy-graphs."""
    edges = {"->": source.directed_edges, "--": source.undirected_edges}
    if hasattr(source, "succ"):  # pgmpy's is a DiGraph, and editing that leaves its two sets as they were
        arcs = set(source.edges())
        both_ways = {(u, v) for u, v in arcs if (v, u) in arcs}
        edges = {"->": arcs - both_ways, "--": both_ways}
    edges["<->"] = getattr(source, "bidirected_edges", ())
    circles = in_fixed_order(getattr(source, "circle_edges", ()))  # (u, v) has its circle at v
    if circles:
        arrows, circled = set(edges["->"]), set(circles)
        edges["->"] = [(u, v) for u, v in in_fixed_order(edges["->"]) if (v, u) not in circled]
        edges["o-o"] = [(u, v) for u, v in circles if (v, u) in circled and repr(u) < repr(v)]
        edges["<-o"] = [(u, v) for u, v in circles if (v, u) in arrows]
        edges["--o"] = [(u, v) for u, v in circles if (v, u) not in arrows and (v, u) not in circled]
    graph = _build(set(source.nodes), edges)  # pgmpy fills its list of nodes from sets
    latent = [*map(plain, in_fixed_order(getattr(source, "latents", ())))]
    return replace(graph, latent=latent, claims_class=_is_named_a_class(source))


def _build(nodes: Iterable[Node], edges: Mapping[str, Iterable[Any]]) -> MarkedGraph:
    builder = Builder(map(plain, in_fixed_order(nodes)))
    for mark, ends in edges.items():
        for u, v in map(in_fixed_order, in_fixed_order(set(ends))):
            builder.edge(plain(u), mark, plain(v))
    return builder.finish()
