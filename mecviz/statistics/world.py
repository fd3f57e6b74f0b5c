"""Linear Gaussian models with unit variances, on integer vertices.

All DAGs of a class fit the same covariances. So a covariance is drawn for the class, and any of its DAGs gets
its weights from that by regression. Watching then says nothing about which DAG it is.

Draws use `Random.random` alone, which is the one method whose values Python promises to keep.
"""

from collections.abc import Iterable, Mapping, Sequence
from math import inf, sqrt
from random import Random
from statistics import NormalDist
from typing import NamedTuple

from mecviz.graphs.basics import Adjacency, topological_order
from mecviz.pausing import checkpoint
from mecviz.statistics.linear import Matrix, back_substitute, cholesky, regress, submatrix

RAW_WEIGHTS = 0.8, 1.5  # their size beside noise of variance 1, before the vertex is scaled

_normal_quantile = NormalDist().inv_cdf


class Equation(NamedTuple):
    """A vertex is the weighted sum of its parents, and normal noise."""

    weights: dict[int, float]
    noise: float  # its standard deviation


Model = dict[int, Equation]  # parents come first


class Family(NamedTuple):
    """How a vertex can stand in a DAG."""

    vertex: int
    parents: tuple[int, ...]
    children: tuple[int, ...]


def random_below(limit: int, random: Random) -> int:
    """A whole number from 0 to `limit` − 1, uniform to within 2⁻³²."""
    number = 0
    for _ in range(limit.bit_length() // 32 + 2):
        number = number << 32 | int(random.random() * 2**32)
    return number % limit


def random_model(parents: Adjacency, random: Random) -> tuple[Model, Matrix]:
    """A model on a DAG in which each vertex has variance 1, and its covariance."""
    model: Model = {}
    order = topological_order(parents)
    place = {v: i for i, v in enumerate(order)}
    rows: Matrix = []  # the covariance of the vertices so far, by their places
    least, most = RAW_WEIGHTS
    for v in order:
        checkpoint()
        raw = {u: (least + (most - least) * random.random()) * _sign(random) for u in sorted(parents[v])}
        row = [0.0] * len(rows)
        for u, weight in raw.items():
            row = [so_far + weight * own for so_far, own in zip(row, rows[place[u]], strict=True)]
        scale = 1 / sqrt(1 + sum(weight * row[place[u]] for u, weight in raw.items()))
        row = [scale * value for value in row]
        for earlier, value in zip(rows, row, strict=True):
            earlier.append(value)
        rows.append([*row, 1.0])
        model[v] = Equation({u: scale * weight for u, weight in raw.items()}, scale)
    return model, submatrix(rows, [place[v] for v in range(len(order))])


def clarity(covariance: Matrix, families: Iterable[Family], to_beat: float = 0.0) -> float:
    """The faintest sign of an arrow: a parent's partial correlation, or the total effect on a child.

    It stops at the first that is no more than `to_beat`.
    """
    faintest = inf
    for v, parents, children in families:
        checkpoint()
        members = [*parents, v]
        lower = cholesky(submatrix(covariance, members))
        # The columns of L⁻ᵀ. The last, over L's last entry, is v's column of the inverse of the covariance.
        columns = [back_substitute(lower, [0.0] * i + [1.0]) for i in range(len(members))]
        own = [value / lower[-1][-1] for value in columns[-1]]
        for i in range(len(parents)):
            diagonal = sum(column[i] ** 2 for column in columns[i:])
            faintest = min(faintest, abs(own[i]) / sqrt(own[-1] * diagonal))
        for child in children:
            effect = sum(value * covariance[u][child] for u, value in zip(members, own, strict=True))
            faintest = min(faintest, abs(effect))
        if faintest <= to_beat:
            break
    return faintest


def fitted(covariance: Matrix, parents: Adjacency) -> Model:
    """The model on a DAG that has this covariance, where the DAG's class allows it."""
    model: Model = {}
    for v in topological_order(parents):
        checkpoint()
        above = sorted(parents[v])
        weights, variance = regress(covariance, v, above)
        model[v] = Equation(dict(zip(above, weights, strict=True)), sqrt(variance))
    return model


def means(model: Model, settings: Mapping[int, float]) -> list[float]:
    """Of each vertex, when some are set to given values. With none set, all are 0."""
    return _solved(model, settings, [0.0] * len(model))


def drawn_row(model: Model, settings: Mapping[int, float], random: Random) -> list[float]:
    """A value for each vertex. Each row takes the same number of draws."""
    return _solved(model, settings, [_normal_quantile(random.random() or 0.5) for _ in model])


def _solved(model: Model, settings: Mapping[int, float], draws: Sequence[float]) -> list[float]:
    values = [0.0] * len(model)
    for v, (weights, noise) in model.items():
        value = noise * draws[v]
        for u, weight in weights.items():
            value += weight * values[u]
        values[v] = settings.get(v, value)
    return values


def _sign(random: Random) -> int:
    return 1 if random.random() < 0.5 else -1
