"""From whatever graph a source held to a value. Nothing is repaired silently."""

from mecviz.core.cpdag import Numbered
from mecviz.core.diagnosis import InvalidGraph, class_of, differences
from mecviz.core.marked import MarkedGraph
from mecviz.core.steps import Setting, Step
from mecviz.core.value import MEC
from mecviz.errors import MecvizError
from mecviz.text import arrow, counted, listed


def interpret(source: MarkedGraph) -> MEC:
    """A CPDAG gives its class; a DAG, its class and the truth; extra arrows become knowledge.

    Raises InvalidGraph, with the graph and its offending edges, where no DAG fits.
    """
    if source.foreign:
        edges = listed((f"{a} {mark} {b}" for a, mark, b in source.foreign), 8)
        raise InvalidGraph(
            f"Bidirected edges and circle marks lie outside a CPDAG: {edges}.",
            [(a, b) for a, _, b in source.foreign],
            source,
        )
    graph = Numbered(source.nodes, source.directed, source.undirected)
    if not graph.nodes:
        raise MecvizError("The graph is empty: it has no nodes.")
    try:
        cpdag = class_of(graph)
    except InvalidGraph as invalid:
        invalid.graph = source
        raise
    extra, missing = (tuple(map(graph.pair, arcs)) for arcs in differences(graph, cpdag))
    positions = {node: point for node, point in source.positions.items() if node in graph.index}
    if not source.undirected:
        return MEC._of(cpdag, (), Setting(positions=positions, truth=extra))
    remarks = []
    if extra:
        remarks.append(f"{counted(len(extra), 'extra arrow')} became knowledge")
    if missing:
        remarks.append(f"its other arrows compel {listed(map(arrow, missing), 3)}")
    note = f"The graph is not a CPDAG as given: {', and '.join(remarks)}." if remarks else ""
    steps = (Step("batch", extra, "extra arrows"),) if extra else ()
    return MEC._of(cpdag, steps, Setting(note=note, positions=positions))
