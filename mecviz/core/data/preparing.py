"""What is done to measurements before a class is learned. Each operation gives new data."""

import re
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, islice
from math import isnan, log, nan
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mecviz.core.data.columns import Categories, Column, Data, LazyColumns, Unusable
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.pausing import checkpoint
from mecviz.text import counted, listed

MOST_NUMBERED_GROUPS = 20
MOST_CODES = 100
_LEAST_BLOCK = 10  # rows of a group, on average, before a run of one number suggests that tables were stacked
_GROUP_TITLE = re.compile(
    r"(condition|group|batch|site|cohort|arm|experiment|regime|environment)(.?id)?", re.I
)


class Grouping(NamedTuple):
    """A column that sorts the rows into groups."""

    title: Node
    sizes: dict[str, int]  # the rows of each level, in the order in which the levels first appear


_groupings: WeakKeyDictionary[Data, list[Grouping]] = WeakKeyDictionary()


def groupings(data: Data) -> list[Grouping]:
    """Find the columns that look like groups.

    These are the categories, and columns of a few whole numbers that have a title such as `batch` or come
    in blocks, one for each number. They come in the table's order, and each has at least two groups.

    >>> groupings(Data.of_numbers({"batch": [2, 2, 1], "y": [0.5, 0.1, 0.7]}))
    [Grouping(title='batch', sizes={'2': 2, '1': 1})]
    """
    if data not in _groupings:
        _groupings[data] = _find_groupings(data)
    return list(_groupings[data])


def groups_to_choose(data: Data) -> list[tuple[Node, str, int]]:
    """List each group's column, level and number of rows. The rows with an empty cell are one, named ""."""
    found = {title: dict(sizes) for title, sizes in groupings(data)}
    for title in data.columns:
        if not starts_with_numbers(data, title) and len(data.written_levels(title)) == 1:
            found[title] = dict(Counter(filter(None, cells_as_text(data, title))))
    for sizes in found.values():
        if blank := data.rows - sum(sizes.values()):
            sizes[""] = blank
    return [(title, *group) for title, sizes in found.items() if len(sizes) > 1 for group in sizes.items()]


def pooling_note(data: Data, used: Iterable[Node]) -> str:
    """Say which groups a fit of the `used` columns would pool, or give "". It tells their own apart."""
    apart = set(map(str, used))
    pooled = [*data.pooled, *(_in_words(each) for each in groupings(data) if str(each.title) not in apart)]
    if not pooled:
        return ""
    return f"The rows pool {listed(pooled, 3)}. Differences between groups can pass for dependence."


def one_group(data: Data, title: Node, level: str) -> Data:
    """Keep the rows of one level, as `groupings` writes it, and drop the column that picked them."""
    title, cells = data.title(title), cells_as_text(data, title)
    rows = [row for row, cell in enumerate(cells) if cell == level]
    if not rows:
        present = listed(filter(None, dict.fromkeys(cells)), 12) or "none"
        raise MecvizError(f"The column {title} has no group “{level}”. It has {present}.")
    group = subset(data, rows)
    columns = {other: _with_own_levels(column) for other, column in group.columns.items() if other != title}
    value = f"“{level}”" if level else "empty"
    change = f"Kept the {counted(group.rows, 'row')} of {data.rows:,} in which {title} is {value}."
    return replace(group, columns=columns, changes=(*data.changes, change))


def without(data: Data, titles: Iterable[Node]) -> Data:
    """Leave some columns out. `pooling_note` still names the groups of those."""
    gone = dict.fromkeys(map(data.title, titles))
    if not gone:
        return data
    columns = {title: column for title, column in data.columns.items() if title not in gone}
    pooled = (*data.pooled, *(_in_words(each) for each in groupings(data) if each.title in gone))
    return replace(data, columns=columns, changes=(*data.changes, f"Left out {listed(gone)}."), pooled=pooled)


def cells_as_text(data: Data, title: Node) -> list[str]:
    """Give a column's level, or its number, in each row. An empty cell is ""."""
    column = data.columns[data.title(title)]
    if isinstance(column, Unusable) and column.words:
        column = column.words
    values = column.codes if isinstance(column, Categories) else data.column(title)
    return ["" if isnan(value) else _level(column, value) for value in values]


def retitled(data: Data, changes: Mapping[Node, Node]) -> Data:
    """Put new titles on some columns, and drop any other that has one of those. No column is read for it."""
    if not changes:
        return data
    taken = set(map(str, changes.values()))
    titles = [title for title in data.columns if title in changes or str(title) not in taken]
    columns = LazyColumns([changes.get(title, title) for title in titles], lambda i: data.columns[titles[i]])
    return replace(
        data, columns=columns, logged=frozenset(changes.get(title, title) for title in data.logged)
    )


def as_categories(data: Data, titles: Iterable[Node]) -> Data:
    """Take the numbers in some columns as the codes of levels. Raises MecvizError if one has too many."""
    coded = {}
    for title in dict.fromkeys(map(data.title, titles)):
        checkpoint()
        if data.levels(title):
            continue
        codes = sorted({value for value in data.column(title) if not isnan(value)})
        if len(codes) > MOST_CODES:
            raise MecvizError(
                f"The column {title} has {len(codes):,} values, and a category can have {MOST_CODES}."
            )
        if len(codes) > 1:
            place = {code: float(i) for i, code in enumerate(codes)}
            levels = tuple(f"{code:.15g}" for code in codes)
            coded[title] = Categories(
                levels, array("d", (place.get(value, nan) for value in data.column(title)))
            )
    if not coded:
        return data
    change = f"Took the numbers in {listed(coded)} as categories."
    return replace(data, columns={**data.columns, **coded}, changes=(*data.changes, change))


def logarithms(data: Data, titles: Iterable[Node] | None = None) -> Data:
    """Take natural logarithms of some columns, by default the numeric ones, under the same titles.

    Raises MecvizError if one of them is absent, is no column of numbers, or has a value of 0 or below.
    """
    chosen = data.of_kind("numeric") if titles is None else list(dict.fromkeys(map(data.title, titles)))
    if not chosen:
        return data
    columns = dict(data.columns)
    for title in chosen:
        checkpoint()
        if data.levels(title):
            raise MecvizError(f"The column {title} is a category, so it has no logarithm.")
        values = data.column(title)
        try:
            columns[title] = array("d", map(log, values))
        except ValueError:
            bad = [value for value in values if value <= 0]
            raise MecvizError(
                f"A logarithm needs values above 0, but the column {title} is 0 or below in "
                f"{counted(len(bad), 'row')}, down to {min(bad):g}."
            ) from None
    changes = (*data.changes, f"Took logarithms of {listed(chosen)}.")
    return replace(data, columns=columns, changes=changes, logged=data.logged.union(chosen))


def subset(data: Data, rows: Sequence[int]) -> Data:
    """Keep the rows at these positions, such as a half-sample. Categories keep all their levels."""

    def picked(column: Column) -> Column:
        checkpoint()
        if isinstance(column, Unusable):
            words = column.words and picked(column.words)
            return replace(column, words=words) if isinstance(words, Categories) else column
        if isinstance(column, Categories):
            return Categories(column.levels, array("d", map(column.codes.__getitem__, rows)))
        return array("d", map(column.__getitem__, rows))

    return replace(data, rows=len(rows), columns={title: picked(c) for title, c in data.columns.items()})


def _in_words(grouping: Grouping) -> str:
    return f"{len(grouping.sizes)} groups of {grouping.title} ({listed(grouping.sizes, 4)})"


def _find_groupings(data: Data) -> list[Grouping]:
    found = []
    for title in data.columns:
        checkpoint()
        if _is_ruled_out_unread(data, title) or isinstance(column := data.columns[title], Unusable):
            continue
        if isinstance(column, Categories) or _numbers_groups(title, column, data.rows):
            counts = Counter(value for value in data.column(title) if not isnan(value))
            if len(counts) > 1:
                found.append(Grouping(title, {_level(column, value): n for value, n in counts.items()}))
    return found


def starts_with_numbers(data: Data, title: Node) -> bool:
    """Tell, where that takes no reading, that a column holds no words."""
    top = data.columns.first_numbers(title) if isinstance(data.columns, LazyColumns) else ()
    return len({value for value in top if not isnan(value)}) > 1


def _is_ruled_out_unread(data: Data, title: Node) -> bool:
    """Most columns of a large file show at their top that they are no groups, and need not be read."""
    top = data.columns.first_numbers(title) if isinstance(data.columns, LazyColumns) else ()
    return starts_with_numbers(data, title) and not _numbers_groups(title, top, data.rows)


def _numbers_groups(title: Node, column: Sequence[float], rows: int) -> bool:
    if _GROUP_TITLE.fullmatch(str(title)):
        values = list({value for value in column if not isnan(value)})
    else:
        values = [value for value, _ in islice(groupby(column), MOST_NUMBERED_GROUPS + 1)]
        if len(set(values)) < len(values) or rows < _LEAST_BLOCK * len(values):
            return False
    return len(values) <= MOST_NUMBERED_GROUPS and all(value % 1 == 0 for value in values)


def _level(column: Column, value: float) -> str:
    return column.levels[int(value)] if isinstance(column, Categories) else f"{value:.15g}"


def _with_own_levels(column: Column) -> Column:
    """A category without the levels that no row has any more, so long as two are left."""
    if not isinstance(column, Categories):
        return column
    present = sorted({code for code in column.codes if not isnan(code)})
    if len(present) < 2:
        return column
    recoded = {code: position for position, code in enumerate(present)}
    codes = array("d", (recoded.get(code, nan) for code in column.codes))
    return Categories(tuple(column.levels[int(code)] for code in present), codes)
