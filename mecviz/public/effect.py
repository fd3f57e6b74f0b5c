"""`Effect`: what the remaining DAGs say about the effect of one node on another."""

import warnings
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.core.questions import answers, question
from mecviz.errors import MecvizError
from mecviz.formats.measurements.reading import read_data
from mecviz.public.effect_table import Table
from mecviz.text import counted

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CASES_SHOWN = 12

Value = TypeVar("Value")  # `MEC`, which imports this file


class Case(Generic[Value]):
    """The `count` DAGs that give one effect. With data, `estimate` is its size and `interval` the 95% one."""

    def __init__(
        self, case: question.Case, estimate: question.Estimate | None, value_of: Callable[[KnownClass], Value]
    ) -> None:
        self._case, self._value_of = case, value_of
        self.count = case.count
        self.estimate = estimate.value if estimate else None
        self.interval = estimate.interval if estimate else None

    @property
    def arcs(self) -> tuple[Pair, ...]:
        """The further arrows that pick it out. None of them follows from the knowledge and the others."""
        return self._case.arcs

    @property
    def mec(self) -> Value:
        """The value with those arrows."""
        return self._value_of(self._case.known)

    @property
    def adjust(self) -> frozenset[Node] | None:
        """The optimal adjustment set, or None where there is no effect."""
        return None if self._case.adjust is None else frozenset(self._case.adjust)

    def __repr__(self) -> str:
        return f"<Case of {counted(self.count, 'DAG')}: {answers.condition(self._case)}>"


class Effect(Generic[Value]):
    """From `MEC.effect`. It prints, and shows in a notebook, as a table of its largest cases."""

    def __init__(self, asked: question.Question, data: Any, value_of: Callable[[KnownClass], Value]) -> None:
        self._question, self._value_of = asked, value_of
        self._data = None if data is None else read_data(data, asked.known.cpdag.nodes)
        if self._data is not None:
            for note in self._data.notes:
                warnings.warn(note, stacklevel=3)
            self._data.complete([asked.x, asked.y])  # a fault in these two need not wait for the cases

    @property
    def causes(self) -> int:
        """The number of remaining DAGs with a directed path from x to y."""
        return self._question.causes

    @property
    def identified(self) -> bool:
        """Whether all remaining DAGs give one effect, which may be none."""
        return self._question.identified

    @cached_property
    def cases(self) -> tuple[Case[Value], ...]:
        """One for each distinct effect, most DAGs first. Raises TooHard."""
        cases = self._question.cases()
        estimates = self._fit.estimates if self._fit else {}
        return tuple(Case(case, estimates.get(case), self._value_of) for case in cases)

    def figure(self) -> "Figure":
        """The forest plot of the largest cases, as a matplotlib figure. Raises MecvizError without data."""
        from mecviz.figures.charts.forest import forest_plot

        if self._fit is None:
            raise MecvizError("A forest plot needs data: ask with effect(x, y, data=...).")
        return forest_plot(self._question, self._table.cases, self._fit, self._table.notes)

    def __str__(self) -> str:
        return self._table.text()

    def __repr__(self) -> str:
        return f"<Effect: {answers.answer(self._question).detail.removesuffix('.')}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return self._table.html()

    @cached_property
    def _table(self) -> Table:
        return Table(self._question, self._question.largest(CASES_SHOWN), self._fit)

    @cached_property
    def _fit(self) -> question.Fit | None:
        """Of all the cases within reach, so that the table and `cases` rest on the same rows."""
        if self._data is None:
            return None
        fit = self._question.fit(self._data, self._question.largest().cases)
        if fit.sample.dropped:
            warnings.warn(fit.sample.note, stacklevel=5)
        return fit
