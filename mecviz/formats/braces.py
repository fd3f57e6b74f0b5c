"""The syntax that DOT and DAGitty share: `kind { a -> {b c} [key=value] }`."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise, product
from typing import Any, NamedTuple

from mecviz.errors import MecvizError
from mecviz.formats.builder import check_edge_count, check_node_count
from mecviz.formats.limits import MAX_NESTING, check_markup_size
from mecviz.formats.source import excerpt

Attributes = dict[str, str]

_EDGE_KEYS = ("dir", "arrowhead", "arrowtail", "style")
_GRAMMAR = r"""
start: name+ block
block: "{" (setting | statement | ";")* "}"
setting: name "=" name
statement: end (OPERATOR end)* ("[" (attribute | "," | ";")* "]")*
?end: nodes | (_SUBGRAPH name?)? block
nodes: name port* ("," name port*)*
port: ":" name
attribute: name ("=" name)?
?name: WORD | QUOTED | HTML

_SUBGRAPH.2: /subgraph(?![\w.])/i
WORD: /(?:(?<![\w.])-)?(?:[\w.]|[^\x00-\xa0])+/
QUOTED: /"(?:[^"\\]|\\.)*+"(?:\s*+\+\s*+"(?:[^"\\]|\\.)*+")*+/s
HTML: /<(?!-)(?:[^<>]|<[^<>]*+>)*+>/
OPERATOR.2: /<->|@->|<-@|@-@|@--|--@|->|<-|--/
%ignore /\s+|\/\/[^\n]*|\/\*.*?\*\/|#[^\n]*/s
"""


class Edge(NamedTuple):
    tail: str
    operator: str
    head: str
    attributes: Attributes


class Parsed(NamedTuple):
    nodes: dict[str, Attributes]
    edges: list[Edge]
    keywords: tuple[str, ...]  # words that begin a list of defaults, and name no node


def parse(text: str, format: str) -> Parsed:
    from lark import UnexpectedInput

    check_markup_size(format, text)
    if format == "DAGitty" and (sign := re.match(r'(?:"(?:[^"\\]|\\.)*+"|[^"#])*+#', text, re.DOTALL)):
        line = sign[0].count("\n") + 1
        raise MecvizError(f"Line {line}: DAGitty has no comments, and a name with # needs quotes.")
    try:
        tree = _tree(text)
    except UnexpectedInput as error:
        if getattr(getattr(error, "token", None), "type", "") == "$END":
            raise MecvizError(f"The {format} text ends before its closing brace.") from None
        rest = text[error.pos_in_stream :].partition("\n")[0]
        raise MecvizError(f"Line {error.line}: cannot read {excerpt(rest)} as {format}.") from None
    parsed = Parsed({}, [], ("graph", "node", "edge") if format == "DOT" else ("graph",))
    _walk(tree.children[-1], parsed, {})
    return parsed


def quoted(name: str) -> str:
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'


@cache
def _parser() -> Any:
    from lark import Lark

    return Lark(_GRAMMAR, parser="lalr", lexer="basic")


def _tree(text: str) -> Any:
    """Parse token by token, so that deep nesting is refused where it begins."""
    parser = _parser().parse_interactive(text)
    depth = 0
    token = None
    for token in parser.iter_parse():
        depth += (token.type == "LBRACE") - (token.type == "RBRACE")
        if depth > MAX_NESTING:
            raise MecvizError(f"The braces are nested more than {MAX_NESTING} deep, which is the limit.")
    return parser.feed_eof(token)


def _walk(block: Any, parsed: Parsed, defaults: Attributes) -> dict[str, None]:
    """Add a block's nodes and edges to what is parsed, and return its nodes."""
    inside: dict[str, None] = {}
    for statement in block.children:
        if statement.data == "setting":
            continue
        parts = [part for part in statement.children if getattr(part, "data", "") != "attribute"]
        attributes = dict(_attributes(statement.children[len(parts) :]))
        keyword = _keyword(parts, parsed)
        if keyword == "edge":
            defaults = defaults | _kept(attributes, *_EDGE_KEYS)
        if keyword:
            continue
        ends = [_nodes(part, parsed, defaults) for part in parts[::2]]
        for end in ends:
            inside.update(end)
        if len(ends) == 1:
            for name in ends[0]:
                parsed.nodes[name].update(_kept(attributes, "pos", "label"))
        marks = defaults | _kept(attributes, *_EDGE_KEYS)
        for (tails, heads), operator in zip(pairwise(ends), parts[1::2], strict=True):
            check_edge_count(len(parsed.edges) + len(tails) * len(heads))
            parsed.edges.extend(Edge(u, operator.value, v, marks) for u, v in product(tails, heads))
    return inside


def _keyword(parts: list[Any], parsed: Parsed) -> str:
    first = parts[0].children[0] if len(parts) == 1 and parts[0].data == "nodes" else ""
    return first.lower() if first.lower() in parsed.keywords else ""


def _nodes(end: Any, parsed: Parsed, defaults: Attributes) -> dict[str, None]:
    if end.data != "nodes":
        return _walk(end if end.data == "block" else end.children[-1], parsed, defaults)
    names = dict.fromkeys(_unquoted(token) for token in end.children if isinstance(token, str))
    for name in names:
        parsed.nodes.setdefault(name, {})
    check_node_count(len(parsed.nodes))
    return names


def _attributes(trees: list[Any]) -> Iterator[tuple[str, str]]:
    return ((_unquoted(tree.children[0]), _unquoted(tree.children[-1])) for tree in trees)


def _kept(attributes: Attributes, *keys: str) -> Attributes:
    return {key: attributes[key] for key in keys if key in attributes}


def _unquoted(token: Any) -> str:
    if token.type != "QUOTED":
        return token.value
    joined = "".join(re.findall(r'"((?:[^"\\]|\\.)*+)"', token.value, re.DOTALL))
    return re.sub(r'\\(["\\])|\\\n', r"\1", joined)
