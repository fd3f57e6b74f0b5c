"""What a search is given: the rows, the experiments behind them, and the knowledge."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import log

from mecviz.graphs.basics import Arc, directed_cycle, members
from mecviz.pausing import Resumable

Report = Callable[[float], None]  # is told the share of the work that is done

_HIGHEST_PRICE = 1e12  # more than any edge gains, and far from overflow


class ImpossibleKnowledge(Exception):
    """No DAG obeys the knowledge. `arcs` are a cycle of required arcs, or one that is forbidden as well."""

    def __init__(self, arcs: list[Arc], cyclic: bool) -> None:
        self.arcs, self.cyclic = arcs, cyclic


@dataclass(frozen=True, eq=False)
class LearningProblem:
    """Columns of one length with finite values, and all else that bears on the DAG.

    The values in a column of `categories` are codes for its levels. `targets` has, for each row, the mask of
    the nodes that were set. Making a problem raises ImpossibleKnowledge if no DAG obeys its arcs.
    """

    columns: Sequence[Sequence[float]]
    categories: Collection[int] = ()
    targets: Sequence[int] | None = None
    required: Collection[Arc] = ()
    forbidden: Collection[Arc] = ()
    penalty: float = 1.0

    def __post_init__(self) -> None:
        if both := set(self.required).intersection(self.forbidden):
            raise ImpossibleKnowledge([min(both)], cyclic=False)
        if cycle := directed_cycle([set(members(parents)) for parents in self.required_parents]):
            raise ImpossibleKnowledge(list(zip(cycle, [*cycle[1:], cycle[0]], strict=True)), cyclic=True)

    @property
    def size(self) -> int:
        return len(self.columns)

    @property
    def rows(self) -> int:
        return len(self.columns[0])

    @property
    def categories_alone(self) -> bool:
        return all(v in self.categories for v in range(self.size))

    @property
    def parameter_price(self) -> float:
        """This is what the BIC takes off the log likelihood for each parameter."""
        return min(self.penalty * log(max(self.rows, 1)) / 2, _HIGHEST_PRICE)

    @property
    def log_edge_prior(self) -> float:
        """Each edge multiplies a DAG's weight by a factor, or else the many dense DAGs would win."""
        return log(min(1 / 2, 4 / self.size))

    @cached_property
    def required_parents(self) -> list[int]:
        return parent_masks(self.size, self.required)

    @cached_property
    def forbidden_parents(self) -> list[int]:
        return parent_masks(self.size, self.forbidden)

    @cached_property
    def experiments(self) -> frozenset[int]:
        """These are the distinct masks of nodes that were set together."""
        return frozenset(self.targets or ()) - {0}

    def allows(self, v: int, parents: int) -> bool:
        return not (parents & self.forbidden_parents[v] or self.required_parents[v] & ~parents)

    def rows_of(self, v: int) -> list[int]:
        """List the rows in which v was not set. Only they say how v follows its parents."""
        return [row for row, targets in enumerate(self.targets or [0] * self.rows) if not targets >> v & 1]

    def told_arcs(self, dag: Iterable[Arc]) -> list[Arc]:
        """List the arcs whose direction an experiment tells, since it sets just one of their ends."""
        return [(u, v) for u, v in dag if any(mask >> u & 1 != mask >> v & 1 for mask in self.experiments)]

    def in_rows(self, rows: Sequence[int]) -> Resumable["LearningProblem"]:
        """Make the same problem with these rows alone."""
        columns = []
        for column in self.columns:
            yield
            columns.append([column[row] for row in rows])
        targets = [self.targets[row] for row in rows] if self.targets else None
        return replace(self, columns=columns, targets=targets)


def parent_masks(size: int, arcs: Iterable[Arc]) -> list[int]:
    parents = [0] * size
    for u, v in arcs:
        parents[v] |= 1 << u
    return parents


def arcs_of(parents: Iterable[int]) -> list[Arc]:
    return sorted((u, v) for v, mask in enumerate(parents) for u in members(mask))


def varies(column: Sequence[float]) -> bool:
    return any(value != column[0] for value in column)


def part_of(report: Report, start: float, end: float) -> Report:
    """Make the report for a stage that takes the whole work from `start` to `end`."""
    return lambda share: report(min(start + share * (end - start), end))


def unreported(share: float) -> None:
    """Take a report where nobody is waiting for one."""
