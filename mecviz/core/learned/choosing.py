"""Which columns and rows a search uses, and what the user must be told about them."""

import re
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from math import isnan

from mecviz.core.cpdag import in_fixed_order
from mecviz.core.data.columns import MOSTLY, Data, Unusable
from mecviz.core.data.dependence import dependence_warnings
from mecviz.core.data.preparing import pooling_note
from mecviz.core.data.sample import Sample
from mecviz.core.data.targets import target_columns
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.learning.search import check_size
from mecviz.text import listed

MOST_LEVELS = 20  # of a category that becomes a node unasked; each level costs parameters
_MOST_CODES = 10  # with more whole numbers in a row, a column is rather a count or a scale
_FEW_ROWS = 5  # for each column; with fewer, the BIC joins columns by chance
_LONG_SERIES = 20  # rows; a shorter column may rise or differ throughout by chance
_ROUNDING = 1e-14  # numbers that differ by less than this share of their size are one number, rounded
_SERIAL_TITLE = re.compile(r".*(id|no|nr|num|number|seqn|key|code)\.?", re.IGNORECASE)


class ChosenColumns:
    """The columns that can be searched, among those that were asked for or else all, and their complete rows.

    Making one raises MecvizError if there are too few or too many columns, or too few rows.
    """

    def __init__(self, data: Data, columns: Iterable[Node] | None) -> None:
        self._data = data = data.experiments.data if data.experiments else data
        titles = list(data.columns) if columns is None else checked_titles(data, columns)
        reasons = {title: _reason_to_leave_out(data, title, chosen=columns is not None) for title in titles}
        if columns is None:
            reasons |= dict.fromkeys(target_columns(data), "it seems to name the targets of experiments")
        self.left_out = {title: reason for title, reason in reasons.items() if reason}
        self.titles = tuple(title for title in titles if title not in self.left_out)
        if len(self.titles) < 2:
            raise MecvizError(
                f"Learning needs at least two columns of numbers or categories, not {len(self.titles)}. "
                f"{self.left_out_note}".strip()
            )
        check_size(len(self.titles))
        self.sample = data.complete(self.titles)
        if self.sample.rows < (fewest := _fewest_rows(self.sample)):
            raise MecvizError(
                f"Too few rows: learning from {len(self.titles)} columns needs {fewest}, "
                f"and the data has {self.sample.rows}. {self.sample.dropped_note}".strip()
            )

    @property
    def left_out_note(self) -> str:
        """Say which columns were left out and why, or give ""."""
        columns = [f"{title} ({reason})" for title, reason in self.left_out.items()]
        return f"Left out {listed(columns, 12)}." if columns else ""

    def cautions(self) -> list[str]:
        """Say what may make the class another than the user expects."""
        data, rows, size = self._data, self.sample.rows, len(self.titles)
        few = f"{rows} rows are few for {size} columns, so edges may be there, or missing, by chance."
        serial = [title for title in self.titles if _may_number_the_rows(title, data.column(title))]
        codes = [title for title in self.titles if looks_like_codes(data, title)]
        cautions = [
            self.left_out_note,
            f"{listed(serial)} may only number the rows. If so, choose the other columns." if serial else "",
            _codes_note(codes) if codes else "",
            pooling_note(data, self.titles),
            *dependence_warnings(data, self.titles),
            self.sample.dropped_note,
            few if rows < _FEW_ROWS * size else "",
        ]
        return list(filter(None, cautions))


def looks_like_codes(data: Data, title: Node) -> bool:
    """Tell a column of three to ten whole numbers that count up from 0 or 1, each of which recurs."""
    values = sorted(whole_numbers(data, title, _MOST_CODES))
    counts_up = len(values) > 2 and values[0] in (0, 1) and values[-1] - values[0] == len(values) - 1
    return counts_up and data.rows >= _FEW_ROWS * len(values)


def whole_numbers(data: Data, title: Node, most: int) -> set[float]:
    """Find the values of a column that holds just a few whole numbers. Any other column gives none."""
    values: set[float] = set()
    for value in data.column(title) if data.kind(title) == "numeric" else ():
        if not isnan(value):
            values.add(value)
            if value % 1 or len(values) > most:
                return set()
    return values


def check_halves(sample: Sample) -> None:
    """Raise MecvizError if half of the rows are too few to learn from."""
    if sample.rows // 2 < _fewest_rows(sample):
        raise MecvizError(
            f"Too few rows: half-samples of {len(sample.titles)} columns need {2 * _fewest_rows(sample)}, "
            f"and the data has {sample.rows}. {sample.dropped_note}".strip()
        )


def _codes_note(titles: list[Node]) -> str:
    verb, them = ("holds", "it as a category") if len(titles) == 1 else ("hold", "them as categories")
    return (
        f"{listed(titles)} {verb} just a few whole numbers, taken as amounts. If they are codes, mark {them}."
    )


def checked_titles(data: Data, columns: Iterable[Node]) -> list[Node]:
    """Find the data's own title for each of these. Raises MecvizError for anything else."""
    if isinstance(columns, str) or not isinstance(columns, Iterable):
        raise MecvizError(f"Expected the columns as a list of their titles, not {columns!r}.")
    titles = in_fixed_order(columns)
    if not all(isinstance(title, Hashable) for title in titles):
        raise MecvizError(f"Expected the columns as a list of their titles, not {columns!r}.")
    return list(dict.fromkeys(map(data.title, titles)))


def _reason_to_leave_out(data: Data, title: Node, chosen: bool) -> str:
    """Raises MecvizError for a column that is meant as numbers, and has something else in it."""
    kind = data.kind(title)
    if len(data.levels(title)) > MOST_LEVELS and not chosen:
        return f"a category of {len(data.levels(title)):,} levels"
    if kind == "labels" and not chosen:
        return "it labels the rows"
    if isinstance(unusable := data.columns[title], Unusable) and unusable.harmless and not chosen:
        return unusable.harmless
    try:
        column = data.column(title)
    except MecvizError as fault:
        raise MecvizError(f"{fault} Correct that, or leave the column out.") from None
    if all(map(isnan, column)):
        return "empty"
    if data.levels(title) and not chosen and sum(map(isnan, column)) > MOSTLY * data.rows:
        return "mostly empty"  # a column of remarks would cost nearly all the rows
    return "" if _varies(column) else "constant"


def _may_number_the_rows(title: Node, column: Sequence[float]) -> bool:
    """Tell whole numbers that rise in every row, or that all differ under a title such as `respno`."""
    if len(column) < _LONG_SERIES or not all(value % 1 == 0 for value in column):
        return False
    if _SERIAL_TITLE.fullmatch(str(title)):
        return len(set(column)) == len(column)
    return all(above < below for above, below in pairwise(column))


def _varies(column: Iterable[float]) -> bool:
    values = (value for value in column if not isnan(value))
    first = next(values, 0.0)
    return any(abs(value - first) > _ROUNDING * abs(first) for value in values)


def _fewest_rows(sample: Sample) -> int:
    """A category stands for a column for each of its levels but one."""
    return len(sample.titles) + sum(len(levels) - 2 for levels in sample.levels.values()) + 2
