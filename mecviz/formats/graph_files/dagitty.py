"""DAGitty's model code: `dag { a -> b }`."""

from mecviz.core.marked import MarkedGraph
from mecviz.formats import cautions
from mecviz.formats.builder import Builder
from mecviz.formats.graph_files import braces
from mecviz.formats.graph_files.openings import opens_with
from mecviz.formats.names import written_names
from mecviz.formats.objects.networkx_graphs import is_latent

_LATENT = {"latent", "l", "unobserved", "u"}
_SELECTED = {"selected", "s"}
_RESERVED = ("node", "graph")  # DAGitty refuses these names, quoted or not, and asks for a label instead
_OPENING = r"\s*+(?:p?dag|mag|pag)\s*+[\w.]*+\s*+\{"


def recognises(text: str) -> bool:
    """Whether the text opens as `dag {` does."""
    return opens_with(_OPENING, text)


def read(text: str) -> MarkedGraph:
    """The graph with its positions and latent nodes. Raises MecvizError for bad syntax."""
    parsed = braces.parse(text, "DAGitty")
    name = _names(parsed)
    builder = Builder(name.values())
    for node, attributes in parsed.nodes.items():
        x, _, y = attributes.get("pos", "").partition(",")
        builder.place(name[node], x, y)
    for edge in parsed.edges:
        builder.edge(name[edge.tail], edge.operator.replace("@", "o"), name[edge.head])
    latent = [name[node] for node, given in parsed.nodes.items() if _is_latent(given)]
    selected = [name[node] for node, given in parsed.nodes.items() if given.keys() & _SELECTED]
    graph = builder.finish(latent=latent, claims_class=parsed.kind == "pdag")
    graph.doubts += cautions.of_selection(selected)
    if parsed.kind in ("mag", "pag"):
        graph.doubts.append(cautions.hidden_variables_allowed(parsed.kind.upper()))
    return graph


def write(graph: MarkedGraph) -> str:
    """A `dag` or `pdag` with its positions. Raises MecvizError for a name with a backslash."""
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


def _is_latent(attributes: braces.Attributes) -> bool:
    """DAGitty goes by the key alone. DoWhy reads its syntax too, with attributes of its own."""
    return not _LATENT.isdisjoint(attributes) or is_latent(attributes)


def _names(parsed: braces.Parsed) -> dict[str, str]:
    """Each node's id, but for the stand-ins that `write` gives to reserved names."""
    names = {node: node for node in parsed.nodes}
    free = set(_RESERVED) - parsed.nodes.keys()
    for node, attributes in parsed.nodes.items():
        label = attributes.get("label")
        if label in free and node.rstrip("_") == label:
            names[node] = label
            free.remove(label)
    return names
