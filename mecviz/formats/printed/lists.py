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

_TOKEN = re.compile(
    r"""(?P<call>[\w.]*+)(?P<open>[\[({])|(?P<close>[\])}])|(?P<comma>,)|(?P<colon>:)"""
    r"""|(?P<quoted>'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+")|(?P<bare>[\w.+-]++)|\S"""
)
_CALL = re.compile(  # those that only wrap their content, unlike cbind or zip
    r"(?:\w++\.)*+(?:|c|rbind|list|tuple|set|frozenset|array|matrix|tensor|str_|u?int\d\d?|float\d\d"
    r"|(?:Out|In)?(?:Multi)?Edge(?:Data)?View|(?:Di)?Graph|DAG|\w*?Bayesian(?:Network|Model))"
)
_KIND_OF_GRAPH = re.compile(
    r"(?:\w++\.)*+(?:(?P<undirected>(?:Multi)?Edge(?:Data)?View|Graph)\(|(?:Out|In)\w*Edge|DiGraph|DAG)"
)
_OPTIONS = re.compile(r",\s*+(?:dtype|shape)=[^\]]*+")  # NumPy's, after the last row
_SURELY_A_LIST = re.compile(r"""\s*+(?:[\w.]++\(\s*+\[|[\[{]\s*+[\[(]|[\[(]\s*+')""")
_NO_NAME = re.compile(r"[\d.+-][\d.eE+-]*+|True|False|nan")
_ESCAPE = re.compile(r"""\\(['"\\nt]|u[0-9a-fA-F]{4})""")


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
    try:
        items = _parse(text)
    except _Stop as stop:
        if not _SURELY_A_LIST.match(text):
            return None
        at = stop.args[0]
        spot = (
            f"cannot read {excerpt(text[at : at + 40])}" if text[at:].strip() else "a bracket is not closed"
        )
        raise MecvizError(f"Line {line_at(text, at)}: {spot} in this list of pairs or of rows.") from None
    if len(items) == 1 and isinstance(items[0], list | tuple | frozenset) and not _is_one_edge(items[0]):
        items = in_fixed_order(items[0])
    if items and all(isinstance(item, str) and _is_statement(item) for item in items):
        return "\n".join(items), None
    if any(isinstance(item, dict) for item in items):
        raise MecvizError("Dicts are not read as a graph. Give a list of pairs, or a from,to table.")
    if pairs.is_matrix(items):
        return "\n".join(" ".join(str(cell) for cell in row) for row in items), "matrix"
    if not items:
        return None
    for item in items:  # a node may be a tuple, but these are lists of edges, or of a node's neighbours
        nested = [isinstance(part, tuple) for part in item[:2]] if isinstance(item, tuple | list) else []
        if any(nested) and not (all(nested) and isinstance(item, tuple)):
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


def _are_arrows(text: str, label: str) -> bool:
    if told := _KIND_OF_GRAPH.match(text):
        return not told["undirected"]
    # A skeleton may also be what a command directs.
    is_skeleton = re.search("skeleton", label, re.I) and not re.search("dag|orient|direct", label, re.I)
    return not is_skeleton and "undirected" not in label.lower()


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
            items.append(...)
        elif kind != "comma":
            raise _Stop(token.start())
        after_word = kind == "bare"
    if opened:
        raise _Stop(len(text.rstrip()))
    return items


def _closed(opener: re.Match[str], items: list[Any]) -> Any:
    if opener["call"] and len(items) == 1:
        return items[0]
    if opener["open"] != "{":
        return tuple(items) if opener["open"] == "(" and opener["call"] != "c" else items
    if not items or ... in items:
        if len(items) % 3 or not all(isinstance(key, str) for key in items[::3]):
            raise _Stop(opener.start())
        return dict(zip(items[::3], items[2::3], strict=True))
    is_edge = len(items) == 2 and all(isinstance(item, str) for item in items)
    return frozenset(items) if is_edge else items
