"""`careful_layout` with no NumPy. It keeps nodes apart, but an edge may pass under one."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, product
from random import Random

from mecviz.core.marked import Node, Pair, Point
from mecviz.figures.layout.sectors import round_a_hub
from mecviz.figures.sizes import node_size

ASPECT = 1.55
_GAP = 26
_EDGE = 75  # the part of an edge that shows between two nodes
_MARGIN = 40  # keeps our drawings off the origin, which tells them from those on a scale of 0 to 1
_LEAST_SPREAD, _MOST_SPREAD = 35, 3000  # the room for each node that counts as our own scale
_GOLDEN_ANGLE = 2.4  # radians; turns by it never bunch up
_SWEEPS = 30
_PAIRS = 12_000  # of nodes, in a sweep: a large graph heeds only near ones and a few pivots


def place(
    nodes: Iterable[Node], edges: Iterable[Pair], given: Mapping[Node, Point] | None = None
) -> dict[Node, Point]:
    near: dict[Node, list[Node]] = {node: [] for node in nodes}
    for u, v in edges:
        near[u].append(v)
        near[v].append(u)
    sizes = {node: complex(*node_size(str(node))) for node in near}
    points = _scaled({node: complex(*at) for node, at in (given or {}).items() if node in near}, sizes)
    loose = [node for node, _ in _outwards(list(points), near) if node not in points]
    for turn, node in enumerate(loose):
        beside = [points[other] for other in near[node] if other in points]
        points[node] = sum(beside) / len(beside) + cmath.rect(2 * _EDGE, _GOLDEN_ANGLE * turn)
    _separate(points, loose, sizes)

    right_of_given = max((point.real + sizes[node].real for node, point in points.items()), default=_MARGIN)
    origin = complex(right_of_given, _MARGIN)
    parts = []
    for node in near:
        if node not in points:
            parts.append(_draw([other for other, _ in _outwards([node], near)], near, sizes))
            points |= parts[-1]
    boxes = [_far_corner(point + sizes[node] / 2 for node, point in part.items()) for part in parts]
    for part, corner in zip(parts, pack(boxes), strict=True):
        points |= {node: _rounded(point + origin + corner) for node, point in part.items()}
    return {node: (points[node].real, points[node].imag) for node in near}


def pack(boxes: list[complex], gap: float = _GAP) -> list[complex]:
    """Top left corners for boxes (width + height·i) in rows, tallest first."""
    side = (ASPECT * sum((box.real + gap) * (box.imag + gap) for box in boxes)) ** 0.5

    def needed(corners: list[complex]) -> float:
        ends = (corner + box for corner, box in zip(corners, boxes, strict=True))
        return max((max(end.real, ASPECT * end.imag) for end in ends), default=0)

    return min((_rows(boxes, side * stretch, gap) for stretch in (0.8, 1, 1.25, 1.5)), key=needed)


def _rows(boxes: list[complex], width: float, gap: float) -> list[complex]:
    corners, x, y, bottom = [0j] * len(boxes), 0.0, 0.0, 0.0
    for i in sorted(range(len(boxes)), key=lambda i: -boxes[i].imag):
        if x and x + boxes[i].real > width:
            x, y = 0, bottom
        corners[i] = complex(x, y)
        x, bottom = x + boxes[i].real + gap, max(bottom, y + boxes[i].imag + gap)
    return corners


def _scaled(points: dict[Node, complex], sizes: dict[Node, complex]) -> dict[Node, complex]:
    """Unchanged on our own scale, and none where they all coincide and so say nothing."""
    if len(points) < 2:
        return points
    corner = _corner(points.values())
    spread = abs(_far_corner(points.values()) - corner) / len(points) ** 0.5
    dragged_together = len(points) <= 3 and spread <= _LEAST_SPREAD and abs(corner) >= _MARGIN
    if dragged_together or _LEAST_SPREAD < spread < _MOST_SPREAD:
        return points
    if not 0 < spread < math.inf:
        return {}
    roomy = 1.3 * _EDGE + sum(sizes[node].real for node in points) / len(points)
    return {node: point * roomy / spread for node, point in points.items()}


def _outwards(start: list[Node], near: dict[Node, list[Node]]) -> Iterator[tuple[Node, int]]:
    """Each node that `start` reaches with its distance, nearest first."""
    queue, seen = [(node, 0) for node in start], set(start)
    for node, hops in queue:
        yield node, hops
        queue += [(other, hops + 1) for other in near[node] if other not in seen]
        seen.update(near[node])


def _draw(nodes: list[Node], near: dict[Node, list[Node]], sizes: dict[Node, complex]) -> dict[Node, complex]:
    """One component, with its top left corner at 0."""
    index = {node: i for i, node in enumerate(nodes)}
    wheel = round_a_hub([sizes[node] for node in nodes], [[index[v] for v in near[u]] for u in nodes])
    points = dict(zip(nodes, wheel, strict=True)) if wheel else _relaxed(nodes, near, sizes)
    corner = _corner(point - sizes[node] / 2 for node, point in points.items())
    return {node: point - corner for node, point in points.items()}


def _relaxed(
    nodes: list[Node], near: dict[Node, list[Node]], sizes: dict[Node, complex]
) -> dict[Node, complex]:
    """By stochastic descent on the stress (Zheng, Pawar and Goodman, 2019)."""
    random = Random(0)
    few = max(6, _PAIRS // len(near) // 2)
    pivots = set(random.sample(nodes, min(few, len(nodes))))
    pairs = []
    for u in nodes:
        heeded = len(nodes) if u in pivots else few
        pairs += [(u, v, hops) for v, hops in islice(_outwards([u], near), 1, heeded)]
    random.shuffle(pairs)
    longest = max((hops for *_, hops in pairs), default=1)
    points = {node: complex(random.random(), random.random()) for node in nodes}
    for sweep in range(_SWEEPS):
        rate = longest**2 * (0.05 / longest**2) ** (sweep / (_SWEEPS - 1))
        for u, v, hops in pairs:
            apart = points[u] - points[v]
            move = apart * min(1, rate / hops**2) * (1 - hops / (abs(apart) + 1e-9)) / 2
            points[u] -= move
            points[v] += move

    middle = sum(points.values()) / len(nodes)
    tilt = cmath.phase(sum((point - middle) ** 2 for point in points.values())) / 2  # of its long axis
    level = cmath.rect(1, -tilt)
    unit = sum(sizes[node] for node in nodes) / len(nodes) + complex(_EDGE, _EDGE)
    mean_degree = sum(len(near[node]) for node in nodes) / len(nodes)
    crowding = max(1, mean_degree / 2.5) ** 0.7
    for node in nodes:
        point = (points[node] - middle) * level * crowding
        points[node] = complex(point.real * unit.real, point.imag * unit.imag)
    _separate(points, nodes, sizes)
    return points


def _separate(points: dict[Node, complex], movable: list[Node], sizes: dict[Node, complex]) -> None:
    """Move each node along a spiral to the first place that is free."""
    if not movable:
        return
    side = max(max(size.real, size.imag) for size in sizes.values()) + _GAP  # of a cell of the grid
    cells: defaultdict[tuple[float, float], list[Node]] = defaultdict(list)

    def taken(node: Node, at: complex) -> bool:
        return any(
            abs(at.real - points[other].real) < (sizes[node].real + sizes[other].real + _GAP) / 2
            and abs(at.imag - points[other].imag) < (sizes[node].imag + sizes[other].imag + _GAP) / 2
            for dx, dy in product((-1, 0, 1), repeat=2)
            for other in cells[at.real // side + dx, at.imag // side + dy]
        )

    moving = set(movable)
    for node in sorted(points, key=lambda node: node in moving):  # the fixed ones first
        start, turn = points[node], 0
        while node in moving and taken(node, points[node]):
            turn += 1
            points[node] = start + cmath.rect(8 * turn**0.8, _GOLDEN_ANGLE * turn)
        cells[points[node].real // side, points[node].imag // side].append(node)


def _rounded(point: complex) -> complex:
    """Further digits would only lengthen a link."""
    return complex(round(point.real), round(point.imag))


def _corner(points: Iterable[complex]) -> complex:
    xs, ys = zip(*((point.real, point.imag) for point in points), strict=True)
    return complex(min(xs), min(ys))


def _far_corner(points: Iterable[complex]) -> complex:
    return -_corner(-point for point in points)
