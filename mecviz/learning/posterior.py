"""How probable each DAG is, given the rows and the knowledge.

A DAG's weight is e to its BIC, times a factor for each edge. One that breaks the knowledge has none.
"""

from collections.abc import Collection
from math import exp, fsum, inf
from random import Random
from typing import NamedTuple

from mecviz.errors import MecvizError
from mecviz.graphs.basics import Arc
from mecviz.learning.dag_sample import DagSample
from mecviz.learning.dag_sums import dag_sums, with_wide_range
from mecviz.learning.draws import draw_dags
from mecviz.learning.gaussian import GaussianBic
from mecviz.learning.node_scores import (
    LocalScore,
    allowed_terms,
    check_columns_vary,
    node_scores,
    tabulate,
    usual_score,
)
from mecviz.learning.problem import LearningProblem, Report, arcs_of, parent_masks, part_of, unreported
from mecviz.learning.search import MOST_EXACT
from mecviz.pausing import Resumable
from mecviz.statistics.linear import Collinear

DRAWS = 1000
_TABULATED, _SUMMED = 0.1, 0.75  # the share of one score's work that is done by then


class DagWeights(NamedTuple):
    """The weights under one score. `log_total` is the logarithm of their sum over all DAGs."""

    problem: LearningProblem
    scores: list[LocalScore]
    log_total: float

    def log_weight(self, dag: Collection[Arc]) -> float:
        """Weigh any DAG, on the scale of `log_total`. One that breaks the knowledge gets -inf."""
        families = list(enumerate(parent_masks(self.problem.size, dag)))
        if not all(self.problem.allows(v, parents) for v, parents in families):
            return -inf
        bic = fsum(self.scores[v].term(v, parents) for v, parents in families)
        return bic + self.problem.log_edge_prior * len(dag)


class DagPosterior(NamedTuple):
    """An equal mixture of the scores in `weights`, with exact draws from it."""

    weights: list[DagWeights]
    draws: DagSample

    def probability(self, dag: Collection[Arc]) -> float:
        """Give the exact probability of one DAG. Each DAG of its class that obeys the knowledge has the same.

        With experiments, that holds for those that also share its `told_arcs`.
        """
        shares = [min(exp(weights.log_weight(dag) - weights.log_total), 1.0) for weights in self.weights]
        return fsum(shares) / len(shares)


def posterior(
    problem: LearningProblem, seed: int = 0, draws: int = DRAWS, report: Report = unreported
) -> Resumable[DagPosterior]:
    """Sum the weights of all DAGs, and draw some. Raises Collinear."""
    if problem.size > MOST_EXACT:
        raise MecvizError(f"Probabilities take at most {MOST_EXACT} columns, and there are {problem.size}.")
    check_columns_vary(problem)
    mixture = yield from _scores_to_mix(problem)
    random, weights = Random(seed), []
    dags: list[list[Arc]] = []
    for i, scores in enumerate(mixture):
        progress = part_of(report, i / len(mixture), (i + 1) / len(mixture))
        count = (draws - len(dags)) // (len(mixture) - i)
        log_total, drawn = yield from with_wide_range(_sum_and_draw(problem, scores, count, random, progress))
        weights.append(DagWeights(problem, scores, log_total))
        dags += drawn
    return DagPosterior(weights, DagSample(problem, dags))


def _scores_to_mix(problem: LearningProblem) -> Resumable[list[list[LocalScore]]]:
    """The multinomial BIC is overconfident, so on categories alone the Gaussian one has half the say."""
    usual = yield from node_scores(problem, usual_score(problem))
    if not problem.categories_alone:
        return [usual]
    try:
        return [usual, (yield from node_scores(problem, GaussianBic))]
    except Collinear:  # as when one category subdivides another, which only the multinomial can score
        return [usual]


def _sum_and_draw(
    problem: LearningProblem, scores: list[LocalScore], count: int, random: Random, report: Report
) -> Resumable[tuple[float, list[list[Arc]]]]:
    yield from tabulate(scores, part_of(report, 0, _TABULATED))
    log_weights, edge = [], problem.log_edge_prior
    for v, score in enumerate(scores):
        yield
        terms = allowed_terms(problem, score, v)
        log_weights.append([term + edge * parents.bit_count() for parents, term in enumerate(terms)])
    sums = yield from dag_sums(log_weights, part_of(report, _TABULATED, _SUMMED))
    dags = yield from draw_dags(sums, count, random, part_of(report, _SUMMED, 1))
    yield
    return sums.log_total, list(map(arcs_of, dags))
