"""The rows that are complete in some columns, and fits to them."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, product
from typing import NamedTuple
from unicodedata import normalize

from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.statistics import regression
from mecviz.statistics.linear import Collinear, solve, submatrix
from mecviz.statistics.moments import Moments, moments
from mecviz.text import counted, listed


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
        """The means and the scatter of the columns, in their order.

        Returns
        -------
        Moments

        Raises
        ------
        MecvizError
            If a column is a category of more than two levels.
        """
        return self.chosen.moments([self._as_number(node) for node in self.titles])

    def slope(self, x: Node, y: Node, fixed: Sequence[Node]) -> regression.Slope:
        """The least-squares slope of y on x.

        Parameters
        ----------
        x, y : node
            Numbers, or categories of two levels.
        fixed : sequence of nodes
            What is held fixed. A category becomes indicators.

        Returns
        -------
        Slope

        Raises
        ------
        MecvizError
            If the rows are too few, a column is constant or collinear, or x or y has too many levels.
        """
        terms = self._terms(fixed, [x, y])
        try:
            quick = regression.slope_from_moments(self.chosen.moments(terms))
            return quick or regression.slope([self.chosen.values(term) for term in terms])
        except Collinear as fault:
            raise _unfit([terms[i].title for i in fault.columns]) from None

    def residuals(self, node: Node, fixed: Sequence[Node]) -> list[float]:
        """What is left of a column when its mean, and its regression on others, are taken out.

        Parameters
        ----------
        node : node
            Numbers, or a category of two levels.
        fixed : sequence of nodes
            What is taken out. A category becomes indicators.

        Returns
        -------
        list of float
            One for each complete row.

        Raises
        ------
        MecvizError
            As `slope` does.
        """
        terms = self._terms(fixed, [node])
        _, means, scatter = self.chosen.moments(terms)
        try:
            weights = solve(submatrix(scatter, range(len(terms) - 1)), scatter[-1][:-1])
        except Collinear as fault:
            raise _unfit([terms[i].title for i in fault.columns]) from None
        left = [value - means[-1] for value in self.chosen.values(terms[-1])]
        for term, weight, mean in zip(terms, weights, means, strict=False):
            pairs = zip(left, self.chosen.values(term), strict=True)
            left = [rest - weight * (value - mean) for rest, value in pairs]
        return left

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
