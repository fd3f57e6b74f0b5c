"""The class that fits some rows best, among those that the knowledge allows."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import inf
from numbers import Real
from typing import NamedTuple, TypeVar

from mecviz.core.cpdag import Cpdag, Numbered
from mecviz.core.data.columns import Data
from mecviz.core.diagnosis import class_of
from mecviz.core.knowledge.constraints import Constraints
from mecviz.core.learned.choosing import ChosenColumns
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.graphs.basics import Arc, mask_of
from mecviz.learning.problem import ImpossibleKnowledge, LearningProblem
from mecviz.learning.search import MOST_EXACT, best_dag
from mecviz.pausing import Resumable, resumed
from mecviz.statistics.linear import Collinear
from mecviz.text import arrow, counted, listed

Result = TypeVar("Result")


class FoundClass(NamedTuple):
    cpdag: Cpdag
    dag: list[Arc]  # one of its members, which obeys the knowledge


class Learning:
    """The search for the class with the best BIC. Keep it: `result` goes on after a pause.

    Making one is quick, and raises MecvizError for data that cannot be searched.
    """

    def __init__(self, data: Data, columns: Iterable[Node] | None = None, penalty: float = 1.0) -> None:
        self.data, self.penalty = data, checked_penalty(penalty)
        self.chosen = ChosenColumns(data, columns)
        self.columns, self.sample = self.chosen.titles, self.chosen.sample
        self.graph = Numbered(self.columns, (), ())  # the nodes, with no edge yet
        self.greedy = len(self.columns) > MOST_EXACT
        self.progress = 0.0  # the share of the present search that is done
        self._paused: dict[Constraints, Resumable[list[Arc]]] = {}
        self._found: dict[Constraints, FoundClass] = {}

    def result(self, constraints: Constraints = Constraints()) -> FoundClass:  # noqa: B008
        """Search. Raises MecvizError if columns determine each other, or no DAG obeys the knowledge."""
        if constraints not in self._found:
            dag = resumed(
                self._paused,
                constraints,
                lambda: self.naming_faults(best_dag(self.problem(constraints), self._report)),
            )
            self._found[constraints], self.progress = FoundClass(self.class_of(dag), dag), 1.0
        return self._found[constraints]

    def class_of(self, dag: Iterable[Arc]) -> Cpdag:
        return class_of(Numbered(self.columns, list(map(self.graph.pair, dag)), []))

    def problem(self, constraints: Constraints) -> LearningProblem:
        """Put the rows and the knowledge in integers. Raises MecvizError if no DAG obeys the knowledge."""
        categories = [v for v, node in enumerate(self.columns) if node in self.sample.levels]
        columns = list(self.sample.columns.values())
        try:
            return LearningProblem(columns, categories, self._targets, *constraints, self.penalty)
        except ImpossibleKnowledge as fault:
            arrows = listed(arrow(self.graph.pair(arc)) for arc in fault.arcs)
            reason = f"{arrows} make a cycle" if fault.cyclic else f"{arrows} is both required and ruled out"
            raise MecvizError(f"No DAG obeys the knowledge: {reason}.") from None

    def naming_faults(self, work: Resumable[Result]) -> Resumable[Result]:
        """Run some work on a problem, and give the columns that it stumbles on their names."""
        try:
            return (yield from work)
        except Collinear as fault:
            raise _collinear(self.graph.names(fault.columns), self.sample.rows) from None

    @cached_property
    def _targets(self) -> list[int] | None:
        """Give, for each complete row, the mask of the nodes that were set."""
        if not self.data.experiments:
            return None
        index, targets = self.graph.index, self.sample.chosen.among(self.data.experiments.targets)
        masks = {nodes: mask_of(index[node] for node in nodes if node in index) for nodes in set(targets)}
        return [masks[nodes] for nodes in targets]

    def _report(self, share: float) -> None:
        self.progress = share


def checked_penalty(penalty: float) -> float:
    if not isinstance(penalty, Real) or not 0 < float(penalty) < inf:
        raise MecvizError(f"The penalty must be a number above 0, not {penalty!r}.")
    return float(penalty)


def _collinear(names: Sequence[Node], rows: int) -> MecvizError:
    where = f"in the {counted(rows, 'row')} that were used"
    if len(names) == 1:
        return MecvizError(f"The column {names[0]} is constant {where}. Leave it out.")
    return MecvizError(
        f"The columns {listed(names)} are collinear {where}: one is a linear function of the rest. "
        "Leave one of them out."
    )
