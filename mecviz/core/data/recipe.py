"""The choices that turn a table as it was read into the rows that are used."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

from mecviz.core.data.columns import Data
from mecviz.core.data.preparing import groupings, logarithms, one_group, without
from mecviz.core.marked import Node


class Recipe(NamedTuple):
    """Which rows and columns of `source` to use, and on what scale."""

    source: Data
    group: tuple[Node, str] | None = None  # a column, and the level whose rows are kept
    left_out: frozenset[Node] = frozenset()
    logged: frozenset[Node] = frozenset()  # of these, the columns that have logarithms get them

    def rows(self) -> Data:
        """The rows of the group, with the columns as they were read."""
        return one_group(self.source, *self.group) if self.group else self.source

    def prepared(self) -> Data:
        """The data with all the choices made."""
        data = self.rows()
        data = without(data, [title for title in data.columns if title in self.left_out])
        logged = [title for title in data.columns if title in self.logged and has_logarithms(data, title)]
        return logarithms(data, logged)

    def remember(self, data: Data) -> None:
        """Note that it made this data, so that the choices can be taken up again."""
        if data is not self.source:
            _recipes[data] = self


_recipes: WeakKeyDictionary[Data, Recipe] = WeakKeyDictionary()


def recipe_of(data: Data) -> Recipe:
    """The one that made this data, or else the one that leaves it as it is."""
    return _recipes.get(data, Recipe(data))


def has_logarithms(data: Data, title: Node) -> bool:
    """Whether a column holds amounts above 0. The numbers of groups are no amounts."""
    if data.kind(title) != "numeric" or any(title == grouping.title for grouping in groupings(data)):
        return False
    return not any(value <= 0 for value in data.column(title))
