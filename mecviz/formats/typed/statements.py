"""The syntax of typed text: statements such as `a -> b -- c`. Typed knowledge adds `!->` and `<`."""

import json
import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from mecviz.errors import MecvizError
from mecviz.formats.builder import MARKS
from mecviz.formats.source import excerpt, filled_lines, masked_top_lines
from mecviz.formats.typed import bare_names
from mecviz.formats.unread import NOT_RECOGNISED

BESIDE = " "  # the operator between two names with only space between them

_OPERATORS = MARKS | {"!->": "!->", "!-->": "!->", "!→": "!->", "↛": "!->", "<": "<"}
_ARROWS = "".join(sign for sign, mark in _OPERATORS.items() if len(sign) == 1 and mark != "--")
_LETTER = rf"""[^\s"“”;,#>!{{}}{_ARROWS}–—−\x00-\x1f\u200b\ufeff，；、-]"""

EDGE_SIGN = re.compile(rf"->|--|[–—−]>|[{_ARROWS}]|\s(?:[-–—−]|o-o)\s")  # what shows that a text is typed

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
LIST_OF_NODES = re.compile(r'(?:(?:\w[\w./]*+|"(?:[^"\\]|\\.)*+");\s*+)++')  # as an export begins
_LABELLED_ARROW = re.compile(r"\s(?:-++|<-++)[\w.()\[\]:]++(?:-++>|-++\s)")  # a -0.5-> b


class Chain(NamedTuple):
    """One statement: names, with an operator between each two."""

    line: int
    names: list[str]
    operators: list[str]
    doubtful: tuple[int, ...] = ()  # which names have hyphens that may be edges
    bare: tuple[int, ...] = ()  # which names have signs in them, and no quotes
    in_list: bool = False  # a comma parts it from the statement before or after


def chains(text: str, is_node: Callable[[str], bool] = lambda name: False) -> Iterator[Chain]:
    """The statements of `text`. A word such as `a-b` is an edge unless it is known to be a name."""
    listing = LIST_OF_NODES.match(text)
    declared = set(re.findall(r"[\w./]++", listing[0])) if listing else set()

    def is_name(word: str) -> bool:
        return word in declared or is_node(word)

    sure: set[str] | None = None
    seen: set[str] = set()
    with_signs: dict[str, int] = {}  # the first line of each
    joined: set[frozenset[str]] = set()
    for chain in _scan(text):
        if chain.doubtful or (chain.bare and _has_full_stop(chain.names[-1])):
            if sure is None:
                sure = {name for other in _scan(text) for name in _sure_names(other)}
            chain = _resolved(chain, sure, is_name)
        for name in (chain.names[i] for i in chain.bare):
            if name not in with_signs and not is_name(name):
                if fault := bare_names.fault(name):
                    raise MecvizError(f"Line {chain.line}: {excerpt(name)} {fault}. {advice(text)}")
                with_signs[name] = chain.line
        if chain.bare:  # the stem of a name is in it, so millions of other edges need not be kept
            joined.update(frozenset((u, v)) for u, v in pairwise(chain.names) if u in v or v in u)
        seen.update(chain.names)
        yield chain
    bare_names.check_twins(with_signs, seen, joined, like_mermaid="-->" in text)


def _sure_names(chain: Chain) -> list[str]:
    """The names that are what they seem: no hyphen in them may be an edge, and no dot a full stop."""
    if chain.doubtful:
        return []
    is_last_bare = len(chain.names) - 1 in chain.bare
    return chain.names[:-1] if is_last_bare and _has_full_stop(chain.names[-1]) else chain.names


def _has_full_stop(name: str) -> bool:
    return len(name) > 1 and name[-1] in ".。" and "." not in name[:-1]


def _resolved(chain: Chain, sure: set[str], is_node: Callable[[str], bool]) -> Chain:
    """The chain without a closing full stop, and with the hyphens that are edges as such."""
    doubtful, was_bare = set(chain.doubtful), set(chain.bare)
    names: list[str] = []
    operators: list[str] = []
    bare: list[int] = []
    for i, name in enumerate(chain.names):
        closes = i in was_bare and i == len(chain.names) - 1 and _has_full_stop(name)
        if closes and name not in sure and not is_node(name):
            name = name[:-1]
        is_edges = i in doubtful and name not in sure and not is_node(name)
        parts = name.split("-") if is_edges else [name]
        if i in was_bare:
            bare += range(len(names), len(names) + len(parts))
        names += parts
        operators += ["--"] * (len(parts) - 1) + chain.operators[i : i + 1]
    return Chain(chain.line, names, operators, (), tuple(bare), chain.in_list)


def advice(text: str) -> str:
    """Tell someone whose text cannot be read how to type it, if it is mostly typed edges."""
    top = masked_top_lines(text)
    if 2 * sum(bool(EDGE_SIGN.search(line.lstrip("->"))) for line in top) >= len(top):
        return f"Edges are written a -> b or a -- b. {bare_names.QUOTE_IT}"
    return NOT_RECOGNISED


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
                after_comma = line[max(0, at - 2) : at].rstrip().endswith(",")
                chain, at = _scan_chain(text, number, line, at)
                yield chain._replace(in_list=after_comma or line.startswith(",", at))


def _scan_chain(text: str, number: int, line: str, at: int) -> tuple[Chain, int]:
    names: list[str] = []
    operators: list[str] = []
    hyphenated: list[int] = []
    bare: list[int] = []
    spaced = False
    while name := _NAME.match(line, at):
        if name["bare"] and not name["bare"].replace("_", "a").isalnum():
            bare.append(len(names))
        if "-" in (name["bare"] or ""):
            hyphenated.append(len(names))
        names.append(_unquoted(name))
        at = name.end()
        if _END.match(line, at):
            return Chain(number, names, operators, () if spaced else tuple(hyphenated), tuple(bare)), at
        if _LABELLED_ARROW.match(line, at):
            break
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
    raise MecvizError(f"Line {number}: cannot read {excerpt(line[at:])}. {advice(text)}")


def _unquoted(name: re.Match[str]) -> str:
    if name["escaped"] is None:
        return name[name.lastgroup or 0]
    try:
        return json.loads(f'"{name["escaped"]}"', strict=False)
    except ValueError:  # a backslash that escapes nothing, as in "$\alpha$"
        return name["escaped"]
