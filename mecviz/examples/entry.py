"""Store an example in a compact form."""

from typing import NamedTuple

from mecviz.core.marked import MarkedGraph


class BuiltInExample(NamedTuple):
    title: str
    note: str
    rows: str  # one a node, as "name x y", then "-- its later neighbours", then "-> its children"

    def graph(self) -> MarkedGraph:
        graph = MarkedGraph()
        for row in self.rows.strip().splitlines():
            node, x, y, *words = row.split()
            graph.nodes.append(node)
            graph.positions[node] = (float(x), float(y))
            for word in words:
                if word in ("--", "->"):
                    edges = graph.undirected if word == "--" else graph.directed
                else:
                    edges.append((node, word))
        return graph
