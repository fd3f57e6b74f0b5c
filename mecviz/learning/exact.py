"""The DAG with the best score, over subsets of the nodes (Silander and Myllymäki, UAI 2006)."""

from math import inf

from mecviz.graphs.basics import members
from mecviz.learning.node_scores import LocalScore, allowed_terms, tabulate
from mecviz.learning.problem import LearningProblem, Report, part_of
from mecviz.learning.subsets import over_subsets
from mecviz.pausing import Resumable

_SUBSETS_A_STEP = 2048
_TABULATED, _PARENTS_FOUND = 0.3, 0.7  # the share of the work that is done by then


def exact_search(problem: LearningProblem, scores: list[LocalScore], report: Report) -> Resumable[list[int]]:
    """Find each node's parents in a best DAG that obeys the knowledge."""
    yield from tabulate(scores, part_of(report, 0, _TABULATED))
    best_terms = []  # for each node and each set, its best term with parents from that set
    for v, score in enumerate(scores):
        part_of(report, _TABULATED, _PARENTS_FOUND)(v / problem.size)
        yield
        best_terms.append(over_subsets(allowed_terms(problem, score, v), v, _larger))
    last = yield from _last_nodes(best_terms, part_of(report, _PARENTS_FOUND, 1))

    parents, nodes = [0] * problem.size, len(last) - 1
    while nodes:
        v = last[nodes]
        nodes ^= 1 << v
        parents[v] = _best_parents(best_terms[v], nodes)
    return parents


def _last_nodes(best_terms: list[list[float]], report: Report) -> Resumable[list[int]]:
    """Find a sink of the best DAG on each set: it takes its best parents from the best DAG on the others."""
    totals, last = [0.0] * len(best_terms[0]), [0] * len(best_terms[0])
    bits = [1 << v for v in range(len(best_terms))]
    members_of: list[tuple[int, ...]] = [()]  # listed ahead, since the loop below is much of the search
    for v in range(len(best_terms)):
        members_of += [(*others, v) for others in members_of]
    for subset in range(1, len(totals)):
        if not subset % _SUBSETS_A_STEP:
            report(subset / len(totals))
            yield
        best = -inf
        for v in members_of[subset]:
            if (total := totals[subset ^ bits[v]] + best_terms[v][subset]) > best:
                best, last[subset] = total, v
        totals[subset] = best
    return last


def _best_parents(best_terms: list[float], candidates: int) -> int:
    """Drop each candidate that the best term does not need."""
    for u in members(candidates):
        if best_terms[candidates ^ 1 << u] == best_terms[candidates]:
            candidates ^= 1 << u
    return candidates


def _larger(first: list[float], second: list[float]) -> list[float]:
    """Take the larger of each pair. `max` would be several times slower, and `strict` slows short lists."""
    return [a if a > b else b for a, b in zip(first, second)]  # noqa: B905
