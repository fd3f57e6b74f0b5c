"""Rows from before and after an experiment on one node, and how likely they make each of its outcomes."""

from collections.abc import Sequence
from functools import cached_property
from math import exp, fsum, isfinite, log
from typing import NamedTuple

from mecviz.core.data.columns import Data
from mecviz.core.data.comparing import coded_like, same_rows
from mecviz.core.data.sample import Sample
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import outcomes_of
from mecviz.core.lab.results import outcome_step
from mecviz.core.marked import Node
from mecviz.core.steps import Origin
from mecviz.errors import MecvizError
from mecviz.graphs.essential import directed_by
from mecviz.pausing import checkpoint
from mecviz.statistics.evidence import ENOUGH_ROWS, ParentEvidence, chance_of_change, prior_scatter, scaled
from mecviz.statistics.linear import Collinear
from mecviz.statistics.moments import Moments, in_unit, moments, safe_unit
from mecviz.text import counted, isolated, listed

MISFIT_LEVEL = 0.001  # for all the nodes together

Parents = frozenset[Node]


class Misfit(NamedTuple):
    """A node that was not set, and yet follows its parents differently after the experiment."""

    node: Node
    p: float  # on its own


class Experiment:
    """An experiment on one node, with the rows from before it. Keep it to weigh again as rows come in.

    Both tables need the node, its compelled parents and its undirected neighbours. Other columns serve the
    check for misfits. `outcomes` holds each set of parents that the node can have, with its number of DAGs.
    Raises MecvizError if no DAG is left or the rows will not do, and TooHard for too many outcomes.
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
        self._units: dict[Node, float] = {}
        self._moments = self._summed(self._sample, "before")
        for i, column in enumerate(self._columns):
            if not self._moments.scatter[i][i]:
                raise MecvizError(
                    f"The column {column} is constant before the experiment, so it has no scale."
                )
        place = {column: i for i, column in enumerate(self._columns)}
        self._places = [sorted(place[parent] for parent in parents) for parents in self.outcomes]
        self._scaled = scaled(self._moments, self._moments)
        try:
            self._prior = prior_scatter(self._scaled)
        except Collinear as fault:
            raise MecvizError(
                f"Before the experiment the columns {listed(self._columns[i] for i in fault.columns)} are "
                "collinear: one is a linear function of the rest, with no noise to weigh the rows by."
            ) from None
        self._dags: dict[Parents, list[set[int]]] = {}

    def weigh(self, after: Data) -> "Posterior":
        """Weigh all the rows so far in which the node was set. Raises MecvizError if they will not do."""
        after = coded_like(self._before, after, self.known.cpdag.nodes)
        sample = _complete(after, self._columns, "after")
        self._check_coding(self._columns, after)
        likelihoods = self._log_likelihoods(self._summed(sample, "after"))
        logs = [log(dags) + own for dags, own in zip(self.outcomes.values(), likelihoods, strict=True)]
        top = max(logs)
        weights = [exp(value - top) for value in logs]
        total = fsum(weights)
        chances = {parents: weight / total for parents, weight in zip(self.outcomes, weights, strict=True)}
        notes = [
            f"{when} the experiment: {each.dropped_note}"
            for when, each in [("Before", self._sample), ("After", sample)]
            if each.dropped_note
        ]
        if sample.rows and self._sample.rows < ENOUGH_ROWS:
            notes.append(
                f"Only {self._sample.rows} rows are from before the experiment. With fewer than "
                f"{ENOUGH_ROWS} the probabilities are rough, and are drawn towards the shares of the DAGs."
            )
        return Posterior(self, after, chances, sample.rows, tuple(notes))

    def repeated_in(self, after: Data) -> str:
        """Say that these rows are the same as those from before, or give ""."""
        return same_rows(self._before, after, [*self._columns, *self.known.cpdag.nodes])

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

    def _summed(self, sample: Sample, when: str) -> Moments:
        """Give the moments, with a column of extreme numbers in the unit of its first sample, from before."""
        for node in sample.titles.keys() - self._units.keys():
            self._units[node] = safe_unit(sample.columns[node])
        found = sample.moments()  # the data keeps these sums
        if any(self._units[node] != 1 for node in sample.titles):
            found = moments([in_unit(column, self._units[node]) for node, column in sample.columns.items()])
        for i, node in enumerate(sample.titles):
            if not isfinite(found.scatter[i][i] + found.means[i] * found.means[i]):
                raise MecvizError(
                    f"The column {node} has numbers too large to square, {when} the experiment."
                )
        return found

    def _log_likelihoods(self, after: Moments) -> list[float]:
        evidence, scores = ParentEvidence(self._scaled, scaled(after, self._moments), self._prior), []
        try:
            for places in self._places:
                checkpoint()
                scores.append(evidence.of(places))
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
            earlier = self._summed(self._before.complete(family), "before")
            later = self._summed(after.complete(family), "after")
            return chance_of_change(earlier, later) if later.rows and earlier.rows > len(family) else None
        except (MecvizError, Collinear):
            return None


class Posterior:
    """What some rows say, if the model is linear and Gaussian and all remaining DAGs were equally likely.

    `probabilities` has one for each key of the experiment's `outcomes`, in their order. `rows` counts those
    from after the experiment that were used, and `notes` say which were dropped, or that few came before.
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

    @cached_property
    def same_rows(self) -> str:
        """The warning that the rows after are those from before, or ""."""
        return self._experiment.repeated_in(self._after)

    @property
    def warning(self) -> str:
        """Why the probabilities cannot be trusted, or ""."""
        if self.same_rows or not self.misfits:
            return self.same_rows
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
