"""The DAG that fits best, in all the rows or in halves of them."""

from random import Random

from mecviz.errors import MecvizError
from mecviz.graphs.basics import Arc
from mecviz.learning.boss import boss
from mecviz.learning.dag_sample import DagSample
from mecviz.learning.exact import exact_search
from mecviz.learning.node_scores import check_columns_vary, node_scores, usual_score
from mecviz.learning.problem import LearningProblem, Report, arcs_of, part_of, unreported
from mecviz.pausing import Resumable

MOST_EXACT = 15  # columns; each one more doubles the time and the memory
MOST_GREEDY = 100


def check_size(size: int) -> None:
    """Raise MecvizError if no search takes this many columns."""
    if size > MOST_GREEDY:
        raise MecvizError(
            f"Learning takes at most {MOST_GREEDY} columns, and there are {size:,}. Leave some out."
        )


def best_dag(problem: LearningProblem, report: Report = unreported) -> Resumable[list[Arc]]:
    """Find a DAG that obeys the knowledge and has the best BIC, or past MOST_EXACT columns a high weight.

    Use its class: rounding decides among equivalent DAGs. Raises Collinear.
    """
    check_columns_vary(problem)
    return (yield from _search(problem, report))


def half_sample_dags(
    problem: LearningProblem, halves: int = 20, seed: int = 0, report: Report = unreported
) -> Resumable[DagSample]:
    """Search each of some random halves of the rows. Raises Collinear if columns are collinear in one.

    Rows are drawn without replacement, since rows that repeat make edges that are not there. A column that
    is constant in a half has only its required arcs there.
    """
    dags = []
    for i in range(halves):
        half = yield from problem.in_rows(
            Random(f"{seed} {i}").sample(range(problem.rows), problem.rows // 2)
        )
        dags.append((yield from _search(half, part_of(report, i / halves, (i + 1) / halves))))
    return DagSample(problem, dags)


def _search(problem: LearningProblem, report: Report) -> Resumable[list[Arc]]:
    check_size(problem.size)
    scores = yield from node_scores(problem, usual_score(problem))
    search = exact_search if problem.size <= MOST_EXACT else boss
    return arcs_of((yield from search(problem, scores, report)))
