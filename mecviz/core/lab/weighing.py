"""Rows from before and after an experiment on one node, and how likely they make each of its outcomes."""

from collections.abc import Sequence
from functools import cached_property
from math import exp, fsum, isfinite, log
from typing import NamedTuple

from mecviz.core.data.columns import Data
from mecviz.core.data.sample import Sample
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import outcomes_of
from mecviz.core.lab.results import outcome_step
from mecviz.core.marked import Node
from mecviz.core.steps import Origin
from mecviz.errors import MecvizError
from mecviz.graphs.essential import directed_by
from mecviz.pausing import checkpoint
from mecviz.statistics.evidence import LocalScores, chance_of_change, scaled
from mecviz.statistics.linear import Collinear
from mecviz.statistics.moments import Moments, pooled
from mecviz.text import counted, isolated, listed

MISFIT_LEVEL = 0.001  # for all the nodes together

Parents = frozenset[Node]


class Misfit(NamedTuple):
    """A node that was not set, and yet follows its parents differently after the experiment."""

    node: Node
    p: float  # on its own


class Experiment:
    """An experiment on one node, with the rows from before it. Keep it to weigh again as rows come in.

    Parameters
    ----------
    known : KnownClass
    node : node
    before : Data
        Rows in which nothing was set. Like those after, they need the node, its compelled parents and its
        undirected neighbours. Other columns serve the check for misfits.

    Attributes
    ----------
    outcomes : dict of frozenset to int
        Each set of parents that the node can have, with its number of DAGs.

    Raises
    ------
    MecvizError
        If no DAG is left, or the rows will not do.
    TooHard
        If the outcomes are too many to list.
    """

    def __init__(self, known: KnownClass, node: Node, before: Data) -> None:
        cpdag = known.cpdag
        v = cpdag.vertex(node)
        self.known, self.node, self._before = known, cpdag.nodes[v], before
        self.outcomes = outcomes_of(known, v)
        self._columns = (self.node, *cpdag.names(cpdag.parents[v] | cpdag.neighbours[v]))
        self._sample = _complete(before, self._columns, "before")
        if self._sample.rows < 2:
            rows = counted(self._sample.rows, "complete row")
            raise MecvizError(f"There must be at least 2 rows from before the experiment; it has {rows}.")
        self._moments = _moments(self._sample, "before")
        for i, column in enumerate(self._columns):
            if not self._moments.scatter[i][i]:
                raise MecvizError(
                    f"The column {column} is constant before the experiment, so it has no scale."
                )
        place = {column: i for i, column in enumerate(self._columns)}
        self._places = [sorted(place[parent] for parent in parents) for parents in self.outcomes]
        self._scores_before = self._scores(self._moments)
        self._dags: dict[Parents, list[set[int]]] = {}

    def weigh(self, after: Data) -> "Posterior":
        """Weigh all the rows so far in which the node was set. The rows from before are not read again.

        Every other node follows its parents in all the rows, and the target only in those before. A whole
        DAG's score on all the rows is the same throughout the class, so only the target's own term differs.

        Raises MecvizError if the rows will not do.
        """
        sample = _complete(after, self._columns, "after")
        self._check_coding(self._columns, after)
        together = self._scores(pooled(self._moments, _moments(sample, "after")))
        terms = zip(self.outcomes.values(), self._scores_before, together, strict=True)
        logs = [log(dags) + alone - both for dags, alone, both in terms]
        top = max(logs)
        weights = [exp(value - top) for value in logs]
        total = fsum(weights)
        chances = {parents: weight / total for parents, weight in zip(self.outcomes, weights, strict=True)}
        notes = [
            f"{when} the experiment: {each.dropped_note}"
            for when, each in [("Before", self._sample), ("After", sample)]
            if each.dropped_note
        ]
        return Posterior(self, after, chances, sample.rows, tuple(notes))

    def misfits(self, parents: Parents, after: Data) -> tuple[Misfit, ...]:
        """The other nodes whose regression changed, in a DAG of this outcome; the clearest first.

        A node is passed over where it or a parent has no usable column, or the rows are too few.
        """
        cpdag, tested = self.known.cpdag, []
        for node, above in zip(cpdag.nodes, self._dag(parents), strict=True):
            checkpoint()
            if (
                node != self.node
                and (p := self._chance_of_change((*cpdag.names(above), node), after)) is not None
            ):
                tested.append(Misfit(node, p))
        found = [misfit for misfit in tested if misfit.p * len(tested) < MISFIT_LEVEL]
        return tuple(sorted(found, key=lambda misfit: misfit.p))

    def _check_coding(self, nodes: Sequence[Node], after: Data) -> None:
        for node in nodes:
            if self._before.levels(node) != after.levels(node):
                earlier, later = (listed(data.levels(node)) or "numbers" for data in (self._before, after))
                raise MecvizError(
                    f"The column {node} holds {earlier} before the experiment, and {later} after it. "
                    "Give it as numbers in both."
                )

    def _scores(self, rows: Moments) -> list[float]:
        local, scores = LocalScores(scaled(rows, self._moments)), []
        try:
            for places in self._places:
                checkpoint()
                scores.append(local.of(0, places))
        except Collinear:
            raise MecvizError(
                "The rows after the experiment lie too far from those before to be weighed. "
                "Are the units the same?"
            ) from None
        return scores

    def _dag(self, parents: Parents) -> list[set[int]]:
        if parents not in self._dags:
            cpdag = self.known.cpdag
            within = self.known.then([outcome_step(cpdag, self.node, parents, Origin.SUPPOSED)])
            self._dags[parents] = directed_by(within.nth_order(0), cpdag.parents, cpdag.neighbours)
        return self._dags[parents]

    def _chance_of_change(self, family: tuple[Node, ...], after: Data) -> float | None:
        try:
            self._check_coding(family, after)
            earlier = _moments(self._before.complete(family), "before")  # the data keeps its sums
            later = _moments(after.complete(family), "after")
            return chance_of_change(earlier, later) if later.rows and earlier.rows > len(family) else None
        except (MecvizError, Collinear):
            return None


class Posterior:
    """What some rows say, if the model is linear and Gaussian and all remaining DAGs were equally likely.

    Attributes
    ----------
    probabilities : dict of frozenset to float
        For each key of the experiment's `outcomes`, in their order.
    likeliest : frozenset
    rows : int
        Those from after the experiment that were used.
    notes : tuple of str
        Which rows were dropped for missing values.
    """

    def __init__(
        self,
        experiment: Experiment,
        after: Data,
        probabilities: dict[Parents, float],
        rows: int,
        notes: tuple[str, ...],
    ) -> None:
        self._experiment, self._after = experiment, after
        self.probabilities, self.rows, self.notes = probabilities, rows, notes
        self.likeliest = max(probabilities, key=probabilities.__getitem__)

    @cached_property
    def misfits(self) -> tuple[Misfit, ...]:
        """Under the likeliest outcome. With any, the probabilities can be confidently wrong."""
        return self._experiment.misfits(self.likeliest, self._after)

    @property
    def warning(self) -> str:
        """About the misfits, or ""."""
        if not self.misfits:
            return ""
        changed = listed(misfit.node for misfit in self.misfits)
        return (
            f"These rows do not look like a clean experiment on {isolated(self._experiment.node)} alone. "
            f"Even the likeliest outcome cannot explain the change in {changed}. "
            "The experiment may have acted on other nodes too, or the graph or a linear model may not fit. "
            "Do not trust the probabilities."
        )


def weigh(known: KnownClass, node: Node, before: Data, after: Data) -> Posterior:
    """`Experiment(known, node, before).weigh(after)`, for those who weigh once."""
    return Experiment(known, node, before).weigh(after)


def _complete(data: Data, nodes: Sequence[Node], when: str) -> Sample:
    try:
        return data.complete(nodes)
    except MecvizError as error:
        raise MecvizError(f"In the rows {when} the experiment: {error}") from None


def _moments(sample: Sample, when: str) -> Moments:
    found = sample.moments()
    for i, node in enumerate(sample.titles):
        if not isfinite(found.scatter[i][i] + found.means[i] * found.means[i]):
            raise MecvizError(f"The column {node} has numbers too large to square, {when} the experiment.")
    return found
