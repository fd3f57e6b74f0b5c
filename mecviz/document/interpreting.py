"""What a graph stands for. Nothing is repaired silently."""

from mecviz.core.cpdag import Numbered
from mecviz.core.diagnosis import InvalidGraph, class_of, differences
from mecviz.core.known import KnownClass
from mecviz.core.marked import MarkedGraph
from mecviz.core.steps import Origin, Step
from mecviz.document.document import Document, Fault
from mecviz.errors import MecvizError
from mecviz.text import arrow, counted, linked, listed


def interpret(drawn: MarkedGraph) -> Document:
    """A CPDAG gives its class; a DAG, its class and the truth; extra arrows become knowledge."""
    foreign = [(a, b) for a, _, b in drawn.foreign]
    graph = Numbered(drawn.nodes, drawn.directed, drawn.undirected + foreign)
    if not graph.nodes:
        raise MecvizError("The graph is empty: it has no nodes.")
    positions = {node: point for node, point in drawn.positions.items() if node in graph.index}
    latent = tuple(node for node in drawn.latent if node in graph.index)
    try:
        if foreign:
            edges = listed((linked((a, b), mark) for a, mark, b in drawn.foreign), 8)
            raise InvalidGraph(
                f"Bidirected edges and circle marks, as in a PAG, lie outside a CPDAG: {edges}.", foreign
            )
        cpdag = class_of(graph)
    except InvalidGraph as invalid:
        return Document(
            Fault(graph, str(invalid), invalid.edges), drawn, positions=positions, unmeasured=latent
        )
    if not drawn.undirected:
        return Document(KnownClass(cpdag), drawn, positions=positions, unmeasured=latent)
    extra, missing = (tuple(map(graph.pair, arcs)) for arcs in differences(graph, cpdag))
    if not extra and not missing:
        return Document(KnownClass(cpdag), positions=positions, unmeasured=latent)
    remarks = []
    if extra:
        remarks.append(f"{counted(len(extra), 'extra arrow')} became knowledge")
    if missing:
        remarks.append(f"its other arrows compel {listed(map(arrow, missing), 3)}")
    note = f"The graph is not a CPDAG as given: {', and '.join(remarks)}."
    steps = [Step(Origin.DRAWN, extra)] if extra else []
    return Document(KnownClass(cpdag, steps), drawn, note=note, positions=positions, unmeasured=latent)
