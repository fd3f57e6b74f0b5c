"""Nudge the nodes of a drawing apart, off other nodes' edges and out of crossings."""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, product
from random import Random
from typing import NamedTuple

from mecviz.figures.layout.packing import bounding_box
from mecviz.figures.layout.stress import Neighbours, geometric

NODE_GAP = 14  # between the outlines of any two nodes
EDGE_ROOM = 52  # the visible length of an edge: enough for an arrowhead and a finger
SMALL = 45  # up to this many nodes, a drawing grows until no edge runs through a node
GROWTH = 1.04  # of a drawing that needs more room
_EDGE_GAP = 7  # between an edge and a node that it passes
_GRAZE = 2  # an edge that comes closer to a node seems to run through it

_TRIES = 14  # places that a nudge tries round the node
_TRIES_BY_NEIGHBOURS = 5  # and round the middle of its neighbours
_FIRST_REACH, _LAST_REACH = 130, 25  # of a nudge, as the sweeps go on
_BY_NEIGHBOURS = 90  # the reach round the middle of its neighbours
_SPIRAL_STEP, _SPIRAL_GROWTH = 9, 0.7  # its places thin out, so that a far search is quick
_GOLDEN_ANGLE = 2.4  # radians; turns by it never bunch up

_TIME_IF_SMALL, _TIME_IF_LARGE = 150_000, 500_000  # for all sweeps, in rough microseconds
_TIME_FOR_A_NODE, _TIME_FOR_A_TEST = 300, 1.2
_SPARSE = 2  # edges a node; with more, few tests can be left out
_MOST_SWEEPS = 24

# Costs are in crossings. A length here is the one that costs as much as one crossing.
_HIDING = 3.0  # an edge through a node, until `tighten` raises it
_STRICTER = 1.8  # the factor by which it does
_TOUCHING = 3  # two nodes that touch, as a multiple of that
_SHORT_BY = 13.4  # an edge that is this much too short is as bad as a hidden one
_LONG_EDGE = 245
_OUTSIDE_SIDEWAYS, _OUTSIDE_UPRIGHT = 12, 8  # of the frame
_PAST_TOUCHING = 0.15  # the slope of a cost once two things touch
_MOVING = 0.05  # so that a regular shape is not bent for next to nothing


def affordable_sweeps(neighbours: Neighbours) -> int:
    """Say how often each node can be nudged. Work is counted, not timed, so every run draws the same."""
    nodes, edges = len(neighbours), sum(map(len, neighbours)) / 2
    # A sweep tries places for each node, and tests each edge against the nodes and the other edges.
    microseconds = _TIME_FOR_A_NODE * nodes + _TIME_FOR_A_TEST * edges * (nodes + edges / 4)
    microseconds *= max(1, edges / nodes / _SPARSE)
    return min(_MOST_SWEEPS, int((_TIME_IF_SMALL if nodes <= SMALL else _TIME_IF_LARGE) / microseconds))


class _Nearby(NamedTuple):
    """Holds the other nodes and edges that a node may run into, with all ends of those edges as nodes."""

    points: dict[int, complex]
    edges: list[tuple[int, int, complex, complex]]  # the ends, the first one's point, and the direction


class Arrangement:
    """Holds centres as complex numbers. A node is a level line of half-length `flat`, `radius` thick."""

    def __init__(self, points: list[complex], sizes: Sequence[complex], neighbours: Neighbours) -> None:
        self.points, self.neighbours = points, neighbours
        self.edges = [(u, v) for u, others in enumerate(neighbours) for v in others if u < v]
        self.frame = complex(math.inf, math.inf)  # the size of the box round 0 that nodes should keep to
        self._radius = [size.imag / 2 for size in sizes]
        self._flat = [(size.real - size.imag) / 2 for size in sizes]
        self._reach = max(size.real for size in sizes) / 2 + _EDGE_GAP  # no node minds an edge further off
        self._hiding = _HIDING
        self._random = Random(0)

    def gap(self, node: int, at: complex, other: int) -> float:
        """Measure from the outline of `node`, put `at` a point, to that of the other."""
        apart = at - self.points[other]
        beside = abs(apart.real) - self._flat[node] - self._flat[other]
        return math.hypot(max(beside, 0), apart.imag) - self._radius[node] - self._radius[other]

    def pierced(self) -> list[int]:
        """List the nodes that an edge runs through, and the ends of those edges."""
        found: set[int] = set()
        for u, v in self.edges:
            for node, at in enumerate(self.points):
                if node not in (u, v) and self._clearance(node, at, self.points[u], self.points[v]) < _GRAZE:
                    found.update((node, u, v))
        return sorted(found)

    def untidiness(self, node: int) -> float:
        """Add up the costs of the node's faults where it is."""
        return sum(self._faults(node, self.points[node], self._within_reach(node, [self.points[node]])))

    def tidy(self, nodes: Sequence[int], sweeps: int) -> None:
        """Nudge each of the nodes in every sweep, by less and less."""
        for reach in geometric(_FIRST_REACH, _LAST_REACH, sweeps):
            for node in nodes:
                self._nudge(node, reach)

    def enlarge(self, factor: float) -> None:
        self.points = [point * factor for point in self.points]

    def tighten(self) -> None:
        """Make more room, and make every other fault count for more against a crossing."""
        self.enlarge(GROWTH)
        self.frame *= GROWTH
        self._hiding *= _STRICTER

    def separate(self, movable: Sequence[int]) -> None:
        """Move each of these nodes, if it touches another, along a spiral to the first free place."""
        width, height = 2 * self._reach + NODE_GAP, 2 * max(self._radius) + NODE_GAP
        cells: defaultdict[tuple[float, float], list[int]] = defaultdict(list)

        def cell_of(at: complex) -> tuple[float, float]:
            return at.real // width, at.imag // height

        def is_free(node: int, at: complex, gap: float) -> bool:
            column, row = cell_of(at)
            around = product((column, column - 1, column + 1), (row, row - 1, row + 1))
            return not any(self._crowds(node, at, other, gap) for cell in around for other in cells[cell])

        turns: Counter[tuple[float, float]] = Counter()  # nodes that start in one cell share a spiral
        fixed = set(range(len(self.points))) - set(movable)
        for node in [*fixed, *movable]:
            start = at = self.points[node]
            found, cell = node in fixed or is_free(node, at, NODE_GAP / 2), cell_of(start)
            while not found:
                turns[cell] += 1
                radius = _SPIRAL_STEP * turns[cell] ** _SPIRAL_GROWTH
                at = start + cmath.rect(radius, _GOLDEN_ANGLE * turns[cell])
                in_frame = abs(at.real) < self.frame.real / 2 and abs(at.imag) < self.frame.imag / 2
                frame_is_full = radius > abs(self.frame) / 2
                found = (in_frame or frame_is_full) and is_free(node, at, NODE_GAP)
            self.points[node] = at
            cells[cell_of(at)].append(node)

    def _crowds(self, node: int, at: complex, other: int, gap: float) -> bool:
        """Say whether two outlines lack this gap, or the boxes round them touch at their corners."""
        apart, height = at - self.points[other], self._radius[node] + self._radius[other] + _GRAZE
        width = height + self._flat[node] + self._flat[other]
        return (abs(apart.real) < width and abs(apart.imag) < height) or self.gap(node, at, other) < gap

    def _nudge(self, node: int, reach: float) -> None:
        """Move the node to the best of a few places within about `reach`, or amid its neighbours."""
        here, near = self.points[node], [self.points[v] for v in self.neighbours[node]]
        places = [here + self._jitter(size) for size in geometric(reach / 10, reach / 2, _TRIES)]
        middle, room = sum(near) / len(near), self._flat[node] + _BY_NEIGHBOURS
        places += [middle + self._jitter(size) for size in geometric(room * 0.6, room, _TRIES_BY_NEIGHBOURS)]
        nearby = self._within_reach(node, [here, *places])
        least = self._sprawl(node, here, near) + sum(self._faults(node, here, nearby)) - _MOVING
        for at in places:
            # Most places fail on their first costs, which are the quickest to find.
            for cost in accumulate(self._faults(node, at, nearby), initial=self._sprawl(node, at, near)):
                if cost >= least:
                    break
            else:
                least, self.points[node] = cost, at

    def _jitter(self, size: float) -> complex:
        return complex(self._random.gauss(0, size), self._random.gauss(0, size))

    def _sprawl(self, node: int, at: complex, near: Iterable[complex]) -> float:
        """Work out the cost of long edges, and of leaving the frame."""
        outside = max(abs(at.real) + self._flat[node] - self.frame.real / 2, 0) / _OUTSIDE_SIDEWAYS
        outside += max(abs(at.imag) - self.frame.imag / 2, 0) / _OUTSIDE_UPRIGHT
        # It is steeper further out, since one stray node would shrink the whole drawing on the screen.
        return outside + (outside / 2) ** 2 + sum([abs(at - point) ** 2 for point in near]) / _LONG_EDGE**2

    def _within_reach(self, node: int, places: list[complex]) -> _Nearby:
        """Leave out what lies wholly to one side of the places and the node's neighbours."""
        points, margin = self.points, 2 * complex(self._reach, max(self._radius) + _EDGE_GAP)
        corner, extent = bounding_box([*places, *(points[v] for v in self.neighbours[node])])
        low, high = corner - margin, corner + extent + margin
        # Cohen and Sutherland's codes have a bit for each side of the box that a point is beyond.
        beyond = [
            (p.real < low.real)
            | (p.real > high.real) << 1
            | (p.imag < low.imag) << 2
            | (p.imag > high.imag) << 3
            for p in points
        ]
        edges = [(u, v) for u, v in self.edges if not beyond[u] & beyond[v]]
        return _Nearby(
            {v: points[v] for edge in edges for v in edge if v != node},
            [(u, v, points[u], _direction(points[v] - points[u])) for u, v in edges if node not in (u, v)],
        )

    def _faults(self, node: int, at: complex, nearby: _Nearby) -> Iterator[float]:
        """Yield the cost of each fault that the node would have `at` a point."""
        for other in self.neighbours[node]:
            if (gap := self.gap(node, at, other)) < EDGE_ROOM:
                yield self._hiding * ((EDGE_ROOM - gap) / _SHORT_BY) ** 2
        reach = self._flat[node] + self._radius[node] + _EDGE_GAP
        for other, point in nearby.points.items():
            if abs(at - point) < reach + self._reach:
                yield _TOUCHING * self._hiding * _shortfall(self.gap(node, at, other), NODE_GAP)
        for _, v, tail, direction in nearby.edges:
            offset = (at - tail) / direction
            if -reach < offset.imag < reach and -reach < offset.real < abs(self.points[v] - tail) + reach:
                yield self._hiding * _shortfall(self._clearance(node, at, tail, self.points[v]), _EDGE_GAP)
        for end in self.neighbours[node]:
            yield self._faults_of_edge(at, end, nearby)

    def _faults_of_edge(self, at: complex, end: int, nearby: _Nearby) -> float:
        """Add up the nodes that an edge from a point to `end` would pass under, and the edges it crosses."""
        head, reach = nearby.points[end], self._reach
        length, direction = abs(head - at), _direction(head - at)
        ys = [0.0] * len(self.points)  # how far to one side of the edge each node is
        cost = 0.0
        for other, point in nearby.points.items():
            offset = (point - at) / direction
            y = ys[other] = offset.imag
            if -reach < y < reach and -reach < offset.real < length + reach and other != end:
                cost += self._hiding * _shortfall(self._clearance(other, point, at, head), _EDGE_GAP)
        ys[end] = 0  # an edge that shares this end does not cross
        for u, v, tail, along in nearby.edges:
            # Two edges cross if each has the other's ends on opposite sides.
            if ys[u] * ys[v] < 0 and ((at - tail) / along).imag * ((head - tail) / along).imag < 0:
                cost += 1
        return cost

    def _clearance(self, node: int, at: complex, tail: complex, head: complex) -> float:
        """Bound from below the distance from the node's outline to an edge, by their gap along three axes."""
        half = (head - tail) / 2
        length, unit = abs(half), _direction(half)
        offset = at - tail - half
        turned = offset / unit
        across = abs(turned.imag) - self._flat[node] * abs(unit.imag)
        beyond = abs(turned.real) - self._flat[node] * abs(unit.real) - length
        return max(across, beyond, abs(offset.imag) - abs(half.imag)) - self._radius[node]


def _direction(span: complex) -> complex:
    return span / abs(span) if span else 1


def _shortfall(gap: float, wanted: float) -> float:
    """Return 0 for the wanted gap and 1 for touching, with a slope on both sides for the search to follow."""
    if gap >= wanted:
        return 0
    missing = 1 - gap / wanted
    return min(missing, 1 + _PAST_TOUCHING * (missing - 1))
