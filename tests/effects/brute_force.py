"""Effects and d-separation by brute force, one DAG at a time. Nothing here uses mecviz.

A DAG is a frozenset of arcs on the nodes 0..n-1.
"""

from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache, lru_cache
from itertools import pairwise
from math import log2

import numpy as np


def parents(dag, v):
    return frozenset(a for a, b in dag if b == v)


@cache
def descendants(dag, v):
    """With v itself."""
    return {v}.union(*(descendants(dag, b) for a, b in dag if a == v))


def paths(dag, a, b):
    """Every path from a to b, whichever way its edges point."""
    return _paths(frozenset(map(frozenset, dag)), a, b)


@lru_cache(maxsize=64)
def _paths(skeleton, a, b):
    found, unfinished = [], [(a,)]
    while unfinished:
        path = unfinished.pop()
        if path[-1] == b:
            found.append(path)
        else:
            near = {v for edge in skeleton if path[-1] in edge for v in edge}
            unfinished += [(*path, v) for v in near.difference(path)]
    return found


@lru_cache(maxsize=64)
def causal_paths(dag, x, y):
    return [path for path in paths(dag, x, y) if dag.issuperset(pairwise(path))]


def is_open(dag, path, given):
    return all(
        descendants(dag, v) & set(given) if (u, v) in dag and (w, v) in dag else v not in given
        for u, v, w in zip(path, path[1:], path[2:], strict=False)
    )


def separated(dag, a, b, given):
    return not any(is_open(dag, path, given) for path in paths(dag, a, b))


def valid_adjustment(dag, x, y, adjust):
    """The adjustment criterion of Shpitser, VanderWeele and Robins (2010)."""
    causal = set(causal_paths(dag, x, y))
    forbidden = {x}.union(*(descendants(dag, v) for path in causal for v in path[1:]))
    others = (path for path in paths(dag, x, y) if path not in causal)
    return forbidden.isdisjoint(adjust) and not any(is_open(dag, path, adjust) for path in others)


def optimal_adjustment(dag, x, y):
    on_paths = {v for path in causal_paths(dag, x, y) for v in path[1:]}
    forbidden = {x}.union(*(descendants(dag, v) for v in on_paths))
    return {u for v in on_paths for u in parents(dag, v)} - forbidden


def covariance(random, dag, n):
    """Of a linear model with random weights and noise."""
    weights = np.zeros((n, n))
    for a, b in sorted(dag):
        weights[a, b] = random.choice((-1, 1)) * random.uniform(0.4, 1.2)
    total = np.linalg.inv(np.eye(n) - weights)
    return total.T @ np.diag([random.uniform(0.5, 1.5) for _ in range(n)]) @ total


def total_effects(dag, sigma):
    """[x, y] is the effect of x on y, once the DAG's own weights are fitted to the covariance."""
    weights = np.zeros_like(sigma)
    for v in range(len(sigma)):
        tails = sorted(parents(dag, v))
        weights[tails, v] = np.linalg.solve(sigma[np.ix_(tails, tails)], sigma[tails, v])
    return np.linalg.inv(np.eye(len(sigma)) - weights)


def by_effect(effects, x, y):
    """The DAGs, which are the keys of `effects`, in groups that give one effect."""
    groups, last = [], -np.inf
    for dag in sorted(effects, key=lambda dag: effects[dag][x, y]):
        if effects[dag][x, y] - last > 1e-10:
            groups.append(set())
        groups[-1].add(dag)
        last = effects[dag][x, y]
    return groups


def score(groups, v):
    """(outcomes, worst, expected, bits) about the group, for an experiment that shows v's parents."""
    total = sum(map(len, groups))
    table = defaultdict(Counter)
    for i, group in enumerate(groups):
        for dag in group:
            table[parents(dag, v)][i] += 1
    bits = sum(
        dags / total * log2(dags * total / row.total() / len(groups[i]))
        for row in table.values()
        for i, dags in row.items()
    )
    expected = Fraction(sum(row.total() * len(row) for row in table.values()), total)
    return len(table), max(map(len, table.values())), expected, bits
