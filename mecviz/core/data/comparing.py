"""A second table beside a first: reading it with the same levels, and telling whether its rows are new."""

from array import array
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from math import isnan, log, nan

from mecviz.core.data.columns import Categories, Column, Data, LazyColumns, Unusable
from mecviz.core.marked import Node
from mecviz.statistics.moments import in_unit, safe_unit
from mecviz.text import counted

_MOST_COLUMNS = 16  # that are compared; rows that agree in so many are the same rows
_CHANCE = 1e-6  # that new rows repeat as many of the old ones, below which they are not new
_FEWEST_IDENTICAL = 20  # rows of a few levels, before two tables cannot well be equal by chance


def coded_like(first: Data, second: Data, nodes: Iterable[Node]) -> Data:
    """Give the second table's columns the levels that they have in the first.

    A treatment that was set has one level, and is no category until it is seen beside the first table.
    """
    recoded = {}
    for node in _in_both(first, second, nodes):
        if (levels := first.levels(node)) and levels != second.levels(node):
            title = second.title(node)
            recoded[title] = _with_levels(second.columns[title], levels)
    if not recoded:
        return second
    titles = list(second.columns)
    columns = LazyColumns(titles, lambda i: recoded.get(titles[i], second.columns[titles[i]]))
    return replace(second, columns=columns)


def same_rows(before: Data, after: Data, nodes: Iterable[Node]) -> str:
    """Say that half or more of one table's rows are in the other too, in any order; or else give "".

    The rows are compared in the columns of these nodes, to seven digits. Rows of a few levels recur by
    chance, which is allowed for.
    """
    nodes = _in_both(before, after, nodes)[:_MOST_COLUMNS]
    after = coded_like(before, after, nodes)
    usable = [
        n for n in nodes if not any(isinstance(d.columns[d.title(n)], Unusable) for d in (before, after))
    ]
    if not (usable and before.rows and after.rows):
        return ""
    units = {
        node: safe_unit([x for x in islice(before.column(node), 100) if not isnan(x)]) for node in usable
    }
    old, new = (_rounded_rows(data, units) for data in (before, after))
    shared, fewer = (old & new).total(), min(before.rows, after.rows)
    # A new row repeats an old one about as often as the old ones repeat each other (Good, 1953).
    recurring = sum(times for times in (old if before.rows >= after.rows else new).values() if times > 1)
    chance = (recurring + 1) / (max(before.rows, after.rows) + 2)
    is_identical = old == new and (fewer >= _FEWEST_IDENTICAL or not recurring)
    if not is_identical and not (2 * shared >= fewer and _is_beyond_chance(shared, fewer, chance)):
        return ""
    which = "The rows" if shared == after.rows else f"{shared:,} of the {counted(after.rows, 'row')}"
    return (
        f"{which} after the experiment are the same as rows before it, so they cannot show what it did. "
        "Give only rows that were measured while the target was set."
    )


def _in_both(first: Data, second: Data, nodes: Iterable[Node]) -> list[Node]:
    return [node for node in dict.fromkeys(nodes) if first.has(node) and second.has(node)]


def _with_levels(column: Column, levels: tuple[str, ...]) -> Column:
    """Recode a column whose values are all among the levels. Any other stays as it is."""
    if isinstance(column, Unusable):
        recoded = column.words and _with_levels(column.words, levels)
        return recoded if isinstance(recoded, Categories) and recoded.levels == levels else column
    if isinstance(column, Categories):
        codes, names = column.codes, dict(enumerate(column.levels))
        name_of = {float(code): name for code, name in names.items()}
    elif levels == ("false", "true"):  # with one of the two, they are read as numbers
        codes, name_of = column, {0.0: "false", 1.0: "true"}
    else:
        codes, name_of = column, {value: f"{value:.15g}" for value in set(column)}
    present = {code for code in codes if not isnan(code)}
    if not all(name_of.get(code) in levels for code in present):
        return column
    position = {code: float(levels.index(name_of[code])) for code in present}
    return Categories(levels, array("d", (position.get(code, nan) for code in codes)))


def _rounded_rows(data: Data, units: dict[Node, float]) -> Counter[tuple[int, ...]]:
    """Count the rows by their bits in single precision, in which a gap equals a gap."""
    columns = (array("f", in_unit(data.column(node), unit)) for node, unit in units.items())
    return Counter(zip(*(array("I", column.tobytes()) for column in columns), strict=True))


def _is_beyond_chance(hits: int, tries: int, chance: float) -> bool:
    """Judge by Chernoff's bound on the binomial tail."""
    share = hits / tries
    if share <= chance:
        return False
    misses = (tries - hits) * log((1 - share) / (1 - chance)) if hits < tries else 0.0
    return hits * log(share / chance) + misses > -log(_CHANCE)
