"""The DAG with the best Gaussian BIC: exactly over subsets of the columns, or greedily by causal-learn."""

from collections.abc import Callable
from inspect import signature
from math import inf
from operator import add, sub
from typing import Any

from mecviz.errors import MecvizError
from mecviz.graphs.basics import Arc, members
from mecviz.pausing import Resumable
from mecviz.statistics.scores import Standardised, edge_cost, subset_log_determinants

MOST_EXACT = 15  # columns; each one more doubles the time and the memory
MOST_GREEDY = 100
_TAIL = -1  # in causal-learn's matrix
_SUBSETS_A_STEP = 2048
_PARENTS_SHARE = 0.7  # of the time goes on finding the best parents


def best_dag(table: Standardised, penalty: float, report: Callable[[float], None]) -> Resumable[list[Arc]]:
    """By Silander and Myllymäki (UAI 2006). `report` is told the share of the work that is done.

    Sets of columns are bitmasks, and a cost is what the search lowers: the BIC, but for sign and scale.
    """
    size = len(table.correlations)
    determinants = yield from subset_log_determinants(table.correlations)
    per_edge = edge_cost(table.rows, penalty)
    penalties = [per_edge * parents.bit_count() for parents in range(len(determinants) // 2)]
    costs = []
    for v in range(size):
        report(_PARENTS_SHARE * v / size)
        yield
        costs.append(_least_costs(v, determinants, penalties))

    # The best DAG on a set is a last vertex with its best parents, after the best DAG on the others.
    totals, last = [0.0] * len(determinants), [0] * len(determinants)
    vertices = [(v, 1 << v, costs[v]) for v in range(size)]
    for subset in range(1, len(determinants)):
        if not subset % _SUBSETS_A_STEP:
            report(_PARENTS_SHARE + (1 - _PARENTS_SHARE) * subset / len(determinants))
            yield
        least = inf
        for v, bit, cost in vertices:
            if subset & bit and (total := totals[subset ^ bit] + cost[subset]) < least:
                least, last[subset] = total, v
        totals[subset] = least

    arcs, subset = [], len(determinants) - 1
    while subset:
        v = last[subset]
        subset ^= 1 << v
        arcs += [(u, v) for u in members(_best_parents(costs[v], subset))]
    return arcs


def _least_costs(v: int, determinants: list[float], penalties: list[float]) -> list[float]:
    """For each set, the least cost of v with parents from that set. Whether v is in it makes no difference.

    In a list by bitmask, the even places lack the lowest bit and the odd places have it. So slices do the
    work, with each bit turned to the lowest place in its turn.
    """
    others = len(penalties).bit_length() - 1
    turned = _turned(determinants, v)
    log_variances = map(sub, turned[1::2], turned[0::2])
    costs = list(map(add, log_variances, penalties))  # with just these parents
    for _ in range(others):
        lacking, having = costs[0::2], costs[1::2]
        costs = lacking + [a if a < b else b for a, b in zip(lacking, having, strict=True)]
    return _turned(costs + costs, others - v)  # v comes back as the highest bit, and all go to their places


def _turned(by_mask: list[float], times: int) -> list[float]:
    """The list once the lowest bit of each mask has been moved to the highest place so many times."""
    for _ in range(times):
        by_mask = by_mask[0::2] + by_mask[1::2]
    return by_mask


def _best_parents(least_costs: list[float], candidates: int) -> int:
    """What is left once each candidate that the least cost does not need is dropped."""
    for u in members(candidates):
        if least_costs[candidates ^ 1 << u] == least_costs[candidates]:
            candidates ^= 1 << u
    return candidates


def check_size(size: int) -> None:
    """Raise MecvizError if no search that is at hand takes this many columns."""
    if size > MOST_GREEDY:
        raise MecvizError(
            f"Learning takes at most {MOST_GREEDY} columns, and there are {size:,}. Leave some out."
        )
    if size > MOST_EXACT:
        _ges(size)


def greedy_class(table: Standardised, penalty: float) -> tuple[list[Arc], list[Arc]]:
    """The directed and the undirected edges that causal-learn's GES ends at (Chickering, 2002)."""
    size = len(table.correlations)
    ges = _ges(size)
    import numpy as np

    marks = ges(cov=np.array(table.correlations), n=table.rows, lambda_value=penalty / 2)["G"].graph
    tails = [(u, v) for u in range(size) for v in range(size) if marks[u, v] == _TAIL]  # at u
    directed = [(u, v) for u, v in tails if marks[v, u] != _TAIL]
    return directed, [(u, v) for u, v in tails if u < v and marks[v, u] == _TAIL]


def _ges(size: int) -> Callable[..., Any]:
    problem = f"The exact search takes at most {MOST_EXACT} columns, and there are {size}. Leave some out, or"
    try:
        from causallearn.search.ScoreBased.GES import ges
    except ImportError:
        raise MecvizError(
            f"{problem} run `pip install causal-learn` for a greedy search in Python."
        ) from None
    if not {"cov", "lambda_value"} <= signature(ges).parameters.keys():
        raise MecvizError(f"{problem} run `pip install --upgrade causal-learn` for a greedy search.")
    return ges
