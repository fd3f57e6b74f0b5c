"""Graphs as Python objects. Each is known by its class, and none of its libraries is imported."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

from mecviz.core.cpdag import in_fixed_order, plain
from mecviz.core.marked import MarkedGraph, Node
from mecviz.errors import MecvizError
from mecviz.formats.builder import Builder, check_edge_count, check_node_count
from mecviz.formats.limits import MAX_EDGES
from mecviz.formats.objects import frame_graphs, networkx_graphs, pairs, pyagrum_graphs
from mecviz.formats.objects.classes import described, is_of
from mecviz.formats.objects.frames import is_frame, names_of_array
from mecviz.formats.tables import matrix, table
from mecviz.formats.typed import typed_graph
from mecviz.formats.typed.statements import EDGE_SIGN

_LIBRARIES_OF_CAUSALDAG = ("causaldag", "graphical_models")  # its classes moved to the second


def read(source: Any, convention: str | None = None, threshold: float | None = None) -> MarkedGraph:
    """Read an object's graph. `convention` and `threshold` are those of `matrix.from_array`.

    Raises MecvizError if the object's class is not known, or it holds no graph.
    """
    try:
        return _read(source, convention, threshold)
    except MecvizError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError) as error:  # as from another release of it
        raise _unknown(source) from error


def is_result_of_ges(source: object) -> bool:
    """causal-learn's `ges` returns a plain dict, with its graph under "G"."""
    return isinstance(source, dict) and "G" in source and _is_of_causal_learn(source["G"])


def _read(source: Any, convention: str | None, threshold: float | None) -> MarkedGraph:
    if isinstance(source, MarkedGraph):
        return source
    if is_frame(source):
        return frame_graphs.read(source, convention, threshold)

    if _is_of_causal_learn(source):
        return _read_causal_learn(source)
    if is_of(source, "causallearn", "CausalGraph"):  # from pc
        return replace(_read_causal_learn(source.G), claims_class=True)
    if is_result_of_ges(source):
        return replace(_read_causal_learn(source["G"]), claims_class=True)
    if isinstance(source, tuple) and source and _is_of_causal_learn(source[0]):  # from fci
        return _read_causal_learn(source[0])

    if is_of(source, "pgmpy", "PDAG") or is_of(source, "pywhy_graphs", "CPDAG", "ADMG", "MixedEdgeGraph"):
        return _read_mixed(source)
    if is_of(source, "networkx", "Graph"):
        return networkx_graphs.read(source, threshold)
    if networkx_graphs.is_edge_view(source):
        return _read_edge_view(source, threshold)
    if pyagrum_graphs.is_graph(source):
        return pyagrum_graphs.read(source)
    if any(is_of(source, library, "DAG", "PDAG") for library in _LIBRARIES_OF_CAUSALDAG):
        return _read_causaldag(source)

    if _is_of_lingam(source):
        return read(_fitted(source, "adjacency_matrix_"), "pcalg", threshold)  # column → row
    if is_of(source, "pgmpy") and is_of(source, "sklearn", "BaseEstimator"):
        return read(_fitted(source, "causal_graph_"), None, threshold)

    if _is_array(source) or pairs.is_matrix(source):
        return _read_array(source, convention, threshold)
    if isinstance(source, Iterator):  # which may have no end
        return _read_list(list(islice(source, MAX_EDGES + 1)), True, threshold)
    if isinstance(source, list | tuple | set | frozenset):
        return _read_list(in_fixed_order(source), True, threshold)
    raise _unknown(source)


def _unknown(source: Any) -> MecvizError:
    return MecvizError(
        f"Cannot read a graph from a {described(source)}. Pass text such as 'a -> b', a path, a list of "
        "pairs, a matrix, a data frame, or a graph of networkx, causal-learn, pgmpy or pyAgrum."
    )


def _is_of_causal_learn(source: Any) -> bool:
    return is_of(source, "causallearn", "GeneralGraph")


def _is_of_lingam(source: Any) -> bool:
    """Its models share no base class, and causal-learn has a copy of them."""
    return any(
        kind.__module__.startswith(("lingam.", "causallearn.search.FCMBased.lingam."))
        for kind in type(source).__mro__
    )


def _is_array(source: Any) -> bool:
    """Tell whether this is an array of a library whose arrays are read as matrices."""
    return (
        is_of(source, "numpy", "ndarray")
        or _is_sparse(source)
        or is_of(source, "torch", "Tensor")
        or is_of(source, "jaxlib", "ArrayImpl")
    )


def _is_sparse(source: Any) -> bool:
    return is_of(source, "scipy", "sparray", "spmatrix")


def _is_named_a_class(source: Any) -> bool:
    return any(kind.__name__.endswith("PDAG") for kind in type(source).__mro__)


def _fitted(estimator: Any, attribute: str) -> Any:
    result = getattr(estimator, attribute, None)
    if result is None:
        raise MecvizError(
            f"This {type(estimator).__name__} holds no graph. Fit it first, or pass its matrix."
        )
    return result


def _read_array(source: Any, convention: str | None, threshold: float | None) -> MarkedGraph:
    if _is_sparse(source):
        check_node_count(max(source.shape))
        source = source.toarray()
    values = matrix.square(source)
    rows, columns = names_of_array(source, "index"), names_of_array(source, "columns")
    if rows or columns:
        return matrix.from_labelled(values, rows or columns, columns or rows, convention, threshold)
    if convention == "causal-learn" or (convention is None and matrix.has_causal_learn_marks(values)):
        return matrix.from_array(values, None, convention, threshold)  # with the names that it gives
    return matrix.from_array(values, range(len(values)), convention, threshold)


def _read_list(items: list[Any], directed: bool, threshold: float | None) -> MarkedGraph:
    check_edge_count(len(items))
    if items and all(isinstance(item, str) and EDGE_SIGN.search(item) for item in items):
        return typed_graph.read("\n".join(items))
    header, rows = pairs.as_table(items, directed)
    return table.graph_of(table.of_rows(header, enumerate(rows, 1), "Item"), threshold)


def _read_edge_view(view: Any, threshold: float | None) -> MarkedGraph:
    directed = networkx_graphs.is_directed_view(view)
    if not callable(view):  # it was called already, as in G.edges(data=True)
        return _read_list(list(view), directed, threshold)
    builder = Builder()
    weighted = networkx_graphs.add_edges(builder, view(data=True), directed, threshold)
    return builder.finish(weighted=weighted)


def _read_causal_learn(graph: Any) -> MarkedGraph:
    nodes = graph.get_nodes()
    names = [plain(node.get_name()) for node in nodes]
    latent = [plain(node.get_name()) for node in nodes if str(node.get_node_type()).endswith("LATENT")]
    return replace(matrix.from_array(graph.graph, names, "causal-learn"), latent=latent)


def _read_causaldag(source: Any) -> MarkedGraph:
    undirected = getattr(source, "edges", ())  # a DAG has none
    graph = _build(source.nodes, {"->": source.arcs, "--": undirected})
    return replace(graph, claims_class=_is_named_a_class(source))


def _read_mixed(source: Any) -> MarkedGraph:
    """pgmpy's PDAG and the graphs of pywhy-graphs."""
    edges = {"->": source.directed_edges, "--": source.undirected_edges}
    if is_of(source, "networkx", "DiGraph"):  # pgmpy's: editing it leaves its two sets as they were
        arcs = set(source.edges())
        both_ways = {(u, v) for u, v in arcs if (v, u) in arcs}
        edges = {"->": arcs - both_ways, "--": both_ways}
    edges["<->"] = getattr(source, "bidirected_edges", ())
    if circles := in_fixed_order(getattr(source, "circle_edges", ())):
        edges |= _with_circles(in_fixed_order(edges["->"]), circles)
    graph = _build(set(source.nodes), edges)  # pgmpy fills its list of nodes from sets
    latent = [plain(node) for node in in_fixed_order(getattr(source, "latents", ()))]
    return replace(graph, latent=latent, claims_class=_is_named_a_class(source))


def _with_circles(arrowheads: list[Any], circles: list[Any]) -> dict[str, list[Any]]:
    """The edges by their marks. In both lists, (u, v) tells the mark at v."""
    has_arrowhead, has_circle = set(arrowheads), set(circles)
    return {
        "->": [(u, v) for u, v in arrowheads if (v, u) not in has_circle],
        "o-o": [(u, v) for u, v in circles if (v, u) in has_circle and repr(u) < repr(v)],
        "<-o": [(u, v) for u, v in circles if (v, u) in has_arrowhead],
        "--o": [(u, v) for u, v in circles if (v, u) not in has_arrowhead and (v, u) not in has_circle],
    }


def _build(nodes: Iterable[Node], edges: Mapping[str, Iterable[Any]]) -> MarkedGraph:
    builder = Builder(map(plain, in_fixed_order(nodes)))
    for mark, marked in edges.items():
        for edge in in_fixed_order(set(marked)):
            u, v = in_fixed_order(edge)  # causaldag's undirected edges are sets
            builder.edge(plain(u), mark, plain(v))
    return builder.finish()
