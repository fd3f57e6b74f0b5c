"""Rows from experiments: a column whose cell says which nodes were set in that row."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from mecviz.core.data.columns import Data, ExperimentRows
from mecviz.core.data.preparing import cells_as_text, starts_with_numbers, subset
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.text import counted, listed

_NOTHING_SET = {"", "none", "-", "obs", "observed", "observational", "baseline"}


def with_targets(data: Data, title: Node, table: Data, renamed: Mapping[str, Node]) -> Data:
    """Keep the rows that were only observed, and put all the rows beside them for learning.

    An estimate or a test that took in the rows of an experiment would be biased. The cells name columns of
    the `table`, which may since have been `renamed` or left out.
    """
    title, cells = data.title(title), cells_as_text(data, title)
    named = {cell: _titles_in(cell, title, table) for cell in dict.fromkeys(cells)}
    nodes = {
        cell: tuple(
            data.title(renamed.get(name, name)) for name in names if data.has(renamed.get(name, name))
        )
        for cell, names in named.items()
    }
    others = {other: column for other, column in data.columns.items() if other != title}
    # Where only a column that is left out was set, the row is neither an observation nor of any use.
    usable = [row for row, cell in enumerate(cells) if len(nodes[cell]) == len(named[cell])]
    rows = subset(replace(data, columns=others), usable)
    targets = [nodes[cells[row]] for row in usable]
    observed = subset(rows, [row for row, were_set in enumerate(targets) if not were_set])
    change = (
        f"By the column {title}, {counted(rows.rows - observed.rows, 'row')} came from experiments. "
        f"Learning uses them, and estimates and tests use the other {observed.rows:,}."
    )
    if unused := data.rows - rows.rows:
        change += f" Left out {counted(unused, 'row')} in which a column was set that is not used."
    experiments = ExperimentRows(str(title), rows, targets)
    return replace(observed, changes=(*data.changes, change), experiments=experiments)


def target_columns(table: Data) -> list[Node]:
    """Find the columns that could say which nodes were set."""
    found = []
    for title in table.columns:
        levels = () if starts_with_numbers(table, title) else table.written_levels(title)
        if not all(map(str.isdigit, levels)):  # codes may well be the titles of numbered columns too
            with suppress(MecvizError):  # a cell names something that is no column
                named = [_titles_in(level, title, table) for level in levels]
                found += [title] if any(named) else []
    return found


def _titles_in(cell: str, title: Node, table: Data) -> tuple[str, ...]:
    if cell and table.has(cell):
        return (cell,)
    if cell.lower() in _NOTHING_SET:
        return ()
    names = tuple(dict.fromkeys(filter(None, map(str.strip, cell.split(",")))))
    if unknown := [name for name in names if not table.has(name) or name == str(title)]:
        raise MecvizError(
            f"The column {title} should say which columns were set in each row, with commas between them, or "
            f"be empty. It has “{unknown[0]}”, and the columns are {listed(table.columns, 12)}."
        )
    return names
