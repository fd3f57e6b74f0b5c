"""Measurements, as columns of numbers or of categories that are matched to nodes by name."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from math import isnan
from operator import eq
from typing import Any, Literal, NamedTuple

from mecviz.core.data.sample import Rows, Sample
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.text import listed

Kind = Literal["numeric", "two-level", "many-level", "labels", "unusable"]

_ID_TITLE = re.compile(
    r"(?i:(.*[ ._-])?id|index|#|no\.?|nr\.?|row|obs|subject|participant|patient|sample|unnamed: 0)"
    r"|.*[a-z]I[dD]"
)
MOSTLY = 0.75  # text that is missing in more of the rows than this is taken for remarks
_LONG_COUNT = 20  # a shorter column of 1, 2, 3, … may well be a dose


@dataclass(frozen=True, eq=False)
class Categories:
    """A column of two or more levels. Of two, the second counts as 1."""

    levels: tuple[str, ...]
    codes: Sequence[float]  # the position of each row's level, or NaN


@dataclass(frozen=True)
class Unusable:
    """A column that is refused if it is needed."""

    reason: str
    is_labels: bool = False  # text that names the rows
    harmless: str = ""  # what it holds, such as "constant", if that is no fault and learning may pass over it
    words: Categories | None = None  # its cells, where they have too few or too many levels for a category


class SimulatedColumns(dict[Node, list[float]]):
    """Columns that a world has made up. To the user it is a dict, and as data it is known to be simulated."""


Column = Sequence[float] | Categories | Unusable
Peek = Callable[[int], Sequence[float]]


class LazyColumns(Mapping[Node, Column]):
    """Columns in order, each made from its position when it is first asked for.

    A title that recurs is unusable. `peek` may give a column's first numbers for less than `make` takes.
    """

    def __init__(
        self, titles: Sequence[Node], make: Callable[[int], Column], peek: Peek | None = None
    ) -> None:
        self._positions = {title: i for i, title in enumerate(titles)}
        self._make, self._peek = make, peek
        self._made: dict[Node, Column] = {
            title: Unusable(f"The data has several columns named {title}.")
            for title, times in Counter(titles).items()
            if times > 1
        }

    def first_numbers(self, title: Node) -> Sequence[float]:
        """The top of a column that has not been made and starts with numbers, or ()."""
        return self._peek(self._positions[title]) if self._peek and title not in self._made else ()

    def __getitem__(self, title: Node) -> Column:
        if title not in self._made:
            self._made[title] = self._make(self._positions[title])
        return self._made[title]

    def __contains__(self, title: object) -> bool:
        return title in self._positions

    def __iter__(self) -> Iterator[Node]:
        return iter(self._positions)

    def __len__(self) -> int:
        return len(self._positions)

    def __reduce__(self) -> tuple[type, tuple[object]]:
        return dict, (dict(self),)


class ExperimentRows(NamedTuple):
    """A table in which some rows come from experiments."""

    column: str  # that said so
    data: "Data"  # all the rows, observed or not
    targets: Sequence[tuple[Node, ...]]  # for each of them, the nodes that were set


@dataclass(frozen=True, eq=False)
class Data:
    """A table that has been read, and never changes. A bad column is refused only when it is needed."""

    name: str  # of the file, or ""
    rows: int
    columns: Mapping[Node, Column]  # in the table's order; NaN is a missing value
    notes: tuple[str, ...] = ()  # what had to be assumed to read it
    changes: tuple[str, ...] = ()  # a sentence for each thing that `preparing` has done to it
    pooled: tuple[str, ...] = ()  # the groups of each column that was left out, in words
    simulated: bool = False  # the rows were made up by mecviz, so they give no finding
    sheet: str = ""  # the one that was read, where a workbook has several tables
    other_sheets: tuple[str, ...] = ()  # those that hold the other tables
    logged: frozenset[Node] = frozenset()  # the titles of the columns that hold logarithms
    experiments: ExperimentRows | None = None  # then `columns` has just the rows that were observed

    @classmethod
    def of_numbers(
        cls, columns: Mapping[Node, Sequence[float]], name: str = "", simulated: bool = True
    ) -> "Data":
        """Wrap columns that a world has simulated. They need no reading, and are not copied.

        They must be finite numbers, all of one length. Measured rows come through `read_data`.
        """
        return cls(name, len(next(iter(columns.values()), ())), dict(columns), simulated=simulated)

    def has(self, node: Node) -> bool:
        """Whether a column has this node's name, usable or not."""
        return node in self.columns or str(node) in self._titles

    def title(self, node: Node) -> Node:
        """The key of this node's column, which may be "1" for the node 1. Raises MecvizError."""
        titles = [node] if node in self.columns else self._titles.get(str(node), [])
        if len(titles) > 1:
            raise MecvizError(f"The data has several columns named {node}.")
        if not titles:
            raise MecvizError(f"The data has no column {node}. It has {listed(self.columns, 12) or 'none'}.")
        return titles[0]

    def column(self, node: Node) -> Sequence[float]:
        """The node's numbers, or the positions of its levels. Raises MecvizError if it has neither."""
        return _values(self.columns, self.title(node))

    def levels(self, node: Node) -> tuple[str, ...]:
        """Those of a category, in order; () for any other column."""
        column = self.columns[self.title(node)]
        return column.levels if isinstance(column, Categories) else ()

    def written_levels(self, node: Node) -> tuple[str, ...]:
        """List the different words in a column, even if they are too few or too many for a category."""
        column = self.columns[self.title(node)]
        words = column.words if isinstance(column, Unusable) else column
        return words.levels if isinstance(words, Categories) else ()

    def is_logged(self, node: Node) -> bool:
        return self.title(node) in self.logged

    def kind(self, node: Node) -> Kind:
        """Tell what a column holds. "labels" name or number the rows; as numbers they can still be used."""
        title = self.title(node)
        if title not in self._kinds:
            self._kinds[title] = _kind(title, self.columns[title])
        return self._kinds[title]

    def of_kind(self, *kinds: Kind) -> list[Node]:
        """The titles of the columns of these kinds, in the table's order."""
        return [title for title in self.columns if self.kind(title) in kinds]

    def complete(self, nodes: Sequence[Node]) -> Sample:
        """Pick the rows that have a value for each of these nodes. Raises MecvizError for a bad column.

        The sample shares its sums with every other sample of the same rows.
        """
        gaps = tuple(node for node in dict.fromkeys(nodes) if self._has_gaps(node))
        key = frozenset(map(self.title, gaps))
        if key not in self._rows:
            kept = self._filled(gaps) if gaps else None
            self._rows[key] = Rows(partial(_values, self.columns), self.rows, kept)
        levels = {node: self.levels(node) for node in nodes if self.levels(node)}
        return Sample(self._rows[key], {node: self.title(node) for node in nodes}, levels, gaps)

    def _has_gaps(self, node: Node) -> bool:
        if node not in self._gaps:
            self._gaps[node] = isnan(sum(self.column(node)))
        return self._gaps[node]

    def _filled(self, nodes: Sequence[Node]) -> bytes:
        """1 for each row that has all these values. Only NaN differs from itself."""
        present = [map(eq, column, column) for column in map(self.column, nodes)]
        return bytes(map(all, zip(*present, strict=True)))

    @cached_property
    def memo(self) -> dict[object, Any]:
        """Long results that others have worked out from these rows. They last as long as the rows do."""
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "memo"}

    @cached_property
    def _gaps(self) -> dict[Node, bool]:
        return {}

    @cached_property
    def _rows(self) -> dict[frozenset[Node], Rows]:
        """By the columns whose gaps they avoid."""
        return {}

    @cached_property
    def _titles(self) -> dict[str, list[Node]]:
        titles: dict[str, list[Node]] = {}
        for title in self.columns:
            titles.setdefault(str(title), []).append(title)
        return titles

    @cached_property
    def _kinds(self) -> dict[Node, Kind]:
        return {}


def _values(columns: Mapping[Node, Column], title: Node) -> Sequence[float]:
    column = columns[title]
    if isinstance(column, Unusable):
        raise MecvizError(column.reason)
    return column.codes if isinstance(column, Categories) else column


def _kind(title: Node, column: Column) -> Kind:
    if isinstance(column, Unusable):
        return "labels" if column.is_labels else "unusable"
    if isinstance(column, Categories):
        return "two-level" if len(column.levels) == 2 else "many-level"
    if _ID_TITLE.fullmatch(str(title)):
        # Whole numbers; but with few values, a column such as `patient` tells cases from controls.
        return "labels" if all(value % 1 == 0 for value in column) and len(set(column)) > 2 else "numeric"
    if len(column) >= _LONG_COUNT and column[0] in (0, 1):
        counts_rows = all(value == number for number, value in enumerate(column, int(column[0])))
        return "labels" if counts_rows else "numeric"
    return "numeric"
