"""A graph as typed text: `a -> b -- c; d`."""

import json
import re
from itertools import pairwise

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats.builder import MARKS, Builder
from mecviz.formats.names import UNPRINTABLE, written_names
from mecviz.formats.source import excerpt
from mecviz.formats.tables import headers
from mecviz.formats.typed import bare_names
from mecviz.formats.typed.statements import BESIDE, EDGE_SIGN, LIST_OF_NODES, Chain, advice, chains
from mecviz.formats.unread import NOT_RECOGNISED
from mecviz.text import END_OF_ISOLATE, ISOLATE, linked, listed

_COPIED_NAME = re.compile(
    f"{ISOLATE}([^{ISOLATE}]*?){END_OF_ISOLATE}"
)  # the page puts these round a Hebrew name


def read(text: str) -> MarkedGraph:
    """The graph of typed statements. Raises MecvizError with the line at fault."""
    builder = Builder()
    alone: list[Chain] = []
    compounds: dict[str, None] = {}
    lists_of_edges: set[int] = set()  # lines that have an edge next to a comma
    for chain in chains(_COPIED_NAME.sub(r"\1", text)):
        line, names, operators = chain[:3]
        builder.node(names[0])
        if not operators:
            alone.append(chain)
        elif chain.in_list:
            lists_of_edges.add(line)
        if operators and chain.bare:
            compounds |= dict.fromkeys(names[i] for i in chain.bare if bare_names.is_compound(names[i]))
        for (u, v), operator in zip(pairwise(names), operators, strict=True):
            if operator == BESIDE:
                raise MecvizError(
                    f"Line {line}: no edge between {excerpt(u)} and {excerpt(v)}. {advice(text)}"
                )
            if operator not in MARKS:
                raise MecvizError(
                    f"Line {line}: {excerpt(linked((u, v), operator))} is knowledge, not an edge of a graph."
                )
            builder.edge(u, operator, v)
    graph = builder.finish()
    if alone:
        _check_lone_names(text, alone, graph)
    if strays := [chain.names[0] for chain in alone if chain.in_list and chain.line in lists_of_edges]:
        graph.doubts.append(f"A comma ends a statement, so it gives no edge to {listed(strays, 3)}.")
    if compounds:
        graph.doubts.append(
            f"{excerpt(next(iter(compounds)))} was read as one name. If it is one, put it in quotes."
        )
    return graph


def write(graph: MarkedGraph) -> str:
    """Typed text for any marked graph. The first line lists the nodes, which keeps their order."""
    name = {node: quoted(text) for node, text in written_names(graph.nodes, "Typed text").items()}
    like_a_header = headers.end_columns(graph.nodes)  # "from; to" would be read back as a table
    rows = [(";\n" if like_a_header else "; ").join(name.values()) + ";"]
    rows += (f"{name[u]} -> {name[v]}" for u, v in graph.directed)
    rows += (f"{name[u]} -- {name[v]}" for u, v in graph.undirected)
    rows += (f"{name[u]} {mark} {name[v]}" for u, mark, v in graph.foreign)
    return "\n".join(rows) + "\n"


def quoted(name: str) -> str:
    """A name as it must be typed: in quotes, unless it is a plain word."""
    if re.fullmatch(r"\w[\w./]*", name):
        return name
    return re.sub(UNPRINTABLE, lambda match: f"\\u{ord(match[0]):04x}", json.dumps(name, ensure_ascii=False))


def _check_lone_names(text: str, alone: list[Chain], graph: MarkedGraph) -> None:
    """Nearly any text splits into lone names, so they are where another notation gets in unseen."""
    pairs = (*graph.directed, *graph.undirected, *((u, v) for u, _, v in graph.foreign))
    joined = {node for pair in pairs for node in pair}
    vouched_for = bool(joined) or text.rstrip().endswith(";")  # `write` ends its list of nodes so
    met: set[str] = set()
    for chain in alone:
        (name,) = chain.names
        if chain.bare:
            suspect = name not in joined and bare_names.looks_like_syntax(name)
        else:
            suspect = not vouched_for and bool(EDGE_SIGN.search(name) or "~" in name)
        if suspect:
            raise MecvizError(
                f"Line {chain.line}: {excerpt(name)} is neither an edge nor a plain name. {advice(text)}"
            )
        if name in met and not joined:
            raise MecvizError(
                f"Line {chain.line}: {excerpt(name)} is listed twice, yet nothing here is an edge. "
                f"{NOT_RECOGNISED}"
            )
        met.add(name)
    if not vouched_for and len(met) > 1 and any(chain.bare for chain in alone):
        graph.doubts.append("No edge was found, so each word was read as a node.")
    if not LIST_OF_NODES.match(text) and (edge_like := sorted(filter(EDGE_SIGN.search, met - joined))):
        graph.doubts.append(f"{excerpt(edge_like[0])} is in quotes, so it was read as one node.")
