"""Measurements, as columns of numbers that are matched to nodes by name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from math import isnan

from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.statistics import regression
from mecviz.statistics.linear import Collinear
from mecviz.statistics.moments import Moments, moments
from mecviz.text import counted, listed


@dataclass(frozen=True, eq=False)
class Data:
    """A table that has been read. A column that cannot be used is refused only when it is needed."""

    name: str  # of the file, or ""
    rows: int
    columns: Mapping[Node, Sequence[float] | str]  # NaN is a missing value; text says why it is refused
    notes: tuple[str, ...] = ()  # what had to be assumed to read it

    def has(self, node: Node) -> bool:
        """Whether a column has this node's name."""
        return str(node) in map(str, self.columns)

    def column(self, node: Node) -> Sequence[float]:
        titles = [node] if node in self.columns else [key for key in self.columns if str(key) == str(node)]
        if len(titles) > 1:
            raise MecvizError(f"The data has several columns named {node}.")
        if not titles:
            raise MecvizError(f"The data has no column {node}. It has {listed(self.columns, 12) or 'none'}.")
        column = self.columns[titles[0]]
        if isinstance(column, str):
            raise MecvizError(column)
        return column

    def complete(self, nodes: Sequence[Node]) -> "Sample":
        """The rows that have a value for each of these nodes."""
        columns = {node: self.column(node) for node in nodes}
        gaps = tuple(node for node, column in columns.items() if any(map(isnan, column)))
        if not gaps:
            return Sample(columns, self.rows, 0, ())
        kept = [not any(map(isnan, row)) for row in zip(*(columns[node] for node in gaps), strict=True)]
        columns = {node: list(compress(column, kept)) for node, column in columns.items()}
        return Sample(columns, sum(kept), kept.count(False), gaps)


@dataclass(frozen=True, eq=False)
class Sample:
    """The complete rows of some columns."""

    columns: Mapping[Node, Sequence[float]]
    rows: int
    dropped: int
    gaps: tuple[Node, ...]  # the columns for whose missing values rows were dropped

    @property
    def note(self) -> str:
        """Which rows were dropped, or ""."""
        if not self.dropped:
            return ""
        total = counted(self.rows + self.dropped, "row")
        return f"Dropped {self.dropped:,} of {total} for a missing value in {listed(self.gaps, last='or')}."

    def moments(self) -> Moments:
        """Of the columns, in their order."""
        return moments(list(self.columns.values()))

    def slope(self, x: Node, y: Node, fixed: Sequence[Node]) -> regression.Slope:
        """Of y on x, with `fixed` held fixed."""
        nodes = [*fixed, x, y]
        if self.rows <= len(nodes):
            raise MecvizError(
                f"Too few rows: a fit to the columns {listed(nodes)} needs {len(nodes) + 1}, "
                f"and the data has {self.rows}. {self.note}".strip()
            )
        try:
            return regression.slope([self.columns[node] for node in nodes])
        except Collinear as fault:
            names = [nodes[i] for i in fault.columns]
            if len(names) == 1:
                raise MecvizError(f"The column {names[0]} is constant, so nothing can be fitted.") from None
            raise MecvizError(
                f"The columns {listed(names)} are collinear: one is a linear function of the rest."
            ) from None
