"""Tetrad's graph text, which causal-learn prints too."""

import re
from itertools import takewhile

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats.builder import MARKS, Builder
from mecviz.formats.names import written_names
from mecviz.formats.source import cut_short, excerpt, filled_lines, line_at

_NODES = re.compile(r"Graph Nodes:", re.IGNORECASE)
_EDGES = re.compile(r"^[^\S\n]*+Graph Edges:", re.IGNORECASE | re.MULTILINE)
_NUMBER = re.compile(r"\d+\.")
_PROPERTIES = ("dd", "nl", "pd", "pl")  # of an edge, such as “definitely direct”
_SIGN = re.compile("--|->|<-|o-o|[→←]")


def recognises(text: str) -> bool:
    """Whether a line of the text begins the list of edges."""
    return bool(_EDGES.search(text))


def read(text: str) -> MarkedGraph:
    """The graph under the headings. With no list of nodes, it has those that its edges name."""
    nodes = _NODES.search(text)
    edges = _EDGES.search(text, nodes.end() if nodes else 0)
    if not edges:
        raise MecvizError("A Tetrad graph needs “Graph Nodes:” and then “Graph Edges:”.")
    if second := _EDGES.search(text, edges.end()):
        raise MecvizError(f"Line {line_at(text, second.start())}: a second graph begins. Keep one in a file.")
    listing = text[nodes.end() : edges.start()] if nodes else ""
    names = [name.strip() for name in re.split("[;\n]" if ";" in listing else "[,\n]", listing)]
    builder = Builder(_without_brackets(name) for name in names if name)
    lines_above = line_at(text, edges.end()) - 1
    for number, line in filled_lines(text[edges.end() :]):
        if line.endswith(":"):  # attributes and triples follow
            break
        if line in ("...", "…"):
            raise cut_short(lines_above + number, line)
        words = line.split()
        if _NUMBER.fullmatch(words[0]):
            words = words[1:]
        elif not _SIGN.search(line):
            continue  # the rest of a log
        edge = _edge(words, builder) if nodes else _undeclared_edge(words)
        if edge:
            builder.edge(*edge)
        elif not ("..." in words and "[no edge]" in line):  # a bootstrap graph lists absent edges so
            between = "two of the Graph Nodes" if nodes else "two names of one word each"
            raise MecvizError(
                f"Line {lines_above + number}: {excerpt(line)} is no edge such as "
                f"“1. A --> B” between {between}."
            )
    return builder.finish(latent=[name[1:-1] for name in names if name != _without_brackets(name)])


def write(graph: MarkedGraph) -> str:
    """The nodes and the numbered edges. Raises MecvizError for a name that Tetrad would split."""
    name = written_names(graph.nodes, "Tetrad's text", refused=r"[\s;,]|:$|^\(.*\)$")
    edges = [f"{name[u]} --> {name[v]}" for u, v in graph.directed]
    edges += (f"{name[u]} --- {name[v]}" for u, v in graph.undirected)
    numbered = "".join(f"{i}. {edge}\n" for i, edge in enumerate(edges, 1))
    return f"Graph Nodes:\n{';'.join(name.values())}\n\nGraph Edges:\n{numbered}"


def _without_brackets(name: str) -> str:
    """Tetrad lists a latent node in brackets."""
    return name[1:-1] if len(name) > 2 and name[0] + name[-1] == "()" else name


def _edge(words: list[str], nodes: Builder) -> tuple[str, str, str] | None:
    """Names may have spaces, and properties or bootstrap figures may follow the second."""
    at = next((i for i, word in enumerate(words) if i and word in MARKS), None)
    if at is None:
        return None
    tail = " ".join(words[:at])
    for end in range(min(len(words), at + 20), at + 1, -1):
        head = " ".join(words[at + 1 : end])
        if tail in nodes and head in nodes:
            return tail, MARKS[words[at]], head
    return None


def _undeclared_edge(words: list[str]) -> tuple[str, str, str] | None:
    """With no list of nodes, a name is one word: nothing tells a longer one from what follows it."""
    if len(words) < 3 or words[1] not in MARKS:
        return None
    tail, mark, head, *rest = words
    before_figures = takewhile(lambda word: not word.startswith("["), rest)
    return (tail, MARKS[mark], head) if all(word in _PROPERTIES for word in before_figures) else None
