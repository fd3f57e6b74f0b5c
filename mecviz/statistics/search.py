"""The DAG with the best Gaussian BIC: exactly over subsets of the columns, or greedily by causal-learn."""

from collections.abc import Callable
from inspect import signature
from math import inf
from typing import Any

from mecviz.errors import MecvizError
from mecviz.graphs.basics import Arc, members
from mecviz.pausing import Steps
from mecviz.statistics.scores import Standardised, edge_cost, subset_log_determinants

MOST_EXACT = 15  # columns; each one more doubles the time and the memory
MOST_GREEDY = 100
_TAIL = -1  # in causal-learn's matrix
_SUBSETS_A_STEP = 2048
_PARENTS_SHARE = 0.7  # of the time goes on finding the best parents


def best_dag(table: Standardised, penalty: float, report: Callable[[float], None]) -> Steps[list[Arc]]:
    """By Silander and Myllymäki (UAI 2006). `report` is told the share of the work that is done.

    Sets of columns are bitmasks, and a cost is what the search lowers: the BIC, but for sign and scale.
    """
    size = len(table.correlations)
    determinants = yield from subset_log_determinants(table.correlations)
    costs = []
    for v in range(size):
        report(_PARENTS_SHARE * v / size)
        yield
        costs.append(_least_costs(v, determinants, edge_cost(table.rows, penalty)))

    # The best DAG on a set is a last vertex with its best parents, after the best DAG on the others.
    totals, last = [0.0] * len(determinants), [0] * len(determinants)
    for subset in range(1, len(determinants)):
        if not subset % _SUBSETS_A_STEP:
            report(_PARENTS_SHARE + (1 - _PARENTS_SHARE) * subset / len(determinants))
            yield
        least = inf
        for v in members(subset):
            others = subset ^ 1 << v
            total = totals[others] + costs[v][others]
            if total < least:
                least, last[subset] = total, v
        totals[subset] = least

    arcs, subset = [], len(determinants) - 1
    while subset:
        v = last[subset]
        subset ^= 1 << v
        arcs += [(u, v) for u in members(_best_parents(costs[v], subset))]
    return arcs


def _least_costs(v: int, determinants: list[float], per_parent: float) -> list[float]:
    """For each set that lacks v, the least cost of v with parents from that set. Other entries are void."""
    bit = 1 << v
    candidates = [subset for subset in range(len(determinants)) if not subset & bit]
    costs = [determinants[s | bit] - determinants[s] + per_parent * s.bit_count() for s in candidates]
    # Each round lets a set inherit from the set that lacks its lowest bit, and moves that bit to the top.
    for _ in range(len(costs).bit_length() - 1):
        lacking, having = costs[0::2], costs[1::2]
        costs = lacking + [a if a < b else b for a, b in zip(lacking, having, strict=True)]
    by_subset = [inf] * len(determinants)
    for subset, cost in zip(candidates, costs, strict=True):
        by_subset[subset] = cost
    return by_subset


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
