"""Measurements from a data frame, a dict of columns or a NumPy array."""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from math import inf, isfinite, isinf, nan
from typing import Any

from mecviz.core.data.columns import SimulatedColumns, Unusable
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.measurements.header import made_up_titles
from mecviz.formats.measurements.sizes import MAX_VALUES, check_values
from mecviz.formats.measurements.table import RawColumn, RawTable
from mecviz.formats.measurements.values import Written, is_missing
from mecviz.formats.objects import frames
from mecviz.formats.objects.classes import is_of
from mecviz.formats.tables.numbers import Unreadable, numbers
from mecviz.text import counted, listed

_TRUTH_VALUES = {"true": 1.0, "false": 0.0}


def read_object(source: Any, nodes: Sequence[Node]) -> RawTable:
    """Split a frame, a dict or an array into copies of its columns.

    `nodes` are the titles of an array's columns. With none, those are X1, X2 and so on.
    """
    given = [(title, _sized(title, column)) for title, column in _titled_columns(source, nodes)]
    rows = len(given[0][1]) if given else 0
    check_values(rows, len(given))
    for title, column in given:
        if len(column) != rows:
            raise MecvizError(
                f"The column {title} has {counted(len(column), 'row')}, but {given[0][0]} has {rows:,}."
            )
    indexed = [(title, column.index) for title, column in given if hasattr(column, "iloc")]
    for title, index in indexed[1:]:  # pandas would pair the rows by label, and a list by place
        if not index.equals(indexed[0][1]):
            raise MecvizError(
                f"The columns {indexed[0][0]} and {title} have different indexes, so their rows may not "
                "belong together. Join them in one data frame."
            )
    columns = [_finite(title, _raw(column)) for title, column in given]
    titles = [title for title, _ in given]
    table = RawTable("", rows, titles, columns.__getitem__, _parse, lambda row: f"row {row + 1}")
    return table._replace(simulated=isinstance(source, SimulatedColumns))


def _titled_columns(source: Any, nodes: Sequence[Node]) -> list[tuple[Node, Any]]:
    if hasattr(source, "items"):  # a dict, or a frame of pandas, whose series go to narwhals one by one
        return list(source.items())
    if is_of(source, "numpy", "ndarray"):
        return _of_array(source, nodes)
    if frames.is_frame(source):
        frame = frames.collect(_within_reach(source))
        return [
            (title, series.to_native()) for title, series in zip(frame.titles, frame.columns, strict=True)
        ]
    if hasattr(source, "columns"):  # a table that narwhals does not know
        return [(title, source[title]) for title in source.columns]
    raise MecvizError(
        "The data must be a data frame, a dict of columns, a NumPy array or a CSV file, "
        f"not {type(source).__name__}."
    )


def _within_reach(source: Any) -> Any:
    """A lazy frame is computed only as far as it takes to pass the limit."""
    import narwhals.stable.v2 as nw

    if hasattr(source, "num_rows"):  # pyarrow's, which are not lazy, and whose titles may recur
        return source
    frame = nw.from_native(source)
    if not isinstance(frame, nw.LazyFrame):
        return source
    try:
        width = len(frame.collect_schema())
    except Exception:  # `frames.collect` meets the same fault, and reports it
        return source
    return frame.head(MAX_VALUES // max(width, 1) + 1).to_native()


def _of_array(table: Any, nodes: Sequence[Node]) -> list[tuple[Node, Any]]:
    if table.dtype.names and table.ndim == 1:
        return [(name, table[name]) for name in table.dtype.names]
    if table.ndim != 2:
        raise MecvizError(f"An array of data needs rows and columns, but this has the shape {table.shape}.")
    rows, width = table.shape
    if titles := frames.names_of_array(table, "columns"):
        return list(zip(titles, table.__array__().T, strict=True))
    if nodes and width != len(nodes):
        advice = "Transpose it." if rows == len(nodes) else "Pass a data frame or a dict to name its columns."
        raise MecvizError(
            f"The array has {counted(width, 'column')}, but it needs one for each of the "
            f"{counted(len(nodes), 'node')}, in their order: {listed(nodes)}. {advice}"
        )
    check_values(rows, width)
    columns = getattr(table, "A", table).T  # the columns of a numpy.matrix would stay matrices
    return list(zip(nodes or made_up_titles(width), columns, strict=True))


def _sized(title: Node, column: Any) -> Any:
    is_no_list = isinstance(column, str | bytes | Mapping | AbstractSet) or getattr(column, "ndim", 1) == 0
    if is_no_list or not isinstance(column, Iterable):
        raise MecvizError(f"The column {title} must be a list of numbers, not {type(column).__name__}.")
    return column if hasattr(column, "__len__") else list(column)


def _raw(column: Any) -> RawColumn:
    if is_of(column, "numpy", "ndarray"):
        if column.dtype.kind in "iuf" and column.ndim == 1 and not hasattr(column, "mask"):
            return array("d", column.astype(float, copy=False).tobytes())
        if column.dtype.kind in "mM":  # in nanoseconds, `tolist` would give whole numbers
            column = column.astype(f"{column.dtype.kind}8[us]")
        return _of_values(column.tolist())
    if _is_builtin(column):
        return _of_values(list(column))
    if is_of(column, "pandas", "Categorical", "CategoricalIndex"):
        return Written(list(column), order=list(column.categories) if column.ordered else ())
    if (levels := _ordered_levels_of_arrow(column)) is not None:
        return Written(column.to_pylist() if hasattr(column, "to_pylist") else list(column), order=levels)
    import narwhals.stable.v2 as nw

    series = nw.from_native(column, series_only=True, pass_through=True)
    if not isinstance(series, nw.Series):
        values = column.to_pylist() if hasattr(column, "to_pylist") else list(column)
        return Written(values, order=()) if hasattr(column, "dictionary") else _of_values(values)
    dtype = series.dtype
    if isinstance(dtype, nw.Enum):
        return Written(series.to_list(), order=dtype.categories)
    if dtype == nw.Categorical:
        return Written(series.to_list(), order=())
    if dtype.is_integer() or dtype.is_float():
        return _raw(series.to_numpy())
    return _of_values(series.to_list())


def _ordered_levels_of_arrow(column: Any) -> list[Any] | None:
    """List the levels of an ordered dictionary of pyarrow, which narwhals takes for an unordered one."""
    if is_of(getattr(column, "dtype", None), "pandas", "ArrowDtype"):
        column = column.array.__arrow_array__()
    if not (is_of(column, "pyarrow") and getattr(column.type, "ordered", False)):
        return None
    chunks = getattr(column, "chunks", [column])
    # A part of a file may lack some levels, so the fullest one tells the order.
    fullest_first = sorted((chunk.dictionary.to_pylist() for chunk in chunks), key=len, reverse=True)
    return list(dict.fromkeys(level for levels in fullest_first for level in levels))


def _of_values(values: list[Any]) -> RawColumn:
    if not (values and str(values[0]).lower() in _TRUTH_VALUES):
        try:
            return array("d", values)
        except (TypeError, ValueError, OverflowError):
            pass
    try:
        return Written(values)
    except TypeError:  # cells that hold lists or dicts
        return Written(map(str, values))


def _finite(title: Node, column: RawColumn) -> RawColumn:
    if isinstance(column, array) and not isfinite(sum(column)):
        rows = [column.index(value) for value in (inf, -inf) if value in column]
        if rows:
            return Unusable(f"The column {title} has an infinite value in row {min(rows) + 1}.")
    return column


def _parse(cells: Sequence[Any]) -> Sequence[float]:
    values = array("d")
    for index, cell in enumerate(cells):
        try:
            number = float(_TRUTH_VALUES.get(cell.lower(), cell) if isinstance(cell, str) else cell)
        except (TypeError, ValueError, OverflowError):
            if not is_missing(cell):
                return _parse_as_text(cells, index)
            number = nan
        if isinf(number):
            raise Unreadable(index, ", an infinite value")
        values.append(number)
    return values


def _parse_as_text(cells: Sequence[Any], unread: int) -> Sequence[float]:
    """Read cells such as 12% or $1,250, which the frame's library left as text."""
    filled = ["" if is_missing(cell) else cell for cell in cells]
    if not all(isinstance(cell, str) for cell in filled):
        raise Unreadable(unread)
    return numbers([cell.strip() for cell in filled], "", assume_point=True)


def _is_builtin(value: object) -> bool:
    """These need no narwhals, which the site lacks."""
    return isinstance(value, list | tuple | array) or type(value).__module__ == "builtins"
