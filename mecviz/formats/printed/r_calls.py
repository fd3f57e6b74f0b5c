"""Calls in R that build a graph, `matrix(c(…), 3, 3)` and `caugi(a %-->% b)`, as text that a reader takes."""

import json
import re
from itertools import pairwise, product
from typing import NamedTuple

from mecviz.errors import MecvizError
from mecviz.formats.builder import MARKS, check_edge_count
from mecviz.formats.source import excerpt
from mecviz.formats.tables import cells, headers
from mecviz.formats.tables.matrix_rows import entry
from mecviz.pausing import checkpoint

_MATRIX = re.compile(r"\s*+matrix\((?=\s*+(?:c\(|[a-z]++\s*+=))")  # NumPy's matrix([[…]]) is a list
_CAUGI = re.compile(r"\s*+(?:caugi::)?caugi(?:_graph)?\(")
_TOKEN = re.compile(
    r"""#.*|"[^"\n]*+"|'[^'\n]*+'|`[^`\n]*+`"""  # a comment, or something in quotes
    r"|%[^%\s]{1,9}+%|-?[\w.]++(?:(?<=\d[eE])[-+]\d++)?|\S"  # an operator, a word or number, or a sign
)
_NAME = re.compile(r"""[\w.]++|["'`].{2,}+""")
_WHOLE_NUMBER = re.compile(r"[1-9][0-9]{0,8}L?")
_TRUTH = {"TRUE": True, "T": True, "FALSE": False, "F": False}
_MATRIX_PARAMETERS = ("data", "nrow", "ncol", "byrow", "dimnames")
_IDLE_CAUGI_OPTIONS = ("class", "simple", "build")  # they add no node or edge

Tokens = list[str]


class _Arguments(NamedTuple):
    positional: list[Tokens]
    named: dict[str, Tokens]


def rewritten(text: str) -> tuple[str, str] | None:
    """Give the plain text and its format's name, or None if `text` is no such call.

    Raises MecvizError if the call cannot be read without running R.
    """
    if start := _MATRIX.match(text):
        return _matrix(_arguments_of_call(text[start.end() :], "matrix"))
    if start := _CAUGI.match(text):
        return _caugi(_arguments_of_call(text[start.end() :], "caugi")), "text"
    return None


def _matrix(arguments: _Arguments) -> tuple[str, str]:
    """A square of numbers is a matrix, and any other two columns are pairs."""
    unnamed = [name for name in _MATRIX_PARAMETERS if name not in arguments.named]
    given = dict(zip(unnamed, arguments.positional, strict=False)) | arguments.named
    if len(arguments.positional) > len(unnamed) or not given.keys() <= set(_MATRIX_PARAMETERS):
        raise MecvizError(f"R's matrix() takes only {', '.join(_MATRIX_PARAMETERS)}.")
    values = _vector(given.get("data", []))
    height, width = _shape(len(values), given)
    by_row = _TRUTH.get("".join(given.get("byrow", ["FALSE"])))
    if by_row is None:
        raise _needs_r(given["byrow"], "TRUE or FALSE")
    if by_row:
        rows = [values[i * width : (i + 1) * width] for i in range(height)]
    else:  # R's own order
        rows = [values[i::height] for i in range(height)]
    row_names, titles = _dimnames(given.get("dimnames", ["NULL"]), height, width)

    are_numbers = all(value == "NA" or entry(_number(value)) is not None for value in set(values))
    is_edge_table = not row_names and headers.end_columns(titles) is not None
    if height == width and are_numbers and not is_edge_table:
        return _square(rows, row_names or titles, titles or row_names), "matrix"
    if width != 2 and not is_edge_table:
        raise MecvizError(
            f"This matrix() of {height} by {width} is neither a square of numbers nor two columns of nodes."
        )
    edges = [["" if value == "NA" else _name(value) for value in row] for row in rows]
    return cells.write_rows([titles or ["from", "to"], *edges]), "pairs"


def _shape(size: int, given: dict[str, Tokens]) -> tuple[int, int]:
    """R would repeat too few values, or drop too many. Here either is taken for a slip."""
    sides = {}
    for side in ("nrow", "ncol"):
        if side in given:
            written = "".join(given[side])
            if not _WHOLE_NUMBER.fullmatch(written):
                raise _needs_r(given[side], "a whole number")
            sides[side] = int(written.removesuffix("L"))
    height = sides.get("nrow") or max(size // sides.get("ncol", 1), 1)
    width = sides.get("ncol") or max(size // height, 1)
    if height * width != size:
        raise MecvizError(f"This matrix() has {size:,} values, which do not fill {height:,} by {width:,}.")
    return height, width


def _dimnames(tokens: Tokens, height: int, width: int) -> tuple[list[str], list[str]]:
    """The names of the rows and of the columns, where there are any."""
    if tokens == ["NULL"]:
        return [], []
    sides = _split(tokens[2:-1]) if tokens[:2] == ["list", "("] else []
    if len(sides) != 2:
        raise _needs_r(tokens, "list(c(…), c(…))")
    rows, columns = (_names_of_side(side) for side in sides)
    if len(rows) not in (0, height) or len(columns) not in (0, width):
        raise MecvizError(f"The dimnames of this matrix() do not fit its {height:,} by {width:,} values.")
    return rows, columns


def _names_of_side(tokens: Tokens) -> list[str]:
    tokens = tokens[2:] if tokens[1:2] == ["="] else tokens  # as in list(from = c(…), to = c(…))
    return [] if tokens == ["NULL"] else [_name(value) for value in _vector(tokens)]


def _square(rows: list[Tokens], row_names: list[str], titles: list[str]) -> str:
    entries = [[_number(value) for value in row] for row in rows]
    if not titles:
        titles = row_names = [f"X{i}" for i in range(1, len(rows) + 1)]
    named = [[name, *row] for name, row in zip(row_names, entries, strict=True)]
    return cells.write_rows([["", *titles], *named])


def _number(value: str) -> str:
    return str(_TRUTH.get(value, value.removesuffix("L")))


def _name(value: str) -> str:
    """The node that a value of a vector stands for. A bare word there is a variable of R's."""
    if value[0] in "\"'":
        return value[1:-1]
    if entry(value.removesuffix("L")) is None:
        raise _needs_r([value], "a number, or a name in quotes")
    return value.removesuffix("L")


def _vector(tokens: Tokens) -> Tokens:
    """The values of `c(…)`."""
    if tokens[:2] != ["c", "("] or tokens[-1] != ")":
        raise _needs_r(tokens, "c(…)")
    values = _split(tokens[2:-1])
    for value in values:
        if len(value) != 1:
            raise _needs_r(value, "a number, or a name in quotes")
    return [value for (value,) in values]


def _caugi(arguments: _Arguments) -> str:
    statements = []
    for option, tokens in arguments.named.items():
        if option == "nodes":
            statements += [f"{_typed(_name(value))};" for value in _vector(tokens)]
        elif option not in _IDLE_CAUGI_OPTIONS:
            raise MecvizError(f"caugi's {option}= is not read. Write the edges as a %-->% b.")
    for tokens in arguments.positional:
        statements += _caugi_statements(tokens)
        check_edge_count(len(statements))
    return "\n".join(statements)


def _caugi_statements(tokens: Tokens) -> list[str]:
    """A chain such as `a %-->% b %---% c + d`, as typed text."""
    marks = []
    sides: list[Tokens] = [[]]
    for token in tokens:
        if token.strip("%") in MARKS and token.startswith("%"):
            marks.append(MARKS[token.strip("%")])
            sides.append([])
        else:
            sides[-1].append(token)
    for side in sides[1:-1]:
        if "+" in side and side[0] != "(":  # one chain through both nodes, or two chains
            raise MecvizError(f"{excerpt(' '.join(tokens))} has two readings. Part its edges by commas.")
    groups = [_caugi_nodes(side) for side in sides]
    if not marks:
        return [f"{node};" for node in groups[0]]
    statements: list[str] = []
    for (tails, heads), mark in zip(pairwise(groups), marks, strict=True):
        check_edge_count(len(statements) + len(tails) * len(heads))
        statements += [f"{u} {mark} {v}" for u, v in product(tails, heads)]
    return statements


def _caugi_nodes(side: Tokens) -> list[str]:
    """The nodes of `a`, `a + b`, `(a + b)` or `c(a, b)`."""
    inner = side[1:] if side[:2] == ["c", "("] else side
    if inner[:1] == ["("] and inner[-1] == ")":
        inner = inner[1:-1]
    names, separators = inner[::2], inner[1::2]
    is_a_list = len(names) == len(separators) + 1 and set(separators) <= {"+", ","}
    if not is_a_list or not all(map(_NAME.fullmatch, names)):
        raise _needs_r(side, "nodes, as in a %-->% b + c")
    return [_typed(name[1:-1] if name[0] in "\"'`" else name) for name in names]


def _typed(name: str) -> str:
    return json.dumps(name, ensure_ascii=False)


def _arguments_of_call(text: str, function: str) -> _Arguments:
    """`text` follows the call's opening bracket."""
    tokens = [token for token in _TOKEN.findall(text) if not token.startswith("#")]
    depth = 1
    for i, token in enumerate(tokens):
        depth += _change_of_depth(token)
        if depth == 0:
            if after := [other for other in tokens[i + 1 :] if other != ";"]:
                raise MecvizError(
                    f"{excerpt(' '.join(after))} follows {function}(…), and R is not run. Paste only the "
                    "call, or what R prints for the result."
                )
            return _arguments(tokens[:i])
    raise MecvizError(f"The bracket of {function}( is not closed.")


def _arguments(tokens: Tokens) -> _Arguments:
    arguments = _Arguments([], {})
    for argument in _split(tokens):
        if argument[1:2] == ["="]:
            arguments.named[argument[0]] = argument[2:]
        else:
            arguments.positional.append(argument)
    return arguments


def _split(tokens: Tokens) -> list[Tokens]:
    """The parts between the commas that are in no bracket."""
    checkpoint()
    parts: list[Tokens] = [[]]
    depth = 0
    for token in tokens:
        depth += _change_of_depth(token)
        if token == "," and depth == 0:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def _change_of_depth(token: str) -> int:
    return {"(": 1, ")": -1}.get(token, 0)


def _needs_r(tokens: Tokens, expected: str) -> MecvizError:
    found = excerpt("".join(tokens)) if tokens else "nothing"
    return MecvizError(f"Expected {expected}, but found {found}. R is not run, so write the values out.")
