"""DAGitty's model code: `dag { a -> b }`."""

from mecviz.core.marked import MarkedGraph
from mecviz.formats.builder import Builder
from mecviz.formats.graph_files import braces
from mecviz.formats.graph_files.openings import opens_with
from mecviz.formats.names import written_names

_RESERVED = ("node", "graph")  # DAGitty refuses these names, quoted or not, and asks for a label instead
_OPENING = r"\s*+(?:p?dag|mag|pag)\s*+[\w.]*+\s*+\{"


def recognises(text: str) -> bool:
    """Whether the text opens as `dag {` does."""
    return opens_with(_OPENING, text)


def read(text: str) -> MarkedGraph:
    parsed = braces.parse(text, "DAGitty")
    name = {node: node for node in parsed.nodes}
    for label in (label for label in _RESERVED if label not in parsed.nodes):
        labelled = (node for node, attributes in parsed.nodes.items() if attributes.get("label") == label)
        if stand_in := next((node for node in labelled if node.rstrip("_") == label), None):
            name[stand_in] = label
    builder = Builder(name.values())
    for node, attributes in parsed.nodes.items():
        x, _, y = attributes.get("pos", "").partition(",")
        builder.place(name[node], x, y)
    for edge in parsed.edges:
        builder.edge(name[edge.tail], edge.operator.replace("@", "o"), name[edge.head])
    latent = [name[node] for node, given in parsed.nodes.items() if given.keys() & {"latent", "unobserved"}]
    graph = builder.finish(latent=latent, claims_class=parsed.kind == "pdag")
    if parsed.kind in ("mag", "pag"):
        graph.doubts.append(f"A {parsed.kind.upper()} allows hidden variables, but the class assumes none.")
    return graph


def write(graph: MarkedGraph) -> str:
    names = written_names(graph.nodes, "DAGitty", refused=r"\\")
    name = {}
    rows = []
    for node, text in names.items():
        attributes = []
        if text in _RESERVED:
            attributes.append(f'label="{text}"')
            while text in names.values():
                text += "_"
        if node in graph.positions:
            attributes.append('pos="{:.3f},{:.3f}"'.format(*graph.positions[node]))
        name[node] = braces.quoted(text)
        rows.append(name[node] + (f" [{','.join(attributes)}]" if attributes else ""))
    rows += (f"{name[u]} -> {name[v]}" for u, v in graph.directed)
    rows += (f"{name[u]} -- {name[v]}" for u, v in graph.undirected)
    return "\n".join(["pdag {" if graph.undirected else "dag {", *rows, "}\n"])
