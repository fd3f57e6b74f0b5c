"""The one way in for measurements."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from mecviz.core.data.columns import Data, LazyColumns
from mecviz.core.marked import Node
from mecviz.formats.measurements.files.delimited import read_delimited
from mecviz.formats.measurements.files.opening import FileSource, open_file
from mecviz.formats.measurements.files.statistical import read_parquet, read_stata
from mecviz.formats.measurements.files.workbooks import read_workbook
from mecviz.formats.measurements.header import matched
from mecviz.formats.measurements.objects import read_object
from mecviz.formats.measurements.table import RawTable, to_data

_SIMULATED = "These rows say that they are simulated, so they give no finding."


def read_data(source: Any, nodes: Iterable[Node] = (), encoding: str | None = None) -> Data:
    r"""Read all the columns of a frame, a dict, an array, a path, CSV text or an upload, in their order.

    Titles are matched to the `nodes`, a file's header is the row that names them, and an array's columns are
    theirs, in order. With none, the header is told by its shape, and an array's are X1, X2 and so on. The
    data's `notes` say what had to be assumed.

    >>> data = read_data("dose;sick\n1,5;no\n2,5;yes\n")
    >>> list(data.column("dose")), data.levels("sick")
    ([1.5, 2.5], ('no', 'yes'))
    """
    nodes = list(nodes)
    names = set(map(str, nodes))
    if isinstance(source, Data):
        return _with_matched_titles(source, names)
    if not isinstance(source, FileSource):
        return to_data(read_object(source, nodes), names)
    data = to_data(_read_file(source, names, encoding), names)
    return replace(data, notes=(_SIMULATED, *data.notes)) if data.simulated else data


def _read_file(source: FileSource, names: set[str], encoding: str | None) -> RawTable:
    file = open_file(source)
    if isinstance(file, str) or file.kind == "text":
        return read_delimited(file, names, encoding)
    if file.kind == "workbook":
        return read_workbook(file, names)
    return read_stata(file) if file.kind == "stata" else read_parquet(file)


def _with_matched_titles(data: Data, names: set[str]) -> Data:
    old = list(data.columns)
    new = matched(old, names)
    return data if new == old else replace(data, columns=LazyColumns(new, lambda i: data.columns[old[i]]))
