"""Hold a graph against a class: whether it is one of the remaining DAGs, and how far off it is."""

from typing import Any

from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import as_remaining
from mecviz.errors import MecvizError
from mecviz.text import listed


def is_remaining(known: KnownClass, dag: Any) -> bool:
    _check_directed(dag)
    try:
        known.cpdag.vertices(dag.nodes)
        as_remaining(known, dag)
    except MecvizError:
        return False
    return True


def distance(known: KnownClass, graph: Any) -> int:
    """Count the pairs whose marks differ. An undecided edge is a pair of opposite arcs on both sides."""
    _check_directed(graph)
    cpdag, own = known.cpdag, known.current()
    vertex = {node: cpdag.find(node) for node in graph.nodes}
    strangers = [node for node, v in vertex.items() if v is None]
    missing = cpdag.names(set(range(len(cpdag.nodes))).difference(vertex.values()))
    if strangers or missing:
        raise MecvizError(
            f"A distance needs the same nodes, but only one side has {listed([*missing, *strangers])}."
        )
    ours = cpdag.arcs([*own.directed, *own.undirected, *((b, a) for a, b in own.undirected)])
    theirs = ((cpdag.vertex(a), cpdag.vertex(b)) for a, b in graph.edges())
    return len(set(map(frozenset, set(ours).symmetric_difference(theirs))))


def _check_directed(graph: Any) -> None:
    if not (hasattr(graph, "is_directed") and graph.is_directed()):
        raise MecvizError(f"Expected a networkx.DiGraph, not {type(graph).__name__}.")
