"""The syntax that DOT and DAGitty share: `kind { a -> {b c} [key=value] }`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from mecviz.errors import MecvizError
from mecviz.formats.builder import check_edge_count, check_node_count
from mecviz.formats.limits import MAX_NESTING, check_markup_size
from mecviz.formats.source import excerpt
from mecviz.pausing import checkpoint

Attributes = dict[str, str]

_EDGE_KEYS = ("dir", "arrowhead", "arrowtail", "style")
_STATUS_KEYS = ("latent", "l", "unobserved", "u", "observed", "selected", "s")
_NODE_KEYS = ("pos", "label", *_STATUS_KEYS)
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
    """An edge with its operator as written, and the attributes that hold for it."""

    tail: str
    operator: str
    head: str
    attributes: Attributes


class Parsed(NamedTuple):
    """A file's nodes and edges, with its groups and subgraphs spelled out."""

    kind: str  # the first word, such as digraph or pdag
    nodes: dict[str, Attributes]
    edges: list[Edge]
    keywords: tuple[str, ...]  # words that begin a list of defaults, and name no node


@dataclass
class _Scope:
    """A graph or subgraph. One with a name can be opened again, and goes on where it stopped."""

    nodes: dict[str, None] = field(default_factory=dict)
    node_defaults: Attributes = field(default_factory=dict)
    edge_defaults: Attributes = field(default_factory=dict)
    subgraphs: dict[str, "_Scope"] = field(default_factory=dict)


def parse(text: str, format: str) -> Parsed:
    """Parse a text whose `format` is "DOT" or "DAGitty". Raises MecvizError with the line at fault."""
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
    keywords = ("graph", "node", "edge") if format == "DOT" else ("graph",)
    parsed = Parsed(tree.children[0].lower(), {}, [], keywords)
    _walk(tree.children[-1], parsed, [_Scope()])
    return parsed


def quoted(name: str) -> str:
    """A name as both syntaxes quote it."""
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
        checkpoint()
        depth += {"LBRACE": 1, "RBRACE": -1}.get(token.type, 0)
        if depth > MAX_NESTING:
            raise MecvizError(f"The braces are nested more than {MAX_NESTING} deep, which is the limit.")
    return parser.feed_eof(token)


def _walk(block: Any, parsed: Parsed, scopes: list[_Scope]) -> None:
    """Add a block's nodes and edges to what is parsed. Its own scope is the last, after those round it."""
    for statement in block.children:
        if statement.data == "setting":
            continue
        parts = [part for part in statement.children if getattr(part, "data", "") != "attribute"]
        attributes = dict(_attributes(statement.children[len(parts) :]))
        keyword = _keyword(parts, parsed)
        if keyword == "edge":
            scopes[-1].edge_defaults |= _kept(attributes, *_EDGE_KEYS)
        if keyword == "node":
            scopes[-1].node_defaults |= _kept(attributes, *_STATUS_KEYS)
        if keyword:
            continue
        ends = [_nodes(part, parsed, scopes) for part in parts[::2]]
        if len(ends) == 1 and attributes and parts[0].data != "end":  # a named subgraph takes none
            for name in ends[0]:
                parsed.nodes[name].update(_kept(attributes, *_NODE_KEYS))
        marks = {key: value for scope in scopes for key, value in scope.edge_defaults.items()}
        marks |= _kept(attributes, *_EDGE_KEYS)
        for (tails, heads), operator in zip(pairwise(ends), parts[1::2], strict=True):
            check_edge_count(len(parsed.edges) + len(tails) * len(heads))
            if heads:
                parsed.edges.extend(Edge(u, operator.value, v, marks) for u in tails for v in heads)


def _keyword(parts: list[Any], parsed: Parsed) -> str:
    """The word, such as `edge`, with which a statement sets defaults; or "" if it sets none."""
    if len(parts) != 1 or parts[0].data != "nodes":
        return ""
    word = parts[0].children[0].lower()
    return word if word in parsed.keywords else ""


def _nodes(end: Any, parsed: Parsed, scopes: list[_Scope]) -> dict[str, None]:
    if end.data != "nodes":
        block, inner = end, _Scope()
        if end.data != "block":  # a subgraph with a name
            block = end.children[-1]
            inner = scopes[-1].subgraphs.setdefault(_unquoted(end.children[0]), inner)
        _walk(block, parsed, [*scopes, inner])
        return inner.nodes
    names = dict.fromkeys(_unquoted(token) for token in end.children if isinstance(token, str))
    defaults = {key: value for scope in scopes for key, value in scope.node_defaults.items()}
    for name in names:
        parsed.nodes.setdefault(name, dict(defaults))  # defaults hold only for nodes that are new
    for scope in scopes:
        scope.nodes |= names
    check_node_count(len(parsed.nodes))
    return names


def _attributes(trees: list[Any]) -> Iterator[tuple[str, str]]:
    """A key with no value, as in DAGitty's `[latent]`, is "true"."""
    for tree in trees:
        key, *values = map(_unquoted, tree.children)
        yield key, values[0] if values else "true"


def _kept(attributes: Attributes, *keys: str) -> Attributes:
    return {key: attributes[key] for key in keys if key in attributes}


def _unquoted(token: Any) -> str:
    if token.type != "QUOTED":
        return token.value
    joined = "".join(re.findall(r'"((?:[^"\\]|\\.)*+)"', token.value, re.DOTALL))
    return re.sub(r'\\(["\\])|\\\n', r"\1", joined)
