"""From the columns of any source to `Data`: the steps that files, frames and arrays share."""

from array import array
from collections.abc import Callable, Collection, Iterator, Sequence
from math import nan
from typing import NamedTuple, TypeAlias

from mecviz.core.data.columns import Column, Data, LazyColumns, Peek, Unusable
from mecviz.core.marked import Node
from mecviz.formats.measurements import matrices, summaries
from mecviz.formats.measurements.header import matched
from mecviz.formats.measurements.values import Parse, Place, Written, interpret
from mecviz.formats.tables.numbers import Unreadable
from mecviz.pausing import checkpoint

RawColumn: TypeAlias = "array[float] | Written | Unusable"


class RawTable(NamedTuple):
    """A source that has been split into columns."""

    name: str
    rows: int
    titles: Sequence[Node]
    raw: Callable[[int], RawColumn]  # the column at a position
    parse: Parse
    place: Place
    notes: Sequence[str] = ()
    peek: Peek | None = None
    simulated: bool = False
    sheet: str = ""
    other_sheets: tuple[str, ...] = ()


def to_data(table: RawTable, names: Collection[str]) -> Data:
    """Leave out summary rows, tell what each column holds, and match the titles to the nodes.

    The table's arrays become those of the data. A covariance or correlation matrix is refused.
    """
    if table.rows <= len(table.titles) + matrices.EXTRA:
        matrices.refuse_symmetric(table.name or "The data", list(_numeric(table)))
    rows, notes = table.rows, list(table.notes)
    while found := summaries.trailing(_numeric(table), rows):
        rows -= found
    if rows < table.rows:
        notes.append(_summary_note(table, rows))
    titles = matched(table.titles, names)
    columns = LazyColumns(titles, lambda i: _column(titles[i], table.raw(i), rows, table), table.peek)
    return Data(
        table.name,
        rows,
        columns,
        tuple(notes),
        simulated=table.simulated,
        sheet=table.sheet,
        other_sheets=table.other_sheets,
    )


def _column(title: Node, raw: RawColumn, rows: int, table: RawTable) -> Column:
    checkpoint()
    if isinstance(raw, Written):
        return interpret(title, raw.first(rows) if rows < table.rows else raw, table.parse, table.place)
    if isinstance(raw, array):
        del raw[rows:]
    return raw


def _numeric(table: RawTable) -> Iterator[Sequence[float]]:
    """The columns that are numbers but for a few last cells, such as the label of a total, which are NaN."""
    for raw in map(table.raw, range(len(table.titles))):
        if isinstance(raw, array):
            yield raw
        elif isinstance(raw, Written) and raw.order is None and (values := _tolerantly(raw, table.parse)):
            yield raw.spread(values)


def _tolerantly(written: Written, parse: Parse) -> Sequence[float]:
    cells = written.cells
    try:
        return parse(cells)
    except Unreadable as fault:
        if not fault.index or written.codes.index(fault.index) < len(written.codes) - summaries.MOST_ROWS:
            return ()
        return [*parse(cells[: fault.index]), *[nan] * (len(cells) - fault.index)]


def _summary_note(table: RawTable, first: int) -> str:
    if table.rows - first == 1:
        return f"The last row, {table.place(first)}, was left out: its numbers summarise the rows above."
    return (
        f"The last {table.rows - first} rows, from {table.place(first)}, were left out: "
        "their numbers summarise the rows above."
    )
