"""Decide where the nodes of a graph go. Units are pixels at `sizes.FONT_SIZE`, and y grows downwards."""

import cmath
import math
from collections.abc import Iterable, Mapping, Sequence
from random import Random
from statistics import median

from mecviz.core.marked import Node, Pair, Point
from mecviz.figures.layout.component import draw_component
from mecviz.figures.layout.packing import PART_GAP, bounding_box, pack
from mecviz.figures.layout.stress import Neighbours, breadth_first
from mecviz.figures.layout.tidy import EDGE_ROOM, Arrangement, affordable_sweeps
from mecviz.figures.sizes import node_size

_MARGIN = 40  # keeps our drawings off the origin, which tells them from those on a scale of 0 to 1
_FAR_OFF = 1e5  # no node is dragged further from the origin
_LEAST_SPREAD, _MOST_SPREAD = 35, 3000  # the room for each node that counts as our own scale
_MOST_PAIRS = 50_000  # of nodes, that are compared to find a scale
_OVERLAP, _JUST_APART = -6, 8  # gaps between two nodes
_BESIDE = 100  # how far from its placed neighbours a new node starts


def place(
    nodes: Iterable[Node], edges: Iterable[Pair], given: Mapping[Node, Point] | None = None
) -> dict[Node, Point]:
    """Give every node a centre. The same nodes and edges in the same order give the same drawing.

    Given positions on our own scale come back unchanged; on any other they are scaled as a whole.
    """
    index = {node: v for v, node in enumerate(nodes)}
    sizes = [complex(*node_size(str(node))) for node in index]
    points = {v: complex(*given[node]) for node, v in index.items() if given and node in given}
    points = _on_our_scale({v: point for v, point in points.items() if cmath.isfinite(point)}, sizes)
    if len(points) < len(index):
        adjacent: list[set[int]] = [set() for _ in index]
        for tail, head in edges:
            adjacent[index[tail]].add(index[head])
            adjacent[index[head]].add(index[tail])
        neighbours = [sorted(others - {v}) for v, others in enumerate(adjacent)]
        sweeps = affordable_sweeps(neighbours)
        points |= _beside_the_placed(points, sizes, neighbours, sweeps)
        points |= _other_components(points, sizes, neighbours, sweeps)
    return {node: (points[v].real, points[v].imag) for node, v in index.items()}


def _on_our_scale(points: dict[int, complex], sizes: Sequence[complex]) -> dict[int, complex]:
    """Scale the given points if they need it. Points that all coincide say nothing, and are dropped."""
    if len(points) < 2:
        return points
    _, extent = bounding_box(points.values())
    spread = math.hypot(extent.real, extent.imag) / len(points) ** 0.5
    too_few_to_tell = len(points) <= 3 and spread <= _LEAST_SPREAD
    if too_few_to_tell and _MARGIN <= max(map(abs, points.values())) < _FAR_OFF:
        return points  # they were dragged together
    if not 0 < spread < math.inf:
        return {}
    sample = list(points)[:: 1 + len(points) ** 2 // _MOST_PAIRS]

    def spreads_for(gap: float) -> list[float]:
        """Find, for each sampled node, the spread at which it has this gap to all others."""
        return [
            max(_factor_to_part((points[u] - points[v]) / spread, sizes[u] + sizes[v], gap) for v in points)
            for u in sample
        ]

    # Neither the whole extent nor most of the nodes change when one node is dragged onto another.
    most_spread = _MOST_SPREAD + 2 * max(sizes[v].real for v in points)
    if _LEAST_SPREAD < spread < most_spread:
        overlapping = sum(needed > spread for needed in spreads_for(_OVERLAP))
        if overlapping <= max(4, len(sample) / 2):
            return points
    roomy_for_most = median(spreads_for(EDGE_ROOM))
    none_touching = min(max(spreads_for(_JUST_APART)), 3 * roomy_for_most)
    # Stay well within our own scale, so that the result is not scaled again.
    wanted = min(max(roomy_for_most, none_touching, _LEAST_SPREAD + 5), most_spread - 100)
    scaled = {v: point * (wanted / spread) for v, point in points.items()}
    return {v: point for v, point in scaled.items() if cmath.isfinite(point)}


def _factor_to_part(apart: complex, both_sizes: complex, gap: float) -> float:
    """Find the factor by which two centres must move apart to leave this gap, or 0 if they coincide."""
    if not apart:
        return 0
    sideways = (both_sizes.real / 2 + gap) / abs(apart.real) if apart.real else math.inf
    upright = (both_sizes.imag / 2 + gap) / abs(apart.imag) if apart.imag else math.inf
    return min(sideways, upright)


def _beside_the_placed(
    placed: dict[int, complex], sizes: Sequence[complex], neighbours: Neighbours, sweeps: int
) -> dict[int, complex]:
    """Place the nodes that a path joins to a placed one."""
    reached = [v for v, _ in breadth_first(placed, neighbours)]
    movable = range(len(placed), len(reached))
    if not movable:
        return {}
    random, points = Random(0), dict(placed)
    for v in reached[len(placed) :]:
        beside = [points[u] for u in neighbours[v] if u in points]
        points[v] = sum(beside) / len(beside) + cmath.rect(_BESIDE, math.tau * random.random())
    draft = Arrangement(list(points.values()), [sizes[v] for v in reached], _renumbered(reached, neighbours))
    draft.tidy(movable, sweeps)
    draft.separate(movable)
    return {reached[i]: _rounded(draft.points[i]) for i in movable}


def _other_components(
    placed: dict[int, complex], sizes: Sequence[complex], neighbours: Neighbours, sweeps: int
) -> dict[int, complex]:
    """Draw each component that has no placed node, and pack them to the right of those that have."""
    drawings, boxes, seen = [], [], set(placed)
    for start in range(len(sizes)):
        if start not in seen:
            part = sorted(v for v, _ in breadth_first([start], neighbours))
            seen.update(part)
            centres = draw_component([sizes[v] for v in part], _renumbered(part, neighbours), sweeps)
            drawing = dict(zip(part, centres, strict=True))
            corner, box = _box_round(drawing, sizes)
            drawings.append({v: point - corner for v, point in drawing.items()})
            boxes.append(box)
    origin = complex(_MARGIN, _MARGIN)
    if placed:
        corner, box = _box_round(placed, sizes)
        origin = corner + box.real + PART_GAP
    return {
        v: _rounded(origin + corner + point)
        for drawing, corner in zip(drawings, pack(boxes), strict=True)
        for v, point in drawing.items()
    }


def _box_round(points: dict[int, complex], sizes: Sequence[complex]) -> tuple[complex, complex]:
    return bounding_box(point + side * sizes[v] / 2 for v, point in points.items() for side in (-1, 1))


def _renumbered(part: list[int], neighbours: Neighbours) -> Neighbours:
    """Number the nodes of whole components by their place in `part`."""
    index = {v: i for i, v in enumerate(part)}
    return [[index[u] for u in neighbours[v]] for v in part]


def _rounded(point: complex) -> complex:
    """Drop the digits that would only lengthen a link."""
    return complex(round(point.real), round(point.imag))
