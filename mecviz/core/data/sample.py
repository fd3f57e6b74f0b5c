"""The rows that are complete in some columns, and fits to them."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, product
from math import isfinite
from typing import NamedTuple, TypeVar
from unicodedata import normalize

from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.pausing import checkpoint
from mecviz.statistics import categories, regression
from mecviz.statistics.linear import Collinear, solve, submatrix
from mecviz.statistics.moments import Moments, has_two_values, in_unit, moments, safe_unit
from mecviz.text import counted, listed

_SMALLEST = 1e-300  # of the ends of an interval; below it a float has lost its digits

Cell = TypeVar("Cell")


class Regressor(NamedTuple):
    """A column of a regression: a column of the data, or the indicator of one of its levels."""

    title: Node
    level: float | None = None


class Rows:
    """A choice of a table's rows. It keeps each sum that it has made, so a second fit passes over none."""

    def __init__(self, column: Callable[[Node], Sequence[float]], total: int, kept: bytes | None) -> None:
        self._column, self._kept = column, kept
        self.count = total if kept is None else kept.count(1)
        self.dropped = total - self.count
        self._means: dict[Regressor, float] = {}
        self._products: dict[tuple[Regressor, Regressor], float] = {}
        self._levels: dict[Node, list[float]] = {}
        self._two_valued: dict[Node, bool] = {}
        self._intervals: dict[tuple[Regressor, ...], regression.Interval] = {}

    def among(self, cells: Sequence[Cell]) -> Sequence[Cell]:
        """Pick these rows from a sequence that has an item for each row of the table."""
        return cells if self._kept is None else list(compress(cells, self._kept))

    def values(self, term: Regressor) -> Sequence[float]:
        """The term's value in each of these rows."""
        column = self._column(term.title)
        if self._kept is not None:
            column = array("d", compress(column, self._kept))
        return column if term.level is None else array("d", map(term.level.__eq__, column))

    def indicators(self, title: Node) -> list[Regressor]:
        """One for each level of a category that occurs in these rows, but the first."""
        if title not in self._levels:
            self._levels[title] = sorted(set(self.values(Regressor(title))))
        return [Regressor(title, level) for level in self._levels[title][1:]]

    def has_two_values(self, title: Node) -> bool:
        """Say whether a column holds just two values in these rows, such as 0 and 1."""
        if title not in self._two_valued:
            self._two_valued[title] = has_two_values(self.values(Regressor(title)))
        return self._two_valued[title]

    def interval(self, terms: tuple[Regressor, ...]) -> regression.Interval:
        """Give the 95% interval for the slope of the last term on the one before it."""
        if terms not in self._intervals:
            columns = [self.values(term) for term in terms]
            self._intervals[terms] = regression.checked_interval(columns, self.moments(terms))
            checkpoint(self)
        return self._intervals[terms]

    def moments(self, terms: Sequence[Regressor]) -> Moments:
        """Of these terms, in their order."""
        if not all(pair in self._products for pair in product(terms, terms)):
            sums = moments([self.values(term) for term in terms])
            self._means.update(zip(terms, sums.means, strict=True))
            entries = (entry for row in sums.scatter for entry in row)
            self._products.update(zip(product(terms, terms), entries, strict=True))
        scatter = [[self._products[a, b] for b in terms] for a in terms]
        return Moments(self.count, [self._means[term] for term in terms], scatter)


@dataclass(frozen=True, eq=False)
class Sample:
    """The complete rows of some columns, from `Data.complete`."""

    chosen: Rows
    titles: Mapping[Node, Node]  # of each node's column
    levels: Mapping[Node, tuple[str, ...]]  # of the nodes that are categories
    gaps: tuple[Node, ...]  # the columns for whose missing values rows were dropped

    @property
    def rows(self) -> int:
        """How many rows are complete."""
        return self.chosen.count

    @property
    def dropped(self) -> int:
        """How many are not."""
        return self.chosen.dropped

    @cached_property
    def columns(self) -> Mapping[Node, Sequence[float]]:
        """Each node's values. Those of a category are the positions of its levels."""
        return {node: self.chosen.values(Regressor(title)) for node, title in self.titles.items()}

    @property
    def note(self) -> str:
        """Which rows were dropped and how categories were coded, or ""."""
        return f"{self.dropped_note} {self.coding_note}".strip()

    @property
    def dropped_note(self) -> str:
        """Which rows were dropped, or ""."""
        if not self.dropped:
            return ""
        total = counted(self.rows + self.dropped, "row")
        return f"Dropped {self.dropped:,} of {total} for a missing value in {listed(self.gaps, last='or')}."

    @property
    def coding_note(self) -> str:
        """Which level of each category is 1, or that it has indicators; "" with no category."""
        return " ".join(_coding(node, levels) for node, levels in self.levels.items())

    def moments(self) -> Moments:
        """Give the moments of the columns, in their order. Raises MecvizError if one has over two levels."""
        return self.chosen.moments([self._as_number(node) for node in self.titles])

    def is_category(self, node: Node) -> bool:
        """Say whether a column has levels, or just two numbers, which are as good as levels."""
        return node in self.levels or self.chosen.has_two_values(self.titles[node])

    def slope(self, x: Node, y: Node, fixed: Sequence[Node]) -> "FittedSlope":
        """Fit the slope of y on x by least squares. A category that is held fixed becomes indicators.

        Raises MecvizError if the rows are too few, a column is constant or collinear, or x or y has more
        than two levels.
        """
        terms = self._terms(fixed, [x, y])
        try:
            quick = regression.slope_from_moments(self.chosen.moments(terms))
            plain = quick or regression.slope([self.chosen.values(term) for term in terms])
        except Collinear as fault:
            raise _unfit([terms[i].title for i in fault.columns]) from None
        return FittedSlope(self, x, y, tuple(fixed), tuple(terms), plain)

    def association(self, a: Node, b: Node, given: Sequence[Node]) -> categories.Association:
        """Test that a and b are independent given some columns, of whatever kind. Raises MecvizError."""
        has_many_levels = any(len(self.levels.get(node, ())) > 2 for node in (a, b))
        if not has_many_levels and sum(map(self.is_category, given)) <= 1:
            plain = self.slope(a, b, given).plain  # it is the same test, from sums that are kept
            if plain.p >= categories.DOUBTFUL or not (self.is_category(a) or self.is_category(b)):
                return categories.Association(plain.correlation, plain.p)
        try:
            if self.rows:
                first, second, *rest = map(self._variable, [a, b, *given])
                return categories.association(first, second, rest)
        except categories.Determined as fault:
            node = (a, b)[fault.side]
            if len(set(self.columns[node])) == 1:
                raise _unfit([node]) from None
            raise MecvizError(f"In these rows {node} follows exactly from {listed(given)}.") from None
        except categories.NoFreedom:
            pass
        raise MecvizError(
            f"Too few rows: {self.rows:,} cannot tell apart the levels of {listed([a, b, *given])}."
        )

    def is_approximate(self, a: Node, b: Node, given: Sequence[Node]) -> bool:
        """Say whether `association` must guess a curve, as it must for two categories given numbers."""
        return self.is_category(a) and self.is_category(b) and not all(map(self.is_category, given))

    def residuals(self, node: Node, fixed: Sequence[Node]) -> list[float]:
        """Take a column's mean, and its regression on others, out of it. Raises as `slope` does."""
        terms = self._terms(fixed, [node])
        _, means, scatter = self.chosen.moments(terms)
        if not all(isfinite(row[i]) for i, row in enumerate(scatter)):
            raise MecvizError(
                f"The numbers in {listed([node, *fixed])} are too large to square. Rescale them."
            )
        try:
            weights = solve(submatrix(scatter, range(len(terms) - 1)), scatter[-1][:-1])
        except Collinear as fault:
            raise _unfit([terms[i].title for i in fault.columns]) from None
        left = [value - means[-1] for value in self.chosen.values(terms[-1])]
        for term, weight, mean in zip(terms, weights, means, strict=False):
            pairs = zip(left, self.chosen.values(term), strict=True)
            left = [rest - weight * (value - mean) for rest, value in pairs]
        return left

    def _variable(self, node: Node) -> categories.Variable:
        column = self.columns[node]
        if self.is_category(node):
            return categories.Variable(column, is_category=True)
        return categories.Variable(in_unit(column, safe_unit(column)), is_category=False)

    def _terms(self, fixed: Sequence[Node], free: Sequence[Node]) -> list[Regressor]:
        last = [self._as_number(node) for node in free]
        terms: list[Regressor] = []
        for node in fixed:
            title = self.titles[node]
            terms += self.chosen.indicators(title) if node in self.levels else [Regressor(title)]
        terms += last
        if self.rows <= len(terms):
            raise MecvizError(
                f"Too few rows: a fit to the columns {listed([*fixed, *free])} needs {len(terms) + 1}, "
                f"and the data has {self.rows}. {self.note}".strip()
            )
        return terms

    def _as_number(self, node: Node) -> Regressor:
        levels = self.levels.get(node, ())
        if len(levels) > 2:
            raise MecvizError(
                f"The column {node} is a category with {len(levels)} levels: {listed(levels)}. It can be "
                "held fixed, but as a cause or an outcome it needs numbers, or just two levels."
            )
        return Regressor(self.titles[node])


@dataclass(frozen=True, eq=False)
class FittedSlope:
    """The slope of y on x in a sample. What takes a pass over the rows is worked out when it is read."""

    sample: Sample
    x: Node
    y: Node
    fixed: tuple[Node, ...]
    terms: tuple[Regressor, ...]
    plain: regression.Slope  # as if the noise were normal, and alike in all rows

    @property
    def value(self) -> float:
        """Raises MecvizError if the units of x and y are so far apart that a float cannot hold it."""
        ends = self.plain.interval
        if not all(map(isfinite, ends)) or max(map(abs, ends)) < _SMALLEST:
            raise MecvizError(
                f"The slope of {self.y} on {self.x} is beyond the range of a number. Rescale one of them."
            )
        return self.plain.value

    @property
    def correlation(self) -> float:
        """The partial one."""
        return self.plain.correlation

    @cached_property
    def p(self) -> float:
        """Against no link. Where x or y is a category, the t test would trust rare levels too far."""
        if self.sample.is_category(self.x) or self.sample.is_category(self.y):
            return self.sample.association(self.x, self.y, self.fixed).p
        return self.plain.p

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% interval, which `spread` says how to describe."""
        return self.sample.chosen.interval(self.terms).ends

    @property
    def spread(self) -> regression.Spread:
        return self.sample.chosen.interval(self.terms).spread


def _coding(node: Node, levels: tuple[str, ...]) -> str:
    if len(levels) == 2:
        return f"In {node}, “{levels[1]}” is 1 and “{levels[0]}” is 0."
    words = f"The {len(levels)} levels of {node} are held fixed by indicators."
    # Such levels may be slips of typing, or as different as the genotypes Aa and aa.
    first_spelling: dict[str, str] = {}
    for level in levels:
        other = first_spelling.setdefault(normalize("NFKC", level).casefold().rstrip(".,;"), level)
        if other != level:
            return f"{words} “{other}” and “{level}” count as different levels."
    return words


def _unfit(titles: list[Node]) -> MecvizError:
    names = list(dict.fromkeys(titles))
    if len(names) == 1:
        return MecvizError(f"The column {names[0]} is constant, so nothing can be fitted.")
    return MecvizError(f"The columns {listed(names)} are collinear: one is a linear function of the rest.")
