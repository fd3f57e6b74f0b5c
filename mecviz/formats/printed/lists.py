"""Printed lists and arrays: pairs become an edge table, rows a matrix, and edge strings typed text."""

import re
from typing import Any

from mecviz.core.cpdag import in_fixed_order
from mecviz.errors import MecvizError
from mecviz.formats.builder import check_edge_count
from mecviz.formats.limits import MAX_NESTING
from mecviz.formats.objects import pairs
from mecviz.formats.source import excerpt, line_at
from mecviz.formats.tables import cells
from mecviz.formats.typed.statements import EDGE_SIGN
from mecviz.pausing import checkpoint
from mecviz.text import listed

_TOKEN = re.compile(
    r"""(?P<call>[\w.]*+)(?P<open>[\[({])|(?P<close>[\])}])|(?P<comma>,)|(?P<colon>:)"""
    r"""|(?P<quoted>'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+")|(?P<bare>[\w.+-]++)|\S"""
)
_CALL = re.compile(  # those that only wrap their content, unlike cbind or zip
    r"(?:\w++\.)*+(?:|c|rbind|list|tuple|set|frozenset|array|matrix|tensor|str_|u?int\d\d?|float\d\d"
    r"|(?:Out|In)?(?:Multi)?Edge(?:Data)?View|(?:Di)?Graph|DAG|\w*?Bayesian(?:Network|Model)"
    r"|add_edge|add_edges_from|add_weighted_edges_from)"
)
_ADDS_EDGES = re.compile(r"^[^\S\n]*+(?P<graph>\w++)\.add_(?:edge|(?:weighted_)?edges_from)\(", re.MULTILINE)
_KIND_OF_GRAPH = re.compile(
    r"(?:\w++\.)*+(?:(?P<undirected>(?:Multi)?Edge(?:Data)?View|Graph)\(|(?:Out|In)\w*Edge|DiGraph|DAG)"
)
_OPTIONS = re.compile(r",\s*+(?:dtype|shape)=[^\]]*+")  # NumPy's, after the last row
_SURELY_A_LIST = re.compile(r"""\s*+(?:[\w.]++\(\s*+\[|[\[{]\s*+[\[(]|[\[(]\s*+')""")
_NO_NAME = re.compile(r"[\d.+-][\d.eE+-]*+|True|False|nan")
_ESCAPE = re.compile(r"""\\(['"\\nt]|u[0-9a-fA-F]{4})""")
_COLON = object()  # stands between a key and its value until the dict is closed


class _Stop(Exception):
    """The text is no list, as shows at the offset that is the argument."""


def unlisted(text: str, label: str) -> tuple[str, str | None] | None:
    """The plain text and its format, or None if this is no printed list.

    `label` is the command that printed it, or the name that it is given.
    """
    text = text.rstrip().removesuffix(".")
    rows_end = text.rfind("]") + 1
    if rows_end and _OPTIONS.fullmatch(text, rows_end):
        text = text[:rows_end] + ")"
    graphs = dict.fromkeys(_ADDS_EDGES.findall(text))
    if len(graphs) > 1:
        raise MecvizError(f"This adds edges to {listed(graphs, 3)}. Paste the lines of one graph.")
    try:
        items = _parse(text)
    except _Stop as stop:
        if not graphs and not _SURELY_A_LIST.match(text):
            return None
        at = stop.args[0]
        spot = (
            f"cannot read {excerpt(text[at : at + 40])}" if text[at:].strip() else "a bracket is not closed"
        )
        raise MecvizError(f"Line {line_at(text, at)}: {spot} in this list of pairs or of rows.") from None
    if graphs:
        items = _added_edges(items)
        label = f"{label} {next(iter(graphs))}"
    elif len(items) == 1 and isinstance(items[0], list | tuple | frozenset) and not _is_one_edge(items[0]):
        items = in_fixed_order(items[0])
    if items and all(isinstance(item, str) and _is_statement(item) for item in items):
        return "\n".join(items), None
    if any(isinstance(item, dict) for item in items):
        raise MecvizError("Dicts are not read as a graph. Give a list of pairs, or a from,to table.")
    if not graphs and pairs.is_matrix(items):
        written = (" ".join("nan" if cell is None else str(cell) for cell in row) for row in items)
        return "\n".join(written), "matrix"
    if not items:
        return None
    for item in items:
        if _holds_edges(item):
            raise MecvizError(f"{excerpt(item)} is no edge such as ('a', 'b'). Give one flat list of pairs.")
    header, rows = pairs.as_table(items, _are_arrows(text.lstrip(), label))
    return cells.write_rows([header, *rows]), "pairs"


def unescaped(text: str) -> str:
    """The content of a quoted string. In LaTeX, \\nu and \\tau are no line end and tab."""

    def meaning(escape: re.Match[str]) -> str:
        code = escape[1]
        if code in "nt":
            return escape[0] if has_latex else {"n": "\n", "t": "\t"}[code]
        return code if len(code) == 1 else chr(int(code[1:], 16))

    has_latex = "$" in text
    return _ESCAPE.sub(meaning, text)


def _added_edges(calls: list[Any]) -> list[Any]:
    """The edges of a script such as `nx.DiGraph()`, `G.add_edge('a', 'b')`, `G.add_edges_from([…])`."""
    edges = []
    for arguments in calls:
        if isinstance(arguments, list | tuple) and not any(isinstance(item, str) for item in arguments):
            edges += [tuple(edge) if isinstance(edge, list) else edge for edge in arguments]
        else:
            edges.append(arguments)
    return edges


def _are_arrows(text: str, label: str) -> bool:
    if told := _KIND_OF_GRAPH.match(text):
        return not told["undirected"]
    # A skeleton may also be what a command directs.
    is_skeleton = re.search("skeleton", label, re.I) and not re.search("dag|orient|direct", label, re.I)
    return not is_skeleton and "undirected" not in label.lower()


def _holds_edges(item: Any) -> bool:
    """Whether an item is a list of edges, or a node and its neighbours. Two tuples in a tuple are nodes."""
    if not isinstance(item, tuple | list):
        return False
    are_tuples = [isinstance(part, tuple) for part in item[:2]]
    return any(are_tuples) and not (all(are_tuples) and isinstance(item, tuple))


def _is_statement(item: str) -> bool:
    return bool(EDGE_SIGN.search(item)) or "~" in item


def _is_one_edge(item: Any) -> bool:
    return (
        isinstance(item, tuple)
        and all(isinstance(end, str) for end in item)
        and not all(map(_is_statement, item))
    )


def _parse(text: str) -> list[Any]:
    """The values that stand in the text. Every name and number is a string."""
    opened: list[tuple[re.Match[str], list[Any]]] = []
    items: list[Any] = []
    after_word = False
    for token in _TOKEN.finditer(text):
        kind, written = token.lastgroup, token[0]
        if kind == "open" and _CALL.fullmatch(token["call"]):
            checkpoint()
            if len(opened) == MAX_NESTING:
                raise MecvizError(f"The list is nested more than {MAX_NESTING} deep, which is the limit.")
            opened.append((token, items))
            items = []
        elif kind == "close" and opened and opened[-1][0]["open"] + written in ("()", "[]", "{}"):
            opener, outer = opened.pop()
            outer.append(_closed(opener, items))
            check_edge_count(len(outer))
            items = outer
        elif kind == "quoted" and (opened or _is_statement(written)):
            items.append(unescaped(written[1:-1]))
        elif kind == "bare" and opened and (not after_word or _NO_NAME.fullmatch(written)):
            items.append(None if written in ("None", "null", "nan") else written)
        elif kind == "colon" and opened and opened[-1][0]["open"] == "{":
            items.append(_COLON)
        elif kind != "comma":
            raise _Stop(token.start())
        after_word = kind == "bare"
    if opened:
        raise _Stop(len(text.rstrip()))
    return items


def _closed(opener: re.Match[str], items: list[Any]) -> Any:
    """The value of a bracket with these items in it."""
    if opener["call"] and len(items) == 1:
        return items[0]
    if opener["open"] != "{":
        is_tuple = opener["open"] == "(" and opener["call"] != "c"
        return tuple(items) if is_tuple else items
    if not items or _COLON in items:  # a dict, as key, colon, value, key, …
        if len(items) % 3 or not all(isinstance(key, str) for key in items[::3]):
            raise _Stop(opener.start())
        return dict(zip(items[::3], items[2::3], strict=True))
    is_edge = len(items) == 2 and all(isinstance(item, str) for item in items)
    return frozenset(items) if is_edge else items
