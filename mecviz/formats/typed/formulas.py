"""R's formulas, as lavaan and ggdag's `dagify` take them: `y ~ a + b` is a → y and b → y."""

import re
from collections.abc import Iterator
from itertools import product

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats.builder import Builder
from mecviz.formats.source import excerpt, filled_lines, top_lines

_NAME = r"[^\W\d][\w.]*+|\.[^\W\d][\w.]*+|`[^`]++`"
_TERM = re.compile(
    rf"(?:(?P<factor>-?\d++(?:\.\d*+)?|-?\.\d++|NA)\s*+\*\s*+)?(?P<name>{_NAME})|(?P<intercept>[01])"
)
_OPERATOR = re.compile(r"(=~|~\s*+~|~)")
_OPENING = re.compile(rf"(?:{_NAME})(?:\s*+\+\s*+(?:{_NAME}))*+\s*+=?~")
_OPTION = re.compile(r"(exposure|outcome|latent|labels|coords)\s*+=(?!~)")  # of dagify
_PIECE = re.compile(r"""`[^`]*+`|"[^"]*+"|'[^']*+'|[#!].*|[^`"'#!,;()]++|.""")


def recognises(text: str) -> bool:
    """Whether the first statement begins as `y ~` does, and has no typed edge in it."""
    statements = [line for line in top_lines(text) if line[0] not in "#!"]
    return bool(statements and _OPENING.match(statements[0])) and not re.search("->|<-|--", statements[0])


def read(text: str) -> MarkedGraph:
    """The graph of the formulas. Raises MecvizError for a term that is no plain variable."""
    builder = Builder()
    latent: dict[str, None] = {}
    for line, statement in _statements(text):
        if option := _OPTION.match(statement):
            if option[1] == "latent":
                latent |= dict.fromkeys(re.findall(r"""['"]([^'"]++)['"]""", statement))
            continue
        parts = _OPERATOR.split(statement)
        if len(parts) != 3:
            raise MecvizError(f"Line {line}: {excerpt(statement)} is no formula such as y ~ a + b.")
        left_side, operator, right_side = parts
        left, right = _terms(line, left_side, builder), _terms(line, right_side, builder)
        if operator == "=~":  # lavaan's factor and its indicators
            latent |= dict.fromkeys(left)
        mark = {"~": "<-", "=~": "->"}.get(operator, "<->")
        for u, v in product(left, right):
            if u != v or mark != "<->":  # a ~~ a is a variance
                builder.edge(u, mark, v)
    return builder.finish(latent=[name for name in latent if name in builder])


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Each with its first line. One goes on over a line end inside brackets, or next to + or ~."""
    pieces: list[str] = []
    first = depth = 0
    for number, line in filled_lines(text):
        if pieces and not depth and not _goes_on(pieces[-1], line):
            yield first, "".join(pieces).strip()
            pieces = []
        for piece in (match[0] for match in _PIECE.finditer(line)):
            depth += {"(": 1, ")": -1}.get(piece, 0)
            if piece in (",", ";") and not depth:
                if pieces:
                    yield first, "".join(pieces).strip()
                pieces = []
            elif piece[0] not in "#!" and piece.strip():
                first = first if pieces else number
                pieces.append(piece)
    if pieces:
        yield first, "".join(pieces).strip()


def _goes_on(last_piece: str, next_line: str) -> bool:
    return last_piece.rstrip().endswith(("+", "~")) or next_line.startswith(("+", "#", "!"))


def _terms(line: int, side: str, builder: Builder) -> list[str]:
    """The names on one side that take part in an edge. All its names become nodes."""
    names = []
    for written in re.findall(r"(?:^|\+)((?:`[^`]*+`|[^+])*+)", side):
        term = _TERM.fullmatch(written.strip())
        if not term:
            raise MecvizError(
                f"Line {line}: {excerpt(written if written.strip() else side)} is not a variable's name. "
                "Write y ~ a + b, with no interactions, functions or labels."
            )
        if not term["intercept"]:
            name = term["name"].strip("`")
            builder.node(name)
            if term["factor"] in (None, "NA") or float(term["factor"]):  # 0*x fixes the effect at none
                names.append(name)
    return names
