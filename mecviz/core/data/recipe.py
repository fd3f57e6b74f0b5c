"""The choices that turn a table as it was read into the rows that are used."""

from typing import NamedTuple

from mecviz.core.data.columns import Data
from mecviz.core.data.preparing import as_categories, groupings, logarithms, one_group, retitled, without
from mecviz.core.data.targets import with_targets
from mecviz.core.marked import Node


class Recipe(NamedTuple):
    """Which rows and columns of a table to use, and how. It names columns as text and holds no data."""

    group: tuple[str, str] | None = None  # a column, and the level whose rows are kept
    left_out: frozenset[str] = frozenset()
    logged: frozenset[str] = frozenset()  # of these, the columns that have logarithms get them
    categories: frozenset[str] = frozenset()  # columns of numbers that are codes
    targets: str | None = None  # the column that says which nodes were set in each row
    renamed: tuple[tuple[str, Node], ...] = ()  # columns whose nodes have had another name since

    def rows(self, table: Data) -> Data:
        """Keep the rows of the group, with the columns as they were read."""
        return one_group(table, *self.group) if self.group else table

    def prepared(self, table: Data) -> Data:
        """Make all the choices. Raises MecvizError if the table lacks a column or a group that they need."""
        data = self.rows(table)
        data = without(data, _among(data, self.left_out - {self.targets}))
        data = as_categories(data, _among(data, self.categories))
        data = logarithms(data, [title for title in _among(data, self.logged) if has_logarithms(data, title)])
        data = retitled(data, self.new_titles(data))
        return with_targets(data, self.targets, table, dict(self.renamed)) if self.targets else data

    def new_titles(self, data: Data) -> dict[Node, Node]:
        """Give the node of each renamed column that the data has."""
        return {data.title(title): node for title, node in self.renamed if data.has(title)}

    def after_renaming(self, old: Node, new: Node, keeps_its_column: bool) -> "Recipe":
        """Follow a node to its new name."""
        title = next((title for title, node in self.renamed if node == old), str(old))
        others = tuple(pair for pair in self.renamed if pair[0] != title)
        return self._replace(renamed=(*others, (title, new)) if keeps_its_column and title != new else others)


def has_logarithms(data: Data, title: Node) -> bool:
    """Tell whether a column holds amounts above 0. The numbers of groups are no amounts."""
    if data.kind(title) != "numeric" or any(title == grouping.title for grouping in groupings(data)):
        return False
    return not any(value <= 0 for value in data.column(title))


def _among(data: Data, titles: frozenset[str]) -> list[Node]:
    return [title for title in data.columns if str(title) in titles]
