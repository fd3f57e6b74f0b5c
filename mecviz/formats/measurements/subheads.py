"""Rows between the header and the measurements: units, a survey's questions, or counts of levels."""

from collections.abc import Sequence

from mecviz.formats.measurements.values import is_missing
from mecviz.formats.tables.numbers import is_number

_MOST = 3
_ROWS_FOR_A_LEVEL = 4  # on average, for a column to pass for a category
_QUALTRICS_IDS = '{"ImportId"'

Rows = Sequence[Sequence[str]]


def find(rows: Rows) -> list[str]:
    """Say of each first row that is no measurement what it is, in words that go on from "Line 2"."""
    rows = [[cell.strip() for cell in row] for row in rows]
    for count, row in enumerate(rows[:_MOST], 1):
        if any(cell.startswith(_QUALTRICS_IDS) for cell in row):
            return ["is part of a survey's header, so it was left out"] * count
    count = 0
    while count < min(_MOST, len(rows)) and _is_wording(rows[count], rows[count + 1 :]):
        count += 1
    if count:
        return ["has no number, so it was left out as a row of units or labels"] * count
    if _counts_levels(rows[0], rows[1:]):
        return ["gives the number of levels of each column, so it was left out"]
    return []


def _is_wording(first: Sequence[str], rest: Rows) -> bool:
    """Tell a row such as `kg,mm`: it has no number, and words that its columns never have again."""
    words = {i: cell for i, cell in enumerate(first) if not is_missing(cell)}
    if len(first) < 2 or any(map(is_number, words.values())):
        return False
    if not words:
        return "-" in first  # for a quantity with no unit
    below = {i: [row[i] for row in rest if i < len(row) and not is_missing(row[i])] for i in words}
    over_numbers = [i for i in words if any(map(is_number, below[i]))]
    if any(words[i] in below[i] for i in over_numbers):  # as <LOD may recur
        return False
    if len(over_numbers) >= min(2, len(words)):
        return True
    over_levels = [i for i in words if 0 < _ROWS_FOR_A_LEVEL * len(set(below[i])) <= len(below[i])]
    return len({*over_numbers, *over_levels}) >= 2 and not any(words[i] in below[i] for i in words)


def _counts_levels(first: Sequence[str], rest: Rows) -> bool:
    """Tell a row such as `2,3` over columns of the codes 0 to 1 and 0 to 2, as some learners want it."""
    if len(first) < 2 or not rest or not all(cell.isdecimal() and len(cell) < 4 for cell in first):
        return False
    counts = [int(cell) for cell in first]
    if len(rest) < 2 * _ROWS_FOR_A_LEVEL * max(counts):
        return False
    return all(
        all(is_missing(cell) or cell in map(str, range(count)) for cell in set(column))
        for count, column in zip(counts, zip(*rest, strict=False), strict=False)
    )
