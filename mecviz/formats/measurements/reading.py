"""The one way in for measurements."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from mecviz.core.data.columns import Data, LazyColumns
from mecviz.core.marked import Node
from mecviz.formats.measurements.delimited import read_delimited
from mecviz.formats.measurements.header import matched
from mecviz.formats.measurements.lines import TextSource
from mecviz.formats.measurements.objects import read_object
from mecviz.formats.measurements.table import to_data


def read_data(source: Any, nodes: Iterable[Node] = (), encoding: str | None = None) -> Data:
    r"""Read all the columns of a table of measurements, in their order.

    Parameters
    ----------
    source : data frame, dict of columns, numpy.ndarray, path, CSV text, Upload or Data
    nodes : iterable of nodes, optional
        Titles are matched to them, a file's header is the row that names them, and an array's columns are
        theirs, in order. With none, the header is told by its shape, and an array's are X1, X2 and so on.
    encoding : str, optional
        Of a file. By default it is told from the bytes.

    Returns
    -------
    Data
        Its `notes` say what had to be assumed.

    Raises
    ------
    MecvizError
        If the source is no table, is a covariance or correlation matrix, or is too large.

    Examples
    --------
    >>> data = read_data("dose;sick\n1,5;no\n2,5;yes\n")
    >>> list(data.column("dose")), data.levels("sick")
    ([1.5, 2.5], ('no', 'yes'))
    """
    nodes = list(nodes)
    names = set(map(str, nodes))
    if isinstance(source, Data):
        old = list(source.columns)
        new = matched(old, names)
        return (
            source
            if new == old
            else replace(source, columns=LazyColumns(new, lambda i: source.columns[old[i]]))
        )
    if isinstance(source, TextSource):
        return to_data(read_delimited(source, names, encoding), names)
    return to_data(read_object(source, nodes), names)
