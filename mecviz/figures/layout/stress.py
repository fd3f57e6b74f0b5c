"""Find the overall shape of a connected graph: points whose distances follow the lengths of its paths.

Points are complex numbers, and an edge is about 1 long.
"""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import mul
from random import Random

from mecviz.figures.layout.packing import bounding_box

Neighbours = Sequence[Sequence[int]]

_PIVOTS = 16
_NOISE = 0.05
_POWERS = 40
_SWEEPS, _FINE_SWEEPS = 20, 300
_FEW_PAIRS = 70  # so few are swept finely, since the eye notices when a regular shape is askew
_FIRST_RATE, _LAST_RATE = 4, 0.01  # the share of its error by which an edge is corrected in a sweep
_PAIRS = 15_000  # of nodes, in a sweep: in a large graph each node heeds only those that are near
_FEWEST_NEAR = 6
_ROW_PITCH = 1.25  # of a folded shape, in thicknesses
_LONG_AND_THIN = 5.5  # a shape that is this many rows long is worth folding


def breadth_first(sources: Iterable[int], neighbours: Neighbours) -> Iterator[tuple[int, int]]:
    """Yield each node that the sources reach, with its distance, nearest first."""
    hops = dict.fromkeys(sources, 0)
    yield from hops.items()
    queue = list(hops)
    for u in queue:
        for v in neighbours[u]:
            if v not in hops:
                hops[v] = hops[u] + 1
                queue.append(v)
                yield v, hops[v]


def least_stress(neighbours: Neighbours) -> list[complex]:
    """Refine a sketch by stochastic descent on the stress (Zheng, Pawar and Goodman, 2019)."""
    random, nodes = Random(0), range(len(neighbours))
    points = _sketch(neighbours, random)
    few = max(_FEWEST_NEAR, _PAIRS // len(nodes))
    distances = {
        (min(u, v), max(u, v)): hops
        for u in nodes
        for v, hops in islice(breadth_first([u], neighbours), 1, few)
    }
    if few < len(nodes):  # a few far nodes hold the whole in shape
        for u in random.sample(nodes, few // 2):
            distances |= {(min(u, v), max(u, v)): hops for v, hops in breadth_first([u], neighbours) if hops}
    pairs = [(u, v, hops) for (u, v), hops in distances.items()]
    random.shuffle(pairs)
    for rate in geometric(_FIRST_RATE, _LAST_RATE, _SWEEPS if len(pairs) > _FEW_PAIRS else _FINE_SWEEPS):
        for u, v, hops in pairs:
            apart, share = points[u] - points[v], rate / (hops * hops)
            move = apart * ((share if share < 1 else 1) * (1 - hops / (abs(apart) or 1)) / 2)
            points[u] -= move
            points[v] += move
    return points


def _sketch(neighbours: Neighbours, random: Random) -> list[complex]:
    """Find a rough shape from the distances to a few far-apart nodes (Brandes and Pich's pivot MDS)."""
    nearest, rows = [math.inf] * len(neighbours), []
    for _ in range(min(_PIVOTS, len(neighbours))):
        hops = dict(breadth_first([nearest.index(max(nearest))], neighbours))
        rows.append([hops[v] for v in range(len(neighbours))])
        nearest = list(map(min, nearest, rows[-1]))
    # The noise parts nodes with the same neighbours, and breaks ties between axes.
    squares = [_centred([random.gauss(hops, _NOISE) ** 2 for hops in row]) for row in rows]
    by_node = [_centred(column) for column in zip(*squares, strict=True)]
    by_pivot = list(zip(*by_node, strict=True))
    products = [[_dot(row, other) for other in by_pivot] for row in by_pivot]
    axes = []
    for _ in "xy":  # the two leading eigenvectors, by power iteration
        vector = [random.random() for _ in products]
        for _ in range(_POWERS):
            vector = [_dot(row, vector) for row in products]
            value = math.hypot(*vector)
            vector = [entry / value for entry in vector]
        axes.append([_dot(row, vector) / value**0.25 for row in by_node])
        products = [
            [entry - value * own * other for entry, other in zip(row, vector, strict=True)]
            for row, own in zip(products, vector, strict=True)
        ]
    xs, ys = axes
    scale = max(map(max, rows)) / (max(xs) - min(xs))
    return [scale * complex(x, y) for x, y in zip(xs, ys, strict=True)]


def _centred(values: Sequence[float]) -> list[float]:
    mean = sum(values) / len(values)
    return [value - mean for value in values]


def _dot(first: Sequence[float], second: Sequence[float]) -> float:
    return sum(map(mul, first, second))


def geometric(first: float, last: float, terms: int) -> list[float]:
    return [first * (last / first) ** (term / max(terms - 1, 1)) for term in range(terms)]


def level(points: Sequence[complex]) -> list[complex]:
    """Turn the shape to be as flat as it can, with its first node towards the top left."""

    def height(turn: complex) -> float:
        ys = [(point * turn).imag for point in points]
        return round(max(ys) - min(ys), 3)

    flattest = min((cmath.rect(1, math.radians(angle)) for angle in range(180)), key=height)
    middle = sum(points) / len(points)
    turned = [(point - middle) * flattest for point in points]
    x_sign, y_sign = (-1 if first > 0 else 1 for first in (turned[0].real, turned[0].imag))
    return [complex(x_sign * point.real, y_sign * point.imag) for point in turned]


def fold(points: Sequence[complex], aspect: float) -> list[complex] | None:
    """Wind a long thin shape to and fro to fill a frame of this aspect. Return None for any other shape."""
    corner, extent = bounding_box(points)
    length, pitch = extent.real, _ROW_PITCH * extent.imag + 1
    rows = round((length / pitch / aspect) ** 0.5)
    if rows < 2 or length < _LONG_AND_THIN * pitch:
        return None
    bend = math.pi * pitch / 2  # the length of the half circle from one row to the next
    straight = (length - (rows - 1) * bend) / rows

    def wound(point: complex) -> complex:
        row, along = divmod(point.real, straight + bend)
        heading = -1 if row % 2 else 1
        radius = pitch / 2 - heading * (point.imag - extent.imag / 2)  # from the centre of the row's bend
        angle = math.pi * max(along - straight, 0) / bend
        x = min(along, straight) - straight / 2 + radius * math.sin(angle)
        return complex(heading * x, (row + 0.5) * pitch - radius * math.cos(angle))

    return [wound(point - corner) for point in points]
