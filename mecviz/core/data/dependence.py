"""Signs that rows are not independent: repeated measurements of a subject, and series in time.

Dependence between rows fakes a link between two columns only if both have it, so it takes two to warn.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from heapq import nlargest
from itertools import accumulate, groupby, islice, pairwise
from math import comb, isnan, sqrt
from operator import ge, le, mul, ne
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mecviz.core.data.columns import Data, LazyColumns, Unusable
from mecviz.core.data.preparing import MOST_NUMBERED_GROUPS
from mecviz.core.marked import Node
from mecviz.pausing import checkpoint
from mecviz.statistics.moments import sum_of_products
from mecviz.statistics.tails import f_upper, t_two_sided
from mecviz.text import counted, isolated, listed

FALSE_ALARMS = 0.002  # the chance that independent rows fail one of the tests
HARMFUL = 1.2  # the factor in the variance of a correlation from which dependence is worth a warning
_MOST_ROWS = 2_000  # that are looked at
_MOST_COLUMNS = 30  # that are looked at among those in use, and again among the others
_FEWEST_ROWS = 20
_FEWEST_SUBJECTS = 10  # fewer are groups, which `pooling_note` names, unless the title says otherwise
_SHORTEST_BLOCK = 5  # rows on average, for runs of one value to be blocks of a sorted table
_STRETCH = 25  # rows, within which a column is close to a straight line in the one that sorts it
_TIME_TITLE = re.compile(
    r"(.*[ ._-])?"
    r"(t|time|timestamp|date(time)?|year|quarter|month|week|day|hour|minute|second|period|step)s?",
    re.IGNORECASE,
)
_CONSEQUENCE = "Chance can then pass for a link, and p-values and intervals are too sure."

Values = Sequence[float]


class Likeness(NamedTuple):
    """How alike a column is in rows that belong together."""

    correlation: float
    p: float


_warnings: WeakKeyDictionary[Data, dict[tuple[Node, ...], list[str]]] = WeakKeyDictionary()


def dependence_warnings(data: Data, used: Iterable[Node]) -> list[str]:
    """Give the sentences that say why the rows are not independent in these columns; mostly there are none.

    Nodes with no usable column are passed over. Of many columns, the first 30 are looked at.
    """
    titles = tuple(dict.fromkeys(data.title(node) for node in used if data.has(node)))
    found = _warnings.setdefault(data, {})
    if titles not in found:
        found[titles] = list(islice(_sentences(data, titles), 1))  # the first cause explains the later ones
    return list(found[titles])


def _sentences(data: Data, used: Sequence[Node]) -> Iterator[str]:
    measured = list(
        islice((t for t in used if _is_usable(data, t) and len(data.levels(t)) <= 2), _MOST_COLUMNS)
    )
    if len(measured) < 2 or data.rows < _FEWEST_ROWS:
        return
    in_use = set(used)
    others = list(islice((title for title in data.columns if title not in in_use), _MOST_COLUMNS))
    for title in (*others, *used[:_MOST_COLUMNS]):
        if subjects := _subjects(data, title, is_used=title in in_use):
            yield from _repeated(data, title, subjects, [other for other in measured if other != title])
    yield from _in_series(data, measured, used, others)


def _is_usable(data: Data, title: Node) -> bool:
    return not isinstance(data.columns[title], Unusable)


def _ranks(values: Values) -> list[float]:
    """Replace values by their ranks, less the mean rank, so that no outlier counts. A gap gets 0."""
    checkpoint()
    counts = Counter(value for value in values if not isnan(value))
    ordered, middle = sorted(counts), counts.total() / 2
    ends = accumulate(counts[value] for value in ordered)
    rank = {value: end - counts[value] / 2 - middle for value, end in zip(ordered, ends, strict=True)}
    return [rank.get(value, 0.0) for value in values]


def _most_alike(likenesses: dict[Node, Likeness]) -> tuple[list[Node], float]:
    """Find the columns that are alike beyond chance, and the product of the two highest correlations."""
    level = sqrt(FALSE_ALARMS / max(1, comb(len(likenesses), 2)))
    clear = {title: each.correlation for title, each in likenesses.items() if each.p < level}
    if len(clear) < 2:
        return [], 0.0
    titles = nlargest(len(clear), clear, key=clear.__getitem__)
    return titles, clear[titles[0]] * clear[titles[1]]


# Repeated measurements


def _subjects(data: Data, title: Node, is_used: bool) -> list[list[int]]:
    """Give the rows of each value, in the order of the values, if the column may name subjects."""
    top = data.columns.first_numbers(title) if isinstance(data.columns, LazyColumns) else ()
    if any(value % 1 > 0 for value in top):
        return []
    read, is_named_so = data.columns[title], data.kind(title) == "labels"
    words = read.words if isinstance(read, Unusable) else None
    if not (words or _is_usable(data, title)):
        return []
    column = words.codes if words else data.column(title)
    if any(value % 1 > 0 for value in column):
        return []
    rows: dict[float, list[int]] = {}
    for row, value in enumerate(column):
        if not isnan(value):
            rows.setdefault(value, []).append(row)
    if sum(len(own) > 1 for own in rows.values()) < (3 if is_named_so else _FEWEST_SUBJECTS):
        return []
    # A node with few values is a cause like any other, and whole numbers in no order are amounts.
    could_be_labels = len(rows) > MOST_NUMBERED_GROUPS and (data.levels(title) or _is_in_blocks(column))
    if is_used and not (is_named_so or could_be_labels):
        return []
    return [rows[value] for value in sorted(rows)]


def _repeated(data: Data, title: Node, subjects: list[list[int]], measured: list[Node]) -> Iterator[str]:
    most = _MOST_ROWS // _FEWEST_SUBJECTS
    recurring = [rows[:most] for rows in subjects if len(rows) > 1]
    totals = accumulate(map(len, recurring))
    chosen = [rows for rows, total in zip(recurring, totals, strict=True) if total <= _MOST_ROWS]
    is_label = data.kind(title) != "numeric"
    alike, product = _most_alike({t: _within_subjects(data.column(t), chosen, is_label) for t in measured})
    # Kish's design effect: a row shares its subject with this many others, on average.
    fellows = sum(len(rows) * (len(rows) - 1) for rows in subjects) / sum(map(len, subjects))
    if 1 + fellows * product > HARMFUL:
        yield (
            f"The rows are not independent: they repeat {counted(len(subjects), 'value')} of "
            f"{isolated(title)}, and rows that share one are alike in {listed(alike, 3)}. "
            f"{_CONSEQUENCE} Use one row for each {isolated(title)}, such as its mean."
        )


def _within_subjects(column: Values, subjects: list[list[int]], is_label: bool) -> Likeness:
    """Find the intraclass correlation, by an analysis of variance."""
    ranks = iter(_ranks([column[row] for rows in subjects for row in rows]))
    groups = [list(islice(ranks, len(rows))) for rows in subjects]
    sizes, means = list(map(len, groups)), [sum(group) / len(group) for group in groups]
    if len(groups) < 3:
        return Likeness(0.0, 1.0)
    freedom = sum(sizes) - len(groups)
    within = sum((x - mean) ** 2 for group, mean in zip(groups, means, strict=True) for x in group) / freedom
    steps: float = len(groups) - 1
    if is_label:
        between = sum(size * mean**2 for size, mean in zip(sizes, means, strict=True)) / steps
    else:
        # The numbers may be an amount such as age. Its effect is smooth, so it cancels between neighbours.
        neighbours = pairwise(zip(sizes, means, strict=True))
        between = sum((a - b) ** 2 / (1 / m + 1 / n) for (m, a), (n, b) in neighbours) / steps
        steps *= 2 / 3  # successive differences overlap (von Neumann, 1941)
    if between <= within:
        return Likeness(0.0, 1.0)
    correlation = (between - within) / (between + (sum(sizes) / len(sizes) - 1) * within)
    return Likeness(correlation, f_upper(between / within, steps, freedom) if within else 0.0)


# Series in time


def _in_series(data: Data, measured: list[Node], used: Sequence[Node], others: list[Node]) -> Iterator[str]:
    rows = min(data.rows, _MOST_ROWS)
    ranks = {title: _ranks(data.column(title)[:rows]) for title in measured}
    if not _autocorrelated(ranks):
        return
    # Independent rows look like a series once they are sorted. Time is no excuse, unless it is a node.
    sorters = [*used[:_MOST_COLUMNS], *(title for title in others if not _is_time(data, title))]
    keys = [data.column(title)[:rows] for title in sorters if _is_usable(data, title)]
    blocks, key = _sorting(keys, rows)
    key = None if key is None else _ranks(key)
    if alike := _autocorrelated({title: _unsorted(column, blocks, key) for title, column in ranks.items()}):
        yield (
            f"The rows are not independent: in {listed(alike, 3)}, each resembles the one before it, as in a "
            f"time series or repeated measurements. {_CONSEQUENCE} "
            "If the rows were only sorted, by a column that is not here, this does no harm."
        )


def _autocorrelated(columns: dict[Node, list[float]]) -> list[Node]:
    alike, product = _most_alike({title: _with_next_row(column) for title, column in columns.items()})
    return alike if 1 + product > HARMFUL * (1 - product) else []  # Bartlett's factor (1935)


def _with_next_row(centred: Values) -> Likeness:
    products = list(map(mul, centred, centred[1:]))
    total = sum(products)
    if total <= 0:
        return Likeness(0.0, 1.0)
    # Scaled by the products themselves, two rare events side by side count as one coincidence.
    z = total / sqrt(sum_of_products(products, products))
    return Likeness(total / sum_of_products(centred, centred), t_two_sided(z, len(products)) / 2)


def _is_time(data: Data, title: Node) -> bool:
    """Say whether a column is titled as time is, or numbers the rows in even steps."""
    if _TIME_TITLE.fullmatch(str(title)) or data.kind(title) in ("labels", "unusable"):
        return True
    steps = [b - a for a, b in pairwise(data.column(title)[:_MOST_ROWS])]
    return min(map(abs, steps)) > max(map(abs, steps)) / 2


def _is_in_blocks(values: Values) -> bool:
    """Say whether all the rows of each value lie together."""
    return 1 + sum(map(ne, values, values[1:])) == len(set(values))


def _sorting(keys: list[Values], rows: int) -> tuple[list[slice], Values | None]:
    """Find the blocks into which some columns sort the rows, and a column that is in order within each."""
    blocks = [slice(0, rows)]
    while True:
        for key in keys:
            checkpoint()
            if all(_is_in_blocks(key[block]) for block in blocks):
                sizes = [len(list(run)) for block in blocks for _, run in groupby(key[block])]
                if len(blocks) < len(sizes) <= rows / _SHORTEST_BLOCK:
                    blocks = [slice(*ends) for ends in pairwise([0, *accumulate(sizes)])]
                    break
        else:
            return blocks, next((key for key in keys if _is_in_order(key, blocks)), None)


def _is_in_order(key: Values, blocks: list[slice]) -> bool:
    parts = [[value for value in key[block] if not isnan(value)] for block in blocks]
    varies = any(len(set(part)) > 1 for part in parts)
    return varies and any(all(all(map(order, part, part[1:])) for part in parts) for order in (le, ge))


def _unsorted(column: list[float], blocks: list[slice], key: Values | None) -> list[float]:
    """Take out of a column each block's mean, and with a key a straight line in each stretch of a block."""
    left: list[float] = []
    for block in blocks:
        if key is None:
            left += _centred(column[block])
            continue
        for start in range(block.start, block.stop, _STRETCH):
            stretch = slice(start, min(start + _STRETCH, block.stop))
            ys, xs = _centred(column[stretch]), _centred(key[stretch])
            slope = sum_of_products(xs, ys) / (sum_of_products(xs, xs) or 1)
            left += [
                round(y - slope * x, 6) for x, y in zip(xs, ys, strict=True)
            ]  # no rounding error is a series
    return left


def _centred(values: Values) -> list[float]:
    mean = sum(values) / len(values)
    return [value - mean for value in values]
