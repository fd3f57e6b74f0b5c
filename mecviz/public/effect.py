"""`Effect`: what the remaining DAGs say about the effect of one node on another."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Generic, TypeVar

from mecviz.core.data.columns import Data
from mecviz.core.data.dependence import dependence_warnings
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.core.questions import answers, estimates, question
from mecviz.core.questions.case import EffectCase
from mecviz.core.questions.intervals import interval_note
from mecviz.document.document import Document
from mecviz.document.learned import wording
from mecviz.document.learned.paragraph import paragraph
from mecviz.document.own_dag import own_dag
from mecviz.errors import MecvizError
from mecviz.public.arguments import Nodes
from mecviz.public.cautions import warn
from mecviz.public.table import ResultTable, ShownAsTable, printable
from mecviz.text import counted, short

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CASES_SHOWN = 12
_KEEPING_ARROWS = "To keep its arrows, load it with keep_arrows=True (--keep-arrows on the command line)."

Value = TypeVar("Value")  # `MEC`, which imports this file


class Case(Generic[Value]):
    """The remaining DAGs that give one effect. Those with no effect are one case.

    Cases come from `Effect.cases`.

    Attributes
    ----------
    count : int
        The number of its DAGs.
    estimate : float or None
        The least-squares slope of y on x, given `adjust`; 0.0 where there is no effect. None without data,
        and where `missing` is not empty.
    interval : (float, float) or None
        The 95% interval of `estimate`. It is robust (HC3) where y has two values or an unequal spread.
    """

    def __init__(
        self, case: EffectCase, estimate: question.Estimate | None, value_of: Callable[[KnownClass], Value]
    ) -> None:
        self._case, self._value_of = case, value_of
        self.count = case.count
        self.estimate = estimate.value if estimate else None
        self.interval = estimate.interval if estimate else None

    @property
    def arcs(self) -> tuple[Pair, ...]:
        """The further arrows (u, v) that pick it out. None follows from the knowledge and the others."""
        return self._case.arcs

    @property
    def mec(self) -> Value:
        """The `MEC` with those arrows added to the knowledge."""
        return self._value_of(self._case.known)

    @property
    def adjust(self) -> frozenset[Node] | None:
        """The set to adjust for, or None where there is no effect.

        It is the optimal set, whose estimate varies least. If that holds an unmeasured node, it is a valid
        set of measured nodes where there is one.
        """
        return None if self._case.adjust is None else frozenset(self._case.adjust)

    @property
    def minimal(self) -> frozenset[Node] | None:
        """A valid set of measured nodes with none to spare; None with no effect, or no such set.

        Where it is empty nothing needs adjusting for, and `adjust` only adds precision.
        """
        return None if self._case.minimal is None else frozenset(self._case.minimal)

    @property
    def missing(self) -> frozenset[Node]:
        """The unmeasured nodes of `adjust`. Unless it is empty, no measured set is valid."""
        return frozenset(self._case.missing)

    def __repr__(self) -> str:
        return printable(f"<Case of {counted(self.count, 'DAG')}: {answers.condition(self._case)}>")


class Effect(ShownAsTable, Generic[Value]):
    """What the remaining DAGs say about the effect of x on y.

    It comes from `MEC.effect`. It prints, and shows in a notebook, as a table of its 12 largest cases.

    Examples
    --------
    >>> print(mecviz.example("coffee").effect("coffee", "focus"))
    The data cannot say. coffee affects focus in 3 of the 8 DAGs.
    <BLANKLINE>
    If                                  Adjust for  DAGs  Share
    sleep → coffee                      no effect      5    62%
    coffee → stress and coffee → sleep  nothing        2    25%
    stress → coffee and coffee → sleep  stress         1    12%
    """

    def __init__(
        self,
        document: Document,
        asked: question.Question,
        data: Data | None,
        cautions: list[str],
        value_of: Callable[[KnownClass], Value],
    ) -> None:
        self._document, self._question, self._data = document, asked, data
        dependence = dependence_warnings(data, [asked.x, asked.y, *asked.known.cpdag.nodes]) if data else []
        warn(*dependence)
        self._cautions, self._value_of = [*cautions, *dependence], value_of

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
        """One case for each distinct effect, most DAGs first.

        Raises
        ------
        TooHard
            If they are too many to list within the budget.
        MecvizError
            If a column that an estimate needs cannot be used.
        """
        cases = self._question.cases()
        found = self._fit.estimates if self._fit else {}
        return tuple(Case(case, found.get(case), self._value_of) for case in cases)

    def valid_in(self, nodes: Nodes) -> int:
        """Count the remaining DAGs in which adjusting for a set of your own gives the true effect.

        It goes by the adjustment criterion (Shpitser, VanderWeele and Robins, 2010). In a DAG with no
        effect, a set is valid only if it d-separates x and y.

        Parameters
        ----------
        nodes : node, or list or set of nodes
            The set, which may be empty. Whether they are measured has no bearing on it.

        Returns
        -------
        int

        Raises
        ------
        MecvizError
            For an unknown node, or for x or y.
        TooHard
            If the cases are too many to list within the budget.

        Examples
        --------
        >>> effect = mecviz.example("coffee").effect("coffee", "focus")
        >>> effect.valid_in([]), effect.valid_in(["stress"]), effect.valid_in(["sleep"])
        (2, 1, 5)
        """
        return self._question.trial(nodes).valid

    def figure(self) -> "Figure":
        """Draw the forest plot of those of the table's cases that have an estimate.

        Returns
        -------
        matplotlib.figure.Figure

        Raises
        ------
        MecvizError
            If the effect was asked for without data, or no case has a measured set to adjust for.
        """
        from mecviz.figures.charts.forest import forest_plot

        if self._fit is None:
            raise MecvizError("A forest plot needs data: ask with effect(x, y, data=...).")
        cases = [case for case in self._shown if case in self._fit.estimates]
        if self._shown and not cases:
            raise MecvizError(f"There is no estimate to draw. {answers.no_measured_set(self._shown)}")
        return forest_plot(self._question, cases, self._fit, [*self._cautions, *self._notes()])

    def paragraph(self) -> str:
        """Write the answer as a paper needs it.

        Returns
        -------
        str
            Plain text on the rows, the columns, the knowledge, the method, the answer and its probability,
            the estimate and the assumptions. A learned class uses its own rows where no others were given.
        """
        data, asked = self._data or self._document.data, self._question
        fit, cautions = self._fit, list(self._cautions)
        if data and not self._data:
            cautions += dependence_warnings(data, self._document.graph.nodes)
            with suppress(MecvizError):  # as for a category of many levels, which has no one slope
                fit = asked.fit(data, asked.largest().cases)
        return paragraph(self._document, asked, data, fit, wording.worked_out(self._document, data), cautions)

    def __repr__(self) -> str:
        doubt = wording.doubt_for(self._document, self._data)
        return printable(
            f"<Effect: {wording.sentence(self._document, self._question, doubt).removesuffix('.')}>"
        )

    def _table(self) -> ResultTable:
        headings = ["If", "Adjust for", "DAGs", "Share", *(["Estimate", "95% interval"] if self._fit else [])]
        notes = self._notes()
        if self._own_case:
            notes.insert(0, f"{answers.OWN_DAG_NOTE} {_KEEPING_ARROWS}")
        rows = list(map(self._row, self._shown))
        answer = wording.answer(
            self._document, self._question, wording.worked_out(self._document, self._data)
        )
        return ResultTable(*answer, headings, rows, [*self._in_a_sentence(), *notes], cautions=self._cautions)

    def _in_a_sentence(self) -> list[str]:
        """Word the estimate with its unit, or say what the figures of several cases mean."""
        if not (self._fit and self._data and any(case.adjust is not None for case in self._fit.estimates)):
            return []
        if not self.identified:
            return [estimates.unit_sentence(self._question, self._data)]
        opening = wording.this_class(self._document) if self._document.is_learned else ""
        return [estimates.estimate_sentence(self._question, self._shown[0], self._fit, self._data, opening)]

    def _row(self, case: EffectCase) -> list[str]:
        condition = answers.condition(case)
        return [
            f"{condition} ({answers.OWN_DAG})" if case is self._own_case else condition,
            answers.advice(case, estimated=bool(self._fit)),
            short(case.count),
            answers.share(case.count, self._question.count),
            *(answers.figures(self._fit.estimates.get(case)) if self._fit else ()),
        ]

    def _notes(self) -> list[str]:
        notes, count = [], self._question.count
        if rest := count - sum(case.count for case in self._shown):
            notes.append(answers.the_rest(rest, count))
        notes.append(answers.no_measured_set(self._shown))
        notes.append(wording.origin(self._document))
        if self._fit and self._shown:
            rows = f"Least squares on {counted(self._fit.sample.rows, 'row')}. {self._fit.sample.note}"
            notes += [
                rows.strip(),
                interval_note(self._question, self._fit),
                estimates.CLASS_AS_GIVEN,
                answers.CAVEAT,
            ]
        if self._fit or self._document.learned:
            notes.append(estimates.ASSUMPTIONS)
        return list(filter(None, notes))

    @cached_property
    def _own_case(self) -> EffectCase | None:
        """That of the DAG that the user loaded, where there are other cases to tell it from."""
        dag = own_dag(self._document)
        return self._question.case_of(dag) if dag and not self.identified else None

    @cached_property
    def _shown(self) -> list[EffectCase]:
        return self._with_own_case(self._question.largest(CASES_SHOWN).cases)

    def _with_own_case(self, cases: tuple[EffectCase, ...]) -> list[EffectCase]:
        return [*cases, self._own_case] if self._own_case and self._own_case not in cases else list(cases)

    @cached_property
    def _fit(self) -> question.CaseEstimates | None:
        """Of all the cases within reach, so that the table and `cases` rest on the same rows."""
        if self._data is None:
            return None
        cases = self._with_own_case(self._question.largest().cases)
        fit = self._question.fit(self._data, cases)
        warn(fit.sample.dropped_note, answers.no_measured_set(cases))
        return fit
