"""Store an example in a compact form."""

from typing import NamedTuple

from mecviz.core.marked import MarkedGraph


class BuiltInExample(NamedTuple):
    title: str
    note: str
    rows: str  # one a node, as "name x y", then "-- its later neighbours", then "-> its children"
    is_placed: bool = True  # if not, the rows have no "x y", and serve only to list the arrows

    def graph(self) -> MarkedGraph:
        graph = MarkedGraph()
        for row in self.rows.strip().splitlines():
            node, *words = row.split()
            graph.nodes.append(node)
            if self.is_placed:
                graph.positions[node], words = (float(words[0]), float(words[1])), words[2:]
            for word in words:
                if word in ("--", "->"):
                    edges = graph.undirected if word == "--" else graph.directed
                else:
                    edges.append((node, word))
        graph.nodes[:] = dict.fromkeys([*graph.nodes, *(child for _, child in graph.directed)])
        return graph
