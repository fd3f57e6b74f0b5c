"""What a square matrix means: 0/1 or weights in either direction, or the marks at the ends of edges."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from mecviz.core.marked import MarkedGraph, Node
from mecviz.errors import MecvizError
from mecviz.formats import weights
from mecviz.formats.builder import Builder, check_edge_count, check_node_count, mark_between
from mecviz.formats.source import NeedsOption, excerpt
from mecviz.formats.tables import cells
from mecviz.formats.tables.rules import is_numbering
from mecviz.formats.unread import NOT_RECOGNISED
from mecviz.text import arrow, counted, linked, listed

CONVENTIONS = ("adjacency", "pcalg", "causal-learn")
BLANKS = ("", "-", "–", "—", "na", "<na>", "nan", "none")  # what may fill the diagonal, in lower case
NAN_IN_LINGAM = (
    "LiNGAM marks a hidden confounder so, and a class of DAGs assumes that there is none. "
    "If it means no edge, write 0."
)

_TAIL, _ARROWHEAD, _CIRCLE = -1, 1, 2  # causal-learn's code, in which [i,j] is the mark at i
_ENDS = {_TAIL: "-", _ARROWHEAD: ">", _CIRCLE: "o"}
_FROM_PCALG = (0, _CIRCLE, _ARROWHEAD, _TAIL)  # for its 0 to 3, where [i,j] is the mark at j


class AmbiguousMatrix(NeedsOption):
    """A matrix does not tell which way its arrows point. Load it again with `format=`."""


def write(graph: MarkedGraph, convention: str) -> str:
    """CSV of 0 and 1 with names on both sides. `convention` is "adjacency" or "pcalg"."""
    names = list(cells.name_cells(graph.nodes).values())
    index = {node: i for i, node in enumerate(graph.nodes)}
    values = [bytearray(len(names)) for _ in names]
    for u, v in graph.directed:
        row, column = (v, u) if convention == "pcalg" else (u, v)
        values[index[row]][index[column]] = 1
    for u, v in graph.undirected:
        values[index[u]][index[v]] = values[index[v]][index[u]] = 1
    return cells.write_rows([["", *names], *([name, *row] for name, row in zip(names, values, strict=True))])


def from_labelled(
    values: Any,
    rows: Sequence[Node],
    columns: Sequence[Node],
    convention: str | None,
    threshold: float | None,
) -> MarkedGraph:
    """A matrix with names on both sides, of which one may be a mere numbering."""
    if len(rows) == len(columns):
        if (order := _row_order(rows, columns, str)) is not None:
            return from_array(values[order], columns, convention, threshold)
        if is_numbering(rows):
            return from_array(values, columns, convention, threshold)
        in_order = all(
            _letters(column) in (_letters(row), f"x{_letters(row)}")  # R rewrites odd column names
            for row, column in zip(rows, columns, strict=True)
        )
        if in_order or any(is_numbering(columns, prefix) for prefix in ("", "V", "X")):
            return from_array(values, rows, convention, threshold)
        if (order := _row_order(rows, columns, _stem)) is not None:
            return from_array(values[order], [rows[i] for i in order], convention, threshold)
    raise MecvizError(_mismatch(rows, columns))


def from_array(
    array: Any, names: Sequence[Node] | None, convention: str | None, threshold: float | None = None
) -> MarkedGraph:
    """Read the graph of anything that NumPy makes a square of numbers of.

    With no `names` the nodes are X1, X2, …, as causal-learn calls them. With no `convention` the matrix must
    tell it, and AmbiguousMatrix is raised if the arrows could point either way.
    """
    import numpy as np

    values = square(array)
    names = list(names or (f"X{i + 1}" for i in range(len(values))))
    if twice := [name for name, times in Counter(names).items() if times > 1]:
        raise MecvizError(f"The matrix has more than one row or column named {listed(map(excerpt, twice))}.")
    if "" in names:
        raise MecvizError(f"Column {names.index('') + 1} of the matrix has no name.")
    _check_finite(values, names)
    ends = _endpoint_marks(values, names, convention)
    weighted = ends is None and not np.isin(values, [0, 1]).all()
    if weighted:
        values = _pruned(values, threshold)
    joined = values != 0
    if joined.diagonal().any():
        name = names[int(joined.diagonal().argmax())]
        raise MecvizError(f"The matrix's diagonal is not 0 at {name}, which is a self-loop.")
    if ends is None:
        by_rows = (convention or _convention(values, names)) == "adjacency"
        ends = np.where(joined if by_rows else joined.T, np.int8(_TAIL), np.int8(_ARROWHEAD))
    builder = Builder(names)
    _add_edges(builder, names, joined, ends)
    return builder.finish(weighted=weighted, doubts=_doubts(values, names) if weighted else [])


def _add_edges(builder: Builder, names: list[Node], joined: Any, ends: Any) -> None:
    """Add each pair that is `joined` either way once, with the marks that `ends` has for it."""
    import numpy as np

    upper = np.triu(joined | joined.T)
    check_edge_count(int(upper.sum()))
    marks = {(a, b): mark_between(_ENDS[a], _ENDS[b]) for a in _ENDS for b in _ENDS}
    for i, name in enumerate(names):
        others = np.flatnonzero(upper[i])
        for j, a, b in zip(others.tolist(), ends[i, others].tolist(), ends[others, i].tolist(), strict=True):
            builder.edge(name, marks[a, b], names[j])


def has_causal_learn_marks(values: Any) -> bool:
    """Whether a square array holds causal-learn's marks, and cannot be a matrix of 0 and 1."""
    import numpy as np

    return _holds_only(values, list(_ENDS)) and bool(np.isin(values, [_TAIL, _CIRCLE]).any())


def square(array: Any) -> Any:
    """An array of numbers, with 0 for a blank diagonal. Raises MecvizError if it is no square of those."""
    import numpy as np

    try:
        values = np.asarray(array)
        if values.ndim == 2 and values.size and all(str(v).lower() in BLANKS for v in values.diagonal()):
            values = values.copy()
            np.fill_diagonal(values, 0)
        values = values if values.dtype.kind in "biuf" else values.astype(float)
    except (TypeError, ValueError):
        raise MecvizError(f"A matrix must hold numbers, in rows of one length. {NOT_RECOGNISED}") from None
    if values.ndim != 2 or values.shape[0] != values.shape[1]:
        raise MecvizError(f"This is no square matrix: its shape is {values.shape}.")
    check_node_count(len(values))
    return values


def _check_finite(values: Any, names: list[Node]) -> None:
    import numpy as np

    odd = np.argwhere(~np.isfinite(values))
    if not odd.size:
        return
    i, j = odd[0]
    place = f"Row {i + 1}, column {j + 1} of the matrix"
    if i != j and np.isnan(values[i, j]):
        raise MecvizError(f"{place}, between {listed([names[i], names[j]])}, is NaN. {NAN_IN_LINGAM}")
    raise MecvizError(f"{place} is no finite number.")


def _holds_only(values: Any, marks: list[int]) -> bool:
    """Whether all entries are of these, and each has one opposite it, as the two ends of an edge do."""
    import numpy as np

    return bool(((values != 0) == (values.T != 0)).all() and np.isin(values, [0, *marks]).all())


def _endpoint_marks(values: Any, names: list[Node], convention: str | None) -> Any:
    """The marks in causal-learn's code, or None for a matrix of 0/1 or weights."""
    import numpy as np

    if convention == "causal-learn":
        is_an_end = np.isin(values, list(_ENDS)) & (values.T != 0)
        odd = np.argwhere((values != 0) & ~is_an_end)
        if odd.size:
            i, j = odd[0]
            raise MecvizError(
                f"{values[i, j]:g} and {values[j, i]:g} between {names[i]} and {names[j]} are no "
                "causal-learn edge: each end must be -1 (tail), 1 (arrowhead) or 2 (circle)."
            )
        return values.astype(np.int8)
    # Unequal ends are marks whatever was asked for: read as entries, they would lose every arrow.
    unequal = (values != values.T).any()
    if _holds_only(values, [1, 2, 3]) and (unequal or (convention == "pcalg" and (values == 2).any())):
        return np.array(_FROM_PCALG, np.int8)[values.T.astype(np.int8)]
    if has_causal_learn_marks(values) and (unequal or convention is None):
        return values.astype(np.int8)
    return None


def _pruned(values: Any, threshold: float | None) -> Any:
    import numpy as np

    if threshold is not None:
        return np.where(abs(values) >= float(threshold), values, 0)
    off_diagonal = ~np.eye(len(values), dtype=bool)
    sizes = abs(values[(values != 0) & off_diagonal])
    if sizes.size:
        weights.check_pruned(len(values), sizes.size, float(sizes.min()), float(sizes.max()))
    return values


def _doubts(values: Any, names: list[Node]) -> list[str]:
    import numpy as np

    one_sided_twos = np.argwhere((values == 2) & (values.T == 0))
    if one_sided_twos.size and np.isin(values, [0, 1, 2]).all():
        i, j = one_sided_twos[0]
        return [
            f"The 2 between {names[i]} and {names[j]} was read as the weight of an arrow. If it marks an "
            "undirected edge, as in gadjid, write 1 on both sides of the diagonal."
        ]
    unequal = np.argwhere((values != 0) & (values.T != 0) & (values != values.T))
    if not unequal.size:
        return []
    i, j = unequal[0]
    return [
        f"{linked((names[i], names[j]), '–')} is undirected, as it has a weight each way "
        f"({values[i, j]:.3g} and {values[j, i]:.3g}). A threshold drops small weights."
    ]


def _convention(values: Any, names: list[Node]) -> str:
    import numpy as np

    if (values == values.T).all():
        return "adjacency"
    one_way = np.argwhere((values != 0) & (values.T == 0))
    if not one_way.size:
        i, j = np.argwhere(values != values.T)[0]
        cause = (
            f"The matrix has {values[i, j]:g} and {values[j, i]:g} between {names[i]} and {names[j]}, "
            "which may be edge marks of an unknown kind."
        )
        raise AmbiguousMatrix(
            f'{cause} With format="adjacency" the edge is undirected.',
            f"{cause} Read either way, the edge is undirected.",
        )
    row, column = (names[i] for i in one_way[0])
    forwards, backwards = arrow((row, column)), arrow((column, row))
    raise AmbiguousMatrix(
        f"A matrix does not tell which way its arrows point. The entry in row {row}, column {column} is "
        f'{forwards} with format="adjacency" (bnlearn, pgmpy, gCastle, NOTEARS), '
        f'but {backwards} with format="pcalg" (pcalg, LiNGAM).',
        f"Which way do the matrix's arrows point? Its entry in row {row}, column {column} is "
        f"{forwards} in bnlearn and pgmpy, but {backwards} in pcalg and LiNGAM.",
    )


def _row_order(rows: Sequence[Node], columns: Sequence[Node], key: Callable[[Node], str]) -> list[int] | None:
    """For each column, the one row of its name."""
    row_of = {key(name): i for i, name in enumerate(rows)}
    if len(row_of) == len(rows) and row_of.keys() == set(map(key, columns)):
        return [row_of[key(name)] for name in columns]
    return None


def _mismatch(rows: Sequence[Node], columns: Sequence[Node]) -> str:
    shape = (
        f"This is no square matrix: it has {counted(len(rows), 'row')} and {counted(len(columns), 'column')}."
    )
    causes = [shape] if len(rows) != len(columns) else []
    for side, names, other, others in [("row", rows, "column", columns), ("column", columns, "row", rows)]:
        matched = set(map(_stem, others))
        lone = [excerpt(name) for name in names if _stem(name) not in matched]
        if lone and not is_numbering(rows):
            causes.append(f"No {other} matches the {side}{'s' if lone[1:] else ''} {listed(lone, 5)}.")
    return " ".join([*causes, "Each node needs one row and one column, and nothing else may have either."])


def _stem(name: Node) -> str:
    """What a row's name shares with the column's name that R makes of it, with dots and a leading X."""
    return _letters(name).lstrip("x")


def _letters(name: Node) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", str(name)).casefold()))
