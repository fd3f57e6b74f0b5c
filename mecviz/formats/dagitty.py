"""DAGitty's model code: `dag { a -> b }`, alone or inside R's `dagitty('…')`."""

import re

from mecviz.core.marked import MarkedGraph
from mecviz.formats import braces
from mecviz.formats.builder import Builder
from mecviz.formats.names import written_names

R_CALL = r"""(?:[\w.]++\s*+(?:<-|=)\s*+)?(?:dagitty::)?dagitty\(\s*+(['"])"""


def read(text: str) -> MarkedGraph:
    if call := re.match(rf"(\s*+){R_CALL}", text):
        text = call[1] + text[call.end() :].rpartition(call[2])[0]
    parsed = braces.parse(text, "DAGitty")
    builder = Builder(parsed.nodes)
    for node, attributes in parsed.nodes.items():
        x, _, y = attributes.get("pos", "").partition(",")
        builder.place(node, x, y)
    for edge in parsed.edges:
        builder.edge(edge.tail, edge.operator.replace("@", "o"), edge.head)
    return builder.finish()


def write(graph: MarkedGraph) -> str:
    names = written_names(graph.nodes, "DAGitty", refused=r"\\")
    name = {node: braces.quoted(text) for node, text in names.items()}
    rows = [
        name[node]
        + (' [pos="{:.3f},{:.3f}"]'.format(*graph.positions[node]) if node in graph.positions else "")
        for node in graph.nodes
    ]
    rows += (f"{name[u]} -> {name[v]}" for u, v in graph.directed)
    rows += (f"{name[u]} -- {name[v]}" for u, v in graph.undirected)
    return "\n".join(["pdag {" if graph.undirected else "dag {", *rows, "}\n"])
