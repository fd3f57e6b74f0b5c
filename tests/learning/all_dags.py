"""Seeded problems, and every DAG's score from the definition. Nothing here uses mecviz."""

from collections import Counter
from functools import cache
from itertools import permutations
from math import inf, log, prod
from random import Random

import numpy as np
import oracle

KINDS = ("numbers", "mixed", "categories")


def random_case(seed, size, kind, experiments=False, knowledge=True, rows=None):
    """The arguments of a problem. Few rows, weak arcs and a hidden cause leave many DAGs in play."""
    random, normal = Random(seed), np.random.default_rng(seed).normal
    rows = rows or random.choice((40, 90, 300))
    masks = [0, 1 << random.randrange(size), random.randrange(2**size - 1)]
    targets = random.choices(masks, k=rows) if experiments else None
    categories = {"numbers": [], "mixed": random.sample(range(size), 2), "categories": range(size)}[kind]
    hidden, columns = normal(size=rows), {}
    for v in random.sample(range(size), size):
        causes = [cause for cause in (hidden, *columns.values()) if random.random() < 0.5]
        column = sum(random.uniform(-1, 1) * cause for cause in causes) + normal(size=rows)
        if v in categories:
            column = np.digitize(column, np.quantile(column, random.choice(([0.5], [0.3, 0.7]))))
        if experiments:  # a category has the level 3 only where it is set
            column = np.where([mask >> v & 1 for mask in targets], random.choices((0, 3), k=rows), column)
        columns[v] = column
    order, pairs = random.sample(range(size), size), list(permutations(range(size), 2))
    forward = [(u, v) for u, v in pairs if order.index(u) < order.index(v)]
    required = random.sample(forward, random.randint(0, 2)) if knowledge else []
    others = [pair for pair in pairs if pair not in required]
    return {
        "columns": [columns[v].tolist() for v in range(size)],
        "categories": categories,
        "targets": targets,
        "required": required,
        "forbidden": random.sample(others, random.randint(0, size)) if knowledge else [],
        "penalty": random.choice((0.5, 1, 1, 2)),
    }


def own_rows(case, v):
    columns = np.array(case["columns"], dtype=float)
    return columns[:, [not mask >> v & 1 for mask in case["targets"]]] if case["targets"] else columns


def gaussian_term(case, v, parents):
    columns = own_rows(case, v)
    rows = columns.shape[1]

    def widened(u):
        levels = np.unique(columns[u])
        if u in case["categories"] or len(levels) < 2:
            return [1.0 * (columns[u] == level) for level in levels[:-1]]
        return [columns[u]]

    if not (own := widened(v)):
        return 0.0
    ys, xs = np.column_stack(own), np.column_stack([np.ones(rows), *(x for u in parents for x in widened(u))])
    left = ys - xs @ np.linalg.lstsq(xs, ys)[0]
    parameters = len(own) * xs.shape[1]
    return -rows / 2 * np.linalg.slogdet(left.T @ left)[1] - case["penalty"] * parameters * log(rows) / 2


def multinomial_term(case, v, parents):
    columns = own_rows(case, v)
    if not (rows := columns.shape[1]):
        return 0.0
    cells = Counter(zip(*columns[[v, *parents]].tolist(), strict=True))
    margins = Counter(cell[1:] for cell in cells.elements())
    parameters = (len(set(columns[v])) - 1) * prod(len(set(columns[u])) for u in parents)
    fit = sum(count * log(count / margins[cell[1:]]) for cell, count in cells.items())
    return fit - case["penalty"] * parameters * log(rows) / 2


def terms_for(case):
    """The score that searches use, and then any other that probabilities mix in."""
    alone = len(case["categories"]) == len(case["columns"])
    return [multinomial_term, gaussian_term] if alone else [gaussian_term]


@cache
def families(size):
    return {
        dag: [(v, tuple(sorted(a for a, b in dag if b == v))) for v in range(size)]
        for dag in oracle.all_dags(size)
    }


def bics(case, term):
    """Of each DAG; -inf for one that breaks the knowledge."""
    local = cache(lambda family: term(case, *family))
    required, forbidden = set(case["required"]), set(case["forbidden"])
    return {
        dag: sum(map(local, its)) if required <= dag and dag.isdisjoint(forbidden) else -inf
        for dag, its in families(len(case["columns"])).items()
    }


def log_probabilities(case, term):
    edge = log(min(1 / 2, 4 / len(case["columns"])))
    logs = {dag: bic + edge * len(dag) for dag, bic in bics(case, term).items()}
    total = np.logaddexp.reduce(list(logs.values()))
    return {dag: float(value - total) for dag, value in logs.items()}


def probabilities(case):
    mixed = [log_probabilities(case, term) for term in terms_for(case)]
    return {dag: sum(np.exp(logs[dag]) for logs in mixed) / len(mixed) for dag in mixed[0]}


def class_of(dag, targets):
    cut = {(u, v) for u, v in dag for mask in set(targets or ()) if (mask >> u ^ mask >> v) & 1}
    return frozenset(map(frozenset, dag)), frozenset(oracle.v_structures(dag)), frozenset(cut)
