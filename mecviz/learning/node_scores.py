"""A score for each node given its parents, which is all that the searches and the sums know of the rows."""

from collections.abc import Iterable
from math import inf
from typing import Protocol

from mecviz.learning.gaussian import GaussianBic
from mecviz.learning.multinomial import MultinomialBic
from mecviz.learning.problem import LearningProblem, Report, part_of, varies
from mecviz.learning.subsets import family_index
from mecviz.pausing import Resumable
from mecviz.statistics.linear import Collinear

ScoreKind = type[GaussianBic] | type[MultinomialBic]


class LocalScore(Protocol):
    """A DAG's score is the sum of its nodes' terms, and equivalent DAGs have the same sum."""

    def term(self, v: int, parents: int) -> float:
        """Score v with just these parents."""

    def gains(self, v: int, parents: int, candidates: Iterable[int]) -> Resumable[list[float]]:
        """Find what each candidate would add to v's term as one more parent."""

    def tabulate(self, report: Report) -> Resumable[None]:
        """Do the work that all the family tables share."""

    def family_table(self, v: int) -> list[float]:
        """List v's term for each set of the others. Parents that cannot matter may get -inf."""


def usual_score(problem: LearningProblem) -> ScoreKind:
    return MultinomialBic if problem.categories_alone else GaussianBic


def check_columns_vary(problem: LearningProblem) -> None:
    """Raise Collinear for a column that is constant in all the rows."""
    for v, column in enumerate(problem.columns):
        if not varies(column):
            raise Collinear([v])


def node_scores(problem: LearningProblem, kind: ScoreKind) -> Resumable[list[LocalScore]]:
    """Give each node the score of the rows in which it was not set. Raises Collinear."""
    shared: dict[frozenset[int], LocalScore] = {}  # by the experiments whose rows are left out
    scores = []
    for v in range(problem.size):
        left_out = frozenset(targets for targets in problem.experiments if targets >> v & 1)
        if left_out not in shared:
            own_rows = (yield from problem.in_rows(problem.rows_of(v))) if left_out else problem
            shared[left_out] = yield from kind.prepared(own_rows)
        scores.append(shared[left_out])
    return scores


def tabulate(scores: list[LocalScore], report: Report) -> Resumable[None]:
    distinct = list(dict.fromkeys(scores))
    for i, score in enumerate(distinct):
        yield from score.tabulate(part_of(report, i / len(distinct), (i + 1) / len(distinct)))


def allowed_terms(problem: LearningProblem, score: LocalScore, v: int) -> list[float]:
    """Make v's family table, with -inf for the parents that the knowledge rules out."""
    table = score.family_table(v)
    required = family_index(problem.required_parents[v], v)
    forbidden = family_index(problem.forbidden_parents[v], v)
    if not required and not forbidden:
        return table
    return [-inf if index & forbidden or required & ~index else term for index, term in enumerate(table)]
