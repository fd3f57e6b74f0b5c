"""`Plan`: experiments that are all chosen before any result is known."""

from mecviz.core.lab import plans, wording
from mecviz.core.marked import Node
from mecviz.document.document import Document
from mecviz.document.learned import wording as grounds
from mecviz.public.table import ResultTable, ShownAsTable
from mecviz.text import counted

EXPERIMENTS_SHOWN = 20
TARGETS_SHOWN = 12


class Plan(ShownAsTable):
    """Experiments that are fixed in advance.

    It comes from `MEC.plan`. It prints, and shows in a notebook, as a table of its experiments.
    """

    def __init__(
        self, document: Document, plan: plans.ExperimentPlan, spend: float | None, together: bool
    ) -> None:
        self._document, self._plan, self._asked = document, plan, (spend, together)

    @property
    def experiments(self) -> tuple[frozenset[Node], ...]:
        """The targets of each experiment."""
        return self._plan.experiments

    @property
    def cost(self) -> float:
        """The sum of the targets' costs, over all the experiments."""
        return self._plan.cost

    @property
    def bits(self) -> float:
        """The mean information gained, with all remaining DAGs equally likely."""
        return self._plan.bits

    @property
    def estimated(self) -> bool:
        """Whether `bits` comes from seeded draws, because the joint outcomes are too many to list."""
        return self._plan.estimated

    @property
    def sure(self) -> bool:
        """Whether it finds the DAG, whichever that is."""
        return self._plan.sure

    def __repr__(self) -> str:
        experiments, sure = counted(len(self.experiments), "experiment"), "sure" if self.sure else "not sure"
        return f"<Plan: {experiments}, cost {wording.amount(self.cost)}, {sure}>"

    def _table(self) -> ResultTable:
        return table_of(self, in_full=False)


def table_of(value: Plan, in_full: bool) -> ResultTable:
    """`in_full` names every target of every experiment, however many there are."""
    plan, cpdag = value._plan, value._document.known.cpdag
    shown = plan.experiments if in_full else plan.experiments[:EXPERIMENTS_SHOWN]
    most = len(cpdag.nodes) if in_full else TARGETS_SHOWN
    rows = [
        [wording.do(cpdag, targets, most), wording.amount(cost)]
        for targets, cost in zip(shown, plan.costs, strict=False)
    ]
    proviso = grounds.proviso(value._document, grounds.worked_out(value._document))
    verdict = wording.plan_verdict(value._document.known, plan, *value._asked, proviso)
    notes = wording.plan_limits(plan)
    if more := len(plan.experiments) - len(rows):
        notes.insert(0, f"The table leaves out {counted(more, 'experiment')}; .experiments has them all.")
    return ResultTable(*verdict, ("Experiment", "Cost"), rows, notes, word_columns=1)
