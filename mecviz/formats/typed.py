"""Typed text: `a -> b -- c; d`. Typed knowledge shares the syntax, and adds `!->` and `<`."""

import json
import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats import table
from mecviz.formats.builder import MARKS, Builder
from mecviz.formats.names import UNPRINTABLE, written_names
from mecviz.formats.source import excerpt, filled_lines

BESIDE = " "  # the operator between two names with only space between them

_OPERATORS = MARKS | {"!->": "!->", "!-->": "!->", "!→": "!->", "↛": "!->", "<": "<"}
_LETTER = r"""[^\s"“”;,#<>!{}→←↔⟶⟵↛–—−\x00-\x1f\u200b\ufeff，；-]"""
_NAME = re.compile(
    rf"""\s*+(?:"(?P<escaped>(?:[^"\\]|\\.)*+)"|'(?P<plain>[^']*+)'|[“„](?P<curly>[^“”]*+)[”“]"""
    rf"""|‘(?P<single>[^’]*+)’|(?!['‘„])(?P<bare>{_LETTER}++(?:-{_LETTER}++)*+))"""
)
_OPERATOR = re.compile(
    # `o` is a name too, so a circle mark needs space on both sides and a name after it.
    r"\s++(o->|o-o|o--|<-o|--o)(?=\s++[^\s;,#<-])|\s*+({})".format(
        "|".join(re.escape(op) for op in sorted(_OPERATORS, key=len, reverse=True) if "o" not in op)
    )
)
_END = re.compile(r"(?:\s*+[;,])++(?:\s*+#.*)?|(?:^|\s++)#.*|$")
_ONE_EDGE = re.compile(r"(\w++) (--|->) (\w++)")
_QUOTE_IT = 'Put a name with spaces or signs in quotes, as in "blood pressure" -> stroke.'


class Chain(NamedTuple):
    """One statement: names, with an operator between each two."""

    line: int
    names: list[str]
    operators: list[str]
    doubtful: tuple[int, ...] = ()  # which names have hyphens that may be edges


def read(text: str) -> MarkedGraph:
    builder = Builder()
    for line, names, operators, _ in chains(text):
        builder.node(names[0])
        for (u, v), operator in zip(pairwise(names), operators, strict=True):
            if operator == BESIDE:
                raise MecvizError(f"Line {line}: no edge between {excerpt(u)} and {excerpt(v)}. {_QUOTE_IT}")
            if operator not in MARKS:
                raise MecvizError(
                    f"Line {line}: {excerpt(f'{u} {operator} {v}')} is knowledge, not an edge of a graph."
                )
            builder.edge(u, operator, v)
    return builder.finish()


def write(graph: MarkedGraph) -> str:
    """Typed text for any marked graph. The first line lists the nodes, which keeps their order."""
    name = {node: quoted(text) for node, text in written_names(graph.nodes, "Typed text").items()}
    like_a_header = table.end_columns(graph.nodes)  # "from; to" would be read back as a table
    rows = [(";\n" if like_a_header else "; ").join(name.values()) + ";"]
    rows += (f"{name[u]} -> {name[v]}" for u, v in graph.directed)
    rows += (f"{name[u]} -- {name[v]}" for u, v in graph.undirected)
    rows += (f"{name[u]} {mark} {name[v]}" for u, mark, v in graph.foreign)
    return "\n".join(rows) + "\n"


def quoted(name: str) -> str:
    if re.fullmatch(r"\w[\w./]*", name):
        return name
    return re.sub(UNPRINTABLE, lambda match: f"\\u{ord(match[0]):04x}", json.dumps(name, ensure_ascii=False))


def chains(text: str, is_node: Callable[[str], bool] = lambda name: False) -> Iterator[Chain]:
    """The statements of `text`. A word such as `a-b` is an edge unless it is known to be a name."""
    sure: set[str] | None = None
    for chain in _scan(text):
        if not chain.doubtful:
            yield chain
            continue
        if sure is None:
            sure = {name for other in _scan(text) if not other.doubtful for name in other.names}
        doubtful = set(chain.doubtful)
        names: list[str] = []
        operators: list[str] = []
        for i, name in enumerate(chain.names):
            parts = name.split("-") if i in doubtful and name not in sure and not is_node(name) else [name]
            names += parts
            operators += ["--"] * (len(parts) - 1) + chain.operators[i : i + 1]
        yield Chain(chain.line, names, operators)


def _scan(text: str) -> Iterator[Chain]:
    for number, line in filled_lines(text):
        if edge := _ONE_EDGE.fullmatch(line):  # nearly every line of a large file
            yield Chain(number, [edge[1], edge[3]], [edge[2]])
            continue
        at = 0
        while at < len(line):
            if end := _END.match(line, at):
                at = end.end()
            else:
                chain, at = _scan_chain(number, line, at)
                yield chain


def _scan_chain(number: int, line: str, at: int) -> tuple[Chain, int]:
    names: list[str] = []
    operators: list[str] = []
    hyphenated: list[int] = []
    spaced = False
    while name := _NAME.match(line, at):
        if "-" in (name["bare"] or ""):
            hyphenated.append(len(names))
        names.append(_unquoted(name))
        at = name.end()
        if _END.match(line, at):
            return Chain(number, names, operators, () if spaced else tuple(hyphenated)), at
        spaced = spaced or line[at].isspace()
        if operator := _OPERATOR.match(line, at):
            operators.append(_OPERATORS[operator[1] or operator[2]])
            at = operator.end()
        elif line[at].isspace():
            operators.append(BESIDE)
        else:
            break
    if _END.match(line, at):
        raise MecvizError(f"Line {number}: a name is missing after {excerpt(line[max(0, at - 40) : at])}.")
    raise MecvizError(
        f"Line {number}: cannot read {excerpt(line[at:])}. Edges are written a -> b or a -- b. {_QUOTE_IT}"
    )


def _unquoted(name: re.Match[str]) -> str:
    if name["escaped"] is None:
        return name[name.lastgroup or 0]
    try:
        return json.loads(f'"{name["escaped"]}"', strict=False)
    except ValueError:  # a backslash that escapes nothing, as in "$\alpha$"
        return name["escaped"]
