"""Data frames of every library, lazy ones too, through narwhals.

narwhals is imported only for an object of a library that has frames, so the site does without it.
"""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from mecviz.core.cpdag import plain
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.objects.classes import described, is_of

if TYPE_CHECKING:
    import narwhals.stable.v2 as nw

_LIBRARIES = (
    *("pandas", "polars", "pyarrow", "narwhals", "modin", "cudf"),
    *("dask", "dask_expr", "duckdb", "_duckdb", "ibis", "pyspark", "sqlframe", "daft"),
)


class Frame(NamedTuple):
    """A data frame in memory."""

    titles: list[Node]  # pandas allows any value as a title, and the same one twice
    columns: "list[nw.Series[Any]]"
    labels: list[Node] | None  # of the rows: the index, which only pandas and its like have


def is_frame(source: Any) -> bool:
    """Whether `source` is a data frame of any library that narwhals knows."""
    if not any(is_of(source, library) for library in _LIBRARIES):
        return False
    import narwhals.stable.v2 as nw

    if _has_an_index(source) or is_of(source, "pyarrow", "Table", "RecordBatch"):
        return True  # narwhals would refuse titles that repeat, which is for `collect` to deal with
    return isinstance(nw.from_native(source, pass_through=True), nw.DataFrame | nw.LazyFrame)


def collect(source: Any) -> Frame:
    """Give a frame's titles, columns and row labels. A lazy frame is computed.

    Raises MecvizError if the frame's library fails to compute it.
    """
    try:
        return _collect(source)
    except Exception as error:  # each library has errors of its own, with no common base
        cause = str(error).strip().partition("\n")[0]
        raise MecvizError(f"Cannot read the {described(source)}: {cause}") from error


def values(column: "nw.Series[Any]") -> list[Any]:
    """A column as Python's values, with None for each library's null, NA and NaN."""
    return [
        None if is_null or (isinstance(value, float) and math.isnan(value)) else plain(value)
        for value, is_null in zip(column.to_list(), column.is_null().to_list(), strict=True)
    ]


def names_of_array(array: Any, side: Literal["index", "columns"]) -> list[Node]:
    """List the names that a NumPy array carries along one side, as gCastle's do, or give []."""
    if not is_of(array, "numpy", "ndarray") or array.ndim != 2:
        return []
    labels = getattr(array, side, None)
    names = [plain(name) for name in labels] if isinstance(labels, Iterable) else []
    is_unnamed = names == list(range(len(names)))
    return names if len(names) == array.shape[side == "columns"] and not is_unnamed else []


def _collect(source: Any) -> Frame:
    import narwhals.stable.v2 as nw

    if is_of(source, "pyarrow", "RecordBatch"):
        source = nw.from_arrow(source, backend="pyarrow")
    if not _has_an_index(source):
        frame = nw.from_native(source)
        frame = frame.collect() if isinstance(frame, nw.LazyFrame) else frame
        source = frame.to_native()
        if not _has_an_index(source):
            return Frame(list(frame.columns), [*map(frame.get_column, frame.columns)], None)
    numbered = source.set_axis([str(i) for i in range(len(source.columns))], axis="columns")
    columns = [*map(nw.from_native(numbered, eager_only=True).get_column, numbered.columns)]
    return Frame([plain(title) for title in source.columns], columns, [plain(row) for row in source.index])


def _has_an_index(source: Any) -> bool:
    return any(is_of(source, library, "DataFrame") for library in ("pandas", "modin", "cudf"))
