"""pyAgrum's graphs and models, whose methods give the ids of nodes."""

from typing import Any

from mecviz.core.cpdag import in_fixed_order
from mecviz.core.marked import MarkedGraph, Node
from mecviz.formats.builder import Builder, mark_between
from mecviz.formats.cautions import hidden_variables_allowed
from mecviz.formats.objects.classes import class_names

# Each class is listed, and not just their bases: PAG derives from UndiGraph, yet means something else.
_CLASSES = {
    *("DiGraph", "DAG", "UndiGraph", "CliqueGraph", "MixedGraph", "PDAG", "PAG"),
    *("EssentialGraph", "MarkovBlanket", "BayesNet", "BayesNetFragment", "IBayesNet", "DAGmodel"),
    *("InfluenceDiagram", "MarkovRandomField", "IMarkovRandomField", "UGmodel", "CLG", "CTBN"),
}
_PAG_ENDS = {0: "o", 1: "-", 2: ">"}  # EdgeMark_Circle, EdgeMark_Tail and EdgeMark_Arrowhead


def is_graph(source: object) -> bool:
    """Whether `source` is of a class of pyAgrum that is read, or of a user's subclass of one."""
    return _class_of(source) in _CLASSES


def read(source: Any) -> MarkedGraph:
    """The graph of an object that `is_graph`."""
    kind = _class_of(source)
    name = _names(source)
    builder = Builder(name.values())
    for u, v in _listed(source, "arcs"):
        builder.edge(name[u], "->", name[v])
    for u, v in _listed(source, "edges"):
        builder.edge(name[u], _mark_in_pag(source, u, v) if kind == "PAG" else "--", name[v])
    return builder.finish(
        claims_class=kind in ("PDAG", "EssentialGraph"),
        doubts=[hidden_variables_allowed("PAG")] if kind == "PAG" else [],
    )


def _class_of(source: object) -> str:
    return next(iter(class_names(source, "pyagrum")), "")


def _names(source: Any) -> dict[int, Node]:
    """A model names its nodes by its variables. A bare graph may name all, some or none of them."""
    ids = sorted(source.nodes())
    if hasattr(source, "variable"):
        return {i: source.variable(i).name() for i in ids}
    if hasattr(source, "nameFromId"):
        names = {i: source.nameFromId(i) for i in ids}
        if all(names.values()) and len(set(names.values())) == len(ids):
            return names
    return {i: i for i in ids}


def _listed(source: Any, method: str) -> list[tuple[int, int]]:
    """A directed graph has no method `edges`, and an undirected one no `arcs`."""
    return in_fixed_order(set(getattr(source, method)())) if hasattr(source, method) else []


def _mark_in_pag(pag: Any, u: int, v: int) -> str:
    at_u, at_v = pag.markAt(v, u), pag.markAt(u, v)
    return mark_between(_PAG_ENDS[at_u], _PAG_ENDS[at_v])
