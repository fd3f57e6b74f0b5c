"""Seeded rows from linear Gaussian models on random DAGs."""

from itertools import combinations
from typing import NamedTuple

import numpy as np


class SimulatedTable(NamedTuple):
    columns: list[list[float]]
    arcs: list[tuple[int, int]]  # of the true DAG


def random_table(
    size: int, rows: int, seed: int, degree: float = 3, weights: tuple[float, float] = (0.3, 0.8)
) -> SimulatedTable:
    """Draw a DAG of this mean degree, weights of either sign with sizes in this range, and unit noise."""
    random = np.random.default_rng(seed)
    pairs = list(combinations(random.permutation(size).tolist(), 2))
    arcs = [pairs[i] for i in sorted(random.permutation(len(pairs))[: round(size * degree / 2)])]
    columns = random.normal(size=(size, rows))
    for u, v in arcs:  # the arcs into a column come before those out of it
        columns[v] += random.choice((-1, 1)) * random.uniform(*weights) * columns[u]
    return SimulatedTable(columns.tolist(), arcs)
