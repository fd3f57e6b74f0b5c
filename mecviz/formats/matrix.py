"""Square matrices: 0/1 or weights in either direction, and causal-learn's endpoint marks."""

import math
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from mecviz.core.marked import MarkedGraph, Node
from mecviz.errors import MecvizError
from mecviz.formats import cells
from mecviz.formats.builder import Builder, check_edge_count, check_node_count, mark_between
from mecviz.formats.source import excerpt
from mecviz.text import counted, listed

CONVENTIONS = ("adjacency", "pcalg", "causal-learn")

_ENDS = {-1: "-", 1: ">", 2: "o"}
_TRUTH = {"true": 1.0, "false": 0.0}


class AmbiguousMatrix(MecvizError):
    """A matrix does not tell which way its arrows point. Load it again with `format=`."""


def read(text: str, convention: str | None = None) -> MarkedGraph:
    """Names may stand in a header, in the first column, in both or in neither: the shape tells which."""
    import numpy as np

    delimiter = find_delimiter(text)
    if delimiter is None:
        raise MecvizError("This is no matrix: it needs rows of numbers, or of TRUE and FALSE.")
    header, width, rows = _split_top(text, delimiter)
    firsts: list[tuple[int, str]] = []  # names or entries, which is not known until the rows are counted
    rests = []
    for number, row in rows:
        if len(_trimmed(row)) != width:
            raise MecvizError(f"Line {number} has {counted(len(row), 'cell')}; the matrix has {width} a row.")
        if len(firsts) > width:
            raise MecvizError(f"This is no square matrix: it has more rows than its {width} columns.")
        if not firsts:
            top = row
        firsts.append((number, row[0]))
        rests.append(np.array(_numbers(number, row[1:]), dtype=np.float32))
    titled = len(firsts) == width and _number(top[0]) is None and _are_names(firsts[1:])
    if not header and (len(firsts) == width + 1 or titled):  # the names are numbers
        header, firsts, rests = top, firsts[1:], rests[1:]
    columns = [cells.name_in(cell) for cell in header]
    if len(firsts) == width:
        values = np.column_stack([[_numbers(number, [cell])[0] for number, cell in firsts], rests])
        return from_array(values, columns if len(columns) == width else None, convention)
    blank_corner = header and (len(header) < width or not header[0])
    if len(firsts) != width - 1 or not (blank_corner or _are_names(firsts)):
        raise MecvizError(f"This is no square matrix: it has {counted(len(firsts), 'row')} of {width} cells.")
    names = [cells.name_in(cell) for _, cell in firsts]
    return from_labelled(np.array(rests), names, columns[-len(names) :] or names, convention)


def write(graph: MarkedGraph, convention: str) -> str:
    names = list(cells.name_cells(graph.nodes).values())
    index = {node: i for i, node in enumerate(graph.nodes)}
    values = [bytearray(len(names)) for _ in names]
    for u, v in graph.directed:
        row, column = (v, u) if convention == "pcalg" else (u, v)
        values[index[row]][index[column]] = 1
    for u, v in graph.undirected:
        values[index[u]][index[v]] = values[index[v]][index[u]] = 1
    return cells.write_rows([["", *names], *([name, *row] for name, row in zip(names, values, strict=True))])


def find_delimiter(text: str) -> str | None:
    """The delimiter with which the last row at the top of the text is numbers after its first cell."""
    for delimiter in ";\t,| ":  # the comma comes late: it may be a decimal sign
        top = [_trimmed(row) for _, row in cells.first_rows(text, delimiter)]
        if len(top) > 1 and any(len(row) > 1 and _all_numbers(row[1:]) for row in top[-2:]):
            return delimiter
    return None


def from_labelled(
    values: Any, rows: Sequence[Node], columns: Sequence[Node], convention: str | None
) -> MarkedGraph:
    """A matrix with names on both sides, of which one may be a mere numbering."""
    if len(rows) != len(columns):
        raise MecvizError(f"This is no square matrix: it has {len(rows)} rows and {len(columns)} columns.")
    row_of = {str(name): i for i, name in enumerate(rows)}
    if len(row_of) == len(rows) and row_of.keys() == set(map(str, columns)):
        return from_array(values[[row_of[str(name)] for name in columns]], columns, convention)
    if _is_numbering(rows, ""):
        return from_array(values, columns, convention)
    if any(_is_numbering(columns, prefix) for prefix in ("", "V", "X")):
        return from_array(values, rows, convention)
    for row, column in zip(rows, columns, strict=True):
        if _letters(column) not in (_letters(row), f"x{_letters(row)}"):  # R rewrites odd column names
            raise MecvizError(f"The matrix's row {excerpt(row)} does not match its column {excerpt(column)}.")
    return from_array(values, rows, convention)


def from_array(array: Any, names: Sequence[Node] | None, convention: str | None) -> MarkedGraph:
    """Nodes without names are X1, X2, …, as causal-learn calls them."""
    import numpy as np

    values = square(array)
    names = list(names or (f"X{i + 1}" for i in range(len(values))))
    if twice := [name for name, times in Counter(names).items() if times > 1]:
        raise MecvizError(f"The matrix has more than one row or column named {listed(map(excerpt, twice))}.")
    if "" in names:
        raise MecvizError(f"Column {names.index('') + 1} of the matrix has no name.")
    joined = values != 0
    if joined.diagonal().any():
        name = names[int(joined.diagonal().argmax())]
        raise MecvizError(f"The matrix's diagonal is not 0 at {name}, which is a self-loop.")
    convention = convention or _convention(values, names)
    if convention == "causal-learn":
        if (odd := np.argwhere(joined & ~(joined.T & np.isin(values, list(_ENDS))))).size:
            i, j = odd[0]
            raise MecvizError(
                f"{values[i, j]:g} and {values[j, i]:g} between {names[i]} and {names[j]} are no "
                "causal-learn edge: each end must be -1 (tail), 1 (arrowhead) or 2 (circle)."
            )
        ends = values.astype(np.int8)
    else:
        ends = np.where(joined if convention == "adjacency" else joined.T, np.int8(-1), np.int8(1))
    upper = np.triu(joined | joined.T)
    check_edge_count(int(upper.sum()))
    marks = {(a, b): mark_between(_ENDS[a], _ENDS[b]) for a in _ENDS for b in _ENDS}
    builder = Builder(names)
    for i, name in enumerate(names):
        others = np.flatnonzero(upper[i])
        for j, a, b in zip(others.tolist(), ends[i, others].tolist(), ends[others, i].tolist(), strict=True):
            builder.edge(name, marks[a, b], names[j])
    return builder.finish()


def has_endpoint_marks(values: Any) -> bool:
    import numpy as np

    both_ends = ((values != 0) == (values.T != 0)).all()
    return bool(both_ends and np.isin(values, [0, *_ENDS]).all() and np.isin(values, [-1, 2]).any())


def square(array: Any) -> Any:
    import numpy as np

    try:
        values = np.asarray(array)
        values = values if values.dtype.kind in "biuf" else values.astype(float)
    except (TypeError, ValueError) as error:
        raise MecvizError(f"A matrix must hold numbers: {error}.") from None
    if values.ndim != 2 or values.shape[0] != values.shape[1]:
        raise MecvizError(f"This is no square matrix: its shape is {values.shape}.")
    check_node_count(len(values))
    if (odd := np.argwhere(~np.isfinite(values))).size:
        raise MecvizError(f"Row {odd[0][0] + 1}, column {odd[0][1] + 1} of the matrix is no finite number.")
    return values


def _convention(values: Any, names: list[Node]) -> str:
    import numpy as np

    if has_endpoint_marks(values):
        return "causal-learn"
    if (values == values.T).all():
        return "adjacency"
    one_way = np.argwhere((values != 0) & (values.T == 0))
    if not one_way.size:
        i, j = np.argwhere(values != values.T)[0]
        raise AmbiguousMatrix(
            f"The matrix has {values[i, j]:g} and {values[j, i]:g} between {names[i]} and {names[j]}, "
            'which may be edge marks of an unknown kind. With format="adjacency" the edge is undirected.'
        )
    row, column = (names[i] for i in one_way[0])
    raise AmbiguousMatrix(
        f"A matrix does not tell which way its arrows point. The entry in row {row}, column {column} is "
        f'{row} → {column} with format="adjacency" (bnlearn, pgmpy, gCastle), '
        f'but {column} → {row} with format="pcalg".'
    )


def _split_top(text: str, delimiter: str) -> tuple[list[str], int, Iterator[cells.Row]]:
    """The header if there is one, the number of cells a row, and the rows under any title and header."""
    top = [(number, _trimmed(row)) for number, row in cells.first_rows(text, delimiter)]
    width = next(len(row) for _, row in reversed(top) if len(row) > 1 and _all_numbers(row[1:]))
    check_node_count(width - 1)
    header: list[str] = []
    for number, row in top:
        start = number
        if row[0].startswith("#") and not header:  # numpy.savetxt writes its header as a comment
            row = row[1:] if row[0] == "#" else [row[0].removeprefix("# "), *row[1:]]
        # Under a header, a row with numbers in it is a row of the matrix, however damaged.
        if header and any(_number(cell) is not None for cell in row[1:]) and len(header) == width:
            break
        if len(row) == width and row[0] and _all_numbers(row[1:]):
            break
        if width - 1 <= len(row) <= width:
            header = row
    return header, width, (row for row in cells.rows(text, delimiter) if row[0] >= start)


def _are_names(column: list[tuple[int, str]]) -> bool:
    """Whether a first column can be told from entries: by words, or by many different numbers."""
    names = {cell for _, cell in column}
    return all(_number(name) is None for name in names) or 2 < len(names) == len(column)


def _trimmed(row: list[str]) -> list[str]:
    while not row[-1]:
        row.pop()
    return row


def _number(cell: str) -> float | None:
    try:
        value = float(cell.replace(",", ".").replace("−", "-"))
    except ValueError:
        return _TRUTH.get(cell.lower())
    if not math.isfinite(value):
        return None
    # Only whether a weight is 0 matters, and it must survive single precision.
    return value and math.copysign(min(max(abs(value), 1e-30), 1e30), value)


def _all_numbers(row: list[str]) -> bool:
    return all(_number(cell) is not None for cell in set(row))


def _numbers(line: int, row: list[str]) -> list[float]:
    values = {}
    for cell in dict.fromkeys(row):
        value = _number(cell)
        if value is None:
            raise MecvizError(f"Line {line}: {excerpt(cell) if cell else 'an empty cell'} is no number.")
        values[cell] = value
    return [values[cell] for cell in row]


def _is_numbering(names: Sequence[Node], prefix: str) -> bool:
    return any(all(str(name) == f"{prefix}{i}" for i, name in enumerate(names, start)) for start in (0, 1))


def _letters(name: Node) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", str(name)).casefold()))
