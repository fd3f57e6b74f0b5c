"""Put a hub in the middle, and round it a sector for each group that would fall apart without it.

Every node has a ray from the hub to itself, and slides along it to a ring where it hides no edge.
"""

import cmath
import math
from collections.abc import Sequence

from mecviz.graphs.basics import components

_FEWEST_SPOKES = 10
_MOST_NODES = 250  # with more, a ring wastes too much of the frame
_LARGEST_GROUP = 60
_ASPECT = 1.45
_RINGS = 5
_CLEAR = 3  # between a node and whatever passes it
_EDGE_ROOM = 34  # the visible length of an edge within a group
_ROOM_IN_A_GROUP = 1.35  # its rays are this much further apart, for the edges between them
_RING_GAP = 22
_FIRST_RAY = 0.78 * math.pi  # at the lower left, so that the largest group lies at the roomy side
_SWEEPS = 6

# What a place costs, in hidden edges.
_TOUCHING = 20  # for each node that it touches
_CRAMPED = 0.4  # for each of its edges that is too short
_FROM_THE_HUB = 1 / 2000  # for each pixel, so that ties go to the inner ring


def round_a_hub(sizes: Sequence[complex], neighbours: Sequence[Sequence[int]]) -> list[complex] | None:
    """Return centres round a hub at 0, or None if the graph is very large or has no such hub."""
    count = len(sizes)
    hub = max(range(count), key=lambda node: len(neighbours[node]))
    if count > _MOST_NODES or len(neighbours[hub]) < max(_FEWEST_SPOKES, count / 2):
        return None
    near = [set(others) - {hub} for others in neighbours]
    groups = sorted(components(near, [node for node in range(count) if node != hub]), key=len, reverse=True)
    if len(groups[0]) > min(_LARGEST_GROUP, count / 2):
        return None
    sectors = [_side_by_side(max(sorted(group), key=lambda v: len(near[v])), near, set()) for group in groups]
    wheel = _Wheel(sizes, near, set(neighbours[hub]), sectors)
    for _ in range(_SWEEPS):
        moved = [wheel.slide(node, sector) for sector in sectors for node in sector]
        if not any(moved):
            break
    return [wheel.points.get(node, 0j) for node in range(count)]


def _side_by_side(node: int, near: Sequence[set[int]], seen: set[int]) -> list[int]:
    """List the node amid its branches, in an order that keeps neighbours close."""
    children = sorted(near[node] - seen, key=lambda child: (len(near[child]), child))
    seen.update([node, *children])
    in_order: list[int] = []
    while children:
        beside_the_last = [child for child in children if in_order and in_order[-1] in near[child]]
        in_order.append((beside_the_last or children)[0])
        children.remove(in_order[-1])
    branches = [_side_by_side(child, near, seen) for child in in_order]
    row = [other for branch in branches for other in branch]
    row.insert(len(row) // 2, node)
    return row


class _Wheel:
    """Holds the nodes, as rectangles, on their rays."""

    def __init__(
        self, sizes: Sequence[complex], near: Sequence[set[int]], spoked: set[int], sectors: list[list[int]]
    ) -> None:
        self.sizes, self.near, self.spoked = sizes, near, spoked
        self.order = [node for sector in sectors for node in sector]
        radius = 10.0 * len(self.order)  # a first guess
        for _ in range(8):  # until the rays go round once
            angles = self._angles(radius)
            radius *= angles[-1] / math.tau
        widest = max(size.real for size in sizes)
        radius = max(radius, (widest + 2 * _EDGE_ROOM) / _ASPECT)  # clear of the hub itself
        inner = [_on_ellipse(radius, angle * math.tau / angles[-1]) for angle in angles]
        self.rings = {node: self._places(inner[i]) for i, node in enumerate(self.order)}
        self.points = {node: self.rings[node][i % 2] for i, node in enumerate(self.order)}
        for sector in sectors:
            if len(sector) > 3:  # its busiest node sees the others best from outside
                busiest = max(sector, key=lambda node: len(near[node]))
                self.points[busiest] = self.rings[busiest][-1]

    def _angles(self, radius: float) -> list[float]:
        """Space the rays so that a node on the inner ring clears the rays beside it."""
        angles = [0.0]
        for node, following in zip(self.order, [*self.order[1:], self.order[0]], strict=True):
            point = _on_ellipse(radius, angles[-1])
            room = max(self._half_angle(node, point), self._half_angle(following, point))
            angles.append(angles[-1] + room * (_ROOM_IN_A_GROUP if self.near[node] else 1))
        return angles

    def _half_angle(self, node: int, at: complex) -> float:
        """Measure from the node's ray to its furthest corner, as the hub sees them."""
        half = self.sizes[node] / 2 + complex(_CLEAR, _CLEAR)
        corners = (half, -half, half.conjugate(), -half.conjugate())
        return max(abs(cmath.phase((at + corner) / at)) for corner in corners)

    def _places(self, inner: complex) -> list[complex]:
        along = inner / abs(inner)
        width, height = max(size.real for size in self.sizes), max(size.imag for size in self.sizes)
        step = (width - height) * abs(along.real) + height + _RING_GAP
        return [inner + ring * step * along for ring in range(_RINGS)]

    def _reach(self, node: int, along: complex) -> float:
        """Say how far the node reaches to either side of a line in this direction."""
        size = self.sizes[node]
        return (size.real * abs(along.imag) + size.imag * abs(along.real)) / abs(along) / 2

    def _hides(self, node: int, start: complex, end: complex) -> bool:
        relative = (self.points[node] - start) / (end - start)
        across = abs(relative.imag * (end - start))
        return 0 < relative.real < 1 and across < self._reach(node, end - start) + _CLEAR / 2

    def _gap(self, u: int, v: int) -> float:
        apart, size = self.points[u] - self.points[v], (self.sizes[u] + self.sizes[v]) / 2
        return max(abs(apart.real) - size.real, abs(apart.imag) - size.imag)

    def slide(self, node: int, sector: list[int]) -> bool:
        """Move the node to its best ring, and say whether that is another."""
        points, near, before = self.points, self.near, self.points[node]
        place = self.order.index(node)
        beside = {self.order[(place + step) % len(self.order)] for step in (-3, -2, -1, 1, 2, 3)}
        others = (beside | set(sector)) - {node}
        edges = [
            (points[u], points[v])
            for u in others
            for v in near[u]
            if v != node and (u < v or v not in others)
        ]
        edges += [(0j, points[u]) for u in beside & self.spoked]

        def cost(at: complex) -> float:
            points[node] = at
            hidden = sum(self._hides(node, *edge) for edge in edges)
            hidden += sum(self._hides(u, at, points[v]) for v in near[node] for u in others if u != v)
            hidden += sum(self._hides(u, 0j, at) for u in beside if node in self.spoked)
            touching = sum(self._gap(node, u) < 2 * _CLEAR for u in beside)
            cramped = sum(self._gap(node, v) < _EDGE_ROOM for v in near[node])
            return _TOUCHING * touching + hidden + _CRAMPED * cramped + _FROM_THE_HUB * abs(at)

        points[node] = min(self.rings[node], key=cost)
        return points[node] != before


def _on_ellipse(radius: float, angle: float) -> complex:
    """Find the point at this angle, clockwise from the first ray."""
    along = cmath.rect(1, angle + _FIRST_RAY)
    return along * radius / math.hypot(along.real / _ASPECT, along.imag)
