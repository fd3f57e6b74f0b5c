"""`Doubt`: how likely each answer is, over all the DAGs that obey the knowledge."""

from collections.abc import Callable
from functools import cached_property
from typing import Generic, TypeVar

from mecviz.core.learned.differences import differences_in_words
from mecviz.core.learned.doubt import HALVES, Uncertainty
from mecviz.core.marked import Node
from mecviz.document.document import Document
from mecviz.document.learned import wording
from mecviz.document.learned.learning import rival_document
from mecviz.public.table import ResultTable, ShownAsTable
from mecviz.text import counted, short

RIVALS_SHOWN = 10

Value = TypeVar("Value")  # `MEC`, which imports this file


class Doubt(ShownAsTable, Generic[Value]):
    """How sure the rows are, over all the DAGs that obey the knowledge.

    It comes from `MEC.doubt`. It prints, and shows in a notebook, as a table of the likeliest classes.

    A DAG weighs exp(its BIC) times min(1/2, 4 / columns) for each of its edges. Up to 15 columns, the
    weights of all DAGs are summed exactly, and 1,000 DAGs are drawn by them. Past that, `affects` and `arrow`
    give the share of 20 half-samples whose best DAG has the path or the arrow. That is a stability, and no
    probability.
    """

    def __init__(self, document: Document, doubt: Uncertainty, value_of: Callable[[Document], Value]) -> None:
        self._document, self._doubt, self._value_of = document, doubt, value_of

    def affects(self, x: Node, y: Node) -> float:
        """Give the probability of a directed path from x to y.

        Parameters
        ----------
        x, y : node
            The cause and the outcome.

        Returns
        -------
        float
            The share of the draws that have one. Its standard error is at most 0.016.

        Raises
        ------
        MecvizError
            If a node is unknown, or x is y.
        """
        return self._doubt.affects(x, y)

    def arrow(self, a: Node, b: Node) -> float:
        """Give the probability of the arrow a → b.

        Parameters
        ----------
        a, b : node
            Its tail and its head.

        Returns
        -------
        float
            The share of the draws that have it.

        Raises
        ------
        MecvizError
            If a node is unknown, or a is b.
        """
        return self._doubt.arrow(a, b)

    @cached_property
    def probability(self) -> float | None:
        """The exact probability of the value's own class; None past 15 columns.

        It is the probability of one of its DAGs, times the number of them that obey the knowledge.
        """
        return self._doubt.probability_of(self._document.known)

    @cached_property
    def rivals(self) -> tuple[tuple[float, Value], ...]:
        """Up to 20 of (probability, class with the knowledge), likeliest first; () past 15 columns.

        They are the likeliest of the classes that were drawn. The value's own class may be among them.
        """
        return tuple(
            (rival.probability, self._value_of(rival_document(self._document, self._doubt, rival).document))
            for rival in self._doubt.rivals()
        )

    def __repr__(self) -> str:
        return f"<Doubt: {self._table().verdict.removesuffix('.').lower()}>"

    def _table(self) -> ResultTable:
        learning = self._doubt.learning
        rows = counted(learning.sample.rows, "simulated row" if learning.data.simulated else "row")
        if self.probability is None:
            detail = (
                f"With so many columns, an answer has a stability among {HALVES} half-samples of the {rows}."
            )
            return ResultTable("No class has a probability.", detail, [], [])
        known, shown = self._document.known, self._doubt.rivals()[:RIVALS_SHOWN]
        return ResultTable(
            f"This class has a probability of {wording.in_percent(self.probability)}.",
            f"That is over all DAGs that obey the knowledge, given {rows}. An answer can be far surer.",
            ["Against this class", "DAGs", "Probability"],
            [
                [
                    differences_in_words(known, rival.known) or "this class",
                    short(rival.known.count()),
                    wording.in_percent(rival.probability),
                ]
                for rival in shown
            ],
            list(filter(None, [wording.misfit(self._document), wording.CLASS_PROBABILITY])),
            word_columns=1,
        )
